using FixPipe.Steps.Walks.Lattice;

namespace FixPipe.Steps.Walks;

/// <summary>Activation and potential at the end of one trial, with its path (Schwetlick et al. 2023, Fig. 1), as two outputs and their figure.</summary>
internal static class ActivationMap
{
    private const int MostCells = 72, MostPathPoints = 5000, MostPanels = 6, PointsDrawn = 200;

    private static readonly Field X = new("x", "Horizontal position", "deg"), Y = new("y", "Vertical position", "deg");

    public static Field Activation { get; } = new("activation", "Activation a + u");

    public static IReadOnlyList<Output> Outputs =>
    [
        new(Kind.Table, X, Y, Activation) { Name = "field", Help = "a + u at the end of the first trial that stays on the lattice, on a coarser grid." },
        new(Kind.Table, X, Y, Activation) { Name = "path", Help = "The sites of that trial and the a + u met there; of a long trial, the last 5,000." },
    ];

    public static Drawing Drawing { get; } = new(
        $"Activation and potential at the end of the first trial, with its last {PointsDrawn} steps. The colours stop short of the highest values.", Draw)
    {
        Name = "map",
    };

    /// <summary>The position of a site's centre.</summary>
    public static double Degrees(int site, SawStep step) => (site - (step.Lattice / 2) + 0.5) / step.SitesPerDegree;

    public static void Emit(SawStep step, SawModel model, SawPath path, StepContext context)
    {
        using var field = new ActivationField(model);
        var met = SawWalk.Follow(field, path);
        var reach = path.Reach;
        var side = Math.Min((int)(1.15 * Math.Max(reach.Right - reach.Left, reach.Top - reach.Bottom)) + 3, model.Size);
        var stride = ((side - 1) / MostCells) + 1;
        int Start(int low, int high) => Math.Clamp((low + high - side + 1) / 2, 0, model.Size - side);
        List<double> xs = [], ys = [], values = [];
        for (int left = Start(reach.Left, reach.Right), x = left; x < left + side; x += stride)
        {
            for (int bottom = Start(reach.Bottom, reach.Top), y = bottom; y < bottom + side; y += stride)
            {
                xs.Add(Degrees(x, step));
                ys.Add(Degrees(y, step));
                values.Add(field[new Site(x, y)]);
            }
        }

        context.Emit(new Table(X.Of([.. xs]), Y.Of([.. ys]), Activation.Of([.. values])), output: "field");
        double[] Axis(Func<Site, int> of) => [.. path.Sites.TakeLast(MostPathPoints).Select(site => Degrees(of(site), step))];
        context.Emit(new Table(X.Of(Axis(site => site.X)), Y.Of(Axis(site => site.Y)), Activation.Of([.. met.TakeLast(MostPathPoints)])), output: "path");
    }

    private static Figure Draw(StepResult result)
    {
        var fields = result["field"].Table is { RowCount: > 0 } table ? table.GroupBy(field => field.IsKey) : [];
        var paths = result["path"].Table.GroupBy(field => field.IsKey);
        var varying = Plot.Varying(fields.Select(field => field.Keys));
        Panel Map((Keys Keys, Table Table) field)
        {
            var title = Plot.Label(field.Keys.Filter(k => varying.Contains(k.Name)));
            Series[] layers = [.. paths.Where(path => path.Keys.Equals(field.Keys)).SelectMany(path => Layers(field.Table, path.Table))];
            return new(title, new Axis(X.Title), new Axis(Y.Title), layers) { Keys = field.Keys, EqualScales = true };
        }

        Panel[] panels = [.. fields.Take(MostPanels).Select(Map)];
        return new Figure(panels) { Aspect = 0.85, ShareAxes = false, Remark = ItemPlot.Sample(panels.Length, fields.Count) };
    }

    // The whole path would hide its own trace, and the potential in the corners would take up all the colours.
    private static Series[] Layers(Table field, Table path)
    {
        double[] x = [.. path.Numbers(X.Name).TakeLast(PointsDrawn + 1)], y = [.. path.Numbers(Y.Name).TakeLast(PointsDrawn + 1)];
        var highest = 2 * Descriptive.Quantile(path.Numbers(Activation.Name), 0.75);
        return [Heat(field, highest), new Line(x, y) { Tone = Tone.Ink }, new Points(x[^1..], y[^1..]) { Label = "end of the path" }];
    }

    private static HeatMap Heat(Table field, double highest)
    {
        double[] x = field.Numbers(X.Name), y = field.Numbers(Y.Name), levels = field.Numbers(Activation.Name);
        double[] columns = [.. x.Distinct().Order()], rows = [.. y.Distinct().Order()];
        var values = new double[columns.Length, rows.Length];
        for (var i = 0; i < levels.Length; i++)
        {
            values[Array.BinarySearch(columns, x[i]), Array.BinarySearch(rows, y[i])] = Math.Min(levels[i], highest);
        }

        var half = (columns[1] - columns[0]) / 2;
        Interval Edges(double[] centres) => new(centres[0] - half, centres[^1] + half);
        return new HeatMap(values, Edges(columns), Edges(rows), "a + u");
    }
}
