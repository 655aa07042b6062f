namespace FixPipe.Tests.Drift;

public sealed class RecordingModelTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("rate: 250 Hz")]
    [InlineData("rate: 500 Hz")]
    [InlineData("rate: 1000 Hz")]
    [InlineData("amplitude: 4 deg, base_rate: 5 Hz, rebound: 1")]
    public void The_detector_finds_the_true_saccades_and_little_else(string settings)
    {
        var run = lab.Steps($$"""
            gaze: {use: model.recording, trials: 1, duration: 2 min, blinks: 0.2 Hz, {{settings}}}
            found: {use: detect.engbert_kliegl, from: gaze}
            """);
        double[] truth = run["gaze"]["microsaccades"].Table.Numbers("onset"), found = run["found"].Main.Table.Numbers("onset");
        var hits = truth.Count(onset => found.Any(other => Math.Abs(other - onset) < 0.015));
        Assert.InRange(hits, 0.95 * Math.Max(truth.Length, found.Length), found.Length);
        Assert.InRange(truth.Length, 100, 600);
    }

    [Fact]
    public void Drift_is_persistent_then_confined_and_diffuses_as_stated()
    {
        var run = lab.Steps("""
            gaze: {use: model.recording, binocular: false, trials: 10, duration: 1 min, base_rate: 0 Hz, noise: 0 deg, variability: 0 %}
            msd: {use: estimate.msd, from: gaze, max_lag: 8 s}
            fit: {use: estimate.scaling, from: msd, ranges: {short: [2 ms, 12 ms], long: [4 s, 8 s]}}
            """);
        var alpha = run["fit"].Main.Table.Numbers("alpha");
        Assert.InRange(alpha[^2], 1.6, 1.9);
        Assert.InRange(alpha[^1], -0.1, 0.4);
        Assert.Equal(0.03 * 0.5, run["msd"].Main.Table.Numbers("msd")[249], 0.002);
    }

    [Fact]
    public void The_true_blinks_are_the_gaps()
    {
        var run = lab.Steps("""
            gaze: {use: model.recording, trials: 2, blinks: 0.3 Hz}
            found: {use: detect.blinks, from: gaze, min_duration: 0 ms, max_duration: 5 s}
            """);
        Assert.NotEmpty(run["found"].Main.Table.Numbers("onset"));
        Assert.Equal(run["gaze"]["blinks"].Table.Numbers("offset"), run["found"].Main.Table.Numbers("offset"));
    }

    [Fact]
    public void More_trials_leave_the_earlier_ones_as_they_were()
    {
        double[] Trial(string sizes, int index) =>
            lab.Steps($"gaze: {{use: model.recording, duration: 1 s, {sizes}}}")["gaze"].Main.Items[index].Load<Gaze>().Traces[0].X;
        Assert.Equal(Trial("subjects: 2, trials: 1", 1), Trial("subjects: 3, trials: 2", 2));
        Assert.NotEqual(Trial("trials: 2", 0), Trial("trials: 2", 1));
    }

    [Fact]
    public void A_year_of_samples_is_refused() => Assert.Contains("million samples", lab.Problems("gaze: {use: model.recording, duration: 8760 h}"));
}
