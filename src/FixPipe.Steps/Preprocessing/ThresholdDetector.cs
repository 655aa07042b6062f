using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Preprocessing;

[Step("detect.threshold", 2, "Detects saccades where speed or acceleration exceeds a fixed threshold.", Details =
    "Both are magnitudes of Savitzky–Golay derivatives of order 2; a higher order would ring around each saccade. Stretches are merged before "
    + "min_duration applies, and one within half a window of missing data is no event. "
    + "Binocular events and all columns are as for detect.engbert_kliegl." + ObservedRule)]
internal sealed record ThresholdDetector : SaccadeDetector
{
    private const int Order = 2;

    [Param("The speed above which the eye is in a saccade.", Unit.DegreesPerSecond, Positive = true)]
    public required double Velocity { get; init; }

    [Param("An acceleration above which the eye is in a saccade too, whatever its speed.", Unit.DegreesPerSecondSquared, Positive = true)]
    public double? Acceleration { get; init; }

    [Param("The window of the derivatives; it becomes the nearest odd number of samples.", Unit.Seconds, Positive = true)]
    public double Window { get; init; } = 0.021;

    [Param("Stretches are one event if the later starts less than this after the earlier ended.", Unit.Seconds, Min = 0)]
    public double Merge { get; init; } = 0.02;

    [Param("The shortest event.", Unit.Seconds, Min = 0)]
    public double MinDuration { get; init; }

    public override IReadOnlyList<Output> Outputs => [EventsWith(Saccade.Fields)];

    public override string Methods =>
        $"Saccades were detected where speed exceeded {Quantity.Show(Velocity, Unit.DegreesPerSecond)}"
        + (Acceleration is { } limit ? $" or acceleration exceeded {Quantity.Show(limit, Unit.DegreesPerSecondSquared)}" : "")
        + $", taken from second-order polynomials over {Quantity.Time(Window)} ({Papers.SavitzkyGolay1964}). "
        + $"Stretches less than {Quantity.Time(Merge)} apart were merged"
        + (MinDuration > 0 ? $", and events shorter than {Quantity.Time(MinDuration)} discarded." : ".") + BinocularSentence;

    public override IReadOnlyList<Citation> Citations => [Papers.SavitzkyGolay1964];

    private protected override string Noun => "saccades";

    private protected override Events Detect(Gaze gaze, Keys keys, StepContext context)
    {
        var width = SavitzkyGolay.Width(Window, gaze.Rate, Order);
        GazeFilter.CountShortRuns(gaze, width, context);
        List<Stretch> discarded = [];
        var found = Saccade.Combine([.. gaze.Traces.Select(trace => Candidates(gaze, trace, width, discarded))]);
        var saccades = Saccade.Whole(found, gaze, discarded);
        var settings = $"The threshold was {Quantity.Show(Velocity, Unit.DegreesPerSecond)}.";
        return Conclude(gaze, new(saccades, discarded, Reach: (width / 2) + 1, settings), keys, context);
    }

    private static List<Stretch> Exceeding(Trace derivative, double limit)
    {
        using var squares = new Scratch(derivative.X.Length);
        for (var i = 0; i < squares.Span.Length; i++)
        {
            squares.Span[i] = (derivative.X[i] * derivative.X[i]) + (derivative.Y is { } y ? y[i] * y[i] : 0);
        }

        return Runs.Above(squares.Span, limit * limit);
    }

    private List<Movement> Candidates(Gaze gaze, Trace trace, int width, List<Stretch> discarded)
    {
        // Within half a window of a gap the polynomial is extrapolated, and would stretch a nearby saccade up to the gap.
        var unsure = Runs.Missing(trace.X).ConvertAll(gap => gap.Widened(width / 2, gaze.Length));
        Trace Derivative(int order) =>
            trace.Unfilled.Map(axis => Runs.Blank(SavitzkyGolay.Filter(width, Order, order, gaze.Rate).Apply(axis), unsure));
        var velocity = Derivative(1);
        var fast = Exceeding(velocity, Velocity);
        if (Acceleration is { } limit)
        {
            fast.AddRange(Exceeding(Derivative(2), limit));
        }

        // From one stretch's last sample to the next one's first is one period more than the samples between them.
        var atGap = Runs.Union(fast, Math.Max(gaze.Samples(Merge) - 2, 0)).ToLookup(run => Saccade.Touches(run, velocity.X, 1));
        discarded.AddRange(atGap[true]);
        return [.. atGap[false].Where(run => run.Count >= gaze.Samples(MinDuration)).Select(run => Movement.Of(run, trace, velocity.X, velocity.Y))];
    }
}
