namespace FixPipe.Steps.EventTiming;

[Step("estimate.intervals", 2, "Gives the distribution of the intervals between successive onsets.", Details =
    "probability is the share of all intervals, the longer ones included, that fall in a bin. " + Rules)]
internal sealed record IntervalHistogram : BinnedEstimator
{
    private static readonly Field Count = new("n", "Intervals"), Mean = new("mean", "Mean interval", "s"), Cv = new("cv", "CV");

    [Param("The end of the histogram.", Unit.Seconds, Positive = true)]
    public double MaxInterval { get; init; } = 1;

    public static Field Interval { get; } = new("interval", "Interval", "s");

    public static Field Probability { get; } = new("probability", "Probability per bin");

    public override IReadOnlyList<Output> Outputs =>
    [
        new(Kind.Table, Interval, Probability),
        new(Kind.Table, Count, Mean, Cv) { Name = "summary", Help = "The number, mean and coefficient of variation of all intervals, however long." },
    ];

    public override string Methods => $"Intervals between successive onsets were counted {Binning}, and divided by their number ({Papers.Amit2017}).";

    public override IReadOnlyList<Drawing> Drawings =>
        [new("Distribution of the intervals between successive onsets.", result => Plot.Curves(result.Main.Table, Interval, Probability))];

    protected override LagBins Bins => new(Bin, MaxInterval, Smooth);

    public static double[] Probabilities(double[] intervals, LagBins bins, double slack) =>
        Array.ConvertAll(bins.Smoothed(bins.Histogram(intervals, slack)), count => count / intervals.Length);

    public override void Run(StepContext context)
    {
        var trains = Trains.Of(context, From);
        var intervals = trains.Intervals(context);
        var enough = Suffice(intervals, context);
        var mean = enough ? Descriptive.Mean(intervals) : double.NaN;
        context.Emit(new Table(Interval.Of(Bins.LeftEdges()), Probability.Of(enough ? Probabilities(intervals, Bins, trains.Slack) : Nothing())));
        context.Emit(new Table(Count.Of(intervals.Length), Mean.Of(mean), Cv.Of(Descriptive.Sd(intervals) / mean)), output: "summary");
    }
}
