using FixPipe.Engine;
using FixPipe.Reports;
using static FixPipe.Tests.Statistics.Measured;

namespace FixPipe.Tests.Statistics;

/// <summary>Tests and summaries as a report quotes, draws, expects and compares them.</summary>
public class ReportedTestTests
{
    private static readonly Table Drugs = Long(("a", A), ("b", B));
    private static readonly Field Direction = new("heading", "Direction", "deg") { IsCircular = true };
    private static readonly QuotedValue Value = new() { Step = new("result") };

    private readonly List<string> warnings = [];

    [Theory]
    [InlineData("use: test.anova, column: sleep, within: drug", "F(1, 9) = 16.5, p = .003, η²p = .65")]
    [InlineData("use: test.t, column: sleep, between: drug, paired: true", "t(9) = −4.06, p = .003, d = −1.28")]
    [InlineData("use: test.t, column: sleep, between: drug, adjust: holm", "t(17.78) = −1.86, padj = .079, d = −0.83")]
    [InlineData("use: test.rank, column: sleep, between: drug, paired: true", "V = 0, n = 10, p = .009")]
    [InlineData("use: test.permutation, column: sleep, between: drug, paired: true", "p = .004")]
    public void A_whole_test_is_quoted_as_journals_print_it(string step, string text) =>
        Assert.Equal(text, Text(Value with { Format = QuoteFormat.Test }, Run(Drugs, step)["result"].Main.Table));

    [Fact]
    public void A_correlation_is_quoted_with_its_interval() => Assert.Equal(
        "r(8) = .80, p = .006, 95% CI [.33, .95]",
        Text(Value with { Format = QuoteFormat.Test }, Run(Wide(A, B), "use: test.correlation, x: x, y: y")["result"].Main.Table));

    [Fact]
    public void Of_several_clusters_the_largest_is_quoted()
    {
        var clusters = new Table(new Field("mass", "Mass").Of(5, -25.71), new Field("p", "p").Of(0.3, 0.0151));
        Assert.Equal("cluster mass = −25.7, p = .015", Text(Value with { Format = QuoteFormat.Test }, clusters));
        Assert.Equal("no cluster", Text(Value with { Format = QuoteFormat.Test }, clusters.Take([])));
    }

    [Fact]
    public void A_quoted_standard_error_over_a_subjects_rows_warns_and_a_deviation_does_not()
    {
        var mean = Value with { Column = "sleep", Of = RowSummary.Mean };
        var summary = Run(Drugs, "use: table.summarize, column: sleep")["result"].Main.Table;
        Text(mean with { Spread = RowSpread.Sd }, Drugs);
        Text(Value with { Column = "mean" }, summary);
        Assert.Empty(warnings);

        Text(mean with { Spread = RowSpread.Sem }, Drugs);
        Text(Value with { Column = "mean", Error = "sem" }, summary);
        Assert.Equal([true, true], warnings.Select(warning => warning.Contains("subject 1 gives 2 rows", StringComparison.Ordinal)));
    }

    [Fact]
    public void Directions_are_quoted_and_expected_on_the_circle()
    {
        var table = new Table(Direction.Of(160, -170));
        Assert.Equal("175", Text(Value with { Column = "heading", Of = RowSummary.Mean }, table));

        using var lab = new Lab();
        var run = lab.Given("data", table).Steps(
            "all: {use: select, from: data, where: {}}", "expect: [{step: all, column: heading, of: mean, between: [170 deg, -175 deg]}]");
        Assert.True(run.Succeeded);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(300)]
    public void A_comparison_takes_directions_the_short_way_round(int rows)
    {
        string[] Differences(double before, double now)
        {
            TableFindings Found(double first) => TableFindings.Of("t", new Table(Direction.Of([first, .. Enumerable.Repeat(20.0, rows - 1)])), whole: false);
            return [.. new TableComparison(Found(before), Found(now), new Tolerance()).Differences()];
        }

        Assert.Empty(Differences(180, -180));
        Assert.EndsWith("179 → -179 (+2)", Assert.Single(Differences(179, -179)));
    }

    [Fact]
    public void A_paired_test_draws_joined_subjects_under_a_bracket()
    {
        var result = Run(Drugs, "use: test.t, column: sleep, between: drug, levels: [b, a], paired: true")["result"];
        var panel = Assert.Single(result.Step.Drawings[0].Draw(result).Panels);

        Assert.StartsWith("Sleep was compared between b and a (drug)", result.Worded().Methods);
        Assert.Equal(["b", "a"], panel.X.Categories);
        Assert.Equal("Sleep (h)", panel.Y.Title);
        Assert.Equal(10, panel.Series.OfType<Line>().Count());
        Assert.Single(panel.Series.OfType<Bracket>());
    }

    private string Text(QuotedValue quote, Table table) => new Quote(quote, table, warnings.Add).Text().ToString().Replace('\u00A0', ' ');
}
