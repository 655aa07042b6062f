using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using static FixPipe.Tests.Reports.Made;

namespace FixPipe.Tests.Reports;

public class PageTests
{
    private static readonly ReportEntry Table = new() { Table = new("rows") };

    [Theory]
    [InlineData(false, 595.28, 841.89)]
    [InlineData(true, 612, 792)]
    public void Pages_have_the_size_asked_for_and_a_number(bool letter, double width, double height)
    {
        var written = new Written(Run(new Document { Paper = letter ? Paper.Letter : Paper.A4 }, Step("rows", Exponents)));
        Assert.Equal(width, written.Pdf("report.pdf", pdf => pdf.GetPage(1).Width), 0.01);
        Assert.Equal(height, written.Pdf("report.pdf", pdf => pdf.GetPage(1).Height), 0.01);
        Assert.EndsWith("study 1 of 1", written.Pages[0]);
    }

    [Fact]
    public void A_table_breaks_across_pages_under_repeated_headers_and_loses_no_row()
    {
        var written = new Written(Run(new Document { Report = [Table with { MaxRows = 200 }] }, Step("rows", Rows(150))));
        Assert.All(written.Pages[..3], page => Assert.Contains("Subject Lag (s)", page));
        Assert.StartsWith("Table 1. Continued.", written.Pages[1]);
        Assert.Equal(Enumerable.Range(0, 150).Select(i => $"s{i}"), Regex.Matches(written.Prose, @"\bs\d+\b").Select(match => match.Value));
    }

    [Fact]
    public void A_long_table_is_summarised_without_mixing_unlike_rows_and_points_to_its_file()
    {
        var table = Rows(1000).With(Made.Range.Of([.. Enumerable.Range(0, 1000).Select(i => i <= 100 ? "short" : "long")]));
        var prose = new Written(Run(new Document { Report = [Table] }, Step("rows", table))).Prose;
        Assert.Contains("Summary of 1000 rows, across subject. Every row is in tables/rows.csv.", prose);
        Assert.Contains("Lag (s) short 101 0 25 50", prose);
        Assert.Contains("Lag (s) long 899 50.5 275.0 499.5", prose);
    }

    [Fact]
    public void A_wide_table_is_cut_into_legible_parts_within_the_margins()
    {
        var columns = Enumerable.Range(0, 40).Select(c => new Field($"c{c}", $"Measure number {c}", "deg/s").Of(70_000 + c, 80_000 + c));
        var written = new Written(Run(new Document { Report = [Table] }, Step("rows", new Table(columns.Prepend(Subject.Of("one", "two"))))));
        var letters = written.Pdf("report.pdf", pdf => pdf.GetPages().SelectMany(page => page.Letters).ToList());
        Assert.All(Enumerable.Range(80_000, 40), cell => Assert.Contains($"{cell}", written.Prose));
        Assert.Equal(Regex.Count(written.Prose, @"Table 1\."), Regex.Count(written.Prose, "two 800"));
        Assert.DoesNotContain(letters, letter => letter.PointSize < 6.5 || (letter.Value != " " && letter.EndBaseLine.X > 539));
    }

    [Fact]
    public void No_heading_ends_a_page_and_no_caption_leaves_its_figure()
    {
        var entries = Enumerable.Range(1, 24).Select(i => new ReportEntry
        {
            Section = $"Heading {i}",
            Text = string.Concat(Enumerable.Repeat("Some words of prose. ", i * 7 % 40)),
            Figure = new("curves"),
            Title = $"Panel {i}!",
            Caption = $"Caption {i}!",
        });
        var line = new Figure([new Panel("", new("x"), new("y"), [new Line([0, 1], [0, 1])])]);
        var pages = new Written(Run(new Document { Report = [.. entries] }, Drawn("curves", line))).Pages;
        Assert.DoesNotContain(pages, page => page.Split('\n')[^2].StartsWith("Heading", StringComparison.Ordinal));
        Assert.All(Enumerable.Range(1, 24), i => Assert.Single(pages, page => page.Contains($"Panel {i}!") && page.Contains($"Caption {i}!")));
    }

    [Fact]
    public void Text_fills_the_page_that_a_figure_does_not_fit_and_figures_keep_their_order()
    {
        var entries = Enumerable.Range(1, 6).Select(i => new ReportEntry
        {
            Text = $"Text {i}! " + string.Concat(Enumerable.Repeat("Some words of prose. ", 120)),
            Figure = new("curves"),
            Width = 0.17,
            Caption = $"Caption {i}!",
        });
        var line = new Figure([new Panel("", new("x"), new("y"), [new Line([0, 1], [0, 1])])]) { Aspect = 0.9 };
        var written = new Written(Run(new Document { Report = [.. entries] }, Drawn("curves", line)));
        var lowest = written.Pdf("report.pdf", pdf => pdf.GetPages().Select(page => page.Letters.Select(l => l.StartBaseLine.Y).Where(y => y > 50).Min()).ToList());
        Assert.All(lowest.Take(6), y => Assert.InRange(y, 50, 200));
        Assert.Equal("123456", string.Concat(Regex.Matches(written.Prose, @"Caption (\d)!").Select(match => match.Groups[1].Value)));
        Assert.All(Enumerable.Range(1, 6), i => Assert.Matches($"Text {i}!.*Caption {i}!", written.Prose));
    }

