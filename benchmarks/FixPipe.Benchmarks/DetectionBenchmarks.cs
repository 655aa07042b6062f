using FixPipe.Steps.Detection;
using FixPipe.Steps.Drift;

namespace FixPipe.Benchmarks;

/// <summary>The network detector on one core.</summary>
public class DetectionBenchmarks
{
    private Gaze hour = new(0, 1000, new Trace(Eye.Mono, []));

    [GlobalSetup]
    public void Simulate()
    {
        var random = new RandomStream("benchmark");
        hour = new SimulatedObserver(new RecordingModel { Duration = 3600, Rate = 1000 }, random).Record(random).Gaze;
    }

    [Benchmark]
    public int AnHourOfBothEyesAt1000Hz() => Evidence.Candidates(Evidence.Of(hour, Weights.Shipped, Overshoot.Include), hour.Rate).Count;

    [Benchmark]
    public int AHundredTrainingSteps() => Pretraining.Run(steps: 100).Values.Length;
}
