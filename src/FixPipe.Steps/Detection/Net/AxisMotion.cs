using System.Numerics;
using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Detection;

/// <summary>One axis's velocity at six time scales, and its acceleration, without pursuit and in units of their local noise.</summary>
internal sealed class AxisMotion
{
    /// <summary>Indices of the signals. Vk is the velocity over k samples on each side, and V0 that of a single step.</summary>
    public const int V0 = 0, V1 = 1, V2 = 2, V4 = 3, V8 = 4, V16 = 5, Acceleration = 6, Count = 7;

    private const int Reach = 16, NoiseWindow = 1024, PursuitStride = 4, PursuitWindow = 31;

    // In deg/s. Without them, the rounding steps of a quiet trace would count as movements.
    private static readonly double[] LeastNoise = [1, 0.7, 0.5, 0.35, 0.25, 0.2, 0.3];

    /// <param name="position">Degrees at the net's rate.</param>
    /// <param name="valid">The samples that are not missing, of which there is at least one.</param>
    public AxisMotion(double[] position, int[] valid)
    {
        var line = new double[position.Length];
        var filled = valid.Length == position.Length ? position : Grid.Interpolate(valid, Array.ConvertAll(valid, t => position[t]), line);
        var velocities = Velocities(filled);
        var pursuit = Pursuit(velocities[V4], line);
        velocities.ForEach(velocity => Elementwise.Add(velocity, -1, pursuit, velocity));
        Velocity = [.. velocities[V2]];
        Signals = [.. velocities, Change(Velocity)];
        for (var signal = 0; signal < Count; signal++)
        {
            Divide(Signals[signal], Noise(Signals[signal], valid, LeastNoise[signal], line));
        }
    }

    public double[][] Signals { get; }

    /// <summary>V2 in deg/s.</summary>
    public double[] Velocity { get; }

    // Σ (p[t + j] − p[t − j]) / (k (k + 1)) over j = 1 … k, which for k = 2 is the velocity of Engbert and Kliegl (2003, eq. 1).
    private static List<double[]> Velocities(double[] position)
    {
        var length = position.Length;
        double[] padded = [.. Enumerable.Repeat(position[0], Reach), .. position, .. Enumerable.Repeat(position[^1], Reach)];
        double[] step = new double[length], sum = new double[length];
        double[] Scaled(double[] values, double factor)
        {
            var scaled = new double[length];
            Elementwise.Add(scaled, factor, values, scaled);
            return scaled;
        }

        Elementwise.Add(position, -1, padded.AsSpan(Reach - 1, length), step);
        List<double[]> velocities = [Scaled(step, Grid.Rate)];
        for (var k = 1; k <= Reach; k++)
        {
            Elementwise.Add(padded.AsSpan(Reach + k, length), -1, padded.AsSpan(Reach - k, length), step);
            Elementwise.Add(sum, 1, step, sum);
            if (int.IsPow2(k))
            {
                velocities.Add(Scaled(sum, Grid.Rate / (k * (k + 1))));
            }
        }

        return velocities;
    }

    private static void Divide(Span<double> values, Span<double> divisors)
    {
        Span<Vector<double>> to = values.Vectors(), by = divisors.Vectors();
        for (var i = 0; i < to.Length; i++)
        {
            to[i] /= by[i];
        }

        for (var t = to.Length * Vector<double>.Count; t < values.Length; t++)
        {
            values[t] /= divisors[t];
        }
    }

    private static double[] Change(double[] values)
    {
        var change = new double[values.Length];
        if (values.Length > 1)
        {
            Elementwise.Add(values.AsSpan(2), -1, values, change.AsSpan(1));
            (change[0], change[^1]) = (values[1] - values[0], values[^1] - values[^2]);
        }

        return change;
    }

    // A running median over a quarter of a second, with mirrored ends. A saccade is too short to move it.
    private static double[] Pursuit(double[] velocity, double[] result)
    {
        const int Half = PursuitWindow / 2;
        var count = ((velocity.Length - 1) / PursuitStride) + 1;
        double At(int i)
        {
            var folded = i >= 0 && i < count ? i : (i < 0 ? -1 - i : i) % (2 * count);
            return velocity[PursuitStride * Math.Min(folded, (2 * count) - 1 - folded)];
        }

        double[] sorted = [.. Enumerable.Range(-Half, PursuitWindow).Select(At)], medians = new double[count];
        Array.Sort(sorted);
        for (var i = 0; i < count; i++)
        {
            medians[i] = sorted[Half];
            Replace(sorted, At(i - Half), At(i + Half + 1));
        }

        return Grid.Interpolate([.. Enumerable.Range(0, count).Select(i => i * PursuitStride)], medians, result);
    }

    private static void Replace(double[] sorted, double leaving, double entering)
    {
        var at = Array.IndexOf(sorted, leaving);
        for (; at > 0 && sorted[at - 1] > entering; at--)
        {
            sorted[at] = sorted[at - 1];
        }

        for (; at < sorted.Length - 1 && sorted[at + 1] < entering; at++)
        {
            sorted[at] = sorted[at + 1];
        }

        sorted[at] = entering;
    }

    // The median-based standard deviation of every second valid sample, in windows of about 2 s that overlap by half or more.
    private static double[] Noise(double[] signal, int[] valid, double least, double[] result)
    {
        var width = valid.Length > 1100 ? NoiseWindow : valid.Length;
        var count = 1 + (int)Math.Ceiling(2.0 * (valid.Length - width) / width);
        var centres = new int[count];
        double[] sigmas = new double[count], sizes = new double[(width + 1) / 2];
        for (var window = 0; window < count; window++)
        {
            var first = window * (valid.Length - width) / Math.Max(1, count - 1);
            for (var i = 0; i < sizes.Length; i++)
            {
                sizes[i] = Math.Abs(signal[valid[first + (2 * i)]]);
            }

            centres[window] = valid[first + (width / 2)];
            sigmas[window] = Math.Max(least, 1.4826 * Selection.MedianInPlace(sizes));
        }

        return Grid.Interpolate(centres, sigmas, result);
    }
}
