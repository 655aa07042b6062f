namespace FixPipe.Core;

/// <summary>Rates that differ by no more than the error of a clock are one rate.</summary>
internal static class SamplingRate
{
    // 0.5 %, and a hair for the rounding of a rate that lies just there.
    private const double ClockError = 0.00501;

    /// <summary>The round rate that a tracker's data sheet would give: 250 for 249.999, 60 for 59.94, and 333.3 for 333.33.</summary>
    public static double Nominal(double rate)
    {
        var decade = 1.0;
        while (decade * 10 <= rate)
        {
            decade *= 10;
        }

        // Recordings that share an amplifier's clock come at powers of two.
        var binary = Math.ScaleB(1, Math.ILogB(rate * 1.5));
        double Nearest(double step) => Math.Round(rate / step) * step;
        foreach (var round in (ReadOnlySpan<double>)[Nearest(decade / 4), binary, Nearest(decade / 10)])
        {
            if (Same(rate, round))
            {
                return round;
            }
        }

        return Number.Round(rate, 4);
    }

    public static bool Same(double a, double b) => Math.Abs(a - b) <= ClockError * Math.Max(a, b);
}
