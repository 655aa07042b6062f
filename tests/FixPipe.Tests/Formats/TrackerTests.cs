using static FixPipe.Tests.Formats.Exports;
using static FixPipe.Tests.Formats.Reading;

namespace FixPipe.Tests.Formats;

public class TrackerTests
{
    [Fact]
    public void EyeLink_pixels_become_degrees_by_the_screen_or_else_by_the_resolution()
    {
        var (bare, measured) = (Of("gaze", Asc), Of("gaze", Asc, Display).Gaze.Traces[0]);

        Assert.Equal(["block=1"], bare.Keys);
        Assert.Equal([(Eye.Left, 1, 2), (Eye.Right, 0, 0)], bare.Gaze.Traces.Select(trace => (trace.Eye, trace.X[0], trace.Y[0])));
        Near.Equal([Degrees(40 * 40.0 / 1024), Degrees(40 * 30.0 / 768)], [measured.X[0], measured.Y[0]]);
        Assert.Equal(bare.Gaze.Traces[0].X, Of("gaze", Asc.Replace("DISPLAY_", "GAZE_").Replace(".5", ",5")).Gaze.Traces[0].X);
    }

    [Fact]
    public void EyeLink_events_come_per_eye_and_a_saccade_around_a_blink_says_so()
    {
        var saccades = Of("events", Asc, "kind: saccades");

        Assert.Equal(["block=1, eye=left", "block=1, eye=right"], saccades.Keys);
        Assert.Equal([1.002, 1.008, 0.008, 0.37, 54, 0], saccades.At<Events>(0).Table.Columns.Select(column => column.Numbers[0]));
        Assert.Equal([1.01, 1.016, 0.008, double.NaN, 900, 1], saccades.At<Events>(1).Table.Columns.Select(column => column.Numbers[0]));
        Assert.Equal([new Interval(1, 1.02)], saccades.At<Events>(0).Spans);
        Assert.Equal([0, 1], Of("events", Asc, "kind: blinks").Items.Select(item => item.Load<Events>().Count));
    }

    [Fact]
    public void Messages_make_keys_span_the_file_and_are_moved_by_their_offset()
    {
        var trial = Of("events", Asc, "kind: messages, match: \"TRIALID {trial}\"");

        Assert.Equal(["trial=7"], trial.Keys);
        Assert.Equal([new Interval(0.01, 1.5)], trial.Events.Spans);
        Assert.Equal([1.008], Of("events", Asc, "kind: messages, match: TARGET *").Events.Onsets);
        Assert.Contains("for example: \"TRIALID 7\"", Of("events", Asc, "kind: messages, match: \"TRIAL {trial}\"").Failure);
    }

    [Fact]
    public void Trials_are_cut_from_the_messages()
    {
        using var lab = new Lab();
        lab.Write("a.asc", AscHead + Block(1000, "LEFT", 500, "MSG\t1010 TRIAL 1\n" + OneEye(1000, 50))
            + Block(2000, "LEFT", 500, "MSG\t2020 TRIAL 2\n" + OneEye(2000, 50)));

        var run = lab.Steps("""
            gaze: {use: read.gaze, path: a.asc}
            starts: {use: read.events, path: a.asc, kind: messages, match: "TRIAL {trial}"}
            trials: {use: segment.around, from: gaze, events: starts, window: [0 ms, 40 ms]}
            """);

        Assert.Equal([("1", 20), ("2", 20)], run["trials"].Main.Items.Select(item => (item.Keys["trial"], item.Load<Gaze>().Length)));
    }

    [Fact]
    public void An_EDF_file_gets_the_name_of_its_converter() =>
        Assert.Contains("edf2asc", Of("gaze", "SR_RESEARCH_1000FILE\nDATE: today\n\0\0\0\u0001").Failure);

    [Theory]
    [InlineData("")]
    [InlineData(" [ms]")]
    public void Tobii_rows_of_other_sensors_are_no_samples_and_each_eye_has_its_validity(string removed)
    {
        var gaze = Of("gaze", removed.Length == 0 ? Tobii : Tobii.Replace(removed, ""), Display).Gaze;

        Assert.Equal((0.01, 100), (gaze.Start, gaze.Rate));
        Assert.Equal([0, double.NaN, 0], gaze.Traces[0].X);
        Near.Equal([Degrees(10), Degrees(10), double.NaN], gaze.Traces[1].Y);
    }

    [Fact]
    public void Several_participants_in_one_Tobii_export_are_kept_apart() => Assert.Equal(
        ["participant=P1", "participant=P2"], Of("gaze", Tobii + Tobii[(Tobii.IndexOf('\n') + 1)..].Replace("P1", "P2"), Display).Keys);

    [Fact]
    public void Tobii_and_SMI_have_messages_too()
    {
        var (tobii, smi) = (Of("events", Tobii, "kind: messages, match: \"ImageStimulusStart {image}\""),
            Of("events", Smi, "kind: messages, match: \"TRIAL {trial}\""));

        Assert.Equal([("image=cross", 0.025), ("trial=4", 1)], new[] { tobii, smi }.Select(read => (read.Keys.Single(), read.Events.Onsets.Single())));
    }

