using static FixPipe.Tests.Support.Synthetic;

namespace FixPipe.Tests.Measures;

public sealed class FixationMeasureTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void A_circle_has_its_speed_and_the_inverse_of_its_radius_whatever_the_gaps()
    {
        double[] x = Samples(5000, i => 0.25 * Math.Cos(i / 500.0)), y = Samples(5000, i => 0.25 * Math.Sin(i / 500.0));

        var table = Measure("estimate.drift", Lossy(x), Lossy(y))["result"].Main.Table;

        Near.Equal([0.25], table.Numbers("speed"), 1e-5);
        Near.Equal([4], table.Numbers("curvature"), 1e-6);
        Assert.Equal([500], table["speed"].SampledAt);
        Assert.Equal([500], table["curvature"].SampledAt);
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(true, true)]
    [InlineData(false, false)]
    public void A_noisy_random_walk_gives_its_diffusion_constant(bool vertical, bool gaps)
    {
        double[] Walk(string name)
        {
            var (random, position) = (new RandomStream(name), 0.0);
            var walk = Samples(400_000, _ => (position += random.Normal(0, Math.Sqrt(2 * 0.01 / 500))) + random.Normal(0, 0.03));
            return gaps ? Lossy(walk) : walk;
        }

        Assert.InRange(Measure("estimate.drift", Walk("x"), vertical ? Walk("y") : null)["result"].Main.Table.Numbers("diffusion")[0], 0.0093, 0.0107);
    }

    [Fact]
    public void A_saccade_under_a_blink_does_not_pass_for_drift()
    {
        var gaze = Horizontal(500, Samples(2000, i => (i < 1000 ? 0 : 2) + (i % 2 * 0.01)).Missing(990, 1020));

        var run = lab.Given("gaze", gaze).Steps("""
            saccades: {use: detect.threshold, from: gaze, velocity: 30 deg/s}
            spliced: {use: segment.splice, from: gaze, events: saccades}
            drift: {use: estimate.drift, from: spliced}
            """);

        Near.Equal([0], run["drift"].Main.Table.Numbers("diffusion"), 1e-5);
    }

    [Theory]
    [InlineData(20, "diffusion is empty")]
    [InlineData(60, "part of range")]
    public void Drift_that_is_shorter_than_the_range_gives_a_warning(int samples, string words) =>
        Measure("estimate.drift", Samples(samples, i => i), null).Noted(NoteKind.Warning, words);

    // scipy.signal.welch(np.sin(0.3 * i**1.5), 500, "hamming", nperseg), for i = 0 … 39
    [Theory]
    [InlineData("16 ms", new[] { 8.22947579281e-05, 0.00116918562326, 0.00269174872843, 0.00328980712379, 0.00106112124009 })]
    [InlineData("14 ms", new[] { 0.000186439555125, 0.00146018592528, 0.00298352414667, 0.00283373893644 })]
    public void The_spectrum_of_gaze_is_SciPys(string window, double[] expected) => Near.Equal(expected,
        Measure($"estimate.spectrum, window: {window}, max_frequency: 1 kHz", Samples(40, i => Math.Sin(0.3 * Math.Pow(i, 1.5))), null)["result"]
            .Main.Table.Numbers("power"));

    [Fact]
    public void Gaps_leave_the_density_of_white_noise_as_it_is_and_unused_time_is_counted()
    {
        var random = new RandomStream("white");

        var run = Measure("estimate.spectrum, window: 200 ms, max_frequency: 200 Hz", Lossy(Samples(100_000, _ => random.Normal(3, 0.5))), null);

        Assert.InRange(run["result"].Main.Table.Numbers("power")[2..].Average() / (0.25 / 250), 0.97, 1.03);
        run.Noted(NoteKind.Exclusion, "no whole window");
    }

    [Fact]
    public void Gaze_without_a_whole_window_gives_an_empty_spectrum_and_a_warning()
    {
        var run = Measure("estimate.spectrum, window: 2 s", Lossy(new double[5000]), null);

        Assert.All(run["result"].Main.Table.Numbers("power"), power => Assert.True(double.IsNaN(power)));
        run.Noted(NoteKind.Warning, "shorten window");
    }

    // A kernel's own region is a circle of area −2π ln(1 − p) h². The outlier takes a hundredth of the mass, 5,000 bandwidths away.
    [Fact]
    public void A_far_outlier_leaves_the_area_of_a_single_kernel_exact()
    {
        var table = Measure("estimate.density, bandwidth: 0.01 deg", Samples(100, i => i == 0 ? 50 : 0.123), Samples(100, i => i == 0 ? 40 : -2))["result"]
            .Main.Table;

        Assert.InRange(table.Numbers("area")[0] / (-2 * Math.PI * Math.Log(1 - (0.68 / 0.99)) * 1e-4), 0.99, 1.01);
        Near.Equal([0.123, -2], [table.Numbers("x")[0], table.Numbers("y")[0]], 2e-4);
    }

    [Fact]
    public void Normal_positions_give_their_ellipse_widened_by_Scotts_kernel()
    {
        var random = new RandomStream("normal");
        double[] x = Lossy(Samples(50_000, _ => random.Normal(1, 0.4))), y = Lossy(Samples(50_000, _ => random.Normal(0, 0.1)));

        var area = Measure("estimate.density, coverage: 95 %", x, y)["result"].Main.Table.Numbers("area")[0];

        Assert.InRange(area / (-2 * Math.PI * Math.Log(0.05) * 0.04 * (1 + Math.Pow(x.Count(double.IsFinite), -1.0 / 3))), 0.98, 1.02);
    }

    [Fact]
    public void An_eye_that_never_moves_has_no_bandwidth_of_its_own() =>
        Measure("estimate.density", new double[9], new double[9]).Noted(NoteKind.Warning, "Give a bandwidth");

    [Fact]
    public Task The_measures_of_simulated_fixation_stay_as_they_are() =>
        Verify(Snapshot.Of(lab.RunFile(Repository.PathOf("tests/FixPipe.Tests/Versions/samples.yaml"))));

    // A blink every 2 s, and a dropout between them.
    private static double[] Lossy(double[] samples) => [.. samples.Select((x, i) => i % 1000 is (>= 300 and < 400) or 777 ? double.NaN : x)];

    private RunRecord Measure(string step, double[] x, double[] y) =>
        lab.Given("gaze", new Gaze(0, 500, new Trace(Eye.Mono, x, y))).Steps($"result: {{from: gaze, use: {step}}}");
}
