namespace FixPipe.Tests.Detection;

public sealed class NetworkDetectorTests : IDisposable
{
    private const string Detect = "found: {use: detect.network, from: gaze}";

    private readonly Lab lab = new();

    /// <summary>Noise with a saccade of 1 deg and 24 ms at every half second, to the right and back.</summary>
    public static double[] Steps(double rate, double seconds, string seed = "x", double amplitude = 1)
    {
        var random = new RandomStream(seed);
        return Synthetic.Samples((int)(rate * seconds), i =>
        {
            var (count, done) = ((int)(i / rate / 0.5), (1 - Math.Cos(Math.PI * Math.Min(1, i / rate % 0.5 / 0.024))) / 2);
            return (amplitude * (count == 0 ? 0 : count % 2 == 1 ? done : 1 - done)) + random.Normal(0, 0.01);
        });
    }

    public static Trace Eye2D(Eye eye, double rate, double seconds, string seed = "") =>
        new(eye, Steps(rate, seconds, $"{eye}x{seed}"), Steps(rate, seconds, $"{eye}y{seed}", amplitude: 0));

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData(250, false)]
    [InlineData(300, false)]
    [InlineData(500, true)]
    [InlineData(1000.4, false)]
    public void Saccades_are_found_and_measured_at_each_rate_and_across_blocks(double rate, bool horizontal)
    {
        var run = lab.Given("gaze", new Gaze(0, rate, horizontal ? new Trace(Eye.Mono, Steps(rate, 19.9)) : Eye2D(Eye.Mono, rate, 19.9))).Steps(Detect);

        var events = run["found"].Only<Events>();
        Near.Equal(Synthetic.Samples(39, i => 0.5 * (i + 1)), events.Onsets, 0.005);
        Near.Equal(Synthetic.Samples(39, i => i % 2 == 0 ? 1 : -1), events.Table.Numbers("dx"), 0.1);
        Assert.All(events.Table.Numbers("confidence"), confidence => Assert.InRange(confidence, 0.95, 1));
        Assert.Empty(run.Notes);
    }

    [Fact]
    public void An_overshoot_belongs_to_the_event_unless_it_is_excluded()
    {
        double[] x = [.. Steps(500, 0.9).Select((p, i) => i < 262 ? p : p - (0.15 * (1 - Math.Cos(Math.PI * Math.Min(1, (i - 262) / 7.0)))))];
        var run = lab.Given("gaze", new Gaze(0, 500, new Trace(Eye.Mono, x, Steps(500, 0.9, "y", 0))))
            .Steps(Detect + "\nmain: {use: detect.network, from: gaze, overshoot: exclude}");

        Near.Equal([0.537], run["found"].Only<Events>().Offsets, 0.004);
        Near.Equal([0.523], run["main"].Only<Events>().Offsets, 0.004);
    }

    [Fact]
    public void A_saccade_with_a_dropout_and_the_time_without_one_eye_are_not_observed()
    {
        var right = Eye2D(Eye.Right, 500, 3.9).Map(axis => axis.Missing(506, 507).Missing(1100, 1400));
        var run = lab.Given("gaze", new Gaze(0, 500, Eye2D(Eye.Left, 500, 3.9), right))
            .Steps(Detect + "\nalone: {use: detect.network, from: gaze, binocular: false}");

        var events = run["found"].Only<Events>();
        Near.Equal([0.5, 1.5, 2, 3, 3.5], events.Onsets, 0.005);
        Assert.All([1.002, 1.022, 2.2, 2.5, 2.8], time => Assert.DoesNotContain(events.Observed, stretch => stretch.Contains(time)));
        Assert.InRange(events.ObservedTime, 3.2, 3.276);
        Assert.Equal([7, 5], run["alone"].Main.Items.Select(item => item.Load<Events>().Count));
    }

    [Fact]
    public void Short_still_and_quiet_trials_give_no_event_and_no_warning()
    {
        int[] lengths = [1, 2, 3, 5, 17, 240];
        var run = lab.Given("gaze",
        [
            .. lengths.Select(n => Synthetic.Horizontal(1000, Steps(1000, 0.4)[..n]).Keyed($"trial={n}")),
            Synthetic.Horizontal(250, new double[300]).Keyed("trial=still"),
            new Gaze(0, 500, Eye2D(Eye.Mono, 500, 0.6)).Slice(225, 60).Keyed("trial=saccade"),
        ]).Steps(Detect);

        Assert.Equal(["saccade"], run["found"].Main.Table["trial"].Texts);
        Assert.Empty(run.Notes);
    }

    [Fact]
    public void A_recording_without_a_valid_sample_observes_nothing()
    {
        var run = lab.Given("gaze", Synthetic.Horizontal(500, new double[100].Missing(0, 100))).Steps(Detect);

        Assert.Equal(0, run["found"].Only<Events>().ObservedTime);
        run.Noted(NoteKind.Warning, "No sample is valid");
    }

    [Fact]
    public void Untested_rates_give_one_warning()
    {
        int[] rates = [120, 500, 2000];
        var run = lab.Given("gaze", rates.Select(rate => new Gaze(0, rate, Eye2D(Eye.Mono, rate, 0.9)).Keyed($"trial={rate}"))).Steps(Detect);

        Assert.Contains("tested at 250 to 1000 Hz, but recordings here have 120, 2000 Hz", Assert.Single(run.Notes).Message);
    }
}
