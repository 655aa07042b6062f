using System.Numerics;
using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Detection;

/// <summary>Between a recording's samples and the 500 Hz on which the net works.</summary>
internal static class Grid
{
    public const double Rate = 500;

    /// <summary>A recording's samples per sample of the net. Clock error is ignored, since interpolating for it would blur the noise unevenly.</summary>
    public static double Stride(double rate)
    {
        var whole = rate >= Rate ? Math.Round(rate / Rate) : 1 / Math.Round(Rate / rate);
        return Math.Abs((rate / Rate / whole) - 1) <= 0.005 ? whole : rate / Rate;
    }

    /// <summary>
    /// The value at every stride-th sample under a triangular window: linear interpolation for a stride up to 1, and
    /// (¼, ½, ¼) for 2. A value is missing if a missing one contributes.
    /// </summary>
    public static double[] Resample(double[] samples, double stride)
    {
        if (stride == 1 || samples.Length == 0)
        {
            return samples;
        }

        var result = new double[(int)((samples.Length - 1) / stride) + 1];
        var reach = Math.Max(1, stride);
        for (var i = 0; i < result.Length; i++)
        {
            double centre = i * stride, sum = 0, total = 0;
            for (var j = (int)Math.Floor(centre - reach) + 1; j < centre + reach; j++)
            {
                var weight = reach - Math.Abs(j - centre);
                sum += weight * samples[Math.Clamp(j, 0, samples.Length - 1)];
                total += weight;
            }

            result[i] = sum / total;
        }

        return result;
    }

    /// <summary>Fills the result with straight lines through the values at rising places, level beyond the first and the last.</summary>
    public static double[] Interpolate(ReadOnlySpan<int> places, ReadOnlySpan<double> values, double[] result)
    {
        result.AsSpan(0, places[0]).Fill(values[0]);
        for (var i = 1; i < places.Length; i++)
        {
            var line = result.AsSpan(places[i - 1]..places[i]);
            double start = values[i - 1], slope = (values[i] - start) / line.Length;
            var vectors = line.Vectors();
            for (var v = 0; v < vectors.Length; v++)
            {
                vectors[v] = new Vector<double>(start) + (slope * (Vector<double>.Indices + new Vector<double>(v * Vector<double>.Count)));
            }

            for (var t = vectors.Length * Vector<double>.Count; t < line.Length; t++)
            {
                line[t] = start + (slope * t);
            }
        }

        result.AsSpan(places[^1]).Fill(values[^1]);
        return result;
    }
}
