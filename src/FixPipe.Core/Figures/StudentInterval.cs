using System.Collections.Concurrent;

namespace FixPipe.Core;

/// <summary>The width of the 95 % intervals that figures draw.</summary>
internal static class StudentInterval
{
    // Beyond this, the quantile changes by less than a line is wide.
    private const int MostDf = 2000;

    private static readonly ConcurrentDictionary<int, double> Known = new();

    /// <summary>The 97.5 % quantile of Student's t, in standard errors; NaN without a degree of freedom.</summary>
    public static double Reach(int df) => df < 1 ? double.NaN : Known.GetOrAdd(Math.Min(df, MostDf), Solve);

    private static double Solve(int df)
    {
        double low = 0, high = Math.PI / 2;
        for (var i = 0; i < 40; i++)
        {
            var middle = (low + high) / 2;
            (low, high) = Covered(middle, df) < 0.95 ? (middle, high) : (low, middle);
        }

        return Math.Sqrt(df) * Math.Tan(low);
    }

    // P(|t| < √df tan θ): Abramowitz and Stegun (1964), 26.7.3 and 26.7.4.
    private static double Covered(double theta, int df)
    {
        var (sin, cos) = Math.SinCos(theta);
        double term = df % 2 == 0 ? 1 : cos, sum = 0;
        for (var power = df % 2; power <= df - 2; power += 2)
        {
            sum += term;
            term *= cos * cos * (power + 1) / (power + 2);
        }

        return df % 2 == 0 ? sin * sum : 2 / Math.PI * (theta + (sin * sum));
    }
}