    [Fact]
    public void SMI_brings_its_own_geometry_and_writes_loss_as_two_zeros()
    {
        var gaze = Of("gaze", Smi).Gaze;

        Assert.Equal((1, 250, Eye.Right), (gaze.Start, gaze.Rate, Assert.Single(gaze.Traces).Eye));
        Near.Equal([Degrees(10), double.NaN, Degrees(-511.5 * 40 / 1024), 0], gaze.Traces[0].X);
    }

    [Fact]
    public void Pupil_Core_counts_fixations_in_milliseconds_and_blinks_in_seconds()
    {
        const string Fixations = "id,start_timestamp,duration,start_frame_index,norm_pos_x,norm_pos_y,dispersion,confidence\n1,100,250,3,0.5,0.5,1.1,0.9\n";
        const string Blinks = "id,start_timestamp,duration,end_timestamp,start_frame_index\n1,100,0.25,100.25,3\n";

        Assert.Equal([100.25], Of("events", Fixations, "kind: fixations").Events.Offsets);
        Assert.Equal([0.25], Of("events", Blinks, "kind: blinks").Events.Table.Numbers("duration"));
        Assert.Contains("blinks.csv", Of("events", Fixations, "kind: blinks").Failure);
        Assert.Contains("list of fixations", Of("gaze", Fixations, Display).Failure);
    }

    [Fact]
    public void A_column_in_millimetres_is_not_taken_for_the_pixels_that_the_format_usually_has()
    {
        Assert.Contains("neither pixels nor an angle", Of("gaze", Tobii, "columns: {x: 8}, " + Display).Failure);
        Assert.Contains("neither pixels nor an angle", Of("gaze", Smi.Replace("[px]", "[mm]")).Failure);
    }

    [Fact]
    public void Pupil_Core_is_put_in_order_and_low_confidence_is_missing()
    {
        var trace = Of("gaze", Pupil, Display).Gaze.Traces[0];

        Near.Equal([Degrees(10), double.NaN, 0, 0], trace.X);
        Near.Equal([0, double.NaN, Degrees(15), 0], trace.Y);
        Assert.Contains("screen: {width", Of("gaze", Pupil).Failure);
    }

    [Fact]
    public void Neon_gives_angles_with_blinks_and_unworn_samples_missing()
    {
        var gaze = Of("gaze", Neon).Gaze;
        var saccades = Of("events", "recording id,saccade id,start timestamp [ns],end timestamp [ns],duration [ms],amplitude [px],amplitude "
            + "[deg]\nr,1,2000000000,2030000000,30,80,5.5\n", "kind: saccades");

        Assert.Equal((1_700_000_000.123456789, 199.99996), (gaze.Start, gaze.Rate));
        Assert.Equal([0.5, double.NaN, double.NaN, 3.5, 4.5, 5.5], gaze.Traces[0].X);
        Assert.Equal([2, 2.03, 0.03, 5.5], saccades.Events.Table.Columns.Select(column => column.Numbers[0]));
    }

    [Fact]
    public void BIDS_eyes_are_joined_and_inherit_their_sidecars()
    {
        using var lab = new Lab();
        var folder = Bids(lab);

        var gaze = Of(lab, "gaze", $"{folder}/*_physio.tsv.gz").Gaze;

        Assert.Equal((1, 500), (gaze.Start, gaze.Rate));
        Near.Equal([Degrees(10), double.NaN, 0], gaze.Traces[0].Y);
        Near.Equal([double.NaN, Degrees(-10), 0], gaze.Traces[1].X);
        Assert.Equal([1.002], Of(lab, "events", $"{folder}/*_physio.tsv.gz", "kind: saccades").Events.Onsets);
        Assert.Equal(["trial=3"], Of(lab, "events", $"{folder}/*_physioevents.tsv.gz", "kind: messages, match: \"TRIAL {trial}\"").Keys);
    }

    [Fact]
    public void A_changed_BIDS_sidecar_is_not_hidden_by_the_cache()
    {
        using var lab = new Lab();
        var path = $"{Bids(lab)}/*_physio.tsv.gz";
        Of(lab, "gaze", path);

        lab.Write("study/task-fix_events.json", lab.Read("study/task-fix_events.json").Replace("0.6", "1.25"));

        Assert.Equal(Degrees(10, 125), Of(lab, "gaze", path).Gaze.Traces[0].X[0], 12);
    }

    [RealDataFact]
    public void Real_EyeLink_files_give_the_counts_that_their_lines_have()
    {
        using var lab = new Lab();
        var path = RealData.PathOf("eyelink/blinks-250.asc").Replace('\\', '/');

        var traces = Of(lab, "gaze", path).Items.Select(item => item.Load<Gaze>().Traces[0].X).ToList();

        Assert.Equal((6, 29454, 1903), (traces.Count, traces.Sum(x => x.Length), traces.Sum(x => x.Count(double.IsNaN))));
        Assert.Equal(18, Of(lab, "events", path, "kind: saccades").Items.Sum(item => item.Load<Events>().Table.Numbers("blink").Sum()));
    }
}
