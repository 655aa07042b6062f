using System.Numerics;
using System.Runtime.InteropServices;

namespace FixPipe.Steps.Signal;

/// <summary>
/// Arithmetic on whole series; the result may be one of the operands. Unlike TensorPrimitives' generic forms, these
/// are compiled beforehand, which counts in a short run.
/// </summary>
internal static class Elementwise
{
    /// <summary>The whole vectors at the start of a series.</summary>
    public static ReadOnlySpan<Vector<double>> Vectors(this ReadOnlySpan<double> x) => MemoryMarshal.Cast<double, Vector<double>>(x);

    public static Span<Vector<double>> Vectors(this Span<double> x) => MemoryMarshal.Cast<double, Vector<double>>(x);

    /// <summary>Σ a b over the length of a, summed one by one, so that the vector width does not matter.</summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>x + offset.</summary>
    public static void Shift(ReadOnlySpan<double> x, double offset, Span<double> result)
    {
        var from = x.Vectors();
        var to = result.Vectors()[..from.Length];
        for (var i = 0; i < from.Length; i++)
        {
            to[i] = from[i] + new Vector<double>(offset);
        }

        for (var i = from.Length * Vector<double>.Count; i < x.Length; i++)
        {
            result[i] = x[i] + offset;
        }
    }

    /// <summary>x + factor × y.</summary>
    public static void Add(ReadOnlySpan<double> x, double factor, ReadOnlySpan<double> y, Span<double> result)
    {
        ReadOnlySpan<Vector<double>> from = x.Vectors(), other = y.Vectors()[..from.Length];
        var to = result.Vectors()[..from.Length];
        for (var i = 0; i < from.Length; i++)
        {
            to[i] = from[i] + (factor * other[i]);
        }

        for (var i = from.Length * Vector<double>.Count; i < x.Length; i++)
        {
            result[i] = x[i] + (factor * y[i]);
        }
    }

    /// <summary>(x − centre)².</summary>
    public static void Square(ReadOnlySpan<double> x, double centre, Span<double> result)
    {
        var from = x.Vectors();
        var to = result.Vectors()[..from.Length];
        for (var i = 0; i < from.Length; i++)
        {
            var departure = from[i] - new Vector<double>(centre);
            to[i] = departure * departure;
        }

        for (var i = from.Length * Vector<double>.Count; i < x.Length; i++)
        {
            result[i] = (x[i] - centre) * (x[i] - centre);
        }
    }
}
