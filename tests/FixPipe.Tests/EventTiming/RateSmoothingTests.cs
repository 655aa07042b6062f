namespace FixPipe.Tests.EventTiming;

public sealed class RateSmoothingTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("box", 0.504, 1 / 0.02)]
    [InlineData("box", 0.51, 0.5 / 0.02)]
    [InlineData("box", 0.511, 0)]
    [InlineData("gaussian", 0.48, 12.0985)]
    [InlineData("causal", 0.5, 0)]
    [InlineData("causal", 0.52, 50 / Math.E)]
    public void One_event_gives_the_kernel(string kernel, double time, double expected)
    {
        var course = Course(new Events([0.5], [new(0, 1)]), kernel);
        Assert.Equal(expected, course.Numbers("rate")[Array.IndexOf(course.Numbers("time"), time)], 0.01);
    }

    [Theory]
    [InlineData("box")]
    [InlineData("gaussian")]
    [InlineData("causal")]
    public void A_steady_rate_does_not_sag_at_the_ends_or_beside_a_gap(string kernel)
    {
        double[] onsets = [.. Enumerable.Range(0, 1000).Where(i => i is < 400 or >= 450).Select(i => (i + 0.5) / 1000)];
        var rates = Course(new(onsets, Coverage.Of([new(0, 1)]).Without([new(0.4, 0.45)])), kernel).Numbers("rate");
        Near.Equal(Enumerable.Repeat(1000.0, 949), rates[1..], 1e-6);
    }

    [Fact]
    public void Smoothing_needs_bins() =>
        Assert.Contains("Give bin too", lab.Given("events", new Events([], [])).Problems("rate: {use: estimate.rate, from: events, smooth: 20 ms}"));

    private Table Course(Events events, string kernel) =>
        lab.Given("events", events).Steps($"rate: {{use: estimate.rate, from: events, bin: 1 ms, smooth: 20 ms, kernel: {kernel}}}")["rate"].Main.Table;
}
