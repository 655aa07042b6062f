using OxyPlot;

namespace FixPipe.Reports;

/// <summary>A finished page or figure, in points from its top left corner. It is drawn once, then written as PDF and as SVG.</summary>
internal sealed record Sheet(double Width, double Height, IReadOnlyList<Mark> Marks)
{
    public const double PointsPerMillimetre = 72 / 25.4;

    /// <summary>The headings on a page, for a PDF viewer's outline.</summary>
    public IReadOnlyList<string> Bookmarks { get; init; } = [];

    public IEnumerable<Words> AllWords() => WordsIn(Marks);

    private static IEnumerable<Words> WordsIn(IEnumerable<Mark> marks) =>
        marks.OfType<Words>().Concat(marks.OfType<Cluster>().SelectMany(cluster => WordsIn(cluster.Marks)));
}

internal abstract record Mark;

/// <summary>An open line. Dashes are in multiples of its width.</summary>
internal sealed record Stroke(IReadOnlyList<ScreenPoint> Points, OxyColor Colour, double Width, double[]? Dashes = null) : Mark
{
    public static Stroke Level(double left, double right, double y, OxyColor colour, double width, double[]? dashes = null) =>
        new([new(left, y), new(right, y)], colour, width, dashes);
}

internal sealed record Patch(IReadOnlyList<ScreenPoint> Points, OxyColor Colour) : Mark
{
    public static Patch Of(OxyRect box, OxyColor colour) => new([box.TopLeft, box.TopRight, box.BottomRight, box.BottomLeft], colour);
}

internal sealed record Disc(ScreenPoint Centre, double Radius, OxyColor Colour) : Mark;

internal sealed record Picture(OxyRect Box, byte[] Png) : Mark;

/// <summary>One line of clean text on the baseline y, turned clockwise about its anchor by an angle in degrees.</summary>
internal sealed record Words(double X, double Y, string Text, Lettering Lettering, Anchor Anchor = Anchor.Start, double Angle = 0) : Mark
{
    /// <summary>Where the first letter stands before the text is turned.</summary>
    public double Start => X - (Lettering.Width(Text) * Anchor switch { Anchor.Start => 0, Anchor.Middle => 0.5, _ => 1 });
}

/// <summary>Marks that are clipped, scaled and moved together, in that order.</summary>
internal sealed record Cluster(IReadOnlyList<Mark> Marks, double X = 0, double Y = 0, double Scale = 1, OxyRect? Clip = null) : Mark;

internal enum Anchor
{
    Start,
    Middle,
    End,
}
