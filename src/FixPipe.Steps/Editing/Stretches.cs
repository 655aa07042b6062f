namespace FixPipe.Steps.Editing;

/// <summary>Adds to, and cuts from, the time that events observed.</summary>
internal static class Stretches
{
    /// <summary>The same spans, with these stretches counted as observed as far as they lie in one.</summary>
    public static Coverage With(this Coverage coverage, IEnumerable<Interval> seen)
    {
        var more = Intervals.Union(seen);
        var observed = coverage.SelectMany(span => Intervals.Union(Within(coverage.Observed, span).Concat(Within(more, span))));
        return coverage.Observing([.. observed]);
    }

    /// <summary>The events that lie wholly in these stretches. The time of one that a stretch cuts through is left out with it.</summary>
    public static Events Within(this Events events, IEnumerable<Interval> stretches)
    {
        var (onsets, offsets, joined) = (events.Onsets, events.Offsets, Intervals.Union(stretches));
        bool Inside(int i) => joined.Exists(stretch => stretch.Contains(onsets[i]) && stretch.Contains(offsets[i]));
        var cut = Intervals.Union(Enumerable.Range(0, events.Count).Where(i => !Inside(i)).Select(i => new Interval(onsets[i], offsets[i])));
        List<Interval> Part(IEnumerable<Interval> all) => [.. joined.SelectMany(stretch => Within(all, stretch))];
        var coverage = new Coverage(Part(events.Spans), Part(events.Observed)) { Origin = events.Coverage.Origin, ClockError = events.Coverage.ClockError };
        return new(events.Table.Where(Inside), coverage.Without(cut));
    }

    private static IEnumerable<Interval> Within(IEnumerable<Interval> stretches, Interval limits) =>
        stretches.Select(stretch => Intervals.Shared(stretch, limits)).OfType<Interval>();
}
