namespace FixPipe.Steps.EventTiming;

/// <summary>Pairs of events by their lag.</summary>
/// <param name="Counts">The pairs in each bin.</param>
/// <param name="Exposure">The time observed in each bin, summed over the earlier events.</param>
/// <param name="Expected">The pairs there would be if each span's events fell at random in the time observed.</param>
internal sealed record LaggedPairs(double[] Counts, double[] Exposure, double[] Expected)
{
    public static LaggedPairs Of(Trains trains, LagBins bins, CancellationToken cancellation)
    {
        var counts = new double[bins.Filled];
        var reach = bins.Filled * bins.Width;
        Sight ahead = new(bins, trains.Slack), partners = new(bins, trains.Slack);
        var anywhere = new Overlap(bins);
        foreach (var train in trains.Spans.Where(train => train.ObservedTime > 0))
        {
            var (onsets, observed, time) = (train.Onsets, train.Observed, train.ObservedTime);
            var others = (onsets.Count - 1) / time;
            for (var i = 0; i < onsets.Count; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                var onset = onsets[i];
                CountLater(onsets[(i + 1)..], onset - trains.Slack, bins.Width, counts);
                for (var s = train.StretchAt(onset - reach); s < observed.Count && observed[s].Start < onset + reach; s++)
                {
                    var (start, end) = observed[s].Shift(-onset);
                    ahead.Add(start, end, 1);
                    partners.Add(start, end, others);
                    partners.Add(-end, -start, others);
                }
            }

            anywhere.Add(observed, reach, onsets.Count * others / time);
        }

        // Events near the middle of a span have more partners. Allowing for the place of both (Hoeffding's projection) leaves counting noise alone.
        return new(counts, ahead.Totals(), [.. partners.Totals().Zip(anywhere.Totals(), (placed, mean) => Math.Max(placed - mean, 0))]);
    }

    /// <summary>Smoothed counts over smoothed exposure, so that a barely observed bin has little weight.</summary>
    public double[] Rates(LagBins bins)
    {
        double[] counts = bins.Smoothed(Counts), exposure = bins.Smoothed(Exposure);
        return [.. counts.Select((count, bin) => Exposure[bin] > 0 ? count / exposure[bin] : double.NaN)];
    }

    private static void CountLater(ReadOnlySpan<double> later, double from, double width, double[] counts)
    {
        foreach (var onset in later)
        {
            var bin = (onset - from) / width;
            if (bin >= counts.Length)
            {
                return;
            }

            counts[(int)bin]++;
        }
    }

    /// <summary>Sums the time that events see of each bin: whole bins, up to the one in which a stretch ends.</summary>
    private sealed class Sight(LagBins bins, double slack)
    {
        private readonly double[] ending = new double[bins.Filled + 1], parts = new double[bins.Filled + 1];

        /// <summary>Adds what lies after lag 0 of a stretch.</summary>
        public void Add(double start, double end, double weight)
        {
            AddUpTo(end, weight);
            AddUpTo(start, -weight);
        }

        public double[] Totals()
        {
            var (totals, seeing) = (new double[bins.Filled], 0.0);
            for (var bin = totals.Length - 1; bin >= 0; bin--)
            {
                totals[bin] = parts[bin] + ((seeing += ending[bin + 1]) * bins.Width);
            }

            return totals;
        }

        private void AddUpTo(double reach, double weight)
        {
            if (reach > 0)
            {
                var last = (int)Math.Min((reach + slack) / bins.Width, ending.Length - 1);
                ending[last] += weight;
                parts[last] += reach - (last * bins.Width) is var part && part > slack ? part * weight : 0;
            }
        }
    }

    /// <summary>Integrates over each bin the time that is observed both now and a lag later, which is a sum of ramps max(d − lag, 0).</summary>
    private sealed class Overlap(LagBins bins)
    {
        private readonly double[] weights = new double[bins.Filled + 1], moments = new double[bins.Filled + 1], parts = new double[bins.Filled + 1];

        public void Add(ReadOnlySpan<Interval> observed, double reach, double weight)
        {
            for (var i = 0; i < observed.Length; i++)
            {
                for (var j = i; j < observed.Length && observed[j].Start - observed[i].End < reach; j++)
                {
                    var (early, late) = (observed[i], observed[j]);
                    AddRamp(late.End - early.Start, weight);
                    AddRamp(late.End - early.End, -weight);
                    AddRamp(late.Start - early.Start, -weight);
                    AddRamp(late.Start - early.End, weight);
                }
            }
        }

        public double[] Totals()
        {
            var (totals, weight, moment) = (new double[bins.Filled], 0.0, 0.0);
            for (var bin = totals.Length - 1; bin >= 0; bin--)
            {
                (weight, moment) = (weight + weights[bin + 1], moment + moments[bin + 1]);
                totals[bin] = parts[bin] + (bins.Width * (moment - (weight * (bin + 0.5) * bins.Width)));
            }

            return totals;
        }

        private void AddRamp(double end, double weight)
        {
            if (end > 0)
            {
                var last = (int)Math.Min(end / bins.Width, weights.Length - 1);
                var part = end - (last * bins.Width);
                weights[last] += weight;
                moments[last] += weight * end;
                parts[last] += weight * part * part / 2;
            }
        }
    }
}
