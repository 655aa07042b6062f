using static FixPipe.Tests.Statistics.Measured;

namespace FixPipe.Tests.Statistics;

/// <summary>What every test and fit on rows knows: the subject, copies, directions, sampling rates and clock error.</summary>
public class IndependenceTests
{
    private static readonly Field Y = new("y", "Y"), Lag = new("lag", "Lag", "s"), Direction = new("y", "Direction", "deg") { IsCircular = true };

    public static TheoryData<string> Linear =>
    [
        "use: test.t, column: y", "use: test.rank, column: y", "use: test.permutation, column: y, count: 50", "use: test.normality, column: y, count: 50",
        "use: test.anova, column: y, between: group", "use: test.correlation, x: x, y: y", "use: fit.line, x: x, y: y, by: []",
        "use: fit.mixed, formula: y ~ x",
    ];

    [Theory]
    [MemberData(nameof(Linear))]
    [InlineData("use: test.circular, column: y")]
    public void Runs_of_several_subjects_warn_and_one_row_each_or_one_subject_does_not(string step)
    {
        Assert.Contains("subject 1 gives 3 rows, which differ in run", Warning(Run(Runs(6, 3), step)));
        Assert.Empty(Run(Runs(12, 1), step).Notes);
        Assert.DoesNotContain(Run(Runs(1, 12), step).Notes, note => note.Message.Contains("independent", StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Linear))]
    public void Directions_are_refused_and_mixed_rates_and_copies_warn(string step)
    {
        var table = Runs(12, 1);
        Assert.Contains("is circular", Assert.Single(Run(table.With(table["y"].As(Direction)), step).Notes, n => n.Kind == NoteKind.Failure).Message);
        double[] Rates(double other) => [.. Enumerable.Range(0, 12).Select(row => row < 5 ? 250 : other)];
        Assert.Contains("at 250 and 500 Hz", Warning(Run(table.With(table["y"].At(Rates(500))), step)));
        Assert.Empty(Run(table.With(table["y"].At(Rates(251))), step).Notes);
        var nameless = new Table(table.Columns.Where(column => column.Name != "subject"));
        Assert.Contains("entered twice", Warning(Run(Table.Concat([(Keys.Of("file", 1), nameless), (Keys.Of("file", 2), nameless)]), step)));
    }

    [Theory]
    [InlineData("Participant_ID", true)]
    [InlineData("gaze.subject", true)]
    [InlineData("sub", true)]
    [InlineData("Observer", true)]
    [InlineData("subject_nr", true)]
    [InlineData("subtask", false)]
    [InlineData("patient", false)]
    public void The_subject_goes_by_several_names(string name, bool known) => Assert.Equal(known, Subjects.IsName(name));

    [Fact]
    public void A_subject_in_two_independent_samples_warns_and_the_methods_say_what_n_counts()
    {
        var table = Long(("a", A), ("b", B));
        Assert.Contains("paired: true", Warning(Run(table, "use: test.t, column: sleep, between: drug")));
        Assert.Contains("within", Warning(Run(table, "use: test.anova, column: sleep, between: drug")));

        var paired = Run(table, "use: test.t, column: sleep, between: drug, paired: true");
        var runs = Run(Runs(6, 3), "use: test.t, column: y, between: group");
        Assert.Empty(paired.Notes);
        Assert.Contains("(n) was the subject", paired["result"].Step.MethodsFrom(paired["result"]));
        Assert.Contains("(n) was one value for each subject and run", runs["result"].Step.MethodsFrom(runs["result"]));
    }

    [Fact]
    public void A_standard_error_over_runs_carries_a_caveat_and_gives_no_warning_yet()
    {
        var run = Run(Runs(6, 3), "use: table.summarize, column: y");
        Assert.Empty(run.Notes);
        Assert.Contains("by: [subject]", run["result"].Main.Table["sem"].Field.Caveat);
        Assert.Empty(Run(Runs(6, 3), "use: table.summarize, column: y, by: [subject]")["result"].Main.Table["sem"].Field.Caveat);
    }

    // SciPy: circmean and circstd of 145, 170, −175 and −160 deg.
    [Fact]
    public void Directions_are_summarised_on_the_circle()
    {
        var run = Run(new Table(Direction.Of(145, 170, -175, -160)), "use: table.summarize, column: y");
        Near.Equal([175.13907720801, 20.44206558253, 177.5], run.Cells("mean", "sd", "median"), 1e-9);
        Assert.Equal([true, false], new[] { "mean", "sd" }.Select(name => run["result"].Main.Table[name].Field.IsCircular));
        Assert.Contains("cancel", Warning(Run(new Table(Direction.Of(0, 180)), "use: table.summarize, column: y")));
    }

    [Fact]
    public void A_summary_passes_a_common_sampling_rate_on()
    {
        Assert.Equal([250], Run(new Table(Y.Of(1, 2).At([250, 250.1])), "use: table.summarize, column: y")["result"].Main.Table["mean"].SampledAt);
        Assert.Contains("filter.resample", Warning(Run(new Table(Y.Of(1, 2).At([250, 1000])), "use: table.summarize, column: y")));
    }

    // At 0.4 % the last lags are off by four samples, so the nearest lag would be the wrong one.
    [Theory]
    [InlineData(249.999, 1000)]
    [InlineData(251, 1000)]
    [InlineData(500.004, 1500)]
    [InlineData(253.7, 2000)]
    public void Curves_meet_point_by_point_if_only_clock_error_parts_them(double rate, int points)
    {
        double[] samples = [.. Enumerable.Range(1, 1000).Select(i => (double)i)];
        Table Curve(double hertz) => new(Lag.Of([.. samples.Select(i => i / hertz)]), Y.Of(samples));
        var run = Run(Table.Concat([(Keys.Of("subject", 1), Curve(250.001)), (Keys.Of("subject", 2), Curve(rate))]),
            "use: table.summarize, column: y, along: lag");

        Assert.Equal(points, run.Cells("n").Length);
        Assert.True(points > 1000 || run.Cells("sd").All(sd => sd == 0));
    }

    [Theory]
    [InlineData(4, "spearman", 2.0 / 24)]
    [InlineData(10, "spearman", 2.0 / 3628800)]
    [InlineData(10, "pearson", 0)]
    public void A_perfect_correlation_has_a_p_above_zero(int n, string method, double expected)
    {
        double[] x = [.. Enumerable.Range(0, n).Select(i => (double)i)];
        var p = Run(Wide(x, x), $"use: test.correlation, x: x, y: y, method: {method}").Cells("p")[0];
        Assert.True(p > 0);
        Assert.Equal(expected, p, 1e-15);
    }

    private static string Warning(RunRecord run) => Assert.Single(run.Notes, note => note.Kind == NoteKind.Warning).Message;

    private static Table Runs(int subjects, int runs)
    {
        var random = new RandomStream("runs");
        return Table.Concat(Enumerable.Range(0, subjects * runs).Select(row => (
            Keys.Of("subject", 1 + (row / runs)).With("group", row / runs % 2).With("run", row % runs),
            new Table(new Field("x", "X").Of(random.Normal()), Y.Of(random.Normal())))));
    }
}
