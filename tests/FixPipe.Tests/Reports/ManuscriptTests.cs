using System.Text.RegularExpressions;
using FixPipe.Reports;
using static FixPipe.Tests.Reports.Made;

namespace FixPipe.Tests.Reports;

public class ManuscriptTests
{
    private const string Odd = "=\"a\" $(b) <c> 5% \\d ^{e} _f_ &|#\u0007";
    private const string Shown = "=\"a\" $(b) <c> 5% \\d ^{e} _f_ &|#U+0007";

    private static readonly Citation Paper =
        new(["Müller, A.", "Ørsted, H. C."], 2003, "Drift & tremor at 50% contrast", "Vision Research", "43", "1-10", "10.1/a_b");

    [Fact]
    public Task The_manuscript_files_are_as_reviewed()
    {
        var one = new QuotedValue { Step = new("exponents"), Column = "alpha", Where = Where(("subject", "01"), ("range", "short")) };
        var document = new Document
        {
            Values = new Dictionary<string, QuotedValue> { ["alpha_1"] = one with { Error = "sem" }, ["p"] = one with { Column = "p", Format = QuoteFormat.P } },
            Report =
            [
                new() { Section = "Results", Text = "The exponent was {alpha_1} ({p}; {slopes}).\n\nFiles were called {{subject}}.dat." },
                new() { Table = new("exponents"), Name = "slopes", Where = Where(("range", "long")), Caption = "Exponents at long lags" },
            ],
        };
        var written = new Written(Run(document, Step("exponents", Exponents, new Given { Cited = [Paper, Paper with { Title = "A second paper" }] })));
        return Verify(string.Concat(written.Files.Keys.Where(file => Path.GetExtension(file) is not (".pdf" or ".docx")).Select(file => $"==> {file}\n{written.Text(file)}\n")));
    }

    [Fact]
    public void Odd_characters_stay_text_in_every_format()
    {
        var table = new Table(Subject.Of(Odd, "plain"), Alpha.Of(1, 2));
        ReportEntry[] entries =
            [new() { Table = new("odd") }, new() { Plot = new("odd"), X = "alpha", Y = ["alpha"], Series = ["subject"], Title = Odd, Width = 0.17 }];
        var written = new Written(Run(new Document { Title = Odd, Report = entries }, Step("odd", table)));
        Assert.Empty(written.Notes);
        Assert.StartsWith(Shown, written.Prose);
        Assert.Equal(Shown, written.Pdf("report.pdf", pdf => pdf.Information.Title));
        Assert.Subset(written.Labels("odd").ToHashSet(), new HashSet<string> { Shown, "subject " + Shown });
        Assert.Contains("""| ="a" \$(b) \<c\> 5% \\d \^{e} \_f\_ \&\|\#U+0007 | 1 |""", written.Text("manuscript/tables/odd.md"));
        Assert.Contains(
            @"=\texttt{\char34}a\texttt{\char34} \$(b) \textless{}c\textgreater{} 5\% "
            + @"\textbackslash{}d \textasciicircum{}\textbraceleft{}e\textbraceright{} \_f\_ \&\textbar{}\#U+0007 & 1 \\",
            written.Text("manuscript/tables/odd.tex"));
    }

    [Theory]
    [InlineData("MSD (deg²)", @"MSD (deg\ensuremath{^{2}})")]
    [InlineData("−2.5×10⁻¹²", @"\ensuremath{-}2.5\ensuremath{\times}10\ensuremath{^{-12}}")]
    [InlineData("α of Παπάς", @"\ensuremath{\alpha} of Παπάς")]
    [InlineData("[a--b]", "{[}a-{}-b{]}")]
    public void Symbols_become_LaTeX_commands(string text, string latex) => Assert.Equal(latex, Latex.Escape(text));

    [Fact]
    public void A_wide_LaTeX_table_wraps_its_headers_and_at_last_is_cut_into_parts_that_repeat_its_keys()
    {
        static string Of(int columns) => LatexTable.Of(new(
        [
            new("Subject", ["one"]) { IsKey = true },
            .. Enumerable.Range(0, columns).Select(c => new TextColumn($"Median measure {c}", [$"{8000 + c}"]) { Unit = "deg/s", Numeric = true }),
        ]));
        Assert.DoesNotMatch(@"parbox|small|footnotesize", Of(1));
        Assert.Equal((5, 1), (Regex.Count(Of(5), @"\\parbox"), Regex.Count(Of(5), @"\\begin\{tabular")));
        Assert.InRange(Regex.Count(Of(20), "one & 80"), 3, 4);
        Assert.All(Enumerable.Range(8000, 20), cell => Assert.Contains($"& {cell} ", Of(20)));
    }

