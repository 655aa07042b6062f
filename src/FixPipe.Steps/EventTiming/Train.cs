namespace FixPipe.Steps.EventTiming;

/// <summary>The onsets in one span, and the stretches of it that were observed.</summary>
internal readonly record struct Train(Interval Span, ArraySegment<double> Onsets, ArraySegment<Interval> Observed)
{
    public bool HasGaps => Observed is not [var only] || only != Span;

    public double ObservedTime => HasGaps ? Observed.Sum(stretch => stretch.Length) : Span.Length;

    /// <summary>A train for each of the events' spans.</summary>
    public static Train[] Of(Events events)
    {
        var trains = new Train[events.Spans.Count];
        var observed = events.Observed as Interval[] ?? [.. events.Observed];
        for (int s = 0, end = 0; s < trains.Length; s++)
        {
            var (span, first) = (events.Spans[s], end);
            while (end < observed.Length && observed[end].End <= span.End)
            {
                end++;
            }

            trains[s] = new(span, new(events.Onsets, events.CountBefore(span.Start), events.In(s).Length), new(observed, first, end - first));
        }

        return trains;
    }

    /// <summary>The parts of the observed stretches that lie within a window.</summary>
    public IEnumerable<Interval> ObservedIn(Interval window)
    {
        for (var i = StretchAt(window.Start); i < Observed.Count && Observed[i].Start < window.End; i++)
        {
            yield return new(Math.Max(Observed[i].Start, window.Start), Math.Min(Observed[i].End, window.End));
        }
    }

    /// <summary>The index of the first observed stretch that ends after the time.</summary>
    public int StretchAt(double time)
    {
        int low = 0, high = Observed.Count;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = Observed[middle].End <= time ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Whether all of a window within the span was observed, but for the rounding of its edges.</summary>
    public bool Covers(Interval window, double slack) => !HasGaps
        || (StretchAt(window.Start + slack) is var i && i < Observed.Count && Observed[i].Start <= window.Start + slack && Observed[i].End >= window.End - slack);
}
