using FixPipe.Steps.Drift;
using FixPipe.Steps.EventTiming;
using FixPipe.Steps.Surrogates;

namespace FixPipe.Benchmarks;

/// <summary>What one surrogate costs: of about 750 simulated saccades in 450 s, and of 20 s of simulated binocular gaze at 500 Hz.</summary>
public class RhythmBenchmarks
{
    private readonly RandomStream random = new("benchmark");
    private readonly Events saccades;
    private readonly Func<RandomStream, Value> shuffle, phase, aaft;

    public RhythmBenchmarks()
    {
        saccades = new(new FirstOrderTiming(1.5, 0.15, 0.03, 3, 0.3).Onsets(450, random), [new(0, 450)]);
        var gaze = new SimulatedObserver(new RecordingModel { Blinks = 0 }, random).Record(random).Gaze;
        (shuffle, phase, aaft) = (SurrogateKind.ShuffleIntervals.Prepare(saccades, 0), SurrogateKind.Phase.Prepare(gaze, 0),
            SurrogateKind.Aaft.Prepare(gaze, 0));
    }

    [Benchmark]
    public Value ShuffleIntervals() => shuffle(random);

    [Benchmark]
    public double[] PowerFrom2To6Hertz() => new WelchSpectrum(new Trains([saccades]), 10).Power(20, 41);

    [Benchmark]
    public Value Phase() => phase(random);

    [Benchmark]
    public Value Aaft() => aaft(random);
}
