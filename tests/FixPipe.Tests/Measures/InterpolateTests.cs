using static FixPipe.Tests.Support.Synthetic;

namespace FixPipe.Tests.Measures;

public sealed class InterpolateTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void A_blink_and_its_margins_become_a_line_while_long_gaps_and_ends_stay()
    {
        var line = Samples(400, i => 1000 + (2 * i));
        var pupil = line.Missing(0, 5).Missing(50, 60).Missing(64, 70).Missing(200, 297);
        (pupil[48], pupil[71]) = (300, 300);

        var run = lab.Given("gaze", new Gaze(0, 100, new Trace(Eye.Mono, new double[400]) { Pupil = pupil }))
            .Steps("filled: {use: filter.interpolate, from: gaze, of: pupil, margin: 20 ms}");

        Assert.Equal(line.Missing(0, 7).Missing(198, 299), run["filled"].Only<Gaze>().Traces[0].Pupil);
        run.Noted(NoteKind.Exclusion, "2 gaps unfilled");
    }

    [Fact]
    public void Filled_position_is_averaged_and_tabulated_but_never_observed()
    {
        var x = Samples(200, i => 0.01 * i);

        var run = lab.Given("gaze", Horizontal(100, x.Missing(100, 120))).Steps("""
            filled: {use: filter.interpolate, from: gaze, of: position, margin: 50 ms}
            quality: {use: estimate.quality, from: filled}
            course: {use: estimate.time_course, from: filled, of: x}
            samples: {use: table.samples, from: filled}
            """);

        var samples = run["samples"].Main.Table;
        Assert.Equal([30], run["quality"].Main.Table.Numbers("missing"));
        Near.Equal(x, run["course"].Main.Table.Numbers("mean"));
        Assert.Equal(Samples(200, i => i is >= 95 and < 125 ? 1 : 0), samples.Numbers("filled"));
        Assert.Equal(30 + 8, samples.Numbers("speed").Count(double.IsNaN));
    }

    [Fact]
    public void Pupil_size_that_was_not_read_is_a_failure_with_its_cure() =>
        lab.Given("gaze", Horizontal(100, 0, 0, 0)).Steps("filled: {use: filter.interpolate, from: gaze}").Noted(NoteKind.Failure, "pupil: true");

    [Fact]
    public void The_table_of_samples_has_a_row_for_each_eye_at_every_interval()
    {
        var gaze = new Gaze(2, 100,
            new Trace(Eye.Left, Samples(25, i => 0.03 * i), Samples(25, i => 0.04 * i)) { Pupil = Samples(25, i => 500 + i) },
            new Trace(Eye.Right, Samples(25, _ => -1), new double[25]) { Pupil = Samples(25, _ => 400) });

        var table = lab.Given("gaze", gaze).Steps("samples: {use: table.samples, from: gaze, every: 100 ms}")["samples"].Main.Table;

        Assert.Equal(["left", "left", "left", "right", "right", "right"], table["eye"].Texts);
        Near.Equal([2, 2.1, 2.2, 2, 2.1, 2.2], table.Numbers("time"));
        Near.Equal([double.NaN, 5, 5, double.NaN, 0, 0], table.Numbers("speed"));
        Near.Equal([1, 1.3, 1.6, 1, 1.3, 1.6], table.Numbers("vergence"));
        Assert.Equal([500, 510, 520, 400, 400, 400], table.Numbers("pupil"));
        Assert.Equal(100, table["speed"].SampledAt[0]);
    }
}
