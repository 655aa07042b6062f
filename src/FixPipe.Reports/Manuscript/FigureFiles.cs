namespace FixPipe.Reports;

/// <summary>One sheet of a figure as files. The PNG image is null if it could not be rendered.</summary>
internal sealed record Image(string Svg, byte[]? Png);

/// <summary>The sheets of a report's figures as SVG and PNG, each rendered once for its own files and for the Word file.</summary>
internal sealed class FigureFiles
{
    // A sheet takes up to 75 MB while it is drawn.
    private const int MostAtOnce = 4;

    public FigureFiles(IEnumerable<FigureBlock> figures, Func<Sheet, byte[]> png)
    {
        var sheets = figures.SelectMany(figure => figure.Sheets.Select((sheet, i) => new { Stem = figure.FileStem(i), Sheet = sheet })).ToList();
        var made = new Image[sheets.Count];
        var options = new ParallelOptions { MaxDegreeOfParallelism = Math.Min(MostAtOnce, Environment.ProcessorCount) };
        Parallel.For(0, sheets.Count, options, i => made[i] = new(SvgFile.Of(sheets[i].Sheet), IfAvailable(png, sheets[i].Sheet)));
        Images = sheets.Zip(made).ToDictionary(sheet => sheet.First.Stem, sheet => sheet.Second);
    }

    /// <summary>By the stem of their files.</summary>
    public IReadOnlyDictionary<string, Image> Images { get; }

    public bool HavePng => Images.Values.All(image => image.Png is not null);

    public IEnumerable<Note> Notes => HavePng ? [] :
    [
        new(NoteKind.Warning, "report", "", "No PNG files were written, as the graphics library libSkiaSharp does not load on this system. "
            + "Use the PDF or SVG files of the figures, or install the FixPipe that was built for this system."),
    ];

    private static byte[]? IfAvailable(Func<Sheet, byte[]> png, Sheet sheet)
    {
        try
        {
            return png(sheet);
        }
        catch (Exception fault) when (fault is DllNotFoundException or EntryPointNotFoundException or BadImageFormatException or TypeInitializationException)
        {
            return null;
        }
    }
}
