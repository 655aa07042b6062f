namespace FixPipe.Steps.Detection;

/// <summary>Makes the shipped weights, from simulated gaze alone and to the same bits on every machine.</summary>
internal static class Pretraining
{
    public const int Steps = 16_000;

    private const int Batch = 16;

    /// <summary>The weights after some of the steps, or all.</summary>
    public static Weights Run(int steps = Steps, CancellationToken cancellation = default)
    {
        var random = new RandomStream("detect.network");
        var weights = Weights.Untrained(random.Fork("weights"));
        var trials = new ExamplePool(size: 1000, uses: 20, random.Fork("trials"), stream => new SimulatedTrial(stream).Example());
        var trainer = new Trainer(weights, Steps, peakRate: 0.004, random.Fork("windows"));
        for (var step = 0; step < steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            trainer.Step(Enumerable.Range(0, Batch).Select(_ => trials.Draw()));
        }

        return weights;
    }
}