    [Fact]
    public void Methods_tell_grouping_sweeps_and_notes_and_repeat_nothing()
    {
        var detect = new Given { Sentences = "The threshold was 5. Events lasted 6 ms." };
        var methods = Markdown.Of(MethodsText.Of(Run(
            new Document(),
            Step("a", Exponents, detect) with { Inputs = ["gaze"] },
            Step("b", Exponents, detect) with { Inputs = ["walk"] },
            Step("c", Exponents, detect with { Sentences = "The threshold was 6. Events lasted 6 ms." }),
            Step("d", Exponents)
                with
            { Kept = ["subject", "eye"], Pooled = ["trial"], Sweep = [("delay", ["20 ms", "36 ms"])], Remark = "As preregistered" })));
        Assert.Contains("The threshold was 5 [a, from gaze; b, from walk]. Events lasted 6 ms. The threshold was 6 [c]. The rest was as for a.", methods);
        Assert.Contains(
            "for each subject and eye, pooling over trials. This describes the first of 2 runs, with delay set to 20 ms and 36 ms in turn. As preregistered.",
            methods);
    }

    [Fact]
    public void Methods_do_not_speak_of_each_eye_where_there_is_one()
    {
        var items = Enumerable.Range(1, 2).Select(subject => new Item(Keys.Of("subject", subject).With("eye", "left"), new Table(Alpha.Of(1))));
        var step = Step("a", [.. items]) with { Kept = ["subject", "eye"], Pooled = ["trial"] };
        Assert.Contains("for each subject, pooling over trials.", Markdown.Of(MethodsText.Of(Run(new Document(), step))));
    }

    [Fact]
    public void The_provenance_tells_a_step_that_pooled_everything()
    {
        var step = Step("a", Exponents) with { Parameters = [("pool", "[]"), ("by", "[]")] };
        Assert.Equal(["by:\u00A0[]"], Provenance.Of(Run(new Document(), step)).OfType<TableBlock>().Single().Columns[2].Cells);
    }

    [Theory]
    [InlineData("observed", "Exponents.")]
    [InlineData("model", "Exponents. Simulated data.")]
    [InlineData("observed model", "Exponents. Partly simulated data.")]
    public void A_caption_calls_only_the_sources_that_it_shows_simulated(string sources, string caption)
    {
        var events = new Events([1], [new(0, 2)]);
        var stack = new StepRecord(Step("both", events).Result, "stack", 1) { Inputs = ["observed", "model"], Simulated = true, KeysBySource = true };
        var fits = Step("fits", new Table(Field.ForKey("source").Of("observed", "model"), Alpha.Of(1, 2))) with { Inputs = ["both"], Simulated = true };
        var where = new Dictionary<string, Condition> { ["source"] = new(sources.Split(' ')) };
        var document = new Document { Report = [new() { Table = new("fits"), Where = where, Caption = "Exponents" }] };
        var run = Run(document, Step("observed", events), Step("model", events) with { Simulated = true }, stack, fits);
        Assert.Equal(caption, new Results(run).Blocks.OfType<TableBlock>().Single().Caption.ToString());
    }

    [Fact]
    public void A_caption_that_mentions_a_simulation_is_still_marked()
    {
        var document = new Document { Report = [new() { Table = new("fits"), Caption = "Saccades beside a simulation" }] };
        var results = new Results(Run(document, Step("fits", Exponents) with { Simulated = true }));
        Assert.EndsWith("simulation. Simulated data.", results.Blocks.OfType<TableBlock>().Single().Caption.ToString());
    }

    [Theory]
    [InlineData("r = 0.92 ± 0.07")]
    [InlineData("Fig. 3B")]
    public void A_quantity_or_a_citation_of_a_figure_stays_on_one_line(string whole) => Assert.All(Enumerable.Range(60, 40), words => Assert.Contains(
        TextFlow.Lines(string.Concat(Enumerable.Repeat("i ", words)) + whole, 9, 0).SelectMany(line => line.Marks).OfType<Words>(),
        line => line.Text.Replace('\u00A0', ' ').Contains(whole, StringComparison.Ordinal)));

    [Fact]
    public void Methods_point_to_an_earlier_step_only_if_all_that_it_did_was_done_again()
    {
        StepRecord Saying(string name, string sentences) => Step(name, Exponents, new Given { Sentences = sentences });
        var run = Run(
            new Document(), Saying("a", "Walks were made. They were delayed."), Saying("b", "Walks were made."),
                Saying("c", "Walks were made. They were tilted."));
        Assert.Contains(
            "They were delayed. Walks were made [b]. The method given for a was used again, except as follows [c]. They were tilted.",
            Markdown.Of(MethodsText.Of(run)));
    }

    [Fact]
    public void Methods_alone_are_the_same_file_as_with_a_report()
    {
        var run = Run(new Document(), Step("exponents", Exponents, new Given { Cited = [Paper] }));
        using var lab = new Lab();
        Report.WriteMethods(run, lab.Folder);
        Assert.Equal([lab.PathOf("methods.md")], Directory.GetFileSystemEntries(lab.Folder));
        Assert.Equal(new Written(run).Text("methods.md"), lab.Read("methods.md"));
    }
}
