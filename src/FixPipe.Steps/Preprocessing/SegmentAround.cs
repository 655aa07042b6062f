using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Preprocessing;

internal enum Alignment
{
    Onset,
    Offset,
}

[Step("segment.around", 2, "Cuts a window of gaze or events around each event, with time counted from it.", Details =
    "The window holds its start but not its end. Gaze is aligned on the sample nearest to the event. The key segment is the event's number, so that "
    + "it names the same moment for every unit or eye. A window that reaches past an end of the recording, or of an observed span, is dropped and counted, "
    + "unless partial keeps it.")]
internal sealed record SegmentAround : Step
{
    private const int MostPadded = 20_000_000;

    [Input(Kind.Gaze | Kind.Events, "The recordings or events to cut.")]
    public required Reference From { get; init; }

    [Input(Kind.Events, "The events to align on.", Gather = true)]
    public required Reference Events { get; init; }

    [Param("The start and the end of the window, counted from the event: [-200 ms, 500 ms].", Unit.Seconds)]
    public required Interval Window { get; init; }

    [Param("The end of each event that becomes time 0.")]
    public Alignment Align { get; init; }

    [Param("Keeps a window of which only a part was recorded, as when a trial's message precedes its first sample. The rest is missing or unobserved.")]
    public bool Partial { get; init; }

    public override IReadOnlyList<Output> Outputs => [new(Kind.Same, Segments.Key) { KeepsColumns = true }];

    public override string Methods => $"Windows {Segments.Show(Window)} were cut around the {Align.Name()} of each event"
        + (Partial ? "; any part that had not been recorded was treated as missing." : ".");

    internal override NewClock NewClock =>
        new(Events, $"cut around the {Align.Name()}s of", "Combine them before cutting, or cut both around the same events.") { PerEvent = true };

    internal override string Brief(Func<Reference, Step> behind) => Methods.Replace("each event", $"each {behind(Events).EventNoun(behind)}");

    public override IEnumerable<Problem> Check() => Segments.CheckWindow(Window);

    public override void Run(StepContext context)
    {
        var value = context.One<Value>(From);
        if (new HeldValue(value).Extent is not { } extent)
        {
            context.Exclude("Nothing was observed.");
            return;
        }

        var reached = false;
        foreach (var partner in context.Items(Events))
        {
            var events = partner.Load<Events>();
            var times = Align == Alignment.Onset ? events.Onsets : events.Offsets;
            var keys = new Keys(partner.Keys.Select(key => key.Name == Segments.Key.Name ? key with { Name = "events.segment" } : key));
            var incomplete = 0;
            for (var i = 0; i < times.Length; i++)
            {
                if (times[i] + Window.End <= extent.Start || times[i] + Window.Start >= extent.End)
                {
                    continue;
                }

                reached = true;
                if ((value is Gaze gaze ? Cut(gaze, times[i]) : (Value?)Cut((Events)value, times[i])) is { } segment)
                {
                    context.Emit(segment, keys.With(Segments.Key.Key(i + 1) with { Moment = times[i] }));
                }
                else
                {
                    incomplete++;
                }
            }

            if (incomplete > 0)
            {
                context.Exclude($"Left out {Prose.Count(incomplete, "window")} that would reach past the time observed."
                    + (Partial ? "" : " To keep the part that there is, set partial: true."), partner.Keys);
            }
        }

        if (!reached)
        {
            context.Exclude("No event's window reaches into the time observed.");
        }
    }

    private static Gaze? Padded(Gaze gaze, int first, int count)
    {
        if (count > MostPadded)
        {
            throw new StepException($"window would hold over {MostPadded / 1e6} million samples. Shorten it.");
        }

        var recorded = new Stretch(Math.Max(first, 0), (int)Math.Min((long)first + count, gaze.Length));
        return recorded.End <= recorded.First ? null : gaze.MapAll(samples =>
        {
            var padded = new double[count];
            Array.Fill(padded, double.NaN);
            samples.AsSpan(recorded.Range).CopyTo(padded.AsSpan(recorded.First - first));
            return padded;
        });
    }

    private Gaze? Cut(Gaze gaze, double time)
    {
        int count = gaze.AtLeastOneSample(Window.Length, "window"), offset = gaze.Samples(Window.Start), first = gaze.SampleAt(time) + offset;
        var cut = first >= 0 && first <= gaze.Length - count ? gaze.Slice(first, count) : Partial ? Padded(gaze, first, count) : null;
        return cut?.StartingAt(offset / gaze.Rate);
    }

    private Events? Cut(Events events, double time) =>
        Segments.Cut(events, Window, time, origin: Window.Start) is { Spans: [var span, ..] } cut && (Partial || span == Window) ? cut : null;
}
