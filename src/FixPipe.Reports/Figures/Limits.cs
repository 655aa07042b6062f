namespace FixPipe.Reports;

/// <summary>Finds the limits of every panel's axes from its data.</summary>
internal static class Limits
{
    public static (Scale X, Scale Y)[] Of(IReadOnlyList<Panel> panels, bool share)
    {
        var shared = new Dictionary<string, Extent>();
        Extent Shared(string name) => shared.GetValueOrDefault(name) ?? (shared[name] = new());
        Extent For(string direction, Axis axis) => !share || axis.Title.Length == 0 || axis.Categories.Count > 0 ? new()
            : Shared($"{direction}|{axis.Title}|{axis.Log}|{axis.Factor}|{axis.Scope}");

        // Means of conditions would be lost in the range of a curve.
        var extents = panels.Select(panel => (Panel: panel, X: For("x", panel.X), Y: For(panel.Conditions.Count > 0 ? "means" : "y", panel.Y))).ToList();
        foreach (var (panel, x, y) in extents)
        {
            foreach (var series in panel.Series)
            {
                Add(series, panel, x, y);
            }
        }

        // Each row of underlines gets a strip beneath the data.
        var rows = extents.ToLookup(e => e.Y, e => Annotations.Underlines(e.Panel).Count);
        Scale Lowered(Scale y, int count) => y with { Low = y.Low - (0.05 * count * y.Length) };
        return [.. extents.Select(e => (Scale.Around(e.Panel.X, e.X), Lowered(Scale.Around(e.Panel.Y, e.Y), rows[e.Y].Max())))];
    }

    /// <summary>Whether anything but rules and shading falls within the limits.</summary>
    public static bool ShowsData(Panel panel, Scale x, Scale y)
    {
        bool Any(double[] xs, double[] ys) => xs.Zip(ys).Any(p => x.Holds(x.Position(p.First)) && y.Holds(y.Position(p.Second)));
        return panel.Series.Any(series => series switch
        {
            Line line => Any(line.X, line.Y) || Crosses(line, x, y),
            Points points => Any(points.X, points.Y),
            Bars bars => bars.Height.Any(height => !double.IsNaN(y.Position(height))),
            HeatMap map => map.Values.Cast<double>().Any(double.IsFinite),
            _ => false,
        });
    }

    private static bool Crosses(Line line, Scale x, Scale y)
    {
        static bool Spans(double[] values, Scale scale) =>
            values.Any(v => scale.Position(v) <= scale.High) && values.Any(v => scale.Position(v) >= scale.Low);
        return Spans(line.X, x) && Spans(line.Y, y);
    }

    private static void Add(Series series, Panel panel, Extent x, Extent y)
    {
        switch (series)
        {
            case Line line:
                Add(panel, x, y, new Points(line.X, line.Y) { Lower = line.Lower, Upper = line.Upper }, flushX: !panel.EqualScales);
                break;
            case Points { Sideways: true } points:
                Add(panel with { X = panel.Y, Y = panel.X }, y, x, points with { X = points.Y, Y = points.X }, flushX: false);
                break;
            case Points points:
                Add(panel, x, y, points, flushX: false);
                break;
            case Bars bars:
                Add(panel, x, y, bars);
                break;
            case Rule rule:
                (rule.Vertical ? x : y).Add(Scale.Position(rule.Vertical ? panel.X : panel.Y, rule.At));
                break;
            case HeatMap map:
                x.Add(map.X.Start, flush: true);
                x.Add(map.X.End, flush: true);
                y.Add(map.Y.Start, flush: true);
                y.Add(map.Y.End, flush: true);
                break;
        }
    }

    private static void Add(Panel panel, Extent x, Extent y, Bars bars)
    {
        y.Add(Scale.Position(panel.Y, 0), flush: true);
        foreach (var (left, right, height) in bars.Left.Zip(bars.Right, bars.Height).Where(bar => !(bar.Second < panel.X.Min || bar.First > panel.X.Max)))
        {
            x.Add(Scale.Position(panel.X, left));
            x.Add(Scale.Position(panel.X, right));
            y.Add(Scale.Position(panel.Y, height), flush: height == 0);
        }
    }

    private static void Add(Panel panel, Extent x, Extent y, Points points, bool flushX)
    {
        // A dot at zero must not lift the bars off their axis.
        var standing = panel.Series.Any(series => series is Bars);
        for (var i = 0; i < points.X.Length; i++)
        {
            double across = Scale.Position(panel.X, points.X[i]), up = Scale.Position(panel.Y, points.Y[i]);
            if (double.IsNaN(across + up) || points.X[i] < panel.X.Min || points.X[i] > panel.X.Max)
            {
                continue;
            }

            x.Add(across, flushX);
            if (flushX && !panel.X.Log)
            {
                x.Add(across - panel.X.HalfBin, flush: true);
                x.Add(across + panel.X.HalfBin, flush: true);
            }

            y.Add(up, flush: up == 0 && standing);
            y.Add(Scale.Position(panel.Y, points.Upper?[i] ?? double.NaN));

            // A band that nearly reaches zero would add decades of nothing to a logarithmic axis.
            var lower = Scale.Position(panel.Y, points.Lower?[i] ?? double.NaN);
            y.Add(panel.Y.Log ? Math.Max(lower, up - 0.5) : lower);
        }
    }
}
