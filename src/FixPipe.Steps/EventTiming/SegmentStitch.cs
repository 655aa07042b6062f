namespace FixPipe.Steps.EventTiming;

[Step("segment.stitch", 2, "Joins the intervals that hold no blink, or other event, into one unbroken sequence.", Details =
    "An interval runs from one onset to the next within a span. It is dropped if any of events, from its onset through its offset, touches it; one that "
    + "starts just as the interval ends counts for the next. The others are laid end to end from the first onset kept, and the item's one span runs "
    + "from there to its last onset. Only onsets remain, and they no longer share a clock with the recording. Other gaps go along with their intervals. "
    + "Long intervals are dropped more often.")]
internal sealed record SegmentStitch : Step
{
    [Input(Kind.Events, "The sequence, such as saccades.")]
    public required Reference From { get; init; }

    [Input(Kind.Events, "The events that spoil an interval, such as blinks.", Gather = true)]
    public required Reference Events { get; init; }

    public override IReadOnlyList<Output> Outputs => [new(Kind.Events, Core.Events.Onset)];

    public override string Methods =>
        $"Intervals that held an interrupting event were removed, and the rest of each recording joined into one sequence ({Papers.Amit2017}).";

    public override IReadOnlyList<Citation> Citations => [Papers.Amit2017];

    internal override NewClock NewClock => new(Events, $"stitched from {From}, without the intervals that hold", "Do this before stitching.");

    public override void Run(StepContext context)
    {
        var breaks = new Queue<Interval>(context.All<Events>(Events)
            .SelectMany(events => events.Onsets.Zip(events.Offsets, (onset, offset) => new Interval(onset, Math.Max(onset, offset))))
            .OrderBy(stretch => stretch.Start));
        var (spoiltUntil, all) = (double.NegativeInfinity, 0);
        List<double> joined = [];
        List<Interval> gaps = [];
        var trains = Trains.Of(context, From);
        foreach (var train in trains.Spans)
        {
            var onsets = train.Onsets;
            for (var i = 1; i < onsets.Count; i++, all++)
            {
                while (breaks.TryPeek(out var next) && next.Start < onsets[i])
                {
                    spoiltUntil = Math.Max(spoiltUntil, breaks.Dequeue().End);
                }

                if (spoiltUntil < onsets[i - 1])
                {
                    joined.AddRange(joined.Count == 0 ? [onsets[i - 1], onsets[i]] : [joined[^1] + (onsets[i] - onsets[i - 1])]);
                    gaps.AddRange(GapsIn(train, new(onsets[i - 1], onsets[i]), trains.Slack).Select(gap => gap.Shift(joined[^2] - onsets[i - 1])));
                }
            }
        }

        if (joined.Count == 0)
        {
            context.Warn("No interval is left, so nothing was observed.");
        }
        else if (all - (joined.Count - 1) is > 0 and var dropped)
        {
            context.Exclude($"Left out {dropped} of {Prose.Count(all, "interval")}, for holding an event.");
        }

        context.Emit(new Events([.. joined], Coverage.Of(joined.Count == 0 ? [] : [new(joined[0], joined[^1])]).Without(gaps)));
    }

    private static IReadOnlyList<Interval> GapsIn(Train train, Interval interval, double slack) =>
        train.Covers(interval, slack) ? [] : Coverage.Of([interval]).Without([.. train.ObservedIn(interval)]).Observed;
}