    [Fact]
    public void Every_compressed_stream_ends_in_the_checksum_of_its_content()
    {
        var pdf = new Written(Run(new Document(), Drawn("kinds", Gallery.Figures["kinds"]))).Files["report.pdf"];
        var streams = Regex.Matches(Encoding.Latin1.GetString(pdf), @"<<(?=.*/FlateDecode).*/Length (\d+).*>>\nstream\n");
        Assert.InRange(streams.Count, 5, 50);
        Assert.All(streams, head =>
        {
            var stream = pdf.AsSpan(head.Index + head.Length, int.Parse(head.Groups[1].Value, CultureInfo.InvariantCulture)).ToArray();
            using var packed = new MemoryStream();
            using (ZLibStream content = new(new MemoryStream(stream), CompressionMode.Decompress), again = new(packed, CompressionLevel.Fastest))
            {
                content.CopyTo(again);
            }

            Assert.Equal(packed.ToArray()[^4..], stream[^4..]);
        });
    }

    [Fact]
    public void Failures_broken_claims_and_simulation_are_stated_before_the_results()
    {
        var written = new Written(new RunRecord
        {
            Document = new() { Title = "Study", Report = [Table] },
            Steps = [Step("rows", Exponents) with { Complete = false, Simulated = true }],
            Notes = [new(NoteKind.Failure, "rows", "subject=04", "The file is cut short.")],
            Claims = [new("Drift is persistent.", "0.9", Holds: false), new("There are three subjects.", "3", Holds: true)],
        });
        Assert.Matches("^Study This report is incomplete.*The file is cut short.*1 of 2 expectations did not hold.*Simulated data.*Table 1", written.Prose);
        Assert.Contains("Simulated data. INCOMPLETE: part of rows could not be computed.", written.Prose);
        Assert.Contains("Drift is persistent. 0.9 ✗ NO There are three subjects. 3 ✓ yes", written.Prose);
    }

    [Fact]
    public void A_value_that_cannot_be_had_is_a_failure_and_is_marked_in_the_text()
    {
        var values = new Dictionary<string, QuotedValue> { ["a"] = new() { Step = new("rows"), Column = "alpha" } };
        var document = new Document { Values = values, Report = [new() { Text = "It was {a}." }] };
        var written = new Written(Run(document, Step("rows", Exponents)));
        Assert.Equal((NoteKind.Failure, "value a"), Assert.Single(written.Notes) is var note ? (note.Kind, note.Subject) : default);
        Assert.Matches(@"This report is incomplete.*6 rows match.*It was \?\?\.", written.Prose);
    }

    [Fact]
    public void Five_hundred_trials_with_a_warning_each_take_two_pages()
    {
        var trials = Enumerable.Range(1, 500).ToList();
        var written = new Written(new RunRecord
        {
            Steps = [Step("saccades", [.. trials.Select(t => new Item(Keys.Of("trial", t), new Events([0.5, 1], [new(0, 2)])))])],
            Notes = [.. trials.Select(t => new Note(NoteKind.Exclusion, "saccades", $"trial={t}", $"{t / 10.0} % of the samples are missing."))],
            Inputs = [.. trials.Select(t => new InputFile("gaze", $"f{t}.dat", $"/somewhere/f{t}.dat", 10, $"{t:x64}"))],
        });
        Assert.InRange(written.Pages.Length, 1, 2);
        Assert.Contains("500 items, such as [trial=1] 0.1 % of the samples are missing.", written.Prose);
        Assert.Contains("500 files, f1.dat to f500.dat 5000", written.Prose);
        Assert.DoesNotContain("somewhere", written.Prose);
    }

    [Fact]
    public void European_names_print_and_a_missing_glyph_is_warned_of()
    {
        string[] authors = ["Łukasz Żółć", "Ирина Ёлкина", "Γιώργος Παπάς", "Þóra Ștefănescu", "Արամ", "ნინო"];
        var european = new Written(Run(new Document { Authors = authors }));
        Assert.All(authors, name => Assert.Contains(name, european.Prose));
        Assert.Empty(european.Notes);
        Assert.Contains("no glyph for 山 (U+5C71)", Assert.Single(new Written(Run(new Document { Authors = ["山 Li"] })).Notes).Message);
    }

    [Fact]
    public void Every_file_is_the_same_bytes_whatever_runs_beside_it_and_whatever_the_cache_held()
    {
        static RunRecord Of(int cached) => Run(
            new Document { Title = "Δ" }, Drawn("kinds", Gallery.Figures["kinds"]) with { Cached = cached, Computed = 9 - cached }, Step("rows", Exponents));
        var first = new Written(Of(0));
        var others = Enumerable.Range(1, 4).AsParallel().WithDegreeOfParallelism(4).Select(i => new Written(Of(i))).ToList();
        Assert.All(others, other => Assert.Equal(first.Files, other.Files));
        Assert.Equal("D:19700101000000+00'00'", first.Pdf("report.pdf", pdf => pdf.Information.CreationDate));
    }

    private static Table Rows(int count) => new(Subject.Of([.. Enumerable.Range(0, count).Select(i => $"s{i}")]), Lag.Of(Fill(count, i => i / 2.0)));
}
