using FixPipe.Steps.Signal;

namespace FixPipe.Steps.EventTiming;

[Step("estimate.rate", 2, "Counts events per second of observed time, overall or as a time course.", Details =
    "The rate is the group's count over the time in which its events could have been seen, so no gap counts. With bin, each bin is divided by the time "
    + "observed in it, and one that was never observed is left out. After segment.around the bins start at the window's start, which gives the "
    + "event-locked rate; otherwise at the start of the earliest recording. time is a bin's left edge and centre its middle. An event on an edge "
    + "belongs to the later bin, except at the very end of a span. With smooth, counts and observed time are smoothed apart and then divided, so the "
    + "curve does not sag at its ends or in gaps; count and duration stay as they were.")]
internal sealed record EventRate : Step
{
    private const int MostBins = 10_000_000;
    private const double MostProducts = 1e10;

    // A clock that runs a hair fast leaves such a share of one more bin.
    private const double Sliver = 1e-3;

    private static readonly Field Time = new("time", "Time", "s"), Centre = new("centre", "Time", "s");
    private static readonly Field Count = new("count", "Events"), Duration = new("duration", "Time observed", "s"), Rate = new("rate", "Rate", "Hz");

    private static readonly Citation Rolfs2008 = new(
        ["Rolfs, M.", "Kliegl, R.", "Engbert, R."], 2008,
        "Toward a model of microsaccade generation: The case of microsaccadic inhibition", "Journal of Vision", "8", "5", "10.1167/8.11.5");

    [Input(Kind.Events, "The events.")]
    public required Reference From { get; init; }

    [Param("The width of the bins of a time course.", Unit.Seconds, Positive = true)]
    public double? Bin { get; init; }

    [Param("Smooths the time course: the width of the box, the SD of the Gaussian, or 1 / α of the causal kernel.", Unit.Seconds, Positive = true)]
    public double? Smooth { get; init; }

    [Param("The shape of the smoothing; by default a centred box. The causal kernel α²τ exp(−ατ) uses earlier events only.")]
    public RateKernel? Kernel { get; init; }

    public override IReadOnlyList<Output> Outputs =>
        [Bin is null ? new(Kind.Table, Count, Duration, Rate) : new(Kind.Table, Time, Count, Duration, Rate, Centre)];

    public override Grouping Grouping => Grouping.PoolReplicates;

    public override string Methods =>
        "Rates are the number of events divided by the time observed" + (Bin is { } bin ? $", in bins of {Quantity.Time(bin)}" : "") + (Smooth, Kernel) switch
        {
            (null, _) => ".",
            ({ } sd, RateKernel.Gaussian) => $", smoothed with a Gaussian (SD {Quantity.Time(sd)}).",
            ({ } delay, RateKernel.Causal) => $", smoothed with a causal kernel (1/α = {Quantity.Time(delay)}; {Rolfs2008}).",
            ({ } width, _) => $", smoothed with a centred box of {Quantity.Time(width)}.",
        };

    public override IReadOnlyList<Citation> Citations => Kernel == RateKernel.Causal ? [Rolfs2008] : [];

    public override IReadOnlyList<Drawing> Drawings => Bin is null ? [] :
    [
        new("Event rate over time.", result => Samples.GroupCurves.Of(result.Main.Table, Centre, Rate)),
        new("Event rate over time in each subject.", result => Plot.Curves(result.Main.Table, Centre, Rate)) { Name = "subjects" },
    ];

    public override IEnumerable<Problem> Check()
    {
        if (Smooth is not null && Bin is null)
        {
            yield return new("smooth", "Only a time course can be smoothed. Give bin too.");
        }

        if (Kernel is not null && Smooth is null)
        {
            yield return new("kernel", "A kernel needs its width. Give smooth too.");
        }

        if (Kernel == RateKernel.Causal && Smooth < Bin / 2)
        {
            yield return new("smooth", "The causal kernel would have faded within one bin. Narrow bin, or widen smooth.");
        }
    }

