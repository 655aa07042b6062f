namespace FixPipe.Steps.Statistics;

/// <summary>The standard normal distribution, with the same bits on every system.</summary>
internal static class Gaussian
{
    /// <summary>The z that 2.5 % exceed.</summary>
    public const double Critical = 1.959963984540054;

    private const double SeriesReach = 2.5;

    public static double Density(double z) => 0.3989422804014327 * Portable.Exp(-z * z / 2);

    public static double Cdf(double z) => z > 0 ? 1 - (Density(z) * Mills(z)) : Density(z) * Mills(-z);

    /// <summary>The inverse of <see cref="Cdf"/> by Acklam's rational approximation, good to 10⁻⁹ in proportion.</summary>
    public static double Quantile(double p)
    {
        if (Math.Min(p, 1 - p) is var tail and < 0.02425)
        {
            var q = Math.Sqrt(-2 * Portable.Log(tail));
            return Math.CopySign(
                Horner(q, -7.784894002430293e-03, -3.223964580411365e-01, -2.400758277161838e+00,
                    -2.549732539343734e+00, 4.374664141464968e+00, 2.938163982698783e+00)
                    / Horner(q, 7.784695709041462e-03, 3.224671290700398e-01, 2.445134137142996e+00, 3.754408661907416e+00, 1),
                p - 0.5);
        }

        var r = (p - 0.5) * (p - 0.5);
        return (p - 0.5)
            * Horner(r, -3.969683028665376e+01, 2.209460984245205e+02, -2.759285104469687e+02,
                1.383577518672690e+02, -3.066479806614716e+01, 2.506628277459239e+00)
            / Horner(r, -5.447609879822406e+01, 1.615858368580409e+02, -1.556989798598866e+02, 6.680131188771972e+01, -1.328068155288572e+01, 1);
    }

    /// <summary>The upper tail over the density, for z ≥ 0. It stays finite where both vanish.</summary>
    public static double Mills(double z)
    {
        if (z < SeriesReach)
        {
            // Abramowitz and Stegun 26.2.11.
            double term = z, sum = z;
            for (var odd = 3; term > 1e-17 * sum; odd += 2)
            {
                sum += term *= z * z / odd;
            }

            return (0.5 / Density(z)) - sum;
        }

        // Laplace's continued fraction (26.2.14), which needs fewer terms the further out it is.
        var tail = z;
        for (var k = 8 + (int)(450 / (z * z)); k > 0; k--)
        {
            tail = z + (k / tail);
        }

        return 1 / tail;
    }

    private static double Horner(double x, params ReadOnlySpan<double> coefficients)
    {
        double sum = 0;
        foreach (var coefficient in coefficients)
        {
            sum = (sum * x) + coefficient;
        }

        return sum;
    }
}
