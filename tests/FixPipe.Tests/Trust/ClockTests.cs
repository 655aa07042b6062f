namespace FixPipe.Tests.Trust;

public sealed class ClockTests : IDisposable
{
    private const string Study = """
        gaze: {use: model.recording, trials: 1, duration: 10 s, blinks: 0 Hz}
        saccades: {use: detect.engbert_kliegl, from: gaze}
        cues: {use: model.oscillatory, duration: 10 s}
        spliced: {use: segment.splice, from: gaze, events: saccades}
        epochs: {use: segment.around, from: gaze, events: cues, window: [-100 ms, 200 ms]}

        """;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("x: {use: segment.splice, from: spliced, events: saccades}", "spliced was spliced at saccades")]
    [InlineData("x: {use: segment.around, from: spliced, events: cues, window: [0 s, 1 s]}", "cues keeps the recording's times")]
    [InlineData("x: {use: select, from: epochs, without: saccades}", "epochs was cut around the onsets of cues")]
    [InlineData("a: {use: segment.stitch, from: saccades, events: cues}\nx: {use: segment.between, from: gaze, events: a}", "a was stitched")]
    [InlineData("a: {use: stack, from: [gaze, spliced]}\nx: {use: segment.between, from: a, events: saccades}", "a was spliced at")]
    [InlineData("a: {use: segment.around, from: saccades, events: saccades, window: [0 s, 1 s]}\nx: {use: segment.splice, from: epochs, events: a}",
        "a was cut around the onsets of saccades")]
    public void Times_on_two_clocks_are_a_mistake_before_any_work(string steps, string words)
    {
        var problem = lab.Problems(Study + steps);
        Assert.Contains("different clocks", problem);
        Assert.Contains(words, problem);
    }

    [Theory]
    [InlineData("a: {use: detect.engbert_kliegl, from: spliced, threshold: 3}\nx: {use: segment.splice, from: spliced, events: a}")]
    [InlineData("a: {use: segment.around, from: saccades, events: cues, window: [-200 ms, 200 ms]}\nx: {use: segment.splice, from: epochs, events: a}")]
    [InlineData("a: {use: stack, from: [gaze, spliced]}\nb: {use: select, from: a, where: {source: gaze}}\n"
        + "x: {use: segment.between, from: b, events: saccades}")]
    public void Times_on_one_clock_go_together(string steps) => Assert.True(lab.Steps(Study + steps).Succeeded);

    [Fact]
    public void Windows_of_one_number_around_different_events_are_refused() => lab.Steps(Study + """
        late: {use: select, from: cues, where: {onset: {min: 5 s}}}
        locked: {use: segment.around, from: saccades, events: late, window: [-100 ms, 200 ms]}
        x: {use: segment.splice, from: epochs, events: locked}
        """).Noted(NoteKind.Failure, "different clocks", "same events");

    [Theory]
    [InlineData(249.999, 250)]
    [InlineData(59.94, 60)]
    [InlineData(1004.9, 1000)]
    [InlineData(1024.01, 1024)]
    [InlineData(1251, 1250)]
    [InlineData(119.9, 120)]
    [InlineData(333.333, 333.3)]
    [InlineData(0.5, 0.5)]
    public void A_rate_is_known_by_its_round_value(double rate, double nominal) => Assert.Equal(nominal, SamplingRate.Nominal(rate));

    [Fact]
    public void Rates_that_differ_by_clock_error_give_the_same_events_and_lags()
    {
        var gaze = Eyes.Record(10, Eyes.Onsets(10, new("clock")), new("walk"));
        lab.Given("gaze", new[] { 249.999, 250.001, 251 }.Select(rate => new Gaze(0, rate, gaze.Traces).Keyed($"subject={rate}")));

        var run = lab.Steps("""
            saccades: {use: detect.engbert_kliegl, from: gaze, threshold: 3, min_duration: 6 ms}
            msd: {use: estimate.msd, from: gaze, max_lag: 1 s}
            grand: {use: table.summarize, from: msd, column: msd, along: lag}
            pooled: {use: estimate.msd, from: gaze, by: [], max_lag: 1 s}
            """);

        Assert.Single(run["saccades"].Main.Items.Select(item => item.Load<Events>().Count).Distinct());
        Assert.All([.. run["grand"].Main.Table.Numbers("n"), .. run["pooled"].Main.Table.Numbers("n")], n => Assert.Equal(3, n));
        Assert.Empty(run.Notes);
    }

    [Fact]
    public void Bins_start_with_the_window_however_late_a_recording_does()
    {
        lab.Given("saccades", new[] { 0.806, 0.828 }.Select(start => new Events([1.14], [new(start, 2)]).Keyed($"subject={start}")));
        lab.Given("cue", new Events([1], [new(0, 2)]));

        var course = lab.Steps("""
            locked: {use: segment.around, from: saccades, events: cue, window: [-300 ms, 200 ms], partial: true}
            course: {use: estimate.rate, from: locked, bin: 100 ms}
            """)["course"].Main.Table;

        Assert.Equal([-0.2, -0.1, 0, 0.1, -0.2, -0.1, 0, 0.1], course.Numbers("time"));
        Assert.Equal([-0.15, -0.05, 0.05, 0.15], course.Numbers("centre")[..4]);
        Near.Equal([0, 0, 0, 10], course.Numbers("rate")[4..], 1e-9);
    }

    [Fact]
    public void The_methods_give_the_lags_that_each_tracker_allowed()
    {
        var gaze = Eyes.Record(2, [], new("walk"));
        lab.Given("gaze", new[] { 250, 1000 }.Select(rate => new Gaze(0, rate, gaze.Traces).Keyed($"subject={rate}")));

        var fit = lab.Steps("msd: {use: estimate.msd, from: gaze}\nfit: {use: estimate.scaling, from: msd, ranges: {short: [2 ms, 12 ms]}}")["fit"];

        Assert.Equal("The lags really used ran from 2 ms to 12 ms or from 4 ms to 12 ms (short).", fit.Step.MethodsFrom(fit));
        Assert.Equal([250, 1000], fit.Main.Table["alpha"].SampledAt.Distinct());
    }
}
