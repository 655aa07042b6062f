namespace FixPipe.Reports;

/// <summary>An axis with its limits settled. Positions are values, or their logarithms on a logarithmic axis.</summary>
internal sealed record Scale(Axis Axis, double Low, double High)
{
    public double Length => High - Low;

    /// <summary>NaN for a value that has no place.</summary>
    public static double Position(Axis axis, double value) =>
        !(Math.Abs(value) < 1e300) ? double.NaN : !axis.Log ? value : value > 0 ? Portable.Log10(value) : double.NaN;

    /// <summary>Limits that hold the extent with a margin, except where the axis has its own.</summary>
    public static Scale Around(Axis axis, Extent extent)
    {
        // Categories get a margin, unless the rows of a map fill the axis.
        var (padded, count) = (extent.Padded(axis.Log), axis.Categories.Count);
        var (low, high) = count > 0 && padded != (-0.5, count - 0.5) ? (-0.6, count - 0.4) : padded;
        double min = Position(axis, axis.Min ?? double.NaN), max = Position(axis, axis.Max ?? double.NaN), length = high - low;
        (low, high) = (double.IsNaN(min) ? low : min, double.IsNaN(max) ? high : max);
        return high - low > 1e-13 * Math.Abs(high) ? new(axis, low, high)
            : double.IsNaN(min) ? new(axis, high - Math.Max(length, 1e-3 * Math.Abs(high)), high)
            : new(axis, low, low + Math.Max(length, 1e-3 * Math.Abs(low)));
    }

    /// <summary>Far-off values are brought nearer, since viewers fail on huge coordinates.</summary>
    public double Position(double value) => Math.Clamp(Position(Axis, value), Low - (1000 * Length), High + (1000 * Length));

    /// <summary>The position of the end of a band or bar, which runs off the panel if it is infinite or has no logarithm.</summary>
    public double End(double value) =>
        value >= 1e300 ? High + Length : value <= -1e300 || (Axis.Log && value <= 0) ? Low - Length : Position(value);

    /// <summary>From 0 at the lower limit to 1 at the upper.</summary>
    public double Share(double position) => (position - Low) / Length;

    public bool Holds(double position) => Share(position) is >= -1e-9 and <= 1 + 1e-9;

    public Scale Widened(double length) => this with { Low = Low - ((length - Length) / 2), High = High + ((length - Length) / 2) };
}

/// <summary>The positions that the data take along an axis.</summary>
internal sealed class Extent
{
    private (double Low, double High) all = (double.PositiveInfinity, double.NegativeInfinity);
    private (double Low, double High) loose = (double.PositiveInfinity, double.NegativeInfinity);

    /// <summary>A flush position, such as the foot of a bar, may lie on the panel's edge; others get a margin.</summary>
    public void Add(double position, bool flush = false)
    {
        if (double.IsFinite(position))
        {
            all = (Math.Min(all.Low, position), Math.Max(all.High, position));
            loose = flush ? loose : (Math.Min(loose.Low, position), Math.Max(loose.High, position));
        }
    }

    public (double Low, double High) Padded(bool log)
    {
        var (low, high) = all;
        if (low > high)
        {
            return (0, 1);
        }

        if (high - low <= 1e-12 * Math.Abs(high))
        {
            var half = log ? 0.5 : high == 0 ? 1 : Math.Abs(high) / 10;
            return (low - half, high + half);
        }

        // Bars stand on the axis, and an axis that all but starts at zero does start there.
        var margin = 0.04 * (high - low);
        var start = Math.Min(low, loose.Low - margin);
        var fromZero = !log && ((low == 0 && loose.Low > 0) || (start > 0 && start < 2 * margin));
        return (fromZero ? 0 : start, Math.Max(high, loose.High + margin));
    }
}
