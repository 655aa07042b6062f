using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Preprocessing;

[Step("segment.windows", 2, "Cuts gaze or events into consecutive windows.", Details =
    "Windows are half open and keep their times; the remainder is dropped. Events are cut from the start of each observed span.")]
internal sealed record SegmentWindows : Step
{
    [Input(Kind.Gaze | Kind.Events, "The recordings or events.")]
    public required Reference From { get; init; }

    [Param("The length of a window.", Unit.Seconds, Positive = true)]
    public required double Length { get; init; }

    public override IReadOnlyList<Output> Outputs => [new(Kind.Same, Segments.Key) { KeepsColumns = true }];

    public override string Methods => $"The data were cut into consecutive windows of {Quantity.Time(Length)}.";

    public override void Run(StepContext context)
    {
        var value = context.One<Value>(From);
        var count = 0;
        foreach (var window in value is Gaze gaze ? Cut(gaze) : Cut((Events)value))
        {
            context.Emit(window, Segments.Numbered(++count));
        }

        if (count == 0)
        {
            context.Exclude($"Left out, since it is shorter than one window of {Quantity.Time(Length)}.");
        }
    }

    private static IEnumerable<int> Numbers(double count) => count <= Segments.Most
        ? Enumerable.Range(0, (int)count)
        : throw new StepException($"length would make {Number.Short(count, 3)} windows of one item, and the limit is {Segments.Most}. Lengthen it.");

    private IEnumerable<Value> Cut(Gaze gaze)
    {
        var length = gaze.AtLeastOneSample(Length, "length");
        return Numbers(gaze.Length / length).Select(i => gaze.Slice(i * length, length));
    }

    private IEnumerable<Value> Cut(Events events) => events.Spans.SelectMany(span =>
        Numbers(Sampling.WindowsIn(span, Length, events.Coverage.ClockError))
            .Select(i => Segments.Cut(events, new(span.Start + (i * Length), span.Start + ((i + 1) * Length)))));
}
