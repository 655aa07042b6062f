using static FixPipe.Tests.Formats.Exports;
using static FixPipe.Tests.Formats.Reading;

namespace FixPipe.Tests.Formats;

/// <summary>Inputs on which other tools have been reported to fail or, worse, to give wrong numbers.</summary>
public class FaultTests
{
    private const string Binocular = "gaze: {use: read.gaze, path: a.csv, columns: {time: 1, left.x: 2, left.y: 3, right.x: 4, right.y: 5}, " + MsDeg + "}\n";
    private const string Monocular = "gaze: {use: read.gaze, path: a.csv, " + Positional + "}\n";

    [Fact]
    public void At_2000_Hz_both_samples_of_each_millisecond_are_kept()
    {
        var read = Of("gaze", AscHead + Block(1000, "LEFT", 2000, Rows(8, i => $"{1000 + (i / 2)}\t{511.5 + (40 * i)}\t383.5\t900.0\t...")));

        Assert.Equal([0, 1, 2, 3, 4, 5, 6, 7], read.Gaze.Traces[0].X);
        Assert.Equal((1, 1.0005, ""), (read.Gaze.Start, read.Gaze.TimeOf(1), read.Remarks));
    }

    [Theory]
    [InlineData("")]
    [InlineData("\t...")]
    [InlineData("\t  127.0\t...")]
    [InlineData("\t... \t-5420.0\t 3467.0\t  765.0 ....F........")]
    public void Target_input_and_status_columns_may_come_and_go(string rest)
    {
        var gaze = Of("gaze", AscHead + Block(1000, "LEFT\tHTARGET", 500, OneEye(1000, 2) + OneEye(1004, 2, rest))).Gaze;

        Assert.Equal([1, 1, 1, 1], gaze.Traces[0].X);
        Assert.Equal([2, 2, 2, 2], gaze.Traces[0].Y);
    }

    [Theory]
    [InlineData("LEFT\tRIGHT", "\t...")]
    [InlineData("LEFT", "\t  500.0\t  300.0\t  900.0\t.....")]
    public void Samples_that_do_not_fit_their_SAMPLES_line_are_an_error(string eyes, string rest) =>
        Assert.Matches("9.*The block from line 6 records", Of("gaze", AscHead + Block(1000, eyes, 500, OneEye(1000, 4, rest))).Failure);

    [Fact]
    public void Blocks_without_an_END_or_a_valid_sample_warn_and_eyes_are_never_mixed()
    {
        var lost = Rows(3, i => $"{3000 + (2 * i)}\t   .\t   .\t    0.0\t...");

        var read = Of("gaze", AscHead + Block(1000, "LEFT", 500, OneEye(1000, 3), ends: false) + Block(2000, "RIGHT", 500, OneEye(2000, 4))
            + Block(3000, "LEFT", 500, lost)
            + Block(4000, "LEFT", 500, ""));

        Assert.Equal([(Eye.Left, 3), (Eye.Right, 4), (Eye.Left, 3)],
            read.Items.Select(item => item.Load<Gaze>()).Select(gaze => (Assert.Single(gaze.Traces).Eye, gaze.Length)));
        Assert.All(["block=1.*no END", "block=1.*those of block 2", "block=3.*no valid sample", "block=4.*no samples"], pattern =>
            Assert.Matches(pattern, read.Remarks));
    }

    [Fact]
    public void HREF_samples_are_angles_and_never_pixels()
    {
        var samples = Rows(3, i => $"{1000 + (2 * i)}\t15000.0\t-1500.0\t900.0\t...");

        var trace = Of("gaze", AscHead + Block(1000, "LEFT", 500, samples, "HREF"), Display).Gaze.Traces[0];

        Near.Equal([45, Degrees(1500, 15000)], [trace.X[0], trace.Y[0]]);
        Assert.Contains("PUPIL coordinates", Of("gaze", AscHead + Block(1000, "LEFT", 500, samples, "PUPIL"), Display).Failure);
    }

