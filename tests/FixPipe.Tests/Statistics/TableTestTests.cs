using FixPipe.Steps.Statistics;
using static FixPipe.Tests.Statistics.Measured;

namespace FixPipe.Tests.Statistics;

/// <summary>Expected values are SciPy's.</summary>
public class TableTestTests
{
    private static readonly Table Drugs = Long(("b", B), ("a", A), ("c", C));

    [Theory]
    [InlineData("by: [drug], mu: 0.2, tail: greater", 0.9721874365234691, 9, 0.17817968510745363)]
    [InlineData("between: drug, levels: [a, b]", -1.8608134674868526, 17.776473516178495, 0.07939414018735823)]
    [InlineData("between: drug, levels: [a, c], equal_variance: true", -2.9639660147121236, 12, 0.011833124039424176)]
    [InlineData("between: drug, levels: [b, a], paired: true", 4.062127683382037, 9, 0.00283289019738427)]
    public void The_t_tests_agree_with_SciPy(string options, double t, double df, double p)
    {
        var table = options.StartsWith("by", StringComparison.Ordinal) ? Long(("a", A)) : Drugs;
        Near.Equal([t, df, p], Run(table, $"use: test.t, column: sleep, {options}").Cells("t", "df", "p"), 1e-11);
    }

    [Fact]
    public void Pairs_are_found_by_their_keys_and_levels_are_sorted()
    {
        var table = Long(("b", [.. B, 9]), ("a", A));
        var run = Run(table.Take([.. Enumerable.Range(0, 21).OrderBy(row => row * 8 % 21)]), "use: test.t, column: sleep, between: drug, paired: true");

        Near.Equal([10, -1.58, -2.459885763254729, -0.7001142367452712], run.Cells("n", "difference", "lower", "upper"), 1e-7);
        Assert.Equal("subject=11", Assert.Single(run.Notes).Subject);
    }

    [Fact]
    public void Curves_are_tested_point_by_point_and_pooling_their_points_is_warned_of()
    {
        var curves = Table.Concat(A.Select((a, i) =>
            (Keys.Of("subject", i), new Table(new Field("lag", "Lag", "s").Of(0.1, 0.2), new Field("msd", "MSD").Of(a, B[i] - a + 0.2)))));
        var run = Run(curves, "use: test.t, column: msd, mu: 0.2, along: lag, adjust: fdr");

        Near.Equal([0.1, 0.2, 0.3563593702149073, 0.00283289019738427, 0.3563593702149073, 0.00566578039476854], run.Cells("lag", "p", "p_adjusted"), 1e-11);
        Assert.Empty(run.Notes);
        Assert.Contains("Write along: lag", Assert.Single(Run(curves, "use: test.t, column: msd").Notes).Message);
    }

    [Fact]
    public void An_empty_selection_passes_a_table_on_and_adds_nothing_to_the_methods()
    {
        var result = Run(Drugs, "use: select, where: {}")["result"];
        Assert.Equal((Drugs.RowCount, ""), (result.Main.Table.RowCount, result.Step.Methods));
    }

    [Fact]
    public void An_ambiguous_pairing_is_refused()
    {
        var run = Run(Long(("a", A), ("a", B), ("b", B)), "use: test.t, column: sleep, between: drug, paired: true");
        Assert.Contains("Several rows have subject=1, drug=a", Assert.Single(run.Notes, note => note.Kind == NoteKind.Failure).Message);
    }

    [Theory]
    [InlineData("between: drug", "drug has 3 values")]
    [InlineData("between: drug, levels: [a, d]", "levels:")]
    public void Two_samples_must_be_named_clearly(string options, string message) =>
        Assert.Contains(message, Assert.Single(Run(Drugs, $"use: test.t, column: sleep, {options}").Notes).Message);

