using System.Numerics;

namespace FixPipe.Steps.Signal;

/// <summary>The moving difference of Engbert and Kliegl (2003, eq. 1), on a run of at least five valid samples.</summary>
internal static class FivePoint
{
    public const int Width = 5;

    /// <summary>Velocity: central differences next to the ends, and 0 at the ends.</summary>
    public static void Velocity(ReadOnlySpan<double> x, double rate, Span<double> v)
    {
        var inner = v[2..(x.Length - 2)].Vectors();
        ReadOnlySpan<Vector<double>> a = x[4..].Vectors()[..inner.Length], b = x[3..].Vectors()[..inner.Length];
        ReadOnlySpan<Vector<double>> c = x[1..].Vectors()[..inner.Length], d = x.Vectors()[..inner.Length];
        for (var i = 0; i < inner.Length; i++)
        {
            inner[i] = (a[i] + b[i] - c[i] - d[i]) / 6 * rate;
        }

        for (var i = 2 + (inner.Length * Vector<double>.Count); i < x.Length - 2; i++)
        {
            v[i] = (x[i + 2] + x[i + 1] - x[i - 1] - x[i - 2]) / 6 * rate;
        }

        (v[0], v[1], v[^2], v[^1]) = (0, (x[2] - x[0]) / 2 * rate, (x[^1] - x[^3]) / 2 * rate, 0);
    }

    /// <summary>The first sample plus the running sum of the velocity per sample.</summary>
    public static void Smooth(ReadOnlySpan<double> x, Span<double> smooth)
    {
        Velocity(x, 1, smooth);
        double first = x[0], sum = 0;
        foreach (ref var value in smooth)
        {
            sum += value;
            value = first + sum;
        }
    }
}
