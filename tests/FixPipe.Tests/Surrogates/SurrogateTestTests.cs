using FixPipe.Steps.Surrogates;

namespace FixPipe.Tests.Surrogates;

public class SurrogateTestTests
{
    private const string Paced = "events: {use: model.first_order, rebound: 3, trials: 2, duration: 40 s}\n";

    [Fact]
    public void The_shuffle_test_rejects_about_five_per_cent_of_first_order_observers_and_most_oscillators()
    {
        using var lab = new Lab();
        var run = lab.Steps("""
            paced: {use: model.first_order, rebound: 3, trials: 600, duration: 60 s}
            driven: {use: model.oscillatory, index: 0.9, trials: 20, duration: 3 min}
            both: {use: stack, from: [paced, driven]}
            index: {use: estimate.modulation, from: both, by: [trial]}
            test: {use: test.surrogate, statistic: index, column: index, replace: both, with: shuffle_intervals, count: 39}
            """);
        var p = run["test"].Main.Table.Numbers("p");

        // 30 of 600 are expected, with a standard deviation of 5.3.
        Assert.InRange(p[..600].Count(value => value <= 0.05), 18, 42);
        Assert.Equal(20.5 / 40, p[..600].Average(), 0.03);
        Assert.InRange(p[600..].Count(value => value <= 0.05), 19, 20);
    }

    [Theory]
    [InlineData("greater")]
    [InlineData("less")]
    [InlineData("both")]
    public void The_result_follows_from_the_null_values(string tail)
    {
        using var lab = new Lab();
        var run = lab.Steps(Paced + "index: {use: estimate.modulation, from: events}\n" + Test("index", "index", $"with: dither, count: 99, tail: {tail}"));
        double[] values = run["test"]["null"].Table.Numbers("value");
        var observed = run["index"].Main.Table.Numbers("index")[0];
        double greater = (1 + values.Count(v => v >= observed)) / 100.0, less = (1 + values.Count(v => v <= observed)) / 100.0;

        Assert.Equal(99, values.Distinct().Count());
        Near.Equal(
            [observed, values.Average(), Descriptive.Sd(values), 99, tail switch { "greater" => greater, "less" => less, _ => 2 * Math.Min(greater, less) }],
            run["test"].Main.Table.Columns.Select(column => column.Numbers[0]));
    }

    [Fact]
    public void Neither_threads_nor_steps_on_the_way_change_the_surrogates()
    {
        double[] Null(int jobs, string steps)
        {
            using var lab = new Lab { Jobs = jobs };
            return lab.Steps(Paced + steps + Test("index", "index", "with: shuffle_intervals, count: 50"))["test"]["null"].Table.Numbers("value");
        }

        Assert.Equal(
            Null(1, "index: {use: estimate.modulation, from: events}\n"),
            Null(4, "same: {use: segment.crop, from: events, window: [0 s, 1 h]}\nindex: {use: estimate.modulation, from: same}\n"));
    }

    [Fact]
    public void A_statistic_that_the_surrogate_keeps_ties_despite_rounding()
    {
        using var lab = new Lab();
        var run = lab.Steps(Paced + "intervals: {use: estimate.intervals, from: events}\n"
            + Test("intervals.summary", "cv", "with: shuffle_intervals, count: 50"));

        Assert.True(run["test"]["null"].Table.Numbers("value").Distinct().Count() > 1);
        Assert.Equal([1], run["test"].Main.Table.Numbers("p"));
        Assert.Contains("can show nothing", Assert.Single(run.Notes).Message);
    }

    [Fact]
    public void A_curve_is_tested_point_by_point_with_one_adjustment_over_all_groups()
    {
        using var lab = new Lab();
        var run = lab.Steps("""
            events: {use: model.oscillatory, rate: 20 Hz, index: 1, frequency: 3 Hz, trials: 2, duration: 60 s}
            spectrum: {use: estimate.spectrum, from: events, window: 2 s, max_frequency: 4 Hz, by: [trial]}

            """ + Test("spectrum", "power", "with: poisson, count: 199, adjust: fdr"));
        var table = run["test"].Main.Table;

        Assert.Equal(run["spectrum"].Main.Table.Numbers("power"), table.Numbers("observed"));
        Assert.Equal([2.5, 3, 3.5, 2.5, 3, 3.5], table.Where(row => table.Numbers("p_adjusted")[row] < 0.02).Numbers("frequency"));
        Assert.Equal(0.005 * 18 / 6, table.Numbers("p_adjusted").Min(), 1e-12);
        Assert.Equal(2, run["test"].Step.Drawings[0].Draw(run["test"]).Panels.Count);
    }

    [Fact]
    public void Surrogates_without_a_value_are_left_out_and_counted()
    {
        using var lab = new Lab();
        var run = lab.Given("events", new Events([1, 2, 3, 7, 8], [new(0, 10)])).Steps("""
            early: {use: segment.crop, from: events, window: [0 s, 5 s]}
            intervals: {use: estimate.intervals, from: early}

            """ + Test("intervals.summary", "mean", "with: poisson, count: 100"));
        var valid = Descriptive.Present(run["test"]["null"].Table.Numbers("value"));

        Assert.InRange(valid.Length, 35, 65);
        Assert.Equal([(1.0 + valid.Count(value => value >= 1)) / (1 + valid.Length)], run["test"].Main.Table.Numbers("p"));
        Assert.StartsWith($"{100 - valid.Length} of 100 surrogates gave no mean", Assert.Single(run.Notes).Message);
    }

    [Fact]
    public void Rows_are_found_by_their_keys_and_axis_wherever_they_stand()
    {
        Field eye = Field.ForKey("eye"), peak = new("peak", "Peak"), lag = new("lag", "Lag"), value = new("msd", "MSD");
        var rows = new StatisticRows(new(eye.Of("left", "left", "right"), peak.Of(7, 7, 8), lag.Of(1, 2, 1), value.Of(0, 0, 0)), "msd", []);
        var found = new double[3];
        rows.Read(new(eye.Of("right", "left", "left"), peak.Of(5, 6, 6), lag.Of(1, 3, 2), value.Of(10, 20, 30)), found);

        Assert.Equal([double.NaN, 30, 10], found);
    }

    [Fact]
    public void The_null_output_is_bounded_while_the_test_uses_every_surrogate()
    {
        using var lab = new Lab();
        var run = lab.Steps(Paced + "intervals: {use: estimate.intervals, from: events, max_interval: 50 s}\n"
            + Test("intervals", "probability", "with: poisson, count: 25"));

        Assert.Equal((1_000_000, 25), (run["test"]["null"].Table.RowCount, run["test"].Main.Table.Numbers("n").Min()));
        Assert.Contains("first 20 of 25", Assert.Single(run.Notes).Message);
    }

    [Theory]
    [InlineData("column: index, with: aaft", "gaze is needed")]
    [InlineData("column: indx, with: poisson", "index")]
    [InlineData("column: index, with: poisson, dither: 1 s", "no effect on poisson")]
    public void Mistakes_are_found_before_any_work(string settings, string message)
    {
        using var lab = new Lab();
        var steps = Paced + $"result: {{use: estimate.modulation, from: events}}\ntest: {{use: test.surrogate, statistic: result, replace: events, "
            + $"{settings}}}";
        Assert.Contains(message, lab.Problems(steps));
    }

    private static string Test(string statistic, string column, string settings) =>
        $"test: {{use: test.surrogate, statistic: {statistic}, column: {column}, replace: events, {settings}}}";
}
