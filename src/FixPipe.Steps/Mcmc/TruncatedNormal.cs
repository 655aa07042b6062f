namespace FixPipe.Steps.Mcmc;

/// <summary>A normal distribution cut off at two bounds, which may lie far out in one tail.</summary>
internal sealed record TruncatedNormal(double Mean, double Sd, double Lower, double Upper)
{
    private const int Cells = 2000;

    /// <summary>The range outside which the density is negligible.</summary>
    public Interval Bulk => new(Math.Max(Lower, Mode - (6 * Scale)), Math.Min(Upper, Mode + (6 * Scale)));

    /// <summary>The mean and standard deviation after truncation.</summary>
    public (double Mean, double Sd) Moments
    {
        get
        {
            double[] grid = Grid, density = Density(grid);
            double Expected(Func<double, double> of) => Bulk.Length * Descriptive.Mean([.. grid.Select((x, i) => of(x) * density[i])]);
            var mean = Expected(x => x);
            return (mean, Math.Sqrt(Expected(x => (x - mean) * (x - mean))));
        }
    }

    private double[] Grid => [.. Enumerable.Range(0, Cells).Select(i => Bulk.Start + (Bulk.Length * (i + 0.5) / Cells))];

    private double Mode => Math.Clamp(Mean, Lower, Upper);

    // In a far tail the density falls off much faster than the standard deviation says.
    private double Scale => Sd / Math.Max(1, Math.Abs(Mode - Mean) / Sd / 3);

    /// <summary>The logarithm of the density over its highest value.</summary>
    public double LogDensity(double x) => x >= Lower && x <= Upper ? (Mode - x) * (Mode + x - (2 * Mean)) / (2 * Sd * Sd) : double.NegativeInfinity;

    /// <summary>The density at each of the values.</summary>
    public double[] Density(IEnumerable<double> values)
    {
        var area = Bulk.Length * Descriptive.Mean([.. Grid.Select(x => Portable.Exp(LogDensity(x)))]);
        return [.. values.Select(x => Portable.Exp(LogDensity(x)) / area)];
    }

    public double Draw(RandomStream random)
    {
        while (true)
        {
            var x = random.Uniform(Bulk.Start, Bulk.End);
            if (-random.Exponential() < LogDensity(x))
            {
                return x;
            }
        }
    }
}