    [Fact]
    public void Each_eye_is_lost_on_its_own_and_the_edges_of_a_blink_are_no_saccades()
    {
        using var lab = new Lab();
        string Cells(int i, int from, int to) =>
            i < 20 || i >= 580 || (i >= from && i < to) ? "," : FormattableString.Invariant($"{(i >= to ? 8 : 5) + Tremor(i)},{Tremor(i + 3)}");
        lab.Write("a.csv", "t,a,b,c,d\n" + Rows(600, i => $"{2 * i},{Cells(i, 200, 260)},{Cells(i, 205, 270)}"));

        var run = lab.Steps(Binocular
            + "ek: {use: detect.engbert_kliegl, from: gaze, binocular: false}\nfast: {use: detect.threshold, from: gaze, velocity: 30 deg/s}");

        Assert.Equal([100, 105], run["gaze"].Main.Items[0].Load<Gaze>().Traces.Select(trace => trace.X.Count(double.IsNaN)));
        Assert.Equal((true, 0, 0), (run.Succeeded, run["ek"].Main.Table.RowCount, run["fast"].Main.Table.RowCount));
    }

    [Theory]
    [InlineData("1e8")]
    [InlineData("-1")]
    [InlineData("0")]
    public void Track_loss_is_missing_when_declared_and_named_in_a_warning_when_not(string value)
    {
        var text = Rows(50, i => $"{2 * i},{(i is >= 20 and < 25 ? value : 3 + Tremor(i))},{(i is >= 20 and < 25 ? value : i == 40 ? 0 : 0.1 + Tremor(i + 3))}");

        var declared = Of("gaze", text, $"{Positional}, missing: [{value}]");

        Assert.Equal((5, ""), (declared.Gaze.Traces[0].Y.Count(double.IsNaN), declared.Remarks));
        Assert.Contains($"set missing: [{value}]", Of("gaze", text, Positional).Remarks);
    }

    [Fact]
    public void An_eye_that_really_passes_through_zero_raises_no_alarm() =>
        Assert.Equal("", Of("gaze", Rows(41, i => $"{2 * i},{(i - 20) / 10.0},{(i - 20) / 20.0}"), Positional).Remarks);

