using FixPipe.Steps.Signal;

namespace FixPipe.Steps.EventTiming;

/// <summary>The events of a group, as the estimators of timing see them: span by span.</summary>
internal sealed class Trains
{
    // A few interrupted intervals move no result by as much as its sampling error.
    private const double TolerableShare = 0.05;

    // The clock's error is allowed for over the longest lags that are binned, but never by a noticeable part of a bin.
    private const double LongestLag = 10, MostSlack = 1e-4;

    private readonly double origin = double.PositiveInfinity;

    // Successive events of one item that lie in different spans.
    private readonly int cut;

    public Trains(IEnumerable<Events> items)
    {
        foreach (var events in items)
        {
            var filled = 0;
            Outside += events.Count;
            ClockError = Math.Max(ClockError, events.Coverage.ClockError);
            foreach (var train in Train.Of(events))
            {
                Spans.Add(train);
                (Count, Outside, Duration) = (Count + train.Onsets.Count, Outside - train.Onsets.Count, Duration + train.ObservedTime);
                Slack = Math.Max(Slack, Math.Min(LongestLag * ClockError, MostSlack) + Sampling.Slack(Math.Max(-train.Span.Start, train.Span.End)));
                origin = Math.Min(origin, events.Coverage.Origin ?? train.Span.Start);
                filled += train.Onsets.Count > 0 ? 1 : 0;
            }

            cut += Math.Max(filled - 1, 0);
        }
    }

    public List<Train> Spans { get; } = [];

    public long Count { get; }

    /// <summary>How many events lie in no span.</summary>
    public long Outside { get; }

    /// <summary>The time observed, without any gap.</summary>
    public double Duration { get; }

    public double Rate => Duration > 0 ? Count / Duration : double.NaN;

    /// <summary>From where bins start to the end of the last span.</summary>
    public Interval Extent => Spans.Count == 0 ? default : new(origin, Spans.Max(train => train.Span.End));

    /// <summary>The rounding and error of the clock. A time this close below an edge lies on it.</summary>
    public double Slack { get; }

    /// <summary>The largest among the recordings.</summary>
    public double ClockError { get; }

    public static Trains Of(StepContext context, Reference input)
    {
        var trains = new Trains(context.All<Events>(input));
        if (trains.Outside > 0)
        {
            context.Exclude($"Left out {Prose.Count(trains.Outside, "event")} outside the time observed.");
        }

        return trains;
    }

    /// <summary>From onset to onset, never across the end of a span.</summary>
    public double[] Intervals()
    {
        var intervals = new double[Spans.Sum(span => Math.Max(span.Onsets.Count - 1, 0))];
        var at = 0;
        foreach (var (_, onsets, _) in Spans)
        {
            for (var i = 1; i < onsets.Count; i++)
            {
                intervals[at++] = onsets[i] - onsets[i - 1];
            }
        }

        return intervals;
    }

    /// <summary>The intervals, for a result that describes their distribution. It warns if gaps distort that.</summary>
    public double[] Intervals(StepContext context)
    {
        var intervals = Intervals();
        var bridging = Spans.Where(train => train.HasGaps)
            .Sum(train => train.Onsets.Zip(train.Onsets.Skip(1)).Count(pair => !train.Covers(new(pair.First, pair.Second), Slack)));
        var all = intervals.Length + cut;
        if (bridging > TolerableShare * all)
        {
            context.Warn($"{bridging} of {Prose.Count(all, "interval")} reach over a gap that may hide an event, so intervals read too long. "
                + "Lower the detector's max_gap, or use estimate.autocorrelogram, which allows for gaps.");
        }

        if (cut > TolerableShare * all)
        {
            context.Warn($"{cut} of {Prose.Count(all, "interval")} were lost to gaps, the long ones most often, so intervals read too short. "
                + "Raise the detector's max_gap, or use estimate.autocorrelogram, which allows for gaps.");
        }

        return intervals;
    }
}
