using FixPipe.Steps.Drift;
using FixPipe.Steps.Preprocessing;
using FixPipe.Steps.Signal;

namespace FixPipe.Benchmarks;

/// <summary>The kernels of the drift analysis on one simulated trial of 20 s at 500 Hz: detection on one eye, the others on one axis.</summary>
public class DriftBenchmarks
{
    private readonly RunFilter fivePoint = new(FivePoint.Width, FivePoint.Smooth), golay = SavitzkyGolay.Filter(11, 3), lowPass = Butterworth.LowPass(0.12, 2);
    private Trace trace = new(Eye.Mono, []);

    [Params(false, true)]
    public bool Gaps { get; set; }

    [GlobalSetup]
    public void Simulate()
    {
        var random = new RandomStream("benchmark");
        trace = new SimulatedObserver(new RecordingModel { Blinks = Gaps ? 0.3 : 0 }, random).Record(random).Gaze.Traces[0];
    }

    [Benchmark]
    public int Detect() => VelocityEllipse.Find(trace, 500, 5, 3, []).Candidates.Count;

    [Benchmark]
    public double[] SmoothFivePoint() => fivePoint.Apply(trace.X);

    [Benchmark]
    public double[] SmoothSavitzkyGolay() => golay.Apply(trace.X);

    [Benchmark]
    public double[] LowPass() => lowPass.Apply(trace.X);

    [Benchmark]
    public double[] Msd() => Displacements.MeanSquared(trace.X, 1000);

    [Benchmark]
    public double[] Dacf() => Displacements.Autocorrelation(trace.X, 25, 250);
}
