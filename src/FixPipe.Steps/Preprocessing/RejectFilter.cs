using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Preprocessing;

[Step("filter.reject", 2, "Drops recordings in which gaze strays too far or too much is missing.", Details =
    "The excursion is the distance of a sample from its eye's median position. A recording is dropped if any eye exceeds a limit, "
    + "or if it has no valid sample at all.")]
internal sealed record RejectFilter : Step
{
    private static readonly Field Reason = new("reason", "Reason");

    [Input(Kind.Gaze, "The recordings.")]
    public required Reference From { get; init; }

    [Param("The largest distance allowed between any sample and its eye's median position.", Unit.Degrees, Positive = true)]
    public double? MaxExcursion { get; init; }

    [Param("The largest share of an eye's samples that may be missing.", Unit.Fraction, Min = 0, Max = 1)]
    public double? MaxMissing { get; init; }

    public override IReadOnlyList<Output> Outputs => [new(Kind.Gaze), new(Kind.Table, Reason) { Name = "rejected", Help = "The recordings dropped, and why." }];

    public override string Methods => "Recordings were rejected if " + Prose.List(
        new[]
        {
            MaxExcursion is { } far ? $"an eye strayed more than {Quantity.Angle(far)} from its median position" : null,
            MaxMissing is { } share ? $"more than {Quantity.Show(share, Unit.Fraction)} of an eye's samples were missing" : null,
        }.OfType<string>(),
        "or") + ".";

    public override IEnumerable<Problem> Check() =>
        MaxExcursion is null && MaxMissing is null ? [new("max_excursion", "There is no criterion. Give max_excursion, max_missing or both.")] : [];

    public override void Run(StepContext context)
    {
        var gaze = context.One<Gaze>(From);
        var missing = gaze.Traces.All(trace => Runs.IsAllMissing(trace.X)) ? "No sample is valid." : TooMuchMissing(gaze);
        if ((missing ?? TooFar(gaze)) is not { } reason)
        {
            context.State(Fact.Kept, "");
            context.Emit(context.Items(From)[0]);
            return;
        }

        context.State(Fact.Lost, missing is null ? "gaze strayed" : "missing data");
        context.Exclude(reason);
        context.Emit(new Table(Reason.Of(reason)), output: "rejected");
    }

    private static (Eye Eye, double Distance, int Sample) Farthest(Trace trace)
    {
        double centreX = Selection.MedianOfValid(trace.X), centreY = trace.Y is null ? 0 : Selection.MedianOfValid(trace.Y), largest = 0;
        var sample = 0;
        for (var i = 0; i < trace.X.Length; i++)
        {
            double dx = trace.X[i] - centreX, dy = trace.Y is null ? 0 : trace.Y[i] - centreY, square = (dx * dx) + (dy * dy);
            if (square > largest)
            {
                (largest, sample) = (square, i);
            }
        }

        return (trace.Eye, Math.Sqrt(largest), sample);
    }

    private static string Named(Eye eye) => eye == Eye.Mono ? "The eye" : $"The {eye.Name()} eye";

    private string? TooMuchMissing(Gaze gaze)
    {
        var (eye, share) = gaze.Traces.Select(trace => (trace.Eye, Share: (double)Runs.Missing(trace.X).Sum(gap => gap.Count) / gaze.Length))
            .MaxBy(t => t.Share);
        return MaxMissing is { } most && share > most
            ? $"{Named(eye)} is missing in {Number.Short(100 * share, 3)} % of the samples (max_missing is {Quantity.Show(most, Unit.Fraction)})."
            : null;
    }

    private string? TooFar(Gaze gaze)
    {
        if (MaxExcursion is not { } limit)
        {
            return null;
        }

        var (eye, distance, sample) = gaze.Traces.Select(Farthest).MaxBy(t => t.Distance);
        var time = Number.Short(Math.Round(gaze.TimeOf(sample), 3), 15);
        return distance > limit
            ? $"{Named(eye)} is {Number.Short(distance, 3)} deg from its median position at {time} s (max_excursion is {Quantity.Angle(limit)})."
            : null;
    }
}
