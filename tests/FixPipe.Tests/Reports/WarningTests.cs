using System.Text.RegularExpressions;
using FixPipe.Reports;
using static FixPipe.Tests.Reports.Made;

namespace FixPipe.Tests.Reports;

public class WarningTests
{
    private const string Caveat = "It counts eyes as people. Average first.";

    [Fact]
    public void A_warning_is_told_at_the_first_result_downstream_and_only_named_at_the_next()
    {
        var notes = Enumerable.Range(1, 50).Select(trial => new Note(NoteKind.Warning, "gaze", $"trial={trial}", $"{trial} samples are odd. Look at them."));
        var tables = Tables([.. notes], "apart", "rows", "rows");
        Assert.Null(tables[0].Warnings);
        Assert.Equal("Warning (gaze): [trial=1] 1 samples are odd. Look at them. Likewise 49 more times.", Text(tables[1].Warnings));
        Assert.Equal("Caution: the warning on gaze applies here too.", Text(tables[2].Warnings));
    }

    [Fact]
    public void Many_warnings_do_not_bury_a_result_and_the_nearest_comes_first()
    {
        Note[] notes = [.. "abcdefgh".Select(c => new Note(NoteKind.Warning, "gaze", "", $"Fault {c}.")), new(NoteKind.Warning, "rows", "", "Own.")];
        Assert.Matches(@"^Warning \(rows\): Own\..*Fault b\. Caution: the other warnings on gaze .* lists them all", Text(Tables(notes, "rows")[0].Warnings));
    }

    [Fact]
    public void An_exclusion_is_no_warning() => Assert.Null(Tables([new(NoteKind.Exclusion, "gaze", "", "Left out 2 events.")], "rows")[0].Warnings);

    [Fact]
    public void A_quoted_value_brings_its_warnings_to_its_paragraph()
    {
        var values = new Dictionary<string, QuotedValue> { ["n"] = new() { Step = new("rows"), Of = RowSummary.Count } };
        var document = new Document { Values = values, Report = [new() { Text = "Before." }, new() { Text = "Of {n}." }, new() { Text = "After." }] };
        var run = new RunRecord { Document = document, Steps = [Step("rows", Exponents)], Notes = [new(NoteKind.Warning, "rows", "", "Odd.")] };
        Assert.Contains("Before. Of 6. Warning (rows): Odd. After.", new Written(run).Prose);
    }

    [Theory]
    [InlineData("alpha", 0)]
    [InlineData("sem", 1)]
    public void A_caveat_is_a_warning_once_and_only_where_its_column_is_printed(string column, int warnings)
    {
        var table = new Table(Alpha.Of(1), (new Field("sem", "Error") { Caveat = Caveat }).Of(2));
        var entry = new ReportEntry { Table = new("rows"), Columns = [column] };
        var written = new Written(Run(new Document { Report = [entry, entry] }, Step("rows", table)));
        Assert.Equal(Enumerable.Repeat(new Note(NoteKind.Warning, "rows", "Table 1", Caveat), warnings), written.Notes);
        Assert.Equal(warnings, Regex.Count(written.Text("manuscript/results.md"), Caveat));
    }

    [Fact]
    public void A_figure_warns_of_its_caveats_under_its_caption()
    {
        var figure = new Figure([new Panel("", new("x"), new("y"), [new Line([0, 1], [0, 1])])]) { Caveats = [Caveat] };
        var written = new Written(Run(new Document { Report = [new() { Figure = new("curve") }] }, Drawn("curve", figure)));
        Assert.Equal(Caveat, Assert.Single(written.Notes).Message);
        Assert.Contains($"Figure 1. A drawing. Warning (curve): [Figure 1] {Caveat}", written.Prose);
    }

    private static string Text(Notice notice) => string.Join(' ', notice.Paragraphs.Select(paragraph => paragraph.Text));

    private static List<TableBlock> Tables(Note[] notes, params string[] shown) => [.. new Results(new RunRecord
    {
        Document = new() { Report = [.. shown.Select(step => new ReportEntry { Table = new(step) })] },
        Steps = [Step("gaze", Exponents), Step("apart", Exponents), Step("mid", Exponents) with { Inputs = ["gaze"] }, Step("rows", Exponents) with { Inputs = ["mid"] }],
        Notes = notes,
    }).Blocks.OfType<TableBlock>()];
}
