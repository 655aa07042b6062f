namespace FixPipe.Tests.Drift;

public sealed class EstimatorTests : IDisposable
{
    private const string Msd = "msd: {use: estimate.msd, from: gaze}\n";

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Items_count_equally_at_every_lag_that_they_reach()
    {
        lab.Given("gaze", Synthetic.Horizontal(10, 0, 1, 2, 3).Keyed("trial=1"), Synthetic.Horizontal(10, 0, 3).Keyed("trial=2"),
            Synthetic.Horizontal(10, 5).Keyed("trial=3"));
        var run = lab.Steps(Msd);
        var table = run["msd"].Main.Table;
        Assert.Equal(["eye", "axis", "lag", "msd", "sd", "n"], table.Columns.Select(column => column.Name));
        Assert.Equal([0.1, 0.2, 0.3], table.Numbers("lag"));
        Near.Equal([5, 4, 9], table.Numbers("msd"));
        Near.Equal([Math.Sqrt(32), double.NaN, double.NaN], table.Numbers("sd"));
        Assert.Equal([2, 1, 1], table.Numbers("n"));
        run.Noted(NoteKind.Exclusion, "trial=3");
    }

    [Fact]
    public void Different_rates_are_not_pooled()
    {
        lab.Given("gaze", Synthetic.Horizontal(500, 0, 1, 2).Keyed("trial=1"), Synthetic.Horizontal(1000, 0, 1, 2).Keyed("trial=2"));
        lab.Steps(Msd).Noted(NoteKind.Failure, "500 Hz", "1000 Hz", "filter.resample");
    }

    [Theory]
    [InlineData(500)]
    [InlineData(499.999)]
    public void Steady_motion_has_the_exponent_two_over_closed_ranges(double rate)
    {
        lab.Given("gaze", Pursuit(rate, 1));
        var run = lab.Steps(Msd + "fit: {use: estimate.scaling, from: msd}");
        var fit = run["fit"].Main.Table;
        Assert.Empty(run.Notes);
        Assert.Equal(["x", "x", "y", "y", "xy", "xy"], fit["axis"].Texts);
        Near.Equal(Enumerable.Repeat(2.0, 6), fit.Numbers("alpha"), 1e-7);
        Near.Equal(Enumerable.Repeat(1.0, 12), [.. fit.Numbers("hurst"), .. fit.Numbers("r2")], 1e-7);
        Near.Equal([0.012, 1.2], fit.Numbers("last_lag")[..2], 1e-5);
        Assert.Equal(Math.Log10(25), fit.Numbers("intercept")[^1] + (2 * Math.Log10(rate / 500)), 1e-7);
    }

    [Fact]
    public void Pooled_curves_are_averaged_before_the_fit()
    {
        lab.Given("gaze", Pursuit(500, 1).Keyed("subject=a"), Pursuit(500, 3).Keyed("subject=b"));
        Assert.Equal(Math.Log10(125), lab.Steps(Msd + "fit: {use: estimate.scaling, from: msd, by: []}")["fit"].Main.Table.Numbers("intercept")[^1], 1e-7);
    }

    [Fact]
    public void A_range_that_the_curve_does_not_cover_is_reported()
    {
        lab.Given("gaze", Pursuit(60, 1));
        var run = lab.Steps("msd: {use: estimate.msd, from: gaze, max_lag: 500 ms}\nfit: {use: estimate.scaling, from: msd}");
        Near.Equal([double.NaN, 2], run["fit"].Main.Table.Numbers("alpha")[..2], 1e-7);
        run.Noted(NoteKind.Warning, "short", "ranges", "60 Hz");
        run.Noted(NoteKind.Warning, "long", "only that part");
    }

    [Theory]
    [InlineData("", 9, 16, 25)]
    [InlineData(", variance: 2 deg2", 4, 4, 8)]
    [InlineData(", noise: sensor", 2.25, 4, 6.25)]
    public void Noise_is_subtracted_per_axis(string source, double x, double y, double xy)
    {
        lab.Given("gaze", new Gaze(0, 1, new Trace(Eye.Left, [0, 3, 6], [0, 4, 8])));
        lab.Given("coil", Pursuit(1, 0.5));
        var run = lab.Steps(Msd + $"sensor: {{use: estimate.msd, from: coil}}\nclean: {{use: noise.subtract, from: msd{source}}}");
        Near.Equal([9 - x, 36 - x, 16 - y, 64 - y, 25 - xy, 100 - xy], run["clean"].Main.Table.Numbers("msd"), 1e-6);
    }

    [Fact]
    public void The_DACF_of_a_sine_is_a_cosine_that_peaks_at_its_period()
    {
        lab.Given("gaze", Synthetic.Horizontal(500, Synthetic.Samples(50_000, i => Math.Sin(2 * Math.PI * i / 70)).Missing(1000, 1500)));
        var dacf = lab.Steps("dacf: {use: estimate.dacf, from: gaze}")["dacf"];
        Near.Equal(Synthetic.Samples(251, lag => Math.Cos(2 * Math.PI * lag / 70)), dacf.Main.Table.Numbers("dacf"), 2e-3);
        Assert.Equal([0.14], dacf["peak"].Table.Numbers("lag"));
    }

    [Fact]
    public void Quality_leaves_gaps_out_of_every_measure()
    {
        lab.Given("gaze", new Gaze(0, 250, new Trace(Eye.Right, [0, 6, double.NaN, 6, 0], [0, 0, double.NaN, 8, 8])));
        var table = lab.Steps("quality: {use: estimate.quality, from: gaze}")["quality"].Main.Table;
        Near.Equal([5, 1, 250, 3, 4, 6, -2 * Math.PI * Math.Log(0.32) * 16], table.Columns.Skip(1).Select(column => column.Numbers[0]));
    }

    [Fact]
    public void Boxes_are_counted_per_whole_window()
    {
        lab.Given("gaze", new Gaze(0, 4,
            new Trace(Eye.Mono, [0.1, 0.1, 0.11, 0.1, 5, 5, 5, 5, double.NaN, 0, 1, 2, 9], [0, 0, 0, 0.03, 1, 1, 1, 1, double.NaN, 0, 0, 0, 0])));
        var boxes = lab.Steps("slip: {use: estimate.box_count, from: gaze, window: 1 s}")["slip"];
        Assert.Equal([2], boxes.Main.Table.Numbers("boxes"));
        Assert.Equal([3, 1], boxes["course"].Table.Numbers("boxes"));
    }

    [Fact]
    public void The_main_sequence_recovers_a_power_law()
    {
        var table = new Table(Events.Onset.Of(1, 2, 3, 4), new Field("amplitude", "").Of(0, 0.25, 1, 4), new Field("peak_velocity", "").Of(9, 50, 100, 200));
        lab.Given("events", new Events(table, [new(0, 5)]));
        var run = lab.Steps("fit: {use: estimate.main_sequence, from: events}");
        Near.Equal([0.5, 2, 1, 3], run["fit"].Main.Table.Columns.Select(column => column.Numbers[0]));
        run.Noted(NoteKind.Exclusion, "1 event ");
    }

    private static Gaze Pursuit(double rate, double speed) =>
        new(0, rate, new Trace(Eye.Mono, Synthetic.Samples(2000, i => 3 * speed * i / rate), Synthetic.Samples(2000, i => 4 * speed * i / rate)));
}