    [Fact]
    public void Runs_shorter_than_a_filter_are_dropped_and_counted()
    {
        using var lab = new Lab();
        lab.Write("a.csv", Rows(200, i => $"{2 * i},{(i < 3 || i is >= 100 and < 150 ? Tremor(i) : "NA")},0.5"));

        var run = lab.Steps(Monocular
            + "smooth: {use: filter.savitzky_golay, from: gaze}\nek: {use: detect.engbert_kliegl, from: smooth}\nmsd: {use: estimate.msd, from: smooth}");

        Assert.True(run.Succeeded, string.Join('\n', run.Notes));
        Assert.Equal(150, run["smooth"].Main.Items[0].Load<Gaze>().Traces[0].X.Count(double.IsNaN));
        Assert.Contains(run.Notes, note => note.Step == "smooth" && note.Message.Contains("3 samples", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("filter.butterworth, cutoff: 60 Hz", "cutoff")]
    [InlineData("filter.savitzky_golay, window: 5 ms", "window")]
    [InlineData("detect.threshold, velocity: 30 deg/s", "window")]
    [InlineData("detect.engbert_kliegl", "min_duration")]
    [InlineData("detect.engbert_kliegl, min_duration: 12 ms", "min_samples")]
    public void A_parameter_too_fine_for_a_slow_tracker_is_named_with_the_rate(string step, string parameter)
    {
        using var lab = new Lab();
        lab.Write("a.csv", Rows(200, i => $"{i * 1000 / 60.0},{Tremor(i)},{Tremor(i + 3)}"));

        var failure = Assert.Single(lab.Steps(Monocular + $"it: {{from: gaze, use: {step}}}").Notes, note => note.Kind == NoteKind.Failure);

        Assert.Contains(parameter, failure.Message);
        Assert.Contains("60 Hz", failure.Message);
    }

    [Theory]
    [InlineData(2, 512, "time_unit: ms, unit: deg", "look like pixels. Set unit: px")]
    [InlineData(2, 1, "time_unit: s, unit: deg", "0.5 Hz.*Set time_unit: ms")]
    [InlineData(33, 1, "time_unit: s, unit: deg", "Set time_unit: ms")]
    [InlineData(0.002, 1, "time_unit: ms, unit: deg", "Set time_unit: s")]
    [InlineData(2, 1, "time_unit: ms, unit: px, screen: {width: 40 cm, height: 30 cm, distance: 60 cm, pixels: [1024, 768]}", "look like degrees")]
    public void A_wrong_unit_is_told_from_the_numbers(double step, double position, string units, string message) =>
        Assert.Matches(message, Assert.Single(
            Of("gaze", Rows(20, i => $"{i * step},{position + Tremor(i)},{position}"), "columns: {time: 1, x: 2, y: 3}, " + units).Notes).Message);

    [Fact]
    public void A_zero_velocity_threshold_warns_and_the_run_continues()
    {
        using var lab = new Lab();
        lab.Write("coarse.csv", Rows(400, i => $"{2 * i},{(i < 200 ? 1.5 : 2.5)},{(i < 200 ? 0.5 : 0.75)}"));
        lab.Write("quiet.csv", Rows(400, i => $"{2 * i},{Tremor(i)},{Tremor(i + 3)}"));

        var run = lab.Steps($"gaze: {{use: read.gaze, path: \"{{subject}}.csv\", {Positional}}}\nek: {{use: detect.engbert_kliegl, from: gaze}}\nrate: "
            + $"{{use: estimate.rate, from: ek}}");

        Assert.True(run.Succeeded);
        Assert.Equal([1, 0], run["rate"].Main.Table.Numbers("count"));
        Assert.Contains(run.Notes, note =>
            note.Subject.StartsWith("subject=coarse", StringComparison.Ordinal) && note.Message.Contains("standard deviation", StringComparison.Ordinal));
        Assert.DoesNotContain(run.Notes, note => note.Subject == "subject=quiet");

        var alone = lab.Steps($"gaze: {{use: read.gaze, path: quiet.csv, {Positional}}}\nek: {{use: detect.engbert_kliegl, from: gaze}}");
        alone.Noted(NoteKind.Warning, "No microsaccade", "deg/s");
    }

    [Fact]
    public void A_key_saved_as_a_float_is_its_number_and_plain_digits_stay() => Assert.Equal(
        ["unit=02", "unit=1.10", "unit=2"],
        Of("events", "2.0 0.1\n2.000e+00 0.2\n2 0.3\n02 0.4\n1.10 0.5\n",
            "keys: {unit: 1}, columns: {onset: 2}, time_unit: s").Keys.Order(StringComparer.Ordinal));

    [Fact]
    public void Spikes_on_edges_unsorted_or_doubled_are_all_accounted_for()
    {
        using var lab = new Lab();
        lab.Write("a.csv", "onset\n300\n0\n400\n100\n100\n401\n");

        var run = lab.Steps("spikes: {use: read.events, path: a.csv, time_unit: ms, span: [0 s, 0.4 s]}\nrate: {use: estimate.rate, from: spikes, bin: "
            + "100 ms}");

        Assert.Equal([0, 0.1, 0.1, 0.3, 0.4], run["spikes"].Main.Table.Numbers("onset"));
        Assert.Equal([1, 2, 0, 2], run["rate"].Main.Table.Numbers("count"));
        Assert.All(["1 event at the same time", "1 of 6 events outside the span"], text => Assert.Contains(text, string.Join('\n', run.Notes)));
    }

    private static double Tremor(int i) => Math.Round(0.01 * Math.Sin(i * 0.9), 5);
}
