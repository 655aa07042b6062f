using OxyPlot;

namespace FixPipe.Reports;

/// <summary>Sets a figure's panels on a grid with their axes in line, on as many sheets as they need.</summary>
internal sealed class FigureLayout
{
    /// <summary>The width of a journal's page, and of the report's text.</summary>
    public const double FullWidth = 170 * Sheet.PointsPerMillimetre;

    // Leaves room for a heading and a caption on a Letter page.
    private const double MostHeight = 570;
    private const double RowGap = 5;

    private readonly Figure figure;
    private readonly Palette palette;
    private readonly bool oneLegend;
    private readonly int columns;
    private readonly double width;
    private double tallestPlot = MostHeight - 120;

    private FigureLayout(Figure figure, double? givenWidth)
    {
        var count = figure.Panels.Count;
        var wanted = figure.Columns > 0 ? figure.Columns : figure.Aspect < 0.4 ? 1 : count switch { 2 or 4 => 2, <= 6 or 9 => 3, _ => 4 };
        var colourBar = figure.Panels.Any(panel => panel.Series.OfType<HeatMap>().Any()) ? 40 : 0;
        var narrowest = (figure.Columns > 0 ? 75 : 115) + colourBar;
        var fitting = Math.Max(1, (int)((givenWidth ?? FullWidth) / narrowest));
        (this.figure, columns) = (figure, Math.Min(Math.Min(wanted, count), fitting));
        var small = figure.Panels.All(panel => panel.Polar || panel.Conditions.Count is > 0 and <= 4);
        var single = ((small ? 70 : 95) * Sheet.PointsPerMillimetre) + colourBar;
        width = givenWidth ?? (count == 1 && figure.Columns != 1 && figure.Aspect >= 0.5 ? single : FullWidth);
        (palette, oneLegend) = (new Palette(figure.Panels), Legend.IsShared(figure.Panels));
    }

    private double CellWidth => width / columns;

    /// <summary>The width is in points; without one it follows from the number and shape of the panels.</summary>
    public static IReadOnlyList<Sheet> Of(Figure figure, double? width = null) =>
        new FigureLayout(figure.Panels.Count > 0 ? figure : new Figure([new Panel("", new(""), new(""), [])]) { Aspect = 0.12 }, width).Sheets();

    /// <summary>a to z, then aa, ab and so on.</summary>
    public static string Letter(int index) => (index < 26 ? "" : Letter((index / 26) - 1)) + (char)('a' + (index % 26));

    private List<Sheet> Sheets()
    {
        var frames = Frames();
        var legend = Legend.Of(oneLegend ? figure.Panels : [], palette, width);
        var (size, _, _) = Measure(frames);
        var (margins, room) = (frames.Max(f => f.Top(size) + f.Headroom(size)) + frames.Max(f => f.Bottom(size)) + RowGap, MostHeight - legend.Height);
        var rows = (frames.Length + columns - 1) / columns;

        // Panels are flattened by up to a fifth where that saves a sheet.
        var sheets = Math.Ceiling(rows / Math.Max(1, Math.Floor(room / ((0.8 * size.Height) + margins))));
        var rowsPerSheet = (int)Math.Ceiling(rows / sheets);
        tallestPlot = Math.Max(30, (room / rowsPerSheet) - margins);
        return [.. frames.Chunk(columns * rowsPerSheet).Select(Draw)];
    }

    private PanelFrame[] Frames()
    {
        var panels = figure.Panels;
        var limits = Limits.Of(panels, figure.ShareAxes);
        ColourMap? Map(Panel panel) => panel.Series.OfType<HeatMap>().FirstOrDefault() is not { } map ? null
            : new(map, figure.ShareAxes ? panels.SelectMany(p => p.Series).OfType<HeatMap>().Where(other => other.Title == map.Title) : [map]);

        var sameY = panels.All(panel => panel.Y.Title == panels[0].Y.Title);
        return [.. panels.Select((panel, i) => new PanelFrame(panel, limits[i].X, limits[i].Y, panels.Count > 1 ? Letter(i) : "", CellWidth, Map(panel))
        {
            NamesY = !sameY || i % columns == 0,
            OwnLegend = oneLegend ? null : palette,
        })];
    }

    /// <summary>One size for every plot area, and the margins of each column. Labels and size depend on each other, hence the rounds.</summary>
    private (OxySize Size, double[] Lefts, double[] Rights) Measure(PanelFrame[] frames)
    {
        OxySize SizeAt(double plotWidth) => new(plotWidth, Math.Clamp(plotWidth * figure.Aspect, 30, tallestPlot));
        var (size, lefts, rights) = (SizeAt(Math.Max(20, CellWidth - 45)), new double[columns], new double[columns]);
        for (var round = 0; round < 3; round++)
        {
            foreach (var (i, frame) in frames.Index())
            {
                lefts[i % columns] = Math.Max(lefts[i % columns], frame.Left(size));
                rights[i % columns] = Math.Max(rights[i % columns], frame.Right);
            }

            size = SizeAt(Math.Max(20, (width - lefts.Sum() - rights.Sum()) / columns));
        }

        return (size, lefts, rights);
    }

    private Sheet Draw(PanelFrame[] frames)
    {
        var sameX = frames.All(frame => frame.X.Axis.Title == frames[0].X.Axis.Title);
        frames = [.. frames.Select((frame, i) => frame with { NamesX = !sameX || i + columns >= frames.Length })];
        var (size, lefts, rights) = Measure(frames);
        var legend = Legend.Of(oneLegend ? frames.Select(frame => frame.Panel) : [], palette, width);
        List<Mark> marks = [.. legend.Marks];
        var y = legend.Height;
        foreach (var row in frames.Chunk(columns))
        {
            double headroom = row.Max(f => f.Headroom(size)), top = row.Max(f => f.Top(size)) + headroom, x = 0;
            foreach (var (column, frame) in row.Index())
            {
                marks.Add(new Cluster(frame.Draw(new OxyRect(x + lefts[column], y + top, size.Width, size.Height), headroom, new(x, y), palette)));
                x += lefts[column] + size.Width + rights[column];
            }

            y += top + size.Height + row.Max(f => f.Bottom(size)) + RowGap;
        }

        return new(width, Math.Ceiling(y - RowGap), marks);
    }
}
