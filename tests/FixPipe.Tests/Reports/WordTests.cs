using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using static FixPipe.Tests.Reports.Made;
using W = DocumentFormat.OpenXml.Wordprocessing;

namespace FixPipe.Tests.Reports;

public sealed class WordTests : IDisposable
{
    private const string Odd = "<w:fldSimple/> & { INCLUDETEXT \"a\" } \u0013DATE\u0015\0";
    private const string Shown = "<w:fldSimple/> & { INCLUDETEXT \"a\" } U+0013DATEU+0015U+0000";

    private static readonly Lazy<Written> Study = new(() => new(new RunRecord
    {
        Document = new()
        {
            Title = Odd,
            Authors = [Odd],
            Markup = true,
            Report =
            [
                new() { Section = "Results", Text = "*F* and x^2^ ({curve}, {second}). " + Odd },
                new() { Figure = new("curve"), Name = "curve", Caption = Odd },
                new() { Table = new("rows") },
                new() { Table = new("rows"), Name = "second", Caption = "As {curve}" },
            ],
        },
        Steps =
        [
            Drawn("curve", new([new Panel("", new("x"), new("y"), [new Line([0, 1], [0, 1])])])),
            Step("rows", new Table(Subject.Of(Odd, "b"), Lag.Of(1, 2)), new Given { Cited = [new(["Roe, A."], 2003, "Drift", "Vision", "4", "1-9")] }),
        ],
        Notes = [new(NoteKind.Warning, "rows", "", "Mind this.")],
    }));

    private readonly WordprocessingDocument file = WordprocessingDocument.Open(new MemoryStream(Study.Value.Files["manuscript/results.docx"]), false);

    private W.Body Body => file.MainDocumentPart.Document.Body;

    public void Dispose() => file.Dispose();

    [Fact]
    public void The_file_validates() =>
        Assert.Empty(new OpenXmlValidator(FileFormatVersions.Office2019).Validate(file).Select(error => $"{error.Path?.XPath}: {error.Description}"));

    [Fact]
    public void Every_paragraph_has_a_style_that_the_file_defines()
    {
        var defined = file.MainDocumentPart.StyleDefinitionsPart.Styles.Elements<W.Style>().Select(style => style.StyleId.Value).ToHashSet();
        Assert.All(Body.Descendants<W.Paragraph>(), paragraph => Assert.Contains(Style(paragraph), defined));
        Assert.Equal(
            "Title Author Heading1 BodyText Figure Caption TableCaption Warning TableCaption Reminder Heading1 BodyText BodyText Heading1 Bibliography",
            string.Join(' ', Body.Elements<W.Paragraph>().Select(Style)));
    }

    [Fact]
    public void References_lead_to_the_counted_numbers_of_their_captions_and_there_is_no_other_field()
    {
        string Mark(string label) => Body.Descendants<W.BookmarkStart>().Single(start => Text(start.Parent).StartsWith(label, StringComparison.Ordinal)).Name;
        string figure = $"REF {Mark("Figure\u00A01.")}", table = $"REF {Mark("Table\u00A02.")}";
        Assert.Equal(
            [figure, table, "SEQ Figure", "SEQ Table", "SEQ Table", figure],
            Body.Descendants<W.FieldCode>().Select(code => code.Text.Split('\\')[0].Trim()));
    }

    [Fact]
    public void Text_keeps_its_styles_and_odd_characters_stay_text()
    {
        var prose = Body.Elements<W.Paragraph>().First(paragraph => Style(paragraph) == "BodyText");
        Assert.Equal($"F and x2 (Figure\u00A01, Table\u00A02). {Shown}", Text(prose));
        Assert.Equal("F", prose.Elements<W.Run>().Single(run => run.RunProperties?.RunStyle?.Val == "Emphasis").InnerText);
        Assert.Equal("2", prose.Elements<W.Run>().Single(run => run.RunProperties?.VerticalTextAlignment is not null).InnerText);
        Assert.Equal(["Subject", "Lag (s)", Shown, "1", "b", "2"], Body.Elements<W.Table>().First().Descendants<W.TableCell>().Select(Text));
    }

    [Fact]
    public void A_figure_is_its_SVG_file_with_its_PNG_file_as_the_fallback()
    {
        byte[] Part(string id)
        {
            using var bytes = new MemoryStream();
            file.MainDocumentPart.GetPartById(id).GetStream().CopyTo(bytes);
            return bytes.ToArray();
        }

        var picture = Body.Descendants<DocumentFormat.OpenXml.Drawing.Blip>().Single();
        Assert.Equal(Study.Value.Files["figures/curve.png"], Part(picture.Embed));
        Assert.Equal(Study.Value.Files["figures/curve.svg"], Part(picture.Descendants<DocumentFormat.OpenXml.Office2019.Drawing.SVG.SVGBlip>().Single().Embed));
    }

    [Fact]
    public void The_archive_holds_no_date_of_the_run()
    {
        using var archive = new System.IO.Compression.ZipArchive(new MemoryStream(Study.Value.Files["manuscript/results.docx"]));
        Assert.All(archive.Entries, entry => Assert.Equal(1980, entry.LastWriteTime.Year));
    }

    private static string Style(W.Paragraph paragraph) => paragraph.ParagraphProperties.ParagraphStyleId.Val;

    private static string Text(OpenXmlElement element) => string.Concat(element.Descendants<W.Text>().Select(text => text.Text));
}
