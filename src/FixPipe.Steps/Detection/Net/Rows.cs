using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FixPipe.Steps.Detection;

/// <summary>
/// Arithmetic on matrices with rows of sixteen numbers. Each lane sums its terms in order, and products are rounded
/// before they are added, so the bits do not depend on the processor.
/// </summary>
internal static class Rows
{
    public const int Width = 16;

    /// <summary>The kernel makes this many rows of a product at once, which keeps the processor's adders busy.</summary>
    public const int AtOnce = 4;

    /// <summary>Two vectors for each row.</summary>
    public static Span<Vector256<float>> Halves(this Span<float> rows) => MemoryMarshal.Cast<float, Vector256<float>>(rows);

    /// <summary>result += rows × square.</summary>
    public static void AddProduct(ReadOnlySpan<float> rows, ReadOnlySpan<float> square, Span<float> result) =>
        Accumulate(rows[..result.Length], Width, 1, square[..(Width * Width)], result);

    /// <summary>square += leftᵀ × right.</summary>
    public static void AddOuterProducts(ReadOnlySpan<float> left, ReadOnlySpan<float> right, Span<float> square) =>
        Accumulate(left[..right.Length], 1, Width, right, square[..(Width * Width)]);

    /// <summary>total += the sum of the rows.</summary>
    public static void AddUp(Span<float> rows, Span<float> total)
    {
        Span<Vector256<float>> from = rows.Halves(), to = total.Halves();
        var (low, high) = (to[0], to[1]);
        for (var i = 0; i + 1 < from.Length; i += 2)
        {
            (low, high) = (low + from[i], high + from[i + 1]);
        }

        (to[0], to[1]) = (low, high);
    }

    public static void Fill(Span<float> rows, Span<float> row)
    {
        var to = rows.Halves();
        var (low, high) = (row.Halves()[0], row.Halves()[1]);
        for (var i = 0; i + 1 < to.Length; i += 2)
        {
            (to[i], to[i + 1]) = (low, high);
        }
    }

    public static void Transpose(ReadOnlySpan<float> square, Span<float> result)
    {
        for (var row = 0; row < Width; row++)
        {
            for (var column = 0; column < Width; column++)
            {
                result[(column * Width) + row] = square[(row * Width) + column];
            }
        }
    }

    /// <summary>The logarithm of positive numbers to single precision, by the series of <see cref="Portable.Log"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Log(Vector256<float> x)
    {
        const int RootOfHalf = 0x3F3504F3;
        var exponent = (x.AsInt32() - Vector256.Create(RootOfHalf)) >> 23;
        var mantissa = (x.AsInt32() - (exponent << 23)).AsSingle();
        var s = (mantissa - Vector256<float>.One) / (mantissa + Vector256<float>.One);
        var z = s * s;
        var series = Vector256.Create(2f) + (z * (Vector256.Create(2f / 3) + (z * (Vector256.Create(2f / 5) + (z * (2f / 7))))));
        return (Vector256.ConvertToSingle(exponent) * 0.6931472f) + (s * series);
    }

    // Row r of the result gains Σₖ left[r rowStep + k termStep] × row k of right. The callers' slices bound every index;
    // checking them here would take as long as the arithmetic.
    private static void Accumulate(ReadOnlySpan<float> left, nint rowStep, nint termStep, ReadOnlySpan<float> right, Span<float> result)
    {
        for (var row = 0; row < result.Length / Width; row += AtOnce)
        {
            var sums = result.Slice(row * Width, AtOnce * Width).Halves();
            Vector256<float> a0 = sums[0], a1 = sums[1], b0 = sums[2], b1 = sums[3], c0 = sums[4], c1 = sums[5], d0 = sums[6], d1 = sums[7];
            ref var term = ref MemoryMarshal.GetReference(right);
            ref var ofA = ref Unsafe.Add(ref MemoryMarshal.GetReference(left), row * rowStep);
            ref var ofB = ref Unsafe.Add(ref ofA, rowStep);
            ref var ofC = ref Unsafe.Add(ref ofB, rowStep);
            ref var ofD = ref Unsafe.Add(ref ofC, rowStep);
            for (nint at = 0, end = right.Length / Width * termStep; at < end; at += termStep, term = ref Unsafe.Add(ref term, Width))
            {
                Vector256<float> low = Vector256.LoadUnsafe(ref term), high = Vector256.LoadUnsafe(ref term, Width / 2);
                Vector256<float> a = Vector256.Create(Unsafe.Add(ref ofA, at)), b = Vector256.Create(Unsafe.Add(ref ofB, at));
                Vector256<float> c = Vector256.Create(Unsafe.Add(ref ofC, at)), d = Vector256.Create(Unsafe.Add(ref ofD, at));
                (a0, a1) = (a0 + (a * low), a1 + (a * high));
                (b0, b1) = (b0 + (b * low), b1 + (b * high));
                (c0, c1) = (c0 + (c * low), c1 + (c * high));
                (d0, d1) = (d0 + (d * low), d1 + (d * high));
            }

            (sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6], sums[7]) = (a0, a1, b0, b1, c0, c1, d0, d1);
        }
    }
}
