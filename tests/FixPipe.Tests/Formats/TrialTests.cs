namespace FixPipe.Tests.Formats;

public sealed class TrialTests
{
    private const string Head = "** CONVERTED FROM x.edf\n** EYELINK II CL v5.03 Jul  3 2014\nMSG 10 DISPLAY_COORDS 0 0 1023 767\n";

    private static readonly string Session = Head
        + "MSG 990 TRIALID 7\n" + Block(1000, 50, "MSG 1020 CUE\nESACC L 1010 1030 22 1 1 2 2 1.5 80\n")
        + "MSG 1110 !V TRIAL_VAR trial 1\nMSG 1110 !V TRIAL_VAR side far left\nMSG 1110 !V TRIAL_VAR rt 310.5\nMSG 1110 TRIAL_RESULT 0\n"
        + Block(1500, 10)
        + "MSG 1990 TRIALID 8\n" + Block(2000, 20) + Block(2100, 30)
        + "MSG 2200 !V TRIAL_VAR trial 2\nMSG 2200 !V TRIAL_VAR rt UNDEFINED\nMSG 2200 !V TRIAL_VAR side right\nMSG 2200 TRIAL_RESULT 0\n"
        + "MSG 2200 TRIALID 9\n" + Block(3000, 40, "MSG 3050 -12 CUE\n");

    [Fact]
    public void A_trial_holds_its_samples_from_first_to_last_with_its_pauses_missing()
    {
        var read = Reading.Of("gaze", Session, "trials: true");

        Assert.Equal(["trial=7", "trial=8", "trial=9"], read.Keys);
        Assert.Equal([(1.0, 50), (2.0, 80), (3.0, 40)], read.Items.Select(item => item.Load<Gaze>()).Select(gaze => (gaze.Start, gaze.Length)));
        Assert.Equal(Enumerable.Range(20, 30), read.At<Gaze>(1).Traces[0].X.Index().Where(x => double.IsNaN(x.Item)).Select(x => x.Index));
        Assert.Empty(read.Remarks);
    }

    [Fact]
    public void A_sample_at_an_end_message_belongs_to_the_trial_and_one_at_the_next_start_to_the_next()
    {
        var read = Reading.Of("gaze", Head + Block(1000, 100, "MSG 1010 go\nMSG 1050 stop\nMSG 1100 go\nMSG 1140 go\n"), "trials: {start: go, end: stop}");

        Assert.Equal(["trial=1", "trial=2", "trial=3"], read.Keys);
        Assert.Equal([21, 20, 30], read.Items.Select(item => item.Load<Gaze>().Length));
    }

    [Fact]
    public void Variables_become_columns_and_a_taken_name_gets_a_suffix()
    {
        var table = Reading.Of("table", Session, "trials: true").Table;

        Assert.Equal(["trial", "trial_var", "side", "rt"], table.Columns.Select(column => column.Name));
        Assert.Equal(["far left", "right", ""], table["side"].Texts);
        Assert.Equal([310.5, double.NaN, double.NaN], table["rt"].Numbers);
        Assert.False(table["rt"].IsText);
    }

    [Theory]
    [InlineData("TRIALID 1|!V TRIAL_VAR c a|go|stop|TRIALID 2|!V TRIAL_VAR c b|go|stop")]
    [InlineData("!V TRIAL_VAR c a|go|stop|!V TRIAL_VAR c b|go|stop")]
    [InlineData("!V TRIAL_VAR c x|go|stop|!V TRIAL_VAR c a|go|stop|!V TRIAL_VAR c b")]
    [InlineData("!V TRIAL_VAR_LABELS d c|go|!V TRIAL_VAR_DATA 1 a|stop|go|!V TRIAL_VAR_DATA 1 b|stop")]
    public void Variables_sent_outside_the_marks_go_to_their_own_trial(string log)
    {
        var file = Head + string.Concat(log.Split('|').Select((text, i) => $"MSG {100 + i} {text}\n"));

        Assert.Equal(["a", "b"], Reading.Of("table", file, "trials: {start: go, end: stop}").Table["c"].Texts);
    }

    [Fact]
    public void A_trial_without_events_is_still_observed_and_messages_go_by_their_order()
    {
        var saccades = Reading.Of("events", Session, "trials: true, kind: saccades");
        var cues = Reading.Of("events", Session, "trials: true, kind: messages, match: CUE");
        var sides = Reading.Of("events", Session, "trials: true, kind: messages, match: '!V TRIAL_VAR side {side}'");

        Assert.Equal(["trial=7, eye=left", "trial=8, eye=left", "trial=9, eye=left"], saccades.Keys);
        Assert.Equal([(1, 0.1), (0, 0.1), (0, 0.08)], saccades.Items.Select(i => i.Load<Events>()).Select(e => (e.Count, Math.Round(e.ObservedTime, 9))));
        Assert.Equal([[1.02], [], [3.062]], cues.Items.Select(item => item.Load<Events>().Onsets));
        Assert.Equal(["trial=7, side=far left", "trial=8, side=right"], sides.Keys);
    }

