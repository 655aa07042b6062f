namespace FixPipe.Tests.Preprocessing;

public sealed class FilterTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("filter.five_point")]
    [InlineData("filter.savitzky_golay")]
    [InlineData("filter.butterworth, cutoff: 60 Hz")]
    public void Nothing_leaks_across_a_gap_and_short_runs_are_counted(string step)
    {
        var x = Synthetic.Samples(200, i => i < 100 ? 1 : 7).Missing(90, 100).Missing(103, 110);
        lab.Given("gaze", Synthetic.Horizontal(500, x));
        var run = lab.Steps($"smooth: {{use: {step}, from: gaze}}");
        Near.Equal(x.Missing(100, 103), run["smooth"].Only<Gaze>().Traces[0].X);
        run.Noted(NoteKind.Exclusion, "3 samples in 1 run");
    }

    [Theory]
    [InlineData("filter.savitzky_golay", "window")]
    [InlineData("filter.butterworth, cutoff: 30 Hz", "cutoff")]
    [InlineData("detect.threshold, velocity: 20 deg/s", "window")]
    [InlineData("segment.windows, length: 10 ms", "length")]
    [InlineData("estimate.dacf, span: 10 ms", "span")]
    [InlineData("estimate.msd, max_lag: 10 ms", "max_lag")]
    public void A_setting_too_fine_for_a_slow_tracker_is_named_with_the_rate(string step, string parameter)
    {
        lab.Given("gaze", Synthetic.Horizontal(60, Synthetic.Samples(600, i => i % 7)));
        lab.Steps($"result: {{use: {step}, from: gaze}}").Noted(NoteKind.Failure, parameter + " is", "60 Hz");
    }

    [Fact]
    public void Resampling_keeps_the_time_that_a_recording_covers()
    {
        lab.Given("gaze", Synthetic.Horizontal(250, Synthetic.Samples(750, i => i / 250.0)).StartingAt(10));
        var gaze = lab.Steps("fast: {use: filter.resample, from: gaze, rate: 1 kHz}")["fast"].Only<Gaze>();
        Assert.Equal(new Interval(10, 13), gaze.Span);
        Near.Equal(Synthetic.Samples(3000, i => i / 1000.0), gaze.Traces[0].X, 1e-6);
    }

    [Fact]
    public void Gaps_are_widened_in_their_own_eye()
    {
        var whole = new double[100];
        lab.Given("gaze", new Gaze(0, 100, new Trace(Eye.Left, whole.Missing(0, 1).Missing(50, 52)), new Trace(Eye.Right, whole)));
        var padded = lab.Steps("padded: {use: filter.pad_gaps, from: gaze, margin: 30 ms}")["padded"].Only<Gaze>();
        Assert.Equal(whole.Missing(0, 4).Missing(47, 55), padded.Traces[0].X);
        Assert.Equal(whole, padded.Traces[1].X);
    }

    [Fact]
    public void Rejection_gives_a_reason_for_each_recording_dropped()
    {
        var still = Synthetic.Samples(100, _ => 20);
        Gaze Jumping(double size) =>
            new(0, 100, new Trace(Eye.Mono, Synthetic.Samples(100, i => i == 50 ? 20 + (3 * size) : 20), Synthetic.Samples(100, i => i == 50 ? 4 * size : 0)));
        lab.Given(
            "gaze",
            Jumping(1).Keyed("trial=1"),
            Jumping(1.25).Keyed("trial=2"),
            Synthetic.Horizontal(100, still.Missing(0, 10)).Keyed("trial=3"),
            Synthetic.Horizontal(100, still.Missing(0, 11)).Keyed("trial=4"),
            Synthetic.Horizontal(100, still.Missing(0, 100)).Keyed("trial=5"));
        var run = lab.Steps("kept: {use: filter.reject, from: gaze, max_excursion: 5 deg, max_missing: 10 %}");
        Assert.Equal(["1", "3"], run["kept"].Main.Items.Select(item => item.Keys["trial"]));
        Assert.Equal(["2", "4", "5"], run["kept"]["rejected"].Table["trial"].Texts);
        run.Noted(NoteKind.Exclusion, "trial=2", "6.25 deg", "0.5 s");
    }

    [Fact]
    public void Added_noise_has_the_stated_MSD()
    {
        lab.Given("gaze", new Gaze(0, 1000, new Trace(Eye.Mono, new double[200_000].Missing(5, 9), new double[200_000].Missing(5, 9))));
        var run = lab.Steps("""
            noisy: {use: noise.add, from: gaze, white: 0.02 deg, diffusion: 0.4 deg2/s}
            msd: {use: estimate.msd, from: noisy, max_lag: 10 ms}
            """);
        var msd = run["msd"].Main.Table;
        Assert.All(Enumerable.Range(0, 20), row => Assert.Equal(1, msd.Numbers("msd")[row] / (0.0008 + (0.4 * msd.Numbers("lag")[row])), 0.03));
        var trace = run["noisy"].Only<Gaze>().Traces[0];
        Assert.Equal(4, trace.X.Count(double.IsNaN));
        Assert.NotEqual(trace.X, trace.Y);
    }

    [Theory]
    [InlineData("filter.reject", "max_excursion")]
    [InlineData("noise.add", "white")]
    [InlineData("select", "where")]
    [InlineData("segment.crop, window: [1 s, 1 s]", "end")]
    [InlineData("detect.blinks, min_duration: 1 s", "max_duration")]
    [InlineData("split, fraction: 50", "50 %")]
    public void A_step_that_can_do_nothing_is_refused_before_any_work(string step, string word)
    {
        lab.Given("gaze", Synthetic.Horizontal(100, 1, 2, 3));
        Assert.Contains(word, lab.Problems($"result: {{use: {step}, from: gaze}}"));
    }
}
