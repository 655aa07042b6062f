using static FixPipe.Tests.Statistics.Measured;

namespace FixPipe.Tests.Statistics;

public class FitAndJoinTests
{
    private static readonly double[] Steps = [1, 2, 3, 4, 5, 6, 7, 8];

    [Fact]
    public void The_line_agrees_with_SciPy()
    {
        var run = Run(Wide(A, B), "use: fit.line, x: x, y: y");

        Near.Equal(
            [0.8899496615170975, 1.6625377538621766, 0.23994390895314038, 0.44522366572847816, 0.005964995796918475],
            run.Cells("slope", "intercept", "slope_error", "intercept_error", "p"));
        Assert.Equal("deg/s", run["result"].Main.Table["slope"].Field.Unit);
    }

    [Fact]
    public void A_key_with_numbers_can_be_x() =>
        Near.Equal([2, -1], Run(Long(("a", [1, 3, 5]), ("b", [3, 2, 1])), "use: fit.line, x: subject, y: sleep").Cells("slope"));

    [Theory]
    [InlineData("false", 11.851432313075264, 3.3637097943074754, 0.21970259719277493, 0)]
    [InlineData("true", 12.055897622214047, 2.432343853922185, 0.29341715240553967, 1.0720086420865516)]
    public void The_decay_agrees_with_SciPy(string baseline, double amplitude, double tau, double error, double level) => Near.Equal(
        [amplitude, tau, error, level],
        Run(Wide(Steps, [9.1, 6.2, 4.9, 3.1, 2.8, 1.9, 2.0, 1.4]), $"use: fit.decay, x: x, y: y, baseline: {baseline}")
            .Cells("amplitude", "tau", "tau_error", "baseline"),
        1e-6);

    [Fact]
    public void Growth_is_not_reported_as_a_decay()
    {
        var run = Run(Wide(Steps, Steps), "use: fit.decay, x: x, y: y");

        Near.Equal([double.NaN], run.Cells("tau"));
        Assert.Contains("no decay", Assert.Single(run.Notes).Message);
    }

    [Fact]
    public void A_join_matches_shared_keys_and_tells_what_it_dropped()
    {
        using var lab = new Lab();
        lab.Given("long", Long(("a", [1, 2, 3]), ("b", [4, 5])))
            .Given("short", new Table(Field.ForKey("subject").Of("2", "1"), new Field("sleep", "Sleep").Of(20, 10)));
        var run = lab.Steps("result: {use: table.join, from: long, with: short}");

        Assert.Equal([1, 2, 4, 5, 10, 20, 10, 20], run.Cells("sleep", "sleep_2"));
        Assert.Contains("subject=3", Assert.Single(run.Notes).Message);
    }

    [Fact]
    public void Curves_are_joined_on_their_axis_or_not_at_all()
    {
        using var lab = new Lab();
        lab.Given("one", Wide([0.3, 1], [1, 2])).Given("two", Wide([1, 0.1 + 0.2], [20, 10]));

        Assert.Equal([10, 20], lab.Steps("result: {use: table.join, from: one, with: two, on: [x]}").Cells("y_2"));
        Assert.Contains("on: [lag]", Assert.Single(lab.Steps("result: {use: table.join, from: one, with: two}").Notes).Message);
    }
}
