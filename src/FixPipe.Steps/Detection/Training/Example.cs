namespace FixPipe.Steps.Detection;

/// <summary>A piece of gaze as the net sees it, with what each output should be at each sample: 0 to 1, or NaN where unknown.</summary>
internal sealed record Example(float[] Features, float[] Targets)
{
    public int Length => Targets.Length / Weights.Outputs;

    /// <param name="trace">One eye at the net's rate.</param>
    /// <param name="labels">The targets of an output at that rate, or null if this example does not teach it.</param>
    public static Example Of(Trace trace, Func<Overshoot, double[]?> labels)
    {
        var targets = new float[trace.X.Length * Weights.Outputs];
        foreach (var output in Enum.GetValues<Overshoot>())
        {
            var known = labels(output);
            for (var t = 0; t < trace.X.Length; t++)
            {
                targets[(t * Weights.Outputs) + (int)output] = known is null ? float.NaN : (float)known[t];
            }
        }

        return new(Detection.Features.Of(trace), targets);
    }
}

/// <summary>Examples to draw from, of which the oldest keeps giving way to a new one. Memory stays small, and none is learnt by heart.</summary>
/// <param name="size">How many are held.</param>
/// <param name="uses">How often each is drawn, on average.</param>
/// <param name="random">Gives each example its stream, and chooses among them.</param>
/// <param name="make">Makes an example.</param>
internal sealed class ExamplePool(int size, int uses, RandomStream random, Func<RandomStream, Example> make)
{
    private readonly Example?[] held = new Example?[size];
    private int drawn, made;

    public Example Draw()
    {
        if (++drawn % uses == 0)
        {
            held[drawn / uses % size] = null;
        }

        return held[random.Below(size)] ??= make(random.Fork(made++));
    }
}
