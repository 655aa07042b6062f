using OxyPlot;

namespace FixPipe.Reports;

/// <summary>Sizes at which figures are legible in print, whatever their width.</summary>
internal static class FigureType
{
    public static Lettering Tick { get; } = new(6.5);

    public static Lettering Label { get; } = new(7.5);

    public static Lettering Stars { get; } = new(9);

    public static Lettering Letter { get; } = new(9, Face.Bold);

    public static Lettering Remark { get; } = new(7.5, Face.Italic) { Colour = OxyColor.Parse("#666666") };
}

/// <summary>The labels around one panel: the margins that they need, and the panel drawn within them.</summary>
internal sealed record PanelFrame(Panel Panel, Scale X, Scale Y, string Letter, double CellWidth, ColourMap? Map)
{
    private const double Inset = PanelPlot.TickLength + 2;

    private readonly bool showsData = Limits.ShowsData(Panel, X, Y);

    /// <summary>In a grid of like panels only the outer ones name their axes.</summary>
    public bool NamesX { get; init; } = true;

    public bool NamesY { get; init; } = true;

    /// <summary>The colours of the panel's own legend; null where the figure has one for all.</summary>
    public Palette? OwnLegend { get; init; }

    public double Right => Map is null ? 12 : Map.Width + 4;

    /// <summary>Categories run down the vertical axis, as in a list.</summary>
    public static double Height(OxyRect area, Scale y, double position) =>
        y.Axis.Categories.Count > 0 ? area.Top + (area.Height * y.Share(position)) : area.Bottom - (area.Height * y.Share(position));

    public double Left(OxySize size) => 2 + (YTitle(size).Count * FigureType.Label.Leading) + 2 + YLabelWidth(size) + Inset;

    public double Top(OxySize size) =>
        Math.Max(Heading(size).Count, Letter.Length > 0 ? 1 : 0) is > 0 and var lines ? 6 + (lines * FigureType.Label.Leading) : 5;

    /// <summary>What the panel's legend and brackets need between its heading and its data.</summary>
    public double Headroom(OxySize size) => LegendOver(size).Height + Annotations.Height(Panel);

    public double Bottom(OxySize size) => Inset + XLabelHeight(size) + 2 + (XTitle(size).Count * FigureType.Label.Leading) + 1;

    /// <summary>Draws into the area, with the headroom of its row; the cell's top left corner takes the letter.</summary>
    public List<Mark> Draw(OxyRect area, double headroom, ScreenPoint corner, Palette palette)
    {
        var size = new OxySize(area.Width, area.Height);
        var legend = new Cluster(LegendOver(size).Marks, area.Left, area.Top - headroom - 2);
        if (Panel.Polar)
        {
            return [.. new PolarPanel(area, Y, palette).Draw(Panel.Series), legend, .. Titles(area, headroom, size, corner)];
        }

        var (x, y, drawn) = Fitted(size);
        var plot = new OxyRect(area.Left, area.Top, drawn.Width, drawn.Height);
        Ticks xTicks = XTicks(size), yTicks = YTicks(size);
        return
        [
            .. Map is null || !showsData ? [] : Map.Bar(plot).Prepend(Map.Cells(plot, x, y)),
            .. new PanelPlot(plot, x, y, palette).Draw(Panel.Series, xTicks, yTicks),
            .. xTicks.Major.SelectMany(tick => XLabel(plot.Left + (plot.Width * x.Share(tick.At)), plot.Bottom, tick.Label, size, plot.Right + Right)),
            .. yTicks.Major.Select(t =>
                new Words(plot.Left - Inset, Height(plot, y, t.At) + FigureType.Tick.Drop, YLabel(t.Label), FigureType.Tick, Anchor.End)),
            .. Annotations.Draw(Panel, plot, x, palette),
            legend,
            .. Titles(plot, headroom, size, corner),
        ];
    }

    private Sheet LegendOver(OxySize size) => OwnLegend is null ? new(0, 0, []) : Legend.Of([Panel], OwnLegend, size.Width + 12, centred: false);

