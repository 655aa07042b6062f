using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Preprocessing;

[Step("filter.savitzky_golay", 2, "Smooths gaze with a sliding least-squares polynomial.", Details =
    "The first and last half window take the polynomial fitted to the nearest whole window." + RunRule)]
internal sealed record SavitzkyGolayFilter : GazeFilter
{
    [Param("The length of the window; it becomes the nearest odd number of samples.", Unit.Seconds, Positive = true)]
    public double Window { get; init; } = 0.021;

    [Param("The order of the polynomial.", Min = 0, Max = 10)]
    public int Order { get; init; } = 3;

    public override string Methods =>
        $"Positions were smoothed with a Savitzky–Golay filter of order {Order} over {Quantity.Time(Window)} ({Papers.SavitzkyGolay1964}).";

    public override IReadOnlyList<Citation> Citations => [Papers.SavitzkyGolay1964];

    private protected override Gaze Apply(Gaze gaze, StepContext context)
    {
        var width = SavitzkyGolay.Width(Window, gaze.Rate, Order);
        if (width == Order + 1)
        {
            context.Warn($"window holds {width} samples at {Number.Short(gaze.Rate)} Hz, which order {Order} fits exactly, so nothing is smoothed. "
                + "Lengthen it.");
        }

        return Filter(gaze, SavitzkyGolay.Filter(width, Order), context);
    }
}