    [Theory]
    [InlineData("test.t")]
    [InlineData("test.normality")]
    public void Values_that_differ_only_by_rounding_give_an_empty_p_and_name_the_group(string use)
    {
        var run = Run(Long(("a", [0.3, 0.1 + 0.2, 0.3, 0.3]), ("b", B)), $"use: {use}, column: sleep, by: [drug]");

        Assert.Equal([true, false], run.Cells("p").Select(double.IsNaN));
        Assert.Equal("drug=a", Assert.Single(run.Notes).Subject);
    }

    [Theory]
    [InlineData("levels: [a, c]", 1001, 0.01998001998001998, 1e-15)]
    [InlineData("levels: [a, b], paired: true, tail: less", 1024, 0.001953125, 1e-15)]
    [InlineData("levels: [a, b], count: 200000", 184756, 0.08144796380090498, 1e-15)]
    [InlineData("levels: [a, b]", 10000, 0.08144796380090498, 0.012)]
    [InlineData("levels: [a, b], paired: true, mu: -1.58, count: 1000", 1000, 1, 0.12)]
    public void Permutation_tests_agree_with_SciPy_ties_included(string options, int tried, double p, double tolerance) =>
        Near.Equal([tried, p], Run(Drugs, $"use: test.permutation, column: sleep, between: drug, {options}").Cells("permutations", "p"), tolerance);

    [Fact]
    public void The_analysis_of_variance_agrees_with_SciPy() => Near.Equal(
        [4.280206117204984, 2, 21, 0.02759576827450334],
            Run(Drugs, "use: test.anova, column: sleep, between: drug").Cells("f", "df_between", "df_within", "p"));

    [Fact]
    public void The_normality_test_allows_for_the_estimated_parameters()
    {
        var run = Run(Long(("a", A)), "use: test.normality, column: sleep");

        Near.Equal([0.18885164347315186, 0.8051468487462221], run.Cells("d", "p_uncorrected"));
        Near.Equal([0.3927], run.Cells("p"), 0.02);
    }

    [Theory]
    [InlineData(0.3, 4, 0.7708)]
    [InlineData(0.5, 20, 3.787595240539032e-05)]
    [InlineData(0.05, 140, 0.857648029765611)]
    [InlineData(0.02, 5000, 0.03613941395325637)]
    [InlineData(0.005, 50000, 0.16353363492434803)]
    public void Kolmogorovs_distribution_agrees_with_SciPy(double d, int n, double p) => Assert.Equal(1, Kolmogorov.Survival(d, n) / p, 1e-5);

    [Theory]
    [InlineData(-30, 4.906713927147908e-198)]
    [InlineData(-6, 9.865876450376946e-10)]
    [InlineData(-2.6, 0.004661188023718747)]
    [InlineData(-2.4, 0.008197535924596131)]
    [InlineData(1.7, 0.955434537241457)]
    public void The_normal_distribution_agrees_with_SciPy(double z, double p) => Assert.Equal(1, Gaussian.Cdf(z) / p, 1e-12);

    [Theory]
    [InlineData("pearson", 0.7951702058335779, 0.005964995796918453)]
    [InlineData("spearman", 0.7818181818181817, 0.007547007781067878)]
    public void Correlations_agree_with_SciPy_and_skip_incomplete_rows(string method, double r, double p) =>
        Near.Equal([10, r, p], Run(Wide([.. A, 5], [.. B, double.NaN]), $"use: test.correlation, x: x, y: y, method: {method}").Cells("n", "r", "p"));

    [Fact]
    public void The_false_discovery_rate_spans_the_groups_that_have_a_p()
    {
        var run = Run(Long(("a", A), ("b", B), ("c", C), ("d", [1])), "use: test.t, column: sleep, by: [drug], adjust: fdr");

        Near.Equal([0.2175977800684489, 0.005076132649772411 * 3, 0.017143268760515248 * 3 / 2, double.NaN], run.Cells("p_adjusted"));
        Near.Equal([0.04, 0.04, 0.04, 0.04], PValue.Fdr([0.04, 0.02, 0.035, 0.03]));
    }
}