    public override void Run(StepContext context)
    {
        var trains = Trains.Of(context, From);
        if (!(trains.Duration > 0))
        {
            context.Warn("No time was observed, so there is no rate.");
        }

        if (PooledParts(context.Items(From)) is { } key)
        {
            context.Warn($"The values of {key} share their time observed, so pooling them gives the mean of their rates, not the sum. "
                + $"For the rate of all events, take them from before {key} was added.");
        }

        context.Emit(Bin is { } bin ? TimeCourse(trains, bin) : new Table(Count.Of(trains.Count), Duration.Of(trains.Duration), Rate.Of(trains.Rate)));
    }

    // Each part of split events keeps the whole time. The mean over eyes is what people want.
    private static string? PooledParts(IReadOnlyList<Item> items) =>
        items.Take(1).SelectMany(item => item.Keys).Where(key => key is { Role: KeyRole.Distinct, Name: not "eye" }).Select(key => key.Name)
            .FirstOrDefault(name => items.GroupBy(item => (item.Keys.Without(name), item.Handle.Extent)).Any(parts => parts.Count() > 1));

    private Table TimeCourse(Trains trains, double bin)
    {
        var (start, end) = trains.Extent;
        var slack = Sampling.Slack(Math.Max(-start, end));
        if ((end - start) / bin > MostBins || bin < 10 * slack)
        {
            throw new StepException(
                $"bin is {Quantity.Time(bin)}, too fine for events from {Number.Short(start)} s to {Number.Short(end)} s (at most {MostBins} bins). "
                + "Widen it, or align the items with segment.around.");
        }

        int BinOf(double time) => (int)Math.Max((time - start + slack) / bin, 0);
        int LastBin(Interval stretch) => Math.Max(BinOf(stretch.Start), BinOf(stretch.End - (2 * slack)));
        var lead = Math.Min(trains.Slack - slack, bin / 10);
        double[] counts = new double[BinOf(end) + 1], observed = new double[counts.Length];
        foreach (var train in trains.Spans)
        {
            foreach (var stretch in train.Observed)
            {
                for (int b = BinOf(stretch.Start), last = LastBin(stretch); b <= last; b++)
                {
                    var inside = Math.Min(stretch.End - start, (b + 1) * bin) - Math.Max(stretch.Start - start, b * bin);
                    observed[b] += inside > bin - slack ? bin : Math.Max(inside, 0);
                }
            }

            foreach (var onset in train.Onsets)
            {
                counts[Math.Min(BinOf(onset + lead), LastBin(train.Span))]++;
            }
        }

        bool IsSliver(int b) => b > 0 && counts[b] == 0 && observed[b] < Sliver * observed[b - 1];
        int[] bins = [.. Enumerable.Range(0, counts.Length).Where(b => observed[b] > 0 && !IsSliver(b))];
        double[] events = Smoothed(counts, bin), exposure = Smoothed(observed, bin);
        return new(
            Time.Of([.. bins.Select(b => Math.Round(start + (b * bin), 12))]),
            Count.Of([.. bins.Select(b => counts[b])]),
            Duration.Of([.. bins.Select(b => observed[b])]),
            Rate.Of([.. bins.Select(b => events[b] / exposure[b])]),
            Centre.Of([.. bins.Select(b => Math.Round(start + ((b + 0.5) * bin), 12))]));
    }

    private double[] Smoothed(double[] values, double bin)
    {
        if (Smooth is not { } width)
        {
            return values;
        }

        var smoother = new BinSmoother(Kernel ?? RateKernel.Box, width / bin);
        return Math.Min(smoother.Reach, values.Length) * values.Length <= MostProducts
            ? smoother.Apply(values)
            : throw new StepException($"Smoothing {values.Length} bins over {Quantity.Time(width)} would take too long. Widen bin.");
    }
}
