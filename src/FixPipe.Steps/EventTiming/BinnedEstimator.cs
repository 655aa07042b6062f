namespace FixPipe.Steps.EventTiming;

/// <summary>A smoothed curve over the time since an event.</summary>
internal abstract record BinnedEstimator : Step
{
    protected const string Rules =
        "Nothing reaches across the end of an observed span. A bin is labelled by its left edge, and a time on an edge belongs to the later bin. "
        + "Smoothing takes the mean over a box centred on the bin; near 0 the box is cut short. Fewer than two intervals give an empty curve.";

    [Input(Kind.Events, "Saccades, spikes or any other events.")]
    public required Reference From { get; init; }

    [Param("The width of a bin.", Unit.Seconds, Min = 1e-6)]
    public double Bin { get; init; } = 0.001;

    [Param("The width of the smoothing box; 0 ms gives none.", Unit.Seconds, Min = 0)]
    public double Smooth { get; init; } = 0.05;

    public sealed override Grouping Grouping => Grouping.PoolReplicates;

    public sealed override IReadOnlyList<Citation> Citations => [Papers.Amit2017];

    protected abstract LagBins Bins { get; }

    protected string Binning =>
        $"in bins of {Quantity.Time(Bin)} up to {Quantity.Time(Bins.Reach)}{(Bins.Box > 1 ? $", smoothed with a box of {Quantity.Time(Smooth)}" : "")}";

    public sealed override IEnumerable<Problem> Check()
    {
        var reach = Quantity.Time(Bins.Reach);
        if (Bins.Reach / Bin > LagBins.Most)
        {
            yield return new("bin", $"Bins of {Quantity.Time(Bin)} up to {reach} are more than {LagBins.Most}. Widen them.");
        }
        else if (Bin > Bins.Reach)
        {
            yield return new("bin", $"bin is longer than the whole curve, {reach}. Make it narrower.");
        }
        else if (Smooth > Bins.Reach)
        {
            yield return new("smooth", $"smooth is {Quantity.Time(Smooth)}, longer than the whole curve. Make it shorter than {reach}.");
        }
    }

    /// <summary>Whether there are enough intervals for a curve; warns if not.</summary>
    protected static bool Suffice(double[] intervals, StepContext context)
    {
        if (intervals.Length < 2)
        {
            context.Warn($"Too few events: there {(intervals.Length == 1 ? "is one interval" : "is no interval")} within the time observed, "
                + "and two are needed, so the result is empty.");
        }

        return intervals.Length >= 2;
    }

    protected double[] Nothing() => [.. Enumerable.Repeat(double.NaN, Bins.Count)];
}
