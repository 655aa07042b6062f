using FixPipe.Steps.Statistics;
using static FixPipe.Tests.Statistics.Measured;

namespace FixPipe.Tests.Statistics;

public class StudyDesignTests
{
    private static readonly Table Drugs = Long(("a", A), ("b", B));

    // Student's data: the paired t is 4.0621, and the two samples' d by their pooled SD is 1.8608 √(2 / 10).
    [Fact]
    public void Cohens_d_is_of_the_differences_when_paired_and_pooled_otherwise()
    {
        Near.Equal([-4.062127683382037 / Math.Sqrt(10)], Run(Drugs, "use: test.t, column: sleep, between: drug, paired: true").Cells("d"));
        Near.Equal([-1.8608134674868526 * Math.Sqrt(0.2)], Run(Drugs, "use: test.t, column: sleep, between: drug").Cells("d"));
    }

    [Fact]
    public void Two_conditions_give_the_paired_t_in_an_anova_and_in_a_mixed_model()
    {
        const double T = 4.062127683382037;
        Near.Equal([T * T, 9], Run(Drugs, "use: test.anova, column: sleep, within: drug").Cells("f", "df_within"), 1e-10);
        var mixed = Run(Drugs, "use: fit.mixed, formula: \"sleep ~ drug + (1 | subject)\"");
        Near.Equal([T, 9], [mixed.Cells("t")[1], mixed.Cells("df")[1]], 1e-4);
    }

    [Theory]
    [InlineData("use: test.anova, column: sleep, within: drug", "more than one complete subject")]
    [InlineData("use: fit.mixed, formula: \"sleep ~ 1 + (1 | subject)\"", "subject has only one value")]
    public void One_subject_gives_an_empty_result_and_says_why(string step, string warning)
    {
        var run = Run(Long(("a", [1]), ("b", [2])), step);
        Assert.Equal([double.NaN], run.Cells("p"));
        Assert.Contains(warning, Assert.Single(run.Notes).Message);
    }

    [Fact]
    public void A_random_slope_without_replicates_is_not_fitted() =>
        Assert.Contains("20 random effects for 20 rows",
            Assert.Single(Run(Drugs, "use: fit.mixed, formula: \"sleep ~ drug + (drug | subject)\"").Notes).Message);

    // The first step from 0.7 lands on 0, where the gradient vanishes.
    [Fact]
    public void The_search_does_not_stay_on_a_ridge_at_zero()
    {
        var minimum = new Minimum(at => 100 * Math.Pow((at[0] * at[0]) - 0.01, 2), [0.7]);
        Assert.True(minimum.Converged);
        Assert.Equal(0.1, Math.Abs(minimum.At[0]), 1e-5);
    }

    [Fact]
    public void A_search_that_is_cut_short_has_not_converged()
    {
        var ones = new Basis([new("1", [.. Enumerable.Repeat(1.0, 20)])]);
        RandomEffects[] random = [new("subject", ones, [.. Enumerable.Range(0, 20).Select(row => row % 10)])];
        Assert.False(new MixedModel([.. A, .. B], ones, random, CancellationToken.None, mostIterations: 0).Converged);
        Assert.True(new MixedModel([.. A, .. B], ones, random, CancellationToken.None).Converged);
    }

    [Theory]
    [InlineData("use: fit.mixed, formula: \"mean ~ (1 | subject\"", "ends where ) should follow")]
    [InlineData("use: fit.mixed, formula: mean ~ poly(sd)", "but not poly")]
    [InlineData("use: fit.mixed, formula: mean ~ sd^2", "with compute")]
    [InlineData("use: fit.mixed, formula: meen ~ sd", "meen")]
    [InlineData("use: test.anova, column: mean", "Name one to 8 keys")]
    [InlineData("use: test.anova, column: mean, between: subject, within: subject", "named twice")]
    [InlineData("use: test.t, column: mean, adjust: cluster", "Only test.permutation")]
    [InlineData("use: test.permutation, column: mean, adjust: cluster", "along: time")]
    public void Mistakes_are_found_before_any_work(string step, string message)
    {
        using var lab = new Lab();
        Assert.Contains(message, lab.Problems($$"""
            gaze: {use: model.recording}
            means: {use: table.summarize, from: gaze.microsaccades, column: amplitude, by: [subject]}
            result: {from: means, {{step}}}
            """));
    }

    [Fact]
    public void Differences_that_are_equal_but_for_rounding_are_tied()
    {
        static double[] Result(double scale) => Run(
            Long(("a", [3 / scale, 4 / scale, 7 / scale, 1 / scale]), ("b", [1 / scale, 2 / scale, 3 / scale, 3 / scale])),
            "use: test.rank, column: sleep, between: drug, paired: true").Cells("statistic", "p");
        Assert.Equal(Result(1), Result(10));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Clusters_in_noise_with_lost_points_reject_about_one_in_twenty(bool independent)
    {
        var random = new RandomStream("null curves");
        double[][] Curves(int count) => [.. Enumerable.Range(0, count)
            .Select(_ => Enumerable.Range(0, 15).Select(_ => random.Uniform() < 0.05 ? double.NaN : random.Normal()).ToArray())];
        var rejected = Enumerable.Range(0, 600).Count(_ => new ClusterPermutation(Curves(12), independent ? Curves(7) : null, 15, 0.05, Tail.Both)
            .Run(99, random, CancellationToken.None).Any(cluster => cluster.P <= 0.05));
        Assert.InRange(rejected, 15, 47);
    }

    [Fact]
    public void Few_equal_directions_have_a_small_p_above_zero() => Assert.InRange(CircularTest.Rayleigh(8, 0.99), 1e-6, 1e-4);
}
