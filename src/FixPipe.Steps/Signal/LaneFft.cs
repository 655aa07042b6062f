using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FixPipe.Steps.Signal;

/// <summary>Four complex numbers, one in each lane.</summary>
internal struct ComplexLanes
{
    public Vector256<double> Re, Im;
}

/// <summary>
/// Four Fourier transforms at once, one in each lane, with the bins left in bit-reversed order. Correlations transform
/// many short blocks and only multiply the bins, and this way take about half the time that FftFlat needs for them.
/// </summary>
internal static class LaneFft
{
    private static readonly Plan?[] Plans = new Plan?[32];

    /// <summary>Decimation in frequency, two stages at a time, for a power of two.</summary>
    public static void Forward(Span<ComplexLanes> z) => Transform(z, PlanFor(z.Length).Roots);

    /// <summary>The place of each bin after <see cref="Forward"/>.</summary>
    public static int[] Places(int size) => PlanFor(size).Places;

    private static Plan PlanFor(int size) => Plans[BitOperations.Log2((uint)size)] ??= new(size);

    // Depth first until a part fits the nearest cache, then stage by stage.
    private static void Transform(Span<ComplexLanes> z, Complex[] roots)
    {
        const int FitsCache = 256;
        var size = z.Length;
        for (; size >= 4 && (size == z.Length || z.Length <= FitsCache); size /= 4)
        {
            TwoStages(z, size / 4, roots);
        }

        for (var part = 0; z.Length > FitsCache && part < 4; part++)
        {
            Transform(z.Slice(part * size, size), roots);
        }

        for (var i = 0; size == 2 && i < z.Length; i += 2)
        {
            ref ComplexLanes a = ref z[i], b = ref z[i + 1];
            (a.Re, a.Im, b.Re, b.Im) = (a.Re + b.Re, a.Im + b.Im, a.Re - b.Re, a.Im - b.Im);
        }
    }

    private static void TwoStages(Span<ComplexLanes> z, int quarter, Complex[] roots)
    {
        var stride = roots.Length / (4 * quarter);
        for (var k = 0; k < quarter; k++)
        {
            Complex once = roots[k * stride], twice = roots[2 * k * stride], thrice = roots[3 * k * stride];
            for (var i = k; i < z.Length; i += 4 * quarter)
            {
                ref ComplexLanes a = ref z[i], b = ref Unsafe.Add(ref a, quarter), c = ref Unsafe.Add(ref b, quarter), d = ref Unsafe.Add(ref c, quarter);
                Vector256<double> sumRe = a.Re + c.Re, sumIm = a.Im + c.Im, differenceRe = a.Re - c.Re, differenceIm = a.Im - c.Im;
                Vector256<double> oddRe = b.Re + d.Re, oddIm = b.Im + d.Im, turnedRe = b.Im - d.Im, turnedIm = d.Re - b.Re;
                (a.Re, a.Im) = (sumRe + oddRe, sumIm + oddIm);
                Rotate(ref b, sumRe - oddRe, sumIm - oddIm, twice);
                Rotate(ref c, differenceRe + turnedRe, differenceIm + turnedIm, once);
                Rotate(ref d, differenceRe - turnedRe, differenceIm - turnedIm, thrice);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rotate(ref ComplexLanes into, Vector256<double> re, Vector256<double> im, Complex by)
    {
        Vector256<double> cos = Vector256.Create(by.Real), sin = Vector256.Create(by.Imaginary);
        (into.Re, into.Im) = ((re * cos) - (im * sin), (re * sin) + (im * cos));
    }

    private sealed class Plan
    {
        public Plan(int size)
        {
            (Roots, Places) = (new Complex[size], new int[size]);
            for (var k = 0; k < size; k++)
            {
                var (sin, cos) = Portable.SinCosTurns(-k / (double)size);
                (Roots[k], Places[k]) = (new(cos, sin), (Places[k / 2] / 2) + (k % 2 * size / 2));
            }
        }

        public Complex[] Roots { get; }

        public int[] Places { get; }
    }
}
