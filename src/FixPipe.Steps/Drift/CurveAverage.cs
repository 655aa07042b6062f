namespace FixPipe.Steps.Drift;

/// <summary>The mean and spread of curves, point by point, over those that reach each point (Welford's update).</summary>
internal sealed class CurveAverage
{
    private double[] counts = [], means = [], squares = [];

    public static Field Sd { get; } = new("sd", "SD");

    public static Field Count { get; } = new("n", "n");

    public bool IsEmpty => !counts.AsSpan().ContainsAnyExcept(0);

    /// <summary>The columns that <see cref="ToTable"/> makes.</summary>
    public static Field[] Fields(Field x, Field y) => [x, y, Sd with { Unit = y.Unit }, Count];

    /// <summary>Adds a curve of any length, with NaN where it has no value.</summary>
    public void Add(ReadOnlySpan<double> curve)
    {
        if (curve.Length > counts.Length)
        {
            Array.Resize(ref counts, curve.Length);
            Array.Resize(ref means, curve.Length);
            Array.Resize(ref squares, curve.Length);
        }

        for (var i = 0; i < curve.Length; i++)
        {
            if (!double.IsNaN(curve[i]))
            {
                var departure = curve[i] - means[i];
                means[i] += departure / ++counts[i];
                squares[i] += departure * (curve[i] - means[i]);
            }
        }
    }

    /// <summary>A row for each point that some curve reached. With a rate, the means are marked as depending on it.</summary>
    public Table ToTable(Field x, Func<int, double> position, Field y, double? rate = null)
    {
        var reached = counts.Length - counts.AsSpan().Count(0.0);
        double[] xs = new double[reached], ys = new double[reached], sds = new double[reached], ns = new double[reached];
        for (int i = 0, row = 0; i < counts.Length; i++)
        {
            if (counts[i] > 0)
            {
                (xs[row], ys[row], ns[row]) = (position(i), means[i], counts[i]);
                sds[row++] = counts[i] > 1 ? Math.Sqrt(squares[i] / (counts[i] - 1)) : double.NaN;
            }
        }

        return new(x.Of(xs), y.Of(ys).At(rate is { } known ? [known] : null), (Sd with { Unit = y.Unit }).Of(sds), Count.Of(ns));
    }
}
