using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Preprocessing;

[Step("segment.between", 2, "Cuts out the gaze between events, such as the fixations between saccades.", Details =
    "A segment runs from an offset + margin through the next onset − margin, both samples included. The stretches before the first event and after "
    + "the last are segments too. Segments are split wherever an eye is missing or events could not be seen, and keep their times. "
    + "An eye without any valid sample is left out. " + Segments.OnlyListed)]
internal sealed record SegmentBetween : Step
{
    [Input(Kind.Gaze, "The recordings.")]
    public required Reference From { get; init; }

    [Input(Kind.Events, "The events to leave out.")]
    public required Reference Events { get; init; }

    [Param("The time to leave out on each side of an event.", Unit.Seconds, Min = 0)]
    public double Margin { get; init; }

    [Param("The shortest segment to keep.", Unit.Seconds, Min = 0)]
    public double MinDuration { get; init; }

    public override IReadOnlyList<Output> Outputs => [new(Kind.Gaze, Segments.Key)];

    public override string Methods => "The stretches of valid gaze between events were cut out"
        + (Margin > 0 ? $", leaving a margin of {Quantity.Time(Margin)} to each event" : "")
        + (MinDuration > 0 ? $", and kept if they lasted at least {Quantity.Time(MinDuration)}." : ".");

    internal override string Brief(Func<Reference, Step> behind) => Methods.Replace("between events", $"between {behind(Events).EventNoun(behind)}s");

    public override void Run(StepContext context)
    {
        var gaze = WithoutLostEye(context.One<Gaze>(From), context);
        var events = context.One<Events>(Events);
        var missing = Runs.Union([.. Runs.Missing(gaze.Traces), .. Segments.Unobserved(events, gaze, context)]);
        var segments = Stretches(gaze, events).SelectMany(stretch => WithoutGaps(stretch, missing)).ToList();
        var kept = segments.FindAll(segment => segment.Count >= gaze.Samples(MinDuration));
        if (kept.Count < segments.Count)
        {
            context.Exclude($"Left out {segments.Count - kept.Count} of {Prose.Count(segments.Count, "segment")}, shorter than {Quantity.Time(MinDuration)}.");
        }
        else if (kept.Count == 0)
        {
            context.Exclude("No valid sample lies between the events.");
        }

        for (var i = 0; i < kept.Count; i++)
        {
            context.Emit(gaze.Slice(kept[i].First, kept[i].Count), Segments.Numbered(i + 1));
        }
    }

    private static Gaze WithoutLostEye(Gaze gaze, StepContext context)
    {
        if (gaze.Traces.Count > 1 && gaze.Traces.Where(trace => !Runs.IsAllMissing(trace.X)).ToList() is [var only])
        {
            context.Exclude($"Only the {only.Eye.Name()} eye has valid samples, so the other is left out.");
            return gaze.Only(only.Eye);
        }

        return gaze;
    }

    private static List<Stretch> WithoutGaps(Stretch stretch, List<Stretch> missing)
    {
        var inside = missing.Where(gap => gap.End > stretch.First && gap.First < stretch.End);
        return Runs.Complement(inside.Prepend(new(0, stretch.First)), stretch.End);
    }

    private IEnumerable<Stretch> Stretches(Gaze gaze, Events events)
    {
        long margin = gaze.Samples(Margin), first = 0;
        foreach (var covered in gaze.Covered(events))
        {
            if (Math.Min(covered.First - margin + 1, gaze.Length) is var end && end > first)
            {
                yield return new((int)first, (int)end);
            }

            first = Math.Max(first, covered.Last + margin);
        }

        if (first < gaze.Length)
        {
            yield return new((int)first, gaze.Length);
        }
    }
}
