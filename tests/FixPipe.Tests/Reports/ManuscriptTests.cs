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
        return Verify(string.Concat(written.Files.Keys.Where(file => file != "report.pdf").Select(file => $"==> {file}\n{written.Text(file)}\n")));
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
        Assert.Contains("for each subject and eye, pooling over trials. This was run with delay set to 20 ms and 36 ms in turn. As preregistered.", methods);
    }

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
