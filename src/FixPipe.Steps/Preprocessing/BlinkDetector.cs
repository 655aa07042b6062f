using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Preprocessing;

[Step("detect.blinks", 2, "Detects blinks as missing stretches of a plausible length.", Details =
    "Onset and offset are the times of the first and last missing sample, n samples last n / rate, and both limits are included. "
    + "A binocular blink lasts while either eye is missing, and both must be missing at some time in it. A longer stretch is lost tracking and ends "
    + "an observed span. A blink that an end of the recording cuts off counts with the part recorded.")]
internal sealed record BlinkDetector : Detector
{
    [Param("The shortest blink.", Unit.Seconds, Min = 0)]
    public double MinDuration { get; init; } = 0.02;

    [Param("The longest blink.", Unit.Seconds, Positive = true)]
    public double MaxDuration { get; init; } = 0.5;

    public override IReadOnlyList<Output> Outputs => [EventsWith([Events.Onset, Events.Offset, Saccade.Duration])];

    public override string Methods =>
        $"Stretches of missing data that lasted from {Quantity.Time(MinDuration)} to {Quantity.Time(MaxDuration)} were taken as blinks." + BinocularSentence;

    private protected override string Noun => "blinks";

    public override IEnumerable<Problem> Check() =>
        MinDuration > MaxDuration ? [new("min_duration", $"min_duration must not exceed max_duration, which is {Quantity.Time(MaxDuration)}.")] : [];

    private protected override Events Detect(Gaze gaze, Keys keys, StepContext context)
    {
        int shortest = gaze.Samples(MinDuration), longest = gaze.AtLeastOneSample(MaxDuration, "max_duration");
        var blinks = Runs.Missing(gaze.Traces).FindAll(gap => gap.Count >= shortest && gap.Count <= longest && gap.Count < gaze.Length
            && gaze.Traces.All(trace => Runs.HasMissing(trace.X.AsSpan(gap.Range))));
        return new(Tabulate(blinks, gaze), Observed(gaze, MaxDuration, keys, context));
    }

    internal static Table Tabulate(List<Stretch> blinks, Gaze gaze) => new(
        Events.Onset.Of([.. blinks.Select(blink => gaze.TimeOf(blink.First))]),
        Events.Offset.Of([.. blinks.Select(blink => gaze.TimeOf(blink.Last))]),
        Saccade.Duration.Of([.. blinks.Select(blink => blink.Count / gaze.Rate)]));
}
