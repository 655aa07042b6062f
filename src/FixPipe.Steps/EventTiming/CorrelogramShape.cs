using System.Numerics;
using FixPipe.Steps.Signal;
using FixPipe.Steps.Statistics;
using MathNet.Numerics;

namespace FixPipe.Steps.EventTiming;

/// <summary>The class of an autocorrelogram, after Amit et al. (2017), with their 2 SD taken to be counting noise.</summary>
internal sealed record CorrelogramShape(string Name, double PeakLag = double.NaN, double Frequency = double.NaN)
{
    private const double FewestPairs = 2, FewestReaches = 5;

    private static readonly double FalseAlarms = Gaussian.Cdf(-2);

    /// <summary>Null if there are too few pairs, or too little time was observed, to tell.</summary>
    public static CorrelogramShape? Of(LaggedPairs pairs, LagBins bins, double duration) =>
        Descriptive.Sum(pairs.Expected.AsSpan(0, bins.Box)) < FewestPairs || duration < FewestReaches * bins.Reach ? null
        : Oscillation(pairs, bins, duration) is { } frequency ? new("oscillatory", Frequency: frequency)
        : Peak(pairs, bins) is { } lag ? new("peak", lag)
        : new("flat");

    private static double? Peak(LaggedPairs pairs, LagBins bins)
    {
        List<(double Count, double Expected, double Lag)> boxes = [];
        for (var first = 0; first + bins.Box <= bins.Count; first += Math.Max(bins.Box / 2, 1))
        {
            double count = Descriptive.Sum(pairs.Counts.AsSpan(first, bins.Box)), expected = Descriptive.Sum(pairs.Expected.AsSpan(first, bins.Box));
            boxes.Add((count, expected, Math.Round((first + (bins.Box / 2.0)) * bins.Width, 12)));
        }

        // The regularised gamma function is Poisson's upper tail.
        var high = boxes.FindAll(b => b.Count > b.Expected && b.Expected >= FewestPairs / 2
            && SpecialFunctions.GammaLowerRegularized(b.Count, b.Expected) < FalseAlarms / boxes.Count);
        return high.Count == 0 ? null : high.MaxBy(b => (b.Count - b.Expected) / Math.Sqrt(b.Expected)).Lag;
    }

    // An oscillator leaves a cosine in phase with lag 0. Inhibition and rebound ring too, but their ringing dies away.
    private static double? Oscillation(LaggedPairs pairs, LagBins bins, double duration)
    {
        // Short trials may end before the last lag.
        var end = Math.Min(bins.Count, Array.FindLastIndex(pairs.Expected, expected => expected > 0) + 1);
        var size = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(4 * end, 4));
        int lowest = 2 * size / end, highest = size / Math.Max(bins.Box, 4);
        var level = Descriptive.Sum(pairs.Counts.AsSpan((end / 4)..end)) / Descriptive.Sum(pairs.Expected.AsSpan((end / 4)..end));
        if (highest < lowest || !(level > 0))
        {
            return null;
        }

        var (early, earlyPairs) = Cosines(pairs, (end / 4)..(end / 2), level, size);
        var (late, latePairs) = Cosines(pairs, (end / 2)..end, level, size);
        var best = Enumerable.Range(lowest, highest - lowest + 1).MaxBy(k => early[k] + late[k]);
        var z = (early[best] + late[best]) / Math.Sqrt((earlyPairs + latePairs) / 2);

        // The sum is a quadratic form of the train, so skewed unless the recording is long. Wilson and Hilferty's cube root makes it normal.
        var skew = 0.82 * Math.Sqrt(end * bins.Width / duration);
        z = (6 / skew * (Math.Cbrt(1 + (skew * z / 2)) - 1)) + (skew / 6);
        var sustained = late[best] / latePairs >= early[best] / earlyPairs / 2;
        return sustained && Gaussian.Cdf(-z) < FalseAlarms / (highest - lowest + 1) ? best / (size * bins.Width) : null;
    }

    /// <summary>Σ (count − expected) cos(2π k bin / size) over some bins, for each k, and the pairs expected there.</summary>
    private static (double[] Sums, double Pairs) Cosines(LaggedPairs pairs, Range bins, double level, int size)
    {
        var excess = new double[size + 2];
        for (var bin = bins.Start.Value; bin < bins.End.Value; bin++)
        {
            excess[bin] = pairs.Counts[bin] - (level * pairs.Expected[bin]);
        }

        var spectrum = FftPlans.Real(size).Forward(excess).ToArray();
        return (Array.ConvertAll(spectrum, c => c.Real), level * Descriptive.Sum(pairs.Expected.AsSpan(bins)));
    }
}
