namespace FixPipe.Formats;

/// <summary>Arrays of samples with gaps.</summary>
internal static class Channels
{
    public static double[] Missing(int count)
    {
        var samples = LongArrays.Allocate(count);
        Array.Fill(samples, double.NaN);
        return samples;
    }

    /// <summary>The mean of two eyes, missing where either is: the other alone would make a step.</summary>
    public static double[]? Mean(double[]? left, double[]? right) =>
        left is null || right is null ? left ?? right
        : Array.TrueForAll(left, double.IsNaN) ? right
        : Array.TrueForAll(right, double.IsNaN) ? left
        : [.. left.Zip(right, (a, b) => a > 0 && b > 0 ? (a + b) / 2 : double.NaN)];
}
