namespace FixPipe.Core;

/// <summary>Statistics of directions in degrees (Fisher 1993, chapter 2). Results lie from −180 to 180. NaN spreads.</summary>
internal static class Directions
{
    private const double Radian = 180 / Math.PI;

    // A shorter mean vector is rounding, and has no direction.
    private const double Cancelled = 1e-12;

    /// <summary>The turn from one direction to another, the short way round.</summary>
    public static double Turn(double from, double to) => Math.IEEERemainder(to - from, 360);

    /// <summary>The direction and length of the mean unit vector.</summary>
    public static (double Mean, double Resultant) Vector(ReadOnlySpan<double> degrees, ReadOnlySpan<double> weights = default)
    {
        double x = 0, y = 0, total = 0;
        for (var i = 0; i < degrees.Length; i++)
        {
            var (sin, cos) = Portable.SinCosTurns(degrees[i] / 360);
            var weight = weights.IsEmpty ? 1 : weights[i];
            (x, y, total) = (x + (weight * cos), y + (weight * sin), total + weight);
        }

        var length = Math.Min(1, Math.Sqrt((x * x) + (y * y)) / total);
        return (length > Cancelled ? Portable.Atan2(y, x) * Radian : double.NaN, length);
    }

    public static double Mean(ReadOnlySpan<double> degrees) => Vector(degrees).Mean;

    /// <summary>√(−2 ln R), of two or more directions.</summary>
    public static double Sd(ReadOnlySpan<double> degrees) =>
        degrees.Length > 1 && Vector(degrees).Resultant is > Cancelled and var r ? Math.Sqrt(Math.Abs(2 * Portable.Log(r))) * Radian : double.NaN;

    /// <summary>Fisher's circular standard error (eq. 4.21), with n − 1, so that it is the linear one for close directions.</summary>
    public static double Sem(double[] degrees)
    {
        var (mean, resultant) = Vector(degrees);
        var across = degrees.Select(direction => Portable.SinCosTurns((direction - mean) / 360).Sin).Sum(sin => sin * sin);
        return degrees.Length > 1 ? Math.Sqrt(across / degrees.Length / (degrees.Length - 1)) / resultant * Radian : double.NaN;
    }

    /// <summary>The median on a circle that is cut opposite the mean.</summary>
    public static double Median(double[] degrees)
    {
        var mean = Mean(degrees);
        return Turn(0, mean + Descriptive.Median([.. degrees.Select(direction => Turn(mean, direction))]));
    }
}
