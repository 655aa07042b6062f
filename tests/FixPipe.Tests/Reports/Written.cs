using System.Xml.Linq;
using FixPipe.Reports;
using UglyToad.PdfPig;
using UglyToad.PdfPig.DocumentLayoutAnalysis.TextExtractor;

namespace FixPipe.Tests.Reports;

/// <summary>The files of a run's report, read back into memory.</summary>
internal sealed class Written
{
    /// <summary>Images are thumbnails unless a test asks for more, since those for print take a while.</summary>
    public Written(RunRecord run, Func<Sheet, byte[]> png = null)
    {
        var folder = Directory.CreateTempSubdirectory("fixpipe-report-").FullName;
        try
        {
            Notes = Report.Write(run, folder, new FlowLayout(), png ?? (sheet => PngFile.Of(sheet, dpi: 20)));
            Files = new(
                Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories)
                    .ToDictionary(f => Path.GetRelativePath(folder, f).Replace('\\', '/'), File.ReadAllBytes),
                StringComparer.Ordinal);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    public IReadOnlyList<Note> Notes { get; }

    public SortedDictionary<string, byte[]> Files { get; }

    /// <summary>The text of each page of the report, a line for each line.</summary>
    public string[] Pages => field ??= Pdf("report.pdf", pdf => pdf.GetPages().Select(page => ContentOrderTextExtractor.GetText(page))
        .Select(text => text.ReplaceLineEndings("\n").Replace(" \n", "\n")).ToArray());

    /// <summary>The whole report as one line.</summary>
    public string Prose => string.Join(' ', Pages).Replace('\n', ' ');

    public string Text(string file) => System.Text.Encoding.UTF8.GetString(Files[file]);

    public T Pdf<T>(string file, Func<PdfDocument, T> read)
    {
        using var pdf = PdfDocument.Open(Files[file], new ParsingOptions { UseLenientParsing = false });
        return read(pdf);
    }

    public List<XElement> Svg(string figure, string element) =>
        [.. XDocument.Parse(Text($"figures/{figure}.svg")).Descendants().Where(e => e.Name.LocalName == element)];

    public List<string> Labels(string figure) => Svg(figure, "text").ConvertAll(text => text.Value);
}
