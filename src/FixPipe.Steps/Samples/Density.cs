namespace FixPipe.Steps.Samples;

[Step("estimate.density", 1, "Estimates the density of eye position, and the area in which the eye mostly stayed.", Details =
    "A Gaussian kernel is laid on every valid sample of the group. area is that of the densest region that holds coverage of the density; unlike the "
    + "BCEA it assumes no ellipse, and may have several parts. level is the density on its contour, and x and y are the peak. Without bandwidth, each "
    + "axis takes Scott's rule, its SD × n^(−1/6). That grows with the spread and shrinks with the number of samples, so give one to compare groups.")]
internal sealed record Density : Step
{
    private const string Map = "map";
    private static readonly Field X = Channel.X.Field(), Y = Channel.Y.Field(), Value = DensityMap.Value;
    private static readonly Field Area = new("area", "Contour area", "deg²"), Level = new("level", "Density on the contour", Value.Unit);
    private static readonly Field[] Measures = [Area, X with { Label = "Horizontal peak" }, Y with { Label = "Vertical peak" }, Level];

    [Input(Kind.Gaze, "The recordings.")]
    public required Reference From { get; init; }

    [Param("The kernel's standard deviation. By default, Scott's rule for each axis.", Unit.Degrees, Min = 1e-6)]
    public double? Bandwidth { get; init; }

    [Param("The share of the density that the region holds.", Unit.Fraction, Min = 0.05, Max = 0.999)]
    public double Coverage { get; init; } = 0.68;

    public override IReadOnlyList<Output> Outputs =>
    [
        new(Kind.Table, Measures),
        new(Kind.Table, X, Y, Value) { Name = Map, Help = "The density on a square grid around the region." },
    ];

    public override Grouping Grouping => Grouping.PoolReplicates with { PerEye = true };

    public override string Methods => "The density of eye position was estimated with a Gaussian kernel "
        + (Bandwidth is { } bandwidth ? $"(SD {Quantity.Angle(bandwidth)})" : "(bandwidth by Scott's rule)")
        + $", and fixation stability was the area of the densest region that held {Share} of it ({SamplePapers.Cherici2012}).";

    public override IReadOnlyList<Citation> Citations => [SamplePapers.Cherici2012];

    public override IReadOnlyList<Drawing> Drawings =>
        [new($"Density of eye position. The contour encloses the densest {Share}.", result => DensityMap.Draw(result[Map].Table, result.Main.Table, Level))];

    private string Share => Quantity.Show(Coverage, Unit.Fraction);

    public override void Run(StepContext context)
    {
        Moments x = default, y = default;
        foreach (var eye in Eyes(context))
        {
            x.Add(eye.X);
            y.Add(eye.Y);
        }

        var scott = x.Count > 1 ? Portable.Pow(x.Count, -1.0 / 6) : 0;
        double bandwidthX = Bandwidth ?? scott * x.Sd, bandwidthY = Bandwidth ?? scott * y.Sd;
        if (x.Count == 0 || !(Math.Min(bandwidthX, bandwidthY) > 1e-9))
        {
            context.Warn(x.Count == 0
                ? "No sample is valid, so the result is empty."
                : "Position does not vary on an axis, so Scott's rule gives no kernel and the result is empty. Give a bandwidth.");
            context.Emit(new Table(Measures.Select(field => field.Of(double.NaN))));
            return;
        }

        var density = new KernelDensity(x.Mean, y.Mean, bandwidthX, bandwidthY);
        foreach (var eye in Eyes(context))
        {
            density.Add(eye.X, eye.Y!);
        }

        density.Smooth(context.Cancellation);
        var ((area, level), peak) = (density.Region(Coverage), density.Peak());
        context.Emit(Tables.OfRows(Measures, [area, peak.X, peak.Y, level]));
        context.Emit(DensityMap.Tabulate(density, level), output: Map);
    }

    private IEnumerable<Trace> Eyes(StepContext context) =>
        context.All<Gaze>(From).Select(gaze => gaze.Traces[0].Y is null ? throw new StepException(Channel.Y.Lack()) : gaze.Traces[0]);
}
