using FixPipe.Reports;
using static FixPipe.Tests.Reports.Made;

namespace FixPipe.Tests.Reports;

public class MarkupTests
{
    private const string Marked = "*F*(1, 11), η^2^~p~ and **very *bold***";

    [Theory]
    [InlineData("*a* **b** ***c***", @"\textit{a} \textbf{b} \textbf{\textit{c}}")]
    [InlineData("*a **b** c*", @"\textit{a }\textbf{\textit{b}}\textit{ c}")]
    [InlineData("*t*~*n*−1~ x^2^", @"\textit{t}\textsubscript{\textit{n}}\textsubscript{\ensuremath{-}1} x\textsuperscript{2}")]
    public void Marks_nest(string markup, string latex) => Assert.Equal(latex, Latex.Of(RichText.Parse(markup)));

    [Theory]
    [InlineData("2 * 3 * 4")]
    [InlineData("* p < .05, ** p < .01")]
    [InlineData("~5 ms to ~9 ms, 2^8 or 2^9")]
    [InlineData(@"C:\data")]
    public void Marks_without_a_partner_are_text(string text) => Assert.Equal((RichText)text, RichText.Parse(text));

    [Fact]
    public void A_backslash_prints_a_mark() => Assert.Equal((RichText)@"*a* ~b~ \", RichText.Parse(@"\*a\* \~b\~ \\"));

    [Fact]
    public void Text_prints_as_written_unless_the_pipeline_asks_for_markup() => Assert.Contains(Marked, Of(Marked, markup: false).Prose);

    [Fact]
    public void A_value_takes_the_style_around_it_and_is_never_read_as_markup() =>
        Assert.Equal(RichText.Bold("a *b*") + " *b*", Markup.Fill("**a {key}** {key}", marked: true, _ => "*b*"));

    [Fact]
    public void Markup_reaches_Markdown_LaTeX_and_the_PDF()
    {
        var written = Of(Marked, markup: true);
        Assert.StartsWith("*F*(1, 11), η<sup>2</sup><sub>p</sub> and **very** ***bold***\n", written.Text("manuscript/results.md"));
        Assert.Contains(@"Subject & \textit{F}(1, 11), \ensuremath{\eta}\textsuperscript{2}\textsubscript{p}", written.Text("manuscript/tables/rows.tex"));
        var letters = written.Pdf("report.pdf", pdf => pdf.GetPage(1).Letters.SkipWhile(letter => letter.Value != "F").ToList());
        double Raised(string value) => letters.First(letter => letter.Value == value).StartBaseLine.Y - letters[0].StartBaseLine.Y;
        Assert.Contains("Oblique", letters[0].FontName.Replace("Italic", "Oblique"));
        Assert.Equal((3, -2, 0), (Math.Round(Raised("2")), Math.Round(Raised("p")), Math.Round(Raised("b"))));
    }

    [Fact]
    public void Markdown_takes_tags_within_a_word_where_stars_would_not_count() =>
        Assert.Equal("un<i>(</i>x\n", Markdown.Of([new Paragraph("un" + RichText.Italic("(") + "x")]));

    [Fact]
    public void A_mistake_in_one_value_does_not_make_the_others_unknown()
    {
        using var lab = new Lab();
        var path = lab.Write("study.yaml", """
            fixpipe: 1
            steps: {events: {use: model.first_order}}
            values: {a: {step: events, of: count}, b: {step: events, of: cuont}}
            report: [{text: "{a} and {b}"}]
            """);
        Assert.Contains("cuont", Assert.Single(Assert.Throws<FixPipe.Engine.PipelineException>(() => lab.Load(path)).Mistakes));
    }

    private static Written Of(string text, bool markup)
    {
        var table = new ReportEntry { Table = new("rows"), Columns = ["subject", "p"], Headers = new Dictionary<string, string> { ["p"] = text } };
        return new(Run(new Document { Markup = markup, Report = [new() { Text = text }, table] }, Step("rows", Exponents)));
    }
}
