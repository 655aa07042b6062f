namespace FixPipe.Formats;

/// <summary>What time stamps say about the sampling, in the stamps' own unit.</summary>
/// <param name="Period">The mean of the differences near their median.</param>
/// <param name="Tick">The usual difference between stamps that differ.</param>
/// <param name="Count">How many differences the period rests on.</param>
/// <param name="IsCoarse">Whether the clock ticks more slowly than samples come, so that stamps repeat.</param>
internal sealed record Cadence(double Period, double Tick, long Count, bool IsCoarse)
{
    private const int MostSampled = 255;

    /// <summary>Whether every difference is exactly the period.</summary>
    public bool IsGapless { get; private init; }

    /// <summary>Null if no stamp is later than the one before it.</summary>
    public static Cadence? Of(IReadOnlyList<double[]> series)
    {
        if (series.Select(stamps => EvenStamps.Step(stamps)).Distinct().ToList() is [{ } even])
        {
            return new(even, even, series.Sum(stamps => stamps.Length - 1L), IsCoarse: false) { IsGapless = true };
        }

        var tick = MedianStep(series);
        if (double.IsNaN(tick))
        {
            return null;
        }

        var (sum, near, zeros) = Tally(series, tick * 0.499999, tick * 1.500001);

        var coarse = zeros > 0.05 * near && zeros > 1;
        var count = near + (coarse ? zeros : 0);
        return new(sum / count, tick, count, coarse);
    }

    /// <summary>The sum and count of the differences in a range, and the count of those that are zero.</summary>
    public static (double Sum, long Near, long Zeros) Tally(IReadOnlyList<double[]> series, double least, double most)
    {
        double sum = 0;
        long near = 0, zeros = 0;
        foreach (var stamps in series)
        {
            for (var i = 1; i < stamps.Length; i++)
            {
                var step = stamps[i] - stamps[i - 1];
                if (step >= least && step <= most)
                {
                    sum += step;
                    near++;
                }
                else if (step == 0)
                {
                    zeros++;
                }
            }
        }

        return (sum, near, zeros);
    }

    // A few hundred differences from all over the recording place the median well enough to say which are near it.
    private static double MedianStep(IReadOnlyList<double[]> series)
    {
        var stride = (int)(series.Sum(stamps => (long)stamps.Length) / MostSampled) + 1;
        List<double> steps = [];
        foreach (var stamps in series)
        {
            for (var i = 1; i < stamps.Length; i++)
            {
                if (stamps[i] - stamps[i - 1] is var step && step > 0 && double.IsFinite(step))
                {
                    steps.Add(step);

                    // An uneven stride does not lock on to a repeating pattern of differences.
                    i += stride == 1 ? 0 : stride - 1 + (steps.Count * steps.Count % 7);
                }
            }
        }

        if (steps.Exists(step => step != steps[0]))
        {
            steps.Sort();
        }

        return steps.Count == 0 ? double.NaN : steps[(steps.Count - 1) / 2];
    }
}
