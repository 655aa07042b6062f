using FixPipe.Steps.Signal;

namespace FixPipe.Steps.EventTiming;

[Step("estimate.rate", 1, "Counts events per second of observed time, overall or as a time course.", Details =
    "The rate is the group's count over its observed time. With bin, the bins start at the earliest observed time and are labelled by their left edge; "
    + "each is divided by the time observed in it, and one that was never observed is left out. An event on an edge belongs to the later bin, "
    + "except at the very end of a span. After segment.around, this is the event-locked rate.")]
internal sealed record EventRate : Step
{
    private const int MostBins = 10_000_000;

    private static readonly Field Time = new("time", "Time", "s"), Count = new("count", "Events"), Duration = new("duration", "Time observed", "s");
    private static readonly Field Rate = new("rate", "Rate", "Hz");

    [Input(Kind.Events, "The events.")]
    public required Reference From { get; init; }

    [Param("The width of the bins of a time course.", Unit.Seconds, Positive = true)]
    public double? Bin { get; init; }

    public override IReadOnlyList<Output> Outputs => [Bin is null ? new(Kind.Table, Count, Duration, Rate) : new(Kind.Table, Time, Count, Duration, Rate)];

    public override Grouping Grouping => Grouping.PoolReplicates;

    public override string Methods =>
        "Rates are the number of events divided by the time observed" + (Bin is { } bin ? $", in bins of {Quantity.Time(bin)}." : ".");

    public override IReadOnlyList<Drawing> Drawings => Bin is null
        ? []
        : [new("Event rate over time, drawn at the left edge of each bin.", result => Plot.Curves(result.Main.Table, Time, Rate))];

    public override void Run(StepContext context)
    {
        var trains = Trains.Of(context, From);
        if (!(trains.Duration > 0))
        {
            context.Warn("No time was observed, so there is no rate.");
        }

        context.Emit(Bin is { } bin ? TimeCourse(trains, bin) : new Table(Count.Of(trains.Count), Duration.Of(trains.Duration), Rate.Of(trains.Rate)));
    }

    private static Table TimeCourse(Trains trains, double bin)
    {
        Interval[] spans = [.. trains.Spans.Select(train => train.Span).DefaultIfEmpty()];
        double start = spans.Min(span => span.Start), end = spans.Max(span => span.End), slack = Sampling.Slack(Math.Max(-start, end));
        if ((end - start) / bin > MostBins || bin < 10 * slack)
        {
            throw new StepException(
                $"bin is {Quantity.Time(bin)}, too fine for events from {Number.Short(start)} s to {Number.Short(end)} s (at most {MostBins} bins). "
                + "Widen it, or align the items with segment.around.");
        }

        int BinOf(double time) => (int)((time - start + slack) / bin);
        double[] counts = new double[BinOf(end) + 1], observed = new double[counts.Length];
        foreach (var (span, onsets) in trains.Spans)
        {
            int first = BinOf(span.Start), last = Math.Max(first, BinOf(span.End - (2 * slack)));
            for (var b = first; b <= last; b++)
            {
                var inside = Math.Min(span.End - start, (b + 1) * bin) - Math.Max(span.Start - start, b * bin);
                observed[b] += inside > bin - slack ? bin : Math.Max(inside, 0);
            }

            foreach (var onset in onsets)
            {
                counts[Math.Min(BinOf(onset), last)]++;
            }
        }

        int[] bins = [.. Enumerable.Range(0, counts.Length).Where(b => observed[b] > 0)];
        return new(
            Time.Of([.. bins.Select(b => Math.Round(start + (b * bin), 12))]),
            Count.Of([.. bins.Select(b => counts[b])]),
            Duration.Of([.. bins.Select(b => observed[b])]),
            Rate.Of([.. bins.Select(b => counts[b] / observed[b])]));
    }
}
