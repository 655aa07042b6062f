using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Surrogates;

/// <summary>
/// Rebuilds gaze from other displacements. The recording is cut wherever an eye is lost or found, and each piece keeps its
/// first and last position. All axes and eyes of a piece share their random numbers, which keeps the correlations between them.
/// </summary>
internal sealed class GazeSurrogates
{
    private readonly Gaze gaze;
    private readonly List<(Stretch Samples, int[] Axes, Func<RandomStream, double[][]> Draw)> pieces = [];

    /// <param name="gaze">The recording.</param>
    /// <param name="prepare">Given a piece's displacements on each axis, a thread-safe source of new ones.</param>
    public GazeSurrogates(Gaze gaze, Func<double[][], Func<RandomStream, double[][]>> prepare)
    {
        this.gaze = new(gaze.Start, gaze.Rate, gaze.Traces.Select(trace => trace.Unfilled));
        var axes = AxesOf(gaze);
        int[] cuts = [.. gaze.Traces.SelectMany(trace => Runs.Valid(trace.X)).SelectMany(run => new[] { run.First, run.End }).Distinct().Order()];
        foreach (var piece in cuts.Zip(cuts.Skip(1), (first, end) => new Stretch(first, end)).Where(piece => piece.Count > 2))
        {
            int[] valid = [.. Enumerable.Range(0, axes.Length).Where(axis => !double.IsNaN(axes[axis][piece.First]))];
            if (valid.Length > 0)
            {
                pieces.Add((piece, valid, prepare([.. valid.Select(axis => Differences(axes[axis].AsSpan(piece.Range)))])));
            }
        }
    }

    public static Func<RandomStream, double[][]> Shuffled(double[][] steps) => random =>
    {
        int[] order = [.. Enumerable.Range(0, steps[0].Length)];
        random.Shuffle(order.AsSpan());
        return Array.ConvertAll(steps, axis => Array.ConvertAll(order, i => axis[i]));
    };

    public Gaze Next(RandomStream random)
    {
        var surrogate = gaze.Map(axis => [.. axis]);
        var axes = AxesOf(surrogate);
        foreach (var (samples, valid, draw) in pieces)
        {
            foreach (var (axis, steps) in valid.Zip(draw(random)))
            {
                var positions = axes[axis].AsSpan(samples.Range);
                for (var i = 1; i < positions.Length; i++)
                {
                    positions[i] = positions[i - 1] + steps[i - 1];
                }
            }
        }

        return surrogate;
    }

    private static double[][] AxesOf(Gaze gaze) => [.. gaze.Traces.SelectMany(trace => trace.Axes).Select(axis => axis.Samples)];

    private static double[] Differences(ReadOnlySpan<double> positions)
    {
        var steps = new double[positions.Length - 1];
        for (var i = 0; i < steps.Length; i++)
        {
            steps[i] = positions[i + 1] - positions[i];
        }

        return steps;
    }
}
