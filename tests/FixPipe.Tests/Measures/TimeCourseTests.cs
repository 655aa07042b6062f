using static FixPipe.Tests.Support.Synthetic;

namespace FixPipe.Tests.Measures;

public sealed class TimeCourseTests : IDisposable
{
    private const double NaN = double.NaN;
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Each_trial_loses_its_own_baseline_and_counts_as_far_as_it_goes()
    {
        var run = Course("baseline: [-200 ms, 0 s]",
            Trial(1, -0.2, 10, 9, 11, 14, 16, 18), Trial(2, -0.2, 10, 20, NaN, 26, NaN), Trial(3, -0.2, 10, NaN, NaN, 99, 99, 99));

        var table = run["course"].Main.Table;
        Assert.Equal([-0.2, -0.1, 0, 0.1, 0.2], table.Numbers("time"));
        Near.Equal([-0.5, 1, 5, 6, 8], table.Numbers("mean"));
        Near.Equal([Math.Sqrt(0.5), NaN, Math.Sqrt(2), NaN, NaN], table.Numbers("sd"));
        Assert.Equal([2, 1, 2, 1, 1], table.Numbers("n"));
        run.Noted(NoteKind.Exclusion, "trial=3", "baseline");
        Assert.DoesNotContain(run.Notes, note => note.Kind == NoteKind.Warning);
    }

    [Fact]
    public void A_relative_baseline_divides() => Near.Equal([1, 1.75],
        Course("baseline: [-100 ms, 0 s], relative: true", Trial(1, -0.1, 10, 2, 3), Trial(2, -0.1, 10, 50, 100))["course"].Main.Table.Numbers("mean"));

    [Fact]
    public void Clocks_that_run_a_little_apart_meet_point_by_point()
    {
        Item Ramp(int trial, double rate) => Trial(trial, -1000 / rate, rate, Samples(2000, i => i));

        var table = Course("", Ramp(1, 500.9), Ramp(2, 499.2))["course"].Main.Table;

        Assert.Equal(Samples(2000, i => (i - 1000) / 500.0), table.Numbers("time"));
        Assert.Equal(Samples(2000, i => i), table.Numbers("mean"));
        Assert.All(table.Numbers("n"), n => Assert.Equal(2, n));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(86_400.3)]
    public void Bins_pool_different_rates_on_any_clock(double start)
    {
        var table = Course("bin: 200 ms", Trial(1, start, 10, 1, 3, 5, NaN), Trial(2, start, 20, 4, 4, 4, 4, 6, 6, 8, 8))["course"].Main.Table;

        Near.Equal([start, start + 0.2], table.Numbers("time"), 1e-9);
        Near.Equal([start + 0.1, start + 0.3], table.Numbers("centre"), 1e-9);
        Assert.Equal([3, 6], table.Numbers("mean"));
    }

    [Fact]
    public void Different_rates_need_bins() => Course("", Trial(1, 0, 10, 1, 2), Trial(2, 0, 20, 1, 2)).Noted(NoteKind.Failure, "filter.resample");

    [Theory]
    [InlineData("")]
    [InlineData("baseline: [0 s, 100 ms]")]
    public void Trials_on_a_session_clock_give_a_warning(string options) =>
        Course(options, Trial(1, 0, 10, 1, 2), Trial(2, 5e6, 10, 1, 2)).Noted(NoteKind.Warning, "segment.around");

    [Fact]
    public void A_baseline_outside_the_epoch_gives_a_warning() =>
        Course("baseline: [-500 ms, 0 s]", Trial(1, -0.1, 10, 1, 2)).Noted(NoteKind.Warning, "reaches past the data");

    [Fact]
    public void Vergence_takes_the_trials_that_have_both_eyes()
    {
        var both = new Gaze(0, 10, new Trace(Eye.Left, [1, 2, NaN]), new Trace(Eye.Right, [0.5, 3, 1]));

        var run = lab.Given("gaze", both.Keyed("trial=1"), both.Only(Eye.Left).Keyed("trial=2"))
            .Steps("course: {use: estimate.time_course, from: gaze, of: vergence}");

        Assert.Equal([0.5, -1, NaN], run["course"].Main.Table.Numbers("mean"));
        Assert.Null(run["course"].Main.Table.Find("eye"));
        run.Noted(NoteKind.Exclusion, "trial=2", "both eyes");
    }

    [Theory]
    [InlineData("of: pupil, relative: true", "Give one")]
    [InlineData("of: x, relative: true, baseline: [0 s, 1 s]", "zero or negative")]
    public void A_baseline_that_cannot_divide_is_a_mistake(string options, string words) =>
        Assert.Contains(words, lab.Given("gaze", Horizontal(10, 0)).Problems($"course: {{use: estimate.time_course, from: gaze, {options}}}"));

    private static Item Trial(int number, double start, double rate, params double[] pupil) =>
        new Gaze(start, rate, new Trace(Eye.Mono, new double[pupil.Length]) { Pupil = pupil }).Keyed($"trial={number}");

    private RunRecord Course(string options, params Item[] trials) =>
        lab.Given("gaze", trials).Steps($"course: {{use: estimate.time_course, from: gaze, of: pupil, {options}}}");
}
