using FixPipe.Steps.EventTiming;

namespace FixPipe.Tests.EventTiming;

public sealed class EventRateTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void The_rate_pools_counts_and_observed_time()
    {
        lab.Given("events", new Events([0, 1, 2.5], [new(0, 1), new(3, 4)]).Keyed("trial=1"), new Events([5, 6], [new(0, 6)]).Keyed("trial=2"));
        var run = lab.Steps("rate: {use: estimate.rate, from: events}");
        Assert.Equal([4, 8, 0.5], run["rate"].Main.Table.Columns.Select(column => column.Numbers[0]));
        run.Noted(NoteKind.Exclusion, "1 event outside");
    }

    [Fact]
    public void Each_bin_is_divided_by_its_own_observed_time_and_edges_go_to_the_later_bin()
    {
        lab.Given("events", new Events([-0.3, 0, 0.1], [new(-0.3, 0.1)]).Keyed("trial=1"), new Events([-0.1], [new(-0.1, 0.05)]).Keyed("trial=2"));
        var table = lab.Steps("rate: {use: estimate.rate, from: events, bin: 100 ms}")["rate"].Main.Table;
        Assert.Equal([-0.3, -0.2, -0.1, 0], table.Numbers("time"));
        Near.Equal([10, 0, 5, 2 / 0.15], table.Numbers("rate"));
    }

    [Fact]
    public void A_billion_bins_are_refused()
    {
        lab.Given("events", new Events([1], [new(0, 1000)]));
        lab.Steps("rate: {use: estimate.rate, from: events, bin: 1 us}").Noted(NoteKind.Failure, "bin is");
    }

    [Fact]
    public void First_order_intervals_survive_as_the_hazard_says()
    {
        var onsets = new FirstOrderTiming(2, 0.1, 0, 3, 0.3).Onsets(20_000, new RandomStream("survival"));
        double[] intervals = [.. onsets.Zip(onsets.Skip(1), (a, b) => b - a)];
        Near.Equal([1, Math.Exp(-0.6), Math.Exp(-1.2), Math.Exp(-2.2)],
            new[] { 0.0999, 0.2, 0.3, 0.8 }.Select(t => intervals.Average(i => i > t ? 1 : 0)), 0.008);
    }
}
