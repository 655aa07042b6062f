namespace FixPipe.Steps.EventTiming;

[Step("estimate.hazard", 2, "Gives the rate of the next event, by the time since the last one.", Details =
    "The hazard is the number of intervals that end in a bin over (the number that reach it × bin) (Amit et al. 2017, eq. 2). It is empty beyond the "
    + "longest interval and noisy near it. Only whole intervals count, so in trials that are just a few intervals long it reads high. " + Rules)]
internal sealed record Hazard : BinnedEstimator
{
    private static readonly Field Rate = new("hazard", "Hazard", "Hz");

    [Param("The end of the curve.", Unit.Seconds, Positive = true)]
    public double MaxInterval { get; init; } = 1;

    public override IReadOnlyList<Output> Outputs => [new(Kind.Table, IntervalHistogram.Interval, Rate)];

    public override string Methods =>
        $"The hazard is the share of the intervals reaching a time that end there, per second, {Binning} ({Papers.Amit2017}).";

    public override IReadOnlyList<Drawing> Drawings =>
    [
        new("Hazard function: the rate of the next event, given that none has occurred since the last.",
            result => Plot.Curves(result.Main.Table, IntervalHistogram.Interval, Rate)),
    ];

    protected override LagBins Bins => new(Bin, MaxInterval, Smooth);

    public override void Run(StepContext context)
    {
        var trains = Trains.Of(context, From);
        var intervals = trains.Intervals(context);
        var hazard = Bins.Histogram(intervals, trains.Slack);
        double reaching = intervals.Length;
        foreach (ref var ending in hazard.AsSpan())
        {
            (ending, reaching) = (ending / (reaching * Bin), reaching - ending);
        }

        context.Emit(new Table(IntervalHistogram.Interval.Of(Bins.LeftEdges()), Rate.Of(Suffice(intervals, context) ? Bins.Smoothed(hazard) : Nothing())));
    }
}
