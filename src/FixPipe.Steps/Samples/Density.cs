namespace FixPipe.Steps.Samples;

[Step("estimate.density", 1, "Estimates the density of eye position, and the area in which the eye mostly stayed.", Details =
    "A Gaussian kernel is laid on every valid sample of the group. area is that of the densest region that holds coverage of the density; unlike the "
    + "BCEA it assumes no ellipse, and may have several parts. level is the density on its contour, and x and y are the peak. Without bandwidth, each "
    + "axis takes Scott's rule, its SD × n^(−1/6). That grows with the spread and shrinks with the number of samples, so give one to compare groups.")]
internal sealed record Density : Step
{
    private const int MapCells = 64;
    private const string Map = "map";
    private static readonly Field X = Channel.X.Field(), Y = Channel.Y.Field(), Value = new("density", "Density", "1/deg²");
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

    public override IReadOnlyList<Drawing> Drawings => [new($"Density of eye position. The contour encloses the densest {Share}.", HeatMaps)];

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
        context.Emit(Sample(density, level), output: Map);
    }

    // The region with a border of a quarter of its size, which shows how the density falls off.
    private static Table Sample(KernelDensity density, double level)
    {
        var (across, up) = density.Bounds(level);
        var step = 1.5 * Math.Max(across.Length, up.Length) / MapCells;
        double Place(Interval bounds, int cell) => ((bounds.Start + bounds.End) / 2) + ((cell - ((MapCells - 1) / 2.0)) * step);
        double[] xs = [.. Enumerable.Range(0, MapCells * MapCells).Select(i => Place(across, i / MapCells))];
        double[] ys = [.. Enumerable.Range(0, MapCells * MapCells).Select(i => Place(up, i % MapCells))];
        return new(X.Of(xs), Y.Of(ys), Value.Of([.. xs.Zip(ys, density.At)]));
    }

    private static Figure HeatMaps(StepResult result)
    {
        var maps = result[Map].Table.GroupBy(field => field.IsKey).Where(map => map.Table.RowCount == MapCells * MapCells).ToList();
        var regions = result.Main.Table.GroupBy(field => field.IsKey);
        var varying = Plot.Varying(maps.Select(map => map.Keys));
        Panel Draw(Keys keys, Table map)
        {
            var values = new double[MapCells, MapCells];
            Buffer.BlockCopy(map.Numbers(Value.Name), 0, values, 0, values.Length * sizeof(double));
            var heat = new HeatMap(values, Edges(map.Numbers(X.Name)), Edges(map.Numbers(Y.Name)), Value.Title);
            var contours = regions.Where(region => region.Keys.Equals(keys)).Select(region => Contour.Of(heat, region.Table.Numbers(Level.Name)[0]));
            var title = Plot.Label(keys.Filter(key => varying.Contains(key.Name)));
            return new(title, new(X.Title), new(Y.Title), [heat, .. contours]) { Keys = keys, EqualScales = true };
        }

        return new([.. maps.Select(map => Draw(map.Keys, map.Table))]) { ShareAxes = false };
    }

    private static Interval Edges(double[] centres)
    {
        var half = (centres[^1] - centres[0]) / (MapCells - 1) / 2;
        return new(centres[0] - half, centres[^1] + half);
    }

    private IEnumerable<Trace> Eyes(StepContext context) =>
        context.All<Gaze>(From).Select(gaze => gaze.Traces[0].Y is null ? throw new StepException(Channel.Y.Lack()) : gaze.Traces[0]);
}
