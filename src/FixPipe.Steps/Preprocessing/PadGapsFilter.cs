using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Preprocessing;

[Step("filter.pad_gaps", 2, "Widens missing stretches, to remove the artefacts around blinks.", Details = "Each eye's gaps are widened in that eye alone.")]
internal sealed record PadGapsFilter : GazeFilter
{
    [Param("The time to discard on each side of a missing stretch.", Unit.Seconds, Min = 0)]
    public double Margin { get; init; } = 0.1;

    public override string Methods => $"Samples within {Quantity.Time(Margin)} of missing data were discarded.";

    private protected override Gaze Apply(Gaze gaze, StepContext context)
    {
        var margin = Math.Min(gaze.Samples(Margin), gaze.Length);
        double[] Padded(double[] samples) => Runs.Blank([.. samples], Runs.Union(Runs.Missing(samples).Select(gap => gap.Widened(margin, gaze.Length))));

        // A gap that was filled is still a gap, and the line through it rests on the samples that are discarded here.
        return new(gaze.Start, gaze.Rate, gaze.Traces.Select(trace => trace.Unfilled.Map(Padded)));
    }
}