    private IEnumerable<Words> Titles(OxyRect plot, double headroom, OxySize size, ScreenPoint corner)
    {
        var (label, heading) = (FigureType.Label, Heading(size));
        double below = plot.Bottom + Inset + XLabelHeight(size) + 2 + label.Size, beside = plot.Left - Left(size) + 1 + label.Size;
        return
        [
            .. XTitle(size).Select((line, i) => new Words(plot.Center.X, below + (i * label.Leading), line, label, Anchor.Middle)),
            .. YTitle(size).Select((line, i) => new Words(beside + (i * label.Leading), plot.Center.Y, line, label, Anchor.Middle, -90)),
            .. heading.Select((line, i) => new Words(plot.Left, plot.Top - headroom - 6 - ((heading.Count - 1 - i) * label.Leading), line, label)),
            .. Letter.Length == 0 ? [] : new[] { new Words(Math.Max(corner.X + 1, plot.Left - 26), corner.Y + label.Leading, Letter, FigureType.Letter) },
            .. showsData ? [] : new[] { new Words(plot.Center.X, plot.Center.Y, "No values to show", FigureType.Remark, Anchor.Middle) },
        ];
    }

    // Equal scales come from wider limits; a map, or a panel with given limits, shrinks instead.
    private (Scale X, Scale Y, OxySize Size) Fitted(OxySize size)
    {
        var perPoint = Math.Max(X.Length / size.Width, Y.Length / size.Height);
        return !Panel.EqualScales ? (X, Y, size)
            : Map is not null || (X.Axis.Min ?? X.Axis.Max ?? Y.Axis.Min ?? Y.Axis.Max) is not null ? (X, Y, new(X.Length / perPoint, Y.Length / perPoint))
            : (X.Widened(perPoint * size.Width), Y.Widened(perPoint * size.Height), size);
    }

    private Ticks XTicks(OxySize size) => Bare(X) ? new([], []) : Ticks.For(Fitted(size).X, Fitted(size).Size.Width, label =>
        Turned(size) ? FigureType.Tick.Leading
        : X.Axis.Categories.Count > 0 ? 0
        : Math.Max(FigureType.Tick.Width(label) + 8, X.Axis.Log ? 0 : Math.Min(40, size.Width / 6)));

    private Ticks YTicks(OxySize size) => Bare(Y) ? new([], []) : Ticks.For(Fitted(size).Y, Fitted(size).Size.Height, _ =>
        Y.Axis.Categories.Count > 0 ? FigureType.Tick.Size + 0.5 : Y.Axis.Log ? 12 : Math.Clamp(size.Height / 7, 12, 28));

    // Without data, limits would be made up.
    private bool Bare(Scale scale) => Panel.Polar || (!showsData && scale is { Low: 0, High: 1, Axis.Max: null });

    // A name is broken over two lines before it is turned upright.
    private bool Turned(OxySize size) => X.Axis.Categories.Any(name => XLines(name, size) is var lines
        && (lines.Count > 2 || string.Join(' ', lines) != PlainText.Clean(name).Trim(' ') || lines.Exists(line => FigureType.Tick.Width(line) > Slot(size))));

    private double Slot(OxySize size) => (size.Width / X.Length) - 3;

    private List<string> XLines(string label, OxySize size) => X.Axis.Categories.Count > 0 ? FigureType.Tick.Wrap(label, Slot(size)) : [label];

    private IEnumerable<Words> XLabel(double at, double axis, string label, OxySize size, double edge) => Turned(size)
        ? [new(at + FigureType.Tick.Drop, axis + Inset, FigureType.Tick.Shorten(label, 80), FigureType.Tick, Anchor.End, -90)]
        : XLines(label, size).Select((line, i) => new Words(
            Math.Min(at, edge - 1 - (FigureType.Tick.Width(line) / 2)),
            axis + Inset + (0.8 * FigureType.Tick.Size) + (i * FigureType.Tick.Leading),
            line,
            FigureType.Tick,
            Anchor.Middle));

    private double XLabelHeight(OxySize size) => Turned(size)
        ? XTicks(size).Major.Select(tick => Math.Min(80, FigureType.Tick.Width(tick.Label))).DefaultIfEmpty().Max()
        : Panel.Polar ? -Inset
        : FigureType.Tick.Size + (X.Axis.Categories.Any(name => XLines(name, size).Count > 1) ? FigureType.Tick.Leading : 0);

    private string YLabel(string label) => Y.Axis.Categories.Count > 0 ? FigureType.Tick.Shorten(label, 0.35 * CellWidth) : label;

    private double YLabelWidth(OxySize size) => YTicks(size).Major.Select(tick => FigureType.Tick.Width(YLabel(tick.Label))).Append(8).Max();

    private List<string> Heading(OxySize size) => FigureType.Label.Wrap(Panel.Title, size.Width + 6, 3);

    private List<string> XTitle(OxySize size) => NamesX ? FigureType.Label.Wrap(X.Axis.Title, size.Width + 14, 3) : [];

    private List<string> YTitle(OxySize size) => NamesY && !Panel.Polar ? FigureType.Label.Wrap(Y.Axis.Title, size.Height + 8, 3) : [];
}