    [Fact]
    public void A_number_that_comes_twice_is_told_apart_with_a_warning()
    {
        var read = Reading.Of("gaze", Session.Replace("TRIALID 9", "TRIALID 7", StringComparison.Ordinal), "trials: true");

        Assert.Equal(["trial=7", "trial=7_2", "trial=8"], read.Keys.Order(StringComparer.Ordinal));
        Assert.Contains("told apart as 7_2", read.Remarks, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("trials: {start: 'start_trial {trial}'}", "for example: \"DISPLAY_COORDS")]
    [InlineData("trials: {end: STOP}", "No message fits \"STOP\"")]
    public void Marks_that_no_message_fits_are_an_error(string parameters, string said) =>
        Assert.Contains(said, Reading.Of("gaze", Session, parameters).Failure, StringComparison.Ordinal);

    [Fact]
    public void Text_with_a_column_of_messages_has_trials_that_end_at_their_last_sample()
    {
        string Row(int i) => $"{(i < 10 ? i : i + 100) * 10},{i},1,{(i % 10 == 0 ? $"go {i}" : "")}\n";
        var text = "time_ms,x_deg,y_deg,message\n" + string.Concat(Enumerable.Range(0, 25).Select(Row));

        var read = Reading.Of("gaze", text, "trials: {start: 'go {trial}'}");

        Assert.Equal(["trial=0", "trial=10", "trial=20"], read.Keys);
        Assert.Equal([10, 10, 5], read.Items.Select(item => item.Load<Gaze>().Length));
    }

    [Fact]
    public void Neon_takes_trials_and_pupil_size_from_the_files_beside_its_gaze()
    {
        using var lab = new Lab();
        static long Stamp(int i) => 1_700_000_000_000_000_000 + (i * 5_000_000L);
        lab.Write("gaze.csv", "recording id,timestamp [ns],azimuth [deg],elevation [deg]\n" + Reading.Rows(40, i => $"r,{Stamp(i)},{i},1"));
        lab.Write("events.csv", $"recording id,timestamp [ns],name\nr,{Stamp(0)},recording.begin\nr,{Stamp(10)},go\nr,{Stamp(25)},go\n");
        lab.Write("3d_eye_states.csv", "timestamp [ns],pupil diameter left [mm],pupil diameter right [mm]\n" + Reading.Rows(40, i => $"{Stamp(i)},{i},{i + 2}"));

        var read = Reading.Of(lab, "gaze", "gaze.csv", "trials: {start: go}, pupil: true");

        Assert.Equal([(15, 11.0), (15, 26.0)], read.Items.Select(item => item.Load<Gaze>()).Select(gaze => (gaze.Length, gaze.Traces[0].Pupil![0])));
    }

    [Fact]
    public void Pupil_size_is_kept_on_request_and_zero_is_missing()
    {
        var file = Head + Block(1000, 5).Replace("\t802.0", "\t0.0", StringComparison.Ordinal);
        using var lab = new Lab();
        lab.Write("a.asc", file);

        var facts = lab.Steps("it: {use: read.gaze, path: a.asc, pupil: true}")["it"].Facts;

        Assert.Null(Reading.Of("gaze", file).Gaze.Traces[0].Pupil);
        Assert.Equal([800, 801, double.NaN, 803, 804], Reading.Of("gaze", file, "pupil: true").Gaze.Traces[0].Pupil!);
        Assert.Equal(["area", "SR Research EyeLink 1000 Plus"], facts.Select(fact => fact.Value).Take(2));
    }

    [Theory]
    [InlineData("time_ms,x_deg,y_deg,Pupil diameter [mm],b", "pupil: true", 3)]
    [InlineData("time_ms,x_deg,y_deg,pupil_left,pupil_right", "pupil: true", 4)]
    [InlineData("time_ms,x_deg,y_deg,a,b", "columns: {pupil: b}", 5)]
    [InlineData("time_ms,p,q,a,b", "columns: {pupil: a}", 3)]
    public void Pupil_size_is_found_in_text(string header, string parameters, double size)
    {
        var read = Reading.Of("gaze", header + "\n" + Reading.Rows(5, i => $"{2 * i},{i},1,3,5"), parameters);

        Assert.Equal(size, read.Gaze.Traces[0].Pupil![2]);
        Assert.Empty(read.Remarks);
    }

    [Fact]
    public void Pupil_size_that_a_file_lacks_is_an_error() =>
        Assert.Contains("No pupil size", Reading.Of("gaze", "time_ms,x_deg,y_deg\n0,1,2\n2,2,3\n", "pupil: true").Failure, StringComparison.Ordinal);

    [Fact]
    public void A_trackers_saccades_are_observed_only_while_it_has_the_eye()
    {
        var lines = Block(1000, 100).Split('\n').Select((line, i) => i is >= 23 and < 48 ? $"{line.Split('\t')[0]}\t.\t.\t0.0" : line);
        var file = Head + string.Join('\n', lines);

        Assert.Equal([new(1, 1.04), new(1.09, 1.2)], Reading.Of("events", file, "kind: saccades").Events.Observed);
        Assert.Equal([new(1, 1.2)], Reading.Of("events", file, "kind: blinks").Events.Observed);
    }

    private static string Block(int start, int samples, string inside = "") =>
        $"START {start} LEFT SAMPLES EVENTS\nPUPIL AREA\nSAMPLES GAZE LEFT RATE 500.00\n"
        + Reading.Rows(samples, i => $"{start + (2 * i)}\t{500 + i}.0\t380.0\t{800 + i}.0")
        + $"{inside}END {start + (2 * samples)} SAMPLES EVENTS RES 40 40\n";
}
