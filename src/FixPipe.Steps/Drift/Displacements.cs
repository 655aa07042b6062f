using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Drift;

/// <summary>Time averages over the displacements along one axis (Herrmann et al. 2017, eqs 8 and 9). Pairs with a missing sample are left out.</summary>
internal static class Displacements
{
    private const int SmallestChunk = 1 << 16;

    // The FFT errs by some 1e-15 of the positions' sum of squares, so a sum below this share of it is taken pair by pair.
    private const double TrustedShare = 1e-7;

    /// <summary>
    /// The mean squared displacement at the lags 1 to <paramref name="maxLag"/>, as far as the samples reach; NaN where no pair is valid.
    /// With <paramref name="withinRuns"/>, no pair reaches across a gap.
    /// </summary>
    public static double[] MeanSquared(ReadOnlySpan<double> x, int maxLag, bool withinRuns = false, CancellationToken cancellation = default)
    {
        var lags = Math.Clamp(x.Length - 1, 0, maxLag);
        using Scratch sums = new(lags + 1), counts = new(lags + 1);
        sums.Span.Clear();
        counts.Span.Clear();

        // Each chunk is centred on its own mean, so that rounding does not grow with the wanderings of a long recording.
        // Chunks overlap by the largest lag, and the pairs inside an overlap, counted twice, are taken off once.
        var chunk = (int)Math.Min(Math.Max(SmallestChunk, 16L * lags), int.MaxValue);
        foreach (var piece in withinRuns ? Runs.Valid(x) : [new(0, x.Length)])
        {
            var rest = x[piece.Range];
            for (; rest.Length > chunk; rest = rest[(chunk - lags)..])
            {
                cancellation.ThrowIfCancellationRequested();
                AddChunk(rest[..chunk], 1, sums.Span, counts.Span);
                AddChunk(rest[(chunk - lags)..chunk], -1, sums.Span, counts.Span);
            }

            AddChunk(rest, 1, sums.Span, counts.Span);
        }

        return Means(sums.Span[1..], counts.Span[1..]);
    }

    /// <summary>The autocorrelation of the displacements over <paramref name="span"/> samples, from lag 0. Empty if the eye never moves.</summary>
    public static double[] Autocorrelation(ReadOnlySpan<double> x, int span, int maxLag, bool withinRuns = false)
    {
        if (x.Length <= span)
        {
            return [];
        }

        var length = x.Length - span;
        var lags = Math.Min(maxLag, length - 1);
        using Scratch steps = new(length), sums = new(lags + 1), counts = new(lags + 1);
        Elementwise.Add(x[span..], -1, x[..length], steps.Span);
        foreach (var gap in withinRuns ? Runs.Missing(x) : [])
        {
            steps.Span[Math.Clamp(gap.First - span, 0, length)..Math.Min(gap.End, length)].Fill(double.NaN);
        }

        if (Runs.HasMissing(steps.Span))
        {
            using var mask = new Scratch(length);
            Correlation.Mask(steps.Span, mask.Span);
            Correlation.CountPairs(mask.Span, counts.Span);
        }
        else
        {
            CountAllPairs(length, counts.Span);
        }

        Correlation.Auto(steps.Span, sums.Span);
        var means = Means(sums.Span, counts.Span);

        // Displacements below 1e-12 deg are the rounding of a filter, whose correlation means nothing.
        var atZero = means[0];
        return atZero > 1e-24 ? Array.ConvertAll(means, mean => mean / atZero) : [];
    }

    private static double[] Means(ReadOnlySpan<double> sums, ReadOnlySpan<double> counts)
    {
        var means = new double[sums.Length];
        for (var lag = 0; lag < means.Length; lag++)
        {
            means[lag] = counts[lag] > 0 ? sums[lag] / counts[lag] : double.NaN;
        }

        return means;
    }

    private static void CountAllPairs(int length, Span<double> counts)
    {
        for (var lag = 0; lag < counts.Length; lag++)
        {
            counts[lag] = length - lag;
        }
    }

    private static void AddChunk(ReadOnlySpan<double> x, int sign, Span<double> totalSums, Span<double> totalCounts)
    {
        var width = Math.Min(totalSums.Length, x.Length);
        if (width < 2)
        {
            return;
        }

        using Scratch sums = new(width), counts = new(width);
        var scale = Runs.HasMissing(x) ? SumsWithGaps(x, sums.Span, counts.Span) : Sums(x, sums.Span, counts.Span);
        for (var lag = 1; lag < width; lag++)
        {
            if (counts.Span[lag] > 0)
            {
                totalSums[lag] += sign * (sums.Span[lag] < TrustedShare * scale ? PairByPair(x, lag) : sums.Span[lag]);
                totalCounts[lag] += sign * counts.Span[lag];
            }
        }
    }

    // Σ (a − b)² = Σ a² + Σ b² − 2 Σ ab. Returns the size of the terms that cancel.
    private static double Sums(ReadOnlySpan<double> x, Span<double> sums, Span<double> counts)
    {
        using var scratch = new Scratch(x.Length);
        var centred = scratch.Span;
        Elementwise.Shift(x, -Centre(x), centred);
        Correlation.Auto(centred, sums);
        double total = sums[0], ends = 0;
        for (var lag = 1; lag < sums.Length; lag++)
        {
            ends += (centred[lag - 1] * centred[lag - 1]) + (centred[^lag] * centred[^lag]);
            sums[lag] = (2 * (total - sums[lag])) - ends;
        }

        CountAllPairs(x.Length, counts);
        return total;
    }

    // The same, with each square counted only where its partner is valid.
    private static double SumsWithGaps(ReadOnlySpan<double> x, Span<double> sums, Span<double> counts)
    {
        using Scratch values = new(x.Length), mask = new(x.Length), products = new(sums.Length);
        Elementwise.Shift(x, -Centre(Runs.CopyValid(x, values.Span)), values.Span);
        Correlation.Mask(values.Span, mask.Span);
        Correlation.CountPairs(mask.Span, counts);
        Correlation.Auto(values.Span, products.Span);

        Elementwise.Square(values.Span, 0, values.Span);
        Correlation.Cross(values.Span, mask.Span, sums);
        Elementwise.Add(sums, -2, products.Span, sums);
        Correlation.Cross(mask.Span, values.Span, products.Span);
        Elementwise.Add(sums, 1, products.Span, sums);

        Elementwise.Square(values.Span, 0, values.Span);
        return Math.Sqrt(counts[0] * Descriptive.Sum(values.Span));
    }

    // Any value near the mean will do, but that of a constant trace must be the constant itself, to the last bit.
    private static double Centre(ReadOnlySpan<double> valid)
    {
        double sum = 0, count = 0;
        for (var i = 0; i < valid.Length; i += 1 + (valid.Length / 256))
        {
            (sum, count) = (sum + (valid[i] - valid[0]), count + 1);
        }

        return valid.IsEmpty ? 0 : valid[0] + (sum / count);
    }

    private static double PairByPair(ReadOnlySpan<double> x, int lag)
    {
        double sum = 0;
        for (var i = lag; i < x.Length; i++)
        {
            var step = x[i] - x[i - lag];
            if (!double.IsNaN(step))
            {
                sum += step * step;
            }
        }

        return sum;
    }
}
