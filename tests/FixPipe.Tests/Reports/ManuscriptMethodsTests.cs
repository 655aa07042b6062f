using FixPipe.Reports;
using static FixPipe.Tests.Reports.Made;

namespace FixPipe.Tests.Reports;

public class ManuscriptMethodsTests
{
    [Fact]
    public void The_parts_come_in_a_readers_order_and_bookkeeping_says_nothing() => Assert.Equal(
        "# Methods\n\n**Measures.** It was measured. The n counts subjects.\n\n**Statistics.** It was tested.\n\nThe analysis was run with FixPipe "
            + $"{Product.Version}.\n",
        Methods(
            Saying("first", "It was tested.", MethodsPart.Statistics),
            Saying("joined", "Tables were joined.", MethodsPart.None),
            Step("second", Exponents, new Given { Sentences = "It was measured.", Found = "The n counts subjects." }),
            Saying("again", "It was tested.", MethodsPart.Statistics)));

    [Fact]
    public void What_the_data_tell_reaches_the_account_by_step_too() =>
        Assert.Contains("Lags were 2 ms [a].", Markdown.Of(MethodsText.Of(Run(new(), Step("a", Exponents, new Given { Sentences = "", Found = "Lags were 2 ms." })))));

    [Fact]
    public void The_recording_is_told_from_the_files()
    {
        var both = new Gaze(0, 500, new Trace(Eye.Left, [0], [0]), new Trace(Eye.Right, [0], [0]));
        var items = new[] { (1, 1, 1), (1, 1, 2), (1, 2, 1), (2, 1, 1), (2, 2, 1), (2, 3, 1) }
            .Select(at => new Item(Keys.Of("subject", at.Item1).With("trial", at.Item2).With("block", at.Item3), both));
        var read = Step("gaze", [.. items], new Given { Sentences = "", Belongs = MethodsPart.Recording });
        Fact[] facts = [new(Keys.None, Fact.Tracker, "SMI RED"), new(Keys.None, Fact.Rate, "1000"), new(Keys.None, Fact.Rate, "500")];
        Assert.Contains("Both eyes were recorded at 500 or 1000 Hz with an SMI RED from 2 subjects, in 2 to 3 trials each.", Methods(Stating(read, facts)));
    }

    [Theory]
    [InlineData("Bins were 20 ms wide.", "Bins were 50 ms wide.", "Bins were 20 or 50 ms wide.")]
    [InlineData("Rates were counted.", "Rates were counted, in bins.", "Rates were counted, for some analyses in bins.")]
    [InlineData("Gaze was cut from 0 s to 1 s after the cue.", "Gaze was cut from 2 s to 9 ms after the cue.",
        "Gaze was cut from 0 s to 1 s and from 2 s to 9 ms after the cue.")]
    [InlineData("BCEA was compared by rank.", "Drift speed was compared by rank.", "BCEA and drift speed were compared by rank.")]
    [InlineData("Walks were made.", "Nothing like it.", "Walks were made. Nothing like it.")]
    [InlineData("The test was paired.", "The test was not paired.", "The test was paired. The test was not paired.")]
    public void Steps_of_a_kind_that_differ_in_one_place_share_a_sentence(string first, string second, string told) =>
        Assert.Contains($"** {told}\n", Methods(Saying("a", first), Saying("b", second)));

    [Theory]
    [InlineData("Few.", "** A is −1. B is 2. Both eyes. Few.\n")]
    [InlineData("Many.", "** A is −1. Few. B is 2. Both eyes. Many.\n")]
    public void What_two_methods_share_is_told_once_after_both(string found, string told) => Assert.Contains(told, Methods(
        Step("a", Exponents, new Given { Sentences = "A is -1. Both eyes.", Found = "Few." }) with { Use = "a" },
        Step("b", Exponents, new Given { Sentences = "B is 2. Both eyes.", Found = found }) with { Use = "b" }));

    [Fact]
    public void Tests_that_count_different_things_do_not_share_a_sentence()
    {
        StepRecord Test(string use, string of, string unit) =>
            Step(of, Exponents, new Given { Sentences = $"The {use} was run on {of}.", Found = $"The unit was {unit}." }) with { Use = use };
        Assert.Contains(
            "The t was run on a. The z was run on b. The unit was one event. The z was run on c. Unless stated otherwise, the unit was one subject.\n",
            Methods(Test("t", "a", "one subject"), Test("z", "b", "one event"), Test("z", "c", "one subject")));
    }

    [Fact]
    public void A_sweep_gives_its_range_in_place_or_as_the_repetition_of_an_unswept_step()
    {
        var swept = Saying("b", "The limit was 4 SD, for 6 ms.") with { Sweep = [("limit", ["4", "5", "6", "7", "8"])] };
        Assert.Contains("** The limit was 4 to 8 SD, for 6 ms.\n", Methods(swept));
        Assert.Contains("** The limit was 6 SD, for 6 ms. This was repeated with the limit from 4 to 8.\n", Methods(swept, Saying("a", "The limit was 6 SD, for 6 ms.")));
    }

    [Fact]
    public void Pooling_is_told_once_with_its_exceptions()
    {
        StepRecord Pooled(string name, params string[] keys) =>
            Saying(name, $"{name} was measured.") with { Use = name, Pooled = keys, Kept = keys.Contains("subject") ? [] : ["subject"] };
        Assert.Contains(
            "Size was measured. Data were pooled over subjects and trials. Rate was measured. Speed was measured. "
                + "Unless stated otherwise, data were pooled over trials within each subject.",
            Methods(Pooled("Size", "subject", "trial"), Pooled("Rate", "trial", "load"), Pooled("Speed", "trial", "segment")));
    }

    [Fact]
    public void What_was_prepared_only_for_a_figure_is_not_told_and_a_choice_for_one_branch_says_so()
    {
        var events = new Events([1], [new(0, 2)]);
        StepRecord Choice(string name) => Step(name, events, new Given { Sentences = $"Only {name} was kept.", Belongs = MethodsPart.Exclusions }) with { Inputs = ["all"] };
        var methods = Methods(
            Step("all", events), Choice("example"), Choice("left"), Saying("a", "A.") with { Inputs = ["left"] }, Saying("b", "B.") with { Inputs = ["all"] });
        Assert.Contains("For some analyses, only left was kept.", methods);
        Assert.DoesNotContain("example", methods);
    }

    private static StepRecord Saying(string name, string sentences, MethodsPart part = MethodsPart.Measures) =>
        Step(name, Exponents, new Given { Sentences = sentences, Belongs = part });

    private static string Methods(params StepRecord[] steps) => Markdown.Of(new ReportContents(Run(new Document { Report = [] }, steps)).Methods);
}
