using System.Numerics;
using FftFlat;

namespace FixPipe.Steps.Signal;

/// <summary>This thread's transforms for powers of two. A plan has working memory of its own, so threads cannot share one.</summary>
internal static class FftPlans
{
    private const int LargestKeptReal = 1 << 18, LargestKeptComplex = 1 << 20;

    [ThreadStatic]
    private static RealFourierTransform?[]? real;

    [ThreadStatic]
    private static FastFourierTransform?[]? complex;

    public static RealFourierTransform Real(int size) => size > LargestKeptReal
        ? new(size)
        : (real ??= new RealFourierTransform?[32])[BitOperations.Log2((uint)size)] ??= new(size);

    public static FastFourierTransform Complex(int size) => size > LargestKeptComplex
        ? new(size)
        : (complex ??= new FastFourierTransform?[32])[BitOperations.Log2((uint)size)] ??= new(size);
}
