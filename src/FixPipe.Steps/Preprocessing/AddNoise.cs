namespace FixPipe.Steps.Preprocessing;

[Step("noise.add", 1, "Adds white noise or a random walk to gaze, to see what an analysis withstands.", Details =
    "Both are Gaussian and independent between eyes and axes. The walk starts at 0. Missing samples stay missing.")]
internal sealed record AddNoise : GazeFilter
{
    [Param("The standard deviation of white noise on each axis.", Unit.Degrees, Min = 0)]
    public double? White { get; init; }

    [Param("The random walk's mean squared displacement per axis and second.", Unit.SquareDegreesPerSecond, Min = 0)]
    public double? Diffusion { get; init; }

    public override bool IsRandom => true;

    public override string Methods => "To each axis we added " + Prose.List(new[]
    {
        White is { } sd ? $"Gaussian white noise with a standard deviation of {Quantity.Angle(sd)}" : null,
        Diffusion is { } d ? $"a random walk whose mean squared displacement grew by {Quantity.Show(d, Unit.SquareDegreesPerSecond)}" : null,
    }.OfType<string>()) + ".";

    public override IEnumerable<Problem> Check() =>
        White is null && Diffusion is null ? [new("white", "There is no noise to add. Give white, diffusion or both.")] : [];

    private protected override Gaze Apply(Gaze gaze, StepContext context)
    {
        double[] Noisy(double[] samples, RandomStream random)
        {
            RandomStream white = random.Fork(0), steps = random.Fork(1);
            double sd = White ?? 0, step = Math.Sqrt((Diffusion ?? 0) / gaze.Rate), walk = 0;
            var noisy = new double[samples.Length];
            for (var i = 0; i < noisy.Length; i++)
            {
                noisy[i] = samples[i] + walk + (sd > 0 ? sd * white.Normal() : 0);
                walk += step > 0 ? step * steps.Normal() : 0;
            }

            return noisy;
        }

        return new(gaze.Start, gaze.Rate, gaze.Traces.Select(trace =>
        {
            var axes = new Queue<string>(["x", "y"]);
            return trace.Map(axis => Noisy(axis, context.Random.Fork($"{trace.Eye.Name()}.{axes.Dequeue()}")));
        }));
    }
}
