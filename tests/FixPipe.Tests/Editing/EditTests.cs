using System.Text;
using FixPipe.Steps.Editing;

namespace FixPipe.Tests.Editing;

public sealed class EditTests : IDisposable
{
    private const string Header = "subject,trial,action,onset,offset,note\n";
    private const string Steps = """
        found: {use: detect.engbert_kliegl, from: gaze}
        fixed: {use: edit, from: found, gaze: gaze, edits: edits.csv}
        """;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Without_a_file_nothing_changes_and_a_new_file_is_noticed()
    {
        var before = Run(null);
        Assert.Empty(before.Notes);
        Assert.Equal(before["found"].Main.Table.Numbers("amplitude"), before["fixed"].Main.Table.Numbers("amplitude"));
        Assert.Equal("No event was changed by hand.", Told(before));

        lab.Write("edits.csv", Header + "01,1,delete,0.51,0.51,");
        var after = lab.Steps(Steps);
        Assert.Equal("fixed 1", after.Computed());
        Assert.Equal(before["fixed"].Main.Table.RowCount - 1, after["fixed"].Main.Table.RowCount);
        Assert.Equal("edits.csv", Assert.Single(after.Inputs).Name);

        File.Delete(lab.PathOf("edits.csv"));
        Assert.Equal(before["fixed"].Main.Table.RowCount, lab.Steps(Steps)["fixed"].Main.Table.RowCount);
    }

    [Fact]
    public void An_added_event_replaces_what_it_overlaps_and_is_measured()
    {
        var run = Run(Header + "01,1,add,0.504,0.5161,\n01,1,add,1.8,1.82,\n01,2,delete,1.2,1.3,");
        var events = run["fixed"].Main.Items[0].Load<Events>();
        Assert.Equal([0.504, 1.8], events.Onsets.Where((_, i) => i != 1));
        Assert.Equal(0.516, events.Offsets[0]);
        Assert.Equal(0.014, events.Table.Numbers("duration")[0], 1e-9);
        Assert.Equal(0.6, events.Table.Numbers("amplitude")[0], 0.02);
        Assert.Equal(50, events.Table.Numbers("peak_velocity")[0], 2.0);
        Assert.Equal(2, events.ObservedTime);
        Assert.Empty(run.Notes);
        Assert.Equal("Events were changed by hand in 2 of 4 trials: 1 added, 1 deleted and 1 moved.", Told(run));
    }

    [Fact]
    public void One_edit_reruns_only_its_own_trial_downstream()
    {
        const string Further = Steps + "\ndrift: {use: segment.splice, from: fixed.gaze, events: fixed}";
        Run(null, Further);
        lab.Write("edits.csv", Header + "02,1,add,1.8,1.82,");
        Assert.Equal("fixed 1, drift 1", lab.Steps(Further).Computed());
    }

    [Fact]
    public void An_exclusion_drops_events_and_gaze_and_is_counted()
    {
        var run = Run(Header + "02,,exclude,,,asleep\n01,2,checked,,,");
        Assert.All([run["fixed"].Main, run["fixed"]["gaze"]], result => Assert.Equal(["01", "01"], result.Items.Select(item => item.Keys["subject"])));
        Assert.Equal([2, 2], new[] { Fact.Kept, Fact.Lost }.Select(name => run["fixed"].Facts.Count(fact => fact.Name == name)));
        run.Noted(NoteKind.Exclusion, "subject=02, trial=1", "asleep");
        Assert.Equal("1 of 4 trials was checked by eye. No event was changed by hand. 2 of 4 trials were excluded by hand (asleep: 2).", Told(run));
    }

    [Fact]
    public void One_eye_can_be_excluded_alone()
    {
        var gaze = Recording(0);
        lab.Given("gaze", new Gaze(0, 500, new Trace(Eye.Left, gaze.Traces[0].X), new Trace(Eye.Right, gaze.Traces[0].X)));
        lab.Write("edits.csv", "eye,action\nleft,exclude");
        var run = lab.Steps(Steps.Replace("from: gaze}", "from: gaze, binocular: false}"));
        Assert.Equal("right", Assert.Single(run["fixed"].Main.Items).Keys["eye"]);
        Assert.Equal(Eye.Right, Assert.Single(Assert.Single(run["fixed"]["gaze"].Items).Load<Gaze>().Traces).Eye);
    }

    [Fact]
    public void Stacked_recordings_are_told_apart_by_their_source()
    {
        lab.Given("a", Recording(0)).Given("b", Recording(1)).Write("edits.csv", "source,action,onset,offset\n,add,1,1.02\nb,add,1.8,1.82");
        var run = lab.Steps(Steps + "\ngaze: {use: stack, from: [a, b]}");
        run.Noted(NoteKind.Warning, "line 2", "several recordings");
        Assert.Equal("Events were changed by hand in 1 of 2 recordings: 1 added, 0 deleted and 0 moved.", Told(run));
    }

    [Fact]
    public void Checked_holds_whole_events_and_the_time_looked_at()
    {
        var run = Run(Header + "01,1,checked,0.2,0.8,\n01,1,checked,0.7,1.26,");
        var seen = Assert.Single(run["fixed"]["checked"].Items).Load<Events>();
        Assert.Equal(1, seen.Count);
        Assert.Equal(run["found"].Main.Items[0].Load<Events>().Onsets[1] - 0.2, seen.ObservedTime, 1e-9);
    }

    [Fact]
    public void An_event_added_beside_a_gap_brings_its_valid_time_along()
    {
        lab.Given("gaze", Synthetic.Horizontal(500, Recording(0).Traces[0].X.Missing(400, 450)));
        lab.Write("edits.csv", "action,onset,offset\nadd,0.79,0.81\nadd,0.85,0.86");
        var run = lab.Steps(Steps);
        Events found = run["found"].Only<Events>(), events = run["fixed"].Only<Events>();
        Assert.Equal(found.ObservedTime + 0.01, events.ObservedTime, 1e-9);
        Assert.Equal(double.NaN, events.Table.Numbers("amplitude")[1]);
        run.Noted(NoteKind.Warning, "line 3", "nothing was observed");
    }

    [Fact]
    public void Events_from_a_file_get_their_measures()
    {
        lab.Given("gaze", Recording(0)).Given("found", Synthetic.Stretches(2, (0.5, 0.52)));
        var run = lab.Steps("fixed: {use: edit, from: found, gaze: gaze, edits: later/edits.csv}");
        Assert.Equal(1, Assert.Single(run["fixed"].Main.Table.Numbers("amplitude")), 0.02);
    }

    [Theory]
    [InlineData(Header + "03,1,exclude,,,", "no item has these keys")]
    [InlineData(Header + "01,1,delete,0.1,0.2,", "no event lies there")]
    [InlineData(Header + "01,1,add,500,520,", "outside the recording")]
    [InlineData(Header + "01,1,add,1,,", "needs an offset")]
    [InlineData(Header + "01,,add,1,1.02,", "several recordings")]
    [InlineData(Header + ",,exclude,,,", "several recordings")]
    [InlineData("subject,action,trail\n01,exclude,1", "trail is no key")]
    public void An_edit_that_fits_nothing_warns_and_changes_nothing(string file, string why)
    {
        var run = Run(file);
        run.Noted(NoteKind.Warning, "edits.csv", "line 2", why);
        Assert.Equal(run["found"].Main.Table.Numbers("onset"), run["fixed"].Main.Table.Numbers("onset"));
    }

    [Theory]
    [InlineData(Header + "01,1,remove,1,2,", "line 2: the action \"remove\"")]
    [InlineData(Header + "\n01,1,add,2,1,", "line 3: the offset lies before")]
    [InlineData(Header + "01,1,add,1 s,2,", "no number")]
    [InlineData(Header + "01,1,add,1,5,1,6,", "more cells")]
    [InlineData(Header + "01,1,exclude,,,\"open", "never closed")]
    [InlineData("action,edits_format\nexclude,2", "Update FixPipe")]
    [InlineData("subject,onset\n01,1", "no column action")]
    public void A_broken_file_is_a_mistake_before_any_work(string file, string words)
    {
        lab.Given("gaze", Recording(0)).Write("edits.csv", file);
        Assert.Contains(words, lab.Problems(Steps));
    }

    [Fact]
    public void A_file_that_a_spreadsheet_has_saved_is_read_and_continued_in_its_style()
    {
        const string Saved = "\uFEFFSubject;Trial;Action;Onset;Offset;Note;coder\r\n1;1;Add;1,8;1,82;\"a;\r\nb\";me\r\n;;;;;;\r\n";
        var file = EditsFile.Parse(Encoding.UTF8.GetBytes(Saved), "");
        file.Append(new(Keys.Of("subject", "01").With("trial", 2), EditAction.Add, 1.8, 1.82, "=1+1"));
        var text = Encoding.UTF8.GetString(file.ToBytes());
        Assert.Equal("Subject;Trial;Action;Onset;Offset;Note;coder;edits_format\n1;1;Add;1,8;1,82;\"a;\nb\";me;\n01;2;add;1,8;1,82;'=1+1;;1\n", text);
        Assert.Equal("=1+1", EditsFile.Parse(file.ToBytes(), "").Lines[1].Row.Note);
        var run = Run(text);
        Assert.Empty(run.Notes);
        Assert.Equal(2, run["fixed"].Main.Table.Numbers("onset").Count(onset => onset == 1.8));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_file_is_locked_and_packed(bool exists)
    {
        var pipeline = lab.WriteStudy();
        lab.Write("study.yaml", Study.Pipeline.Split("  smooth:")[0] + "  fixed: {use: edit, from: microsaccades, gaze: gaze, edits: edits.csv}\nreport: []\n");
        if (exists)
        {
            lab.Write("edits.csv", Header + "01,1,exclude,,,asleep");
        }

        Assert.Equal(0, lab.Cli("lock", pipeline).ExitCode);
        Assert.Equal(0, lab.Cli("pack", pipeline, "--out", lab.PathOf("study.zip")).ExitCode);
        Assert.Equal(0, lab.Cli("verify", lab.PathOf("study.zip")).ExitCode);
        lab.Write("edits.csv", Header + "01,2,exclude,,,asleep");
        Assert.Contains("edits.csv", lab.Cli("verify", pipeline) is { ExitCode: 1 } failed ? failed.Out + failed.Error : "");
    }

    private static string Told(RunRecord run) => run["fixed"].Step.MethodsFrom(run["fixed"]);

    /// <summary>Two seconds with ramps of 1 deg at 50 deg/s, from 0.5 s and from 1.25 s.</summary>
    private static Gaze Recording(int seed)
    {
        var random = new RandomStream($"{seed}");
        static double Ramp(int sample) => Math.Clamp(sample, 0, 10) / 10.0;
        return Synthetic.Horizontal(500, Synthetic.Samples(1000, i => Ramp(i - 250) - Ramp(i - 625) + (0.002 * random.Normal())));
    }

    private RunRecord Run(string edits, string steps = Steps)
    {
        lab.Given("gaze", Enumerable.Range(0, 4).Select(i => Recording(i).Keyed($"subject=0{1 + (i / 2)} trial={1 + (i % 2)}")));
        if (edits is not null)
        {
            lab.Write("edits.csv", edits);
        }

        return lab.Steps(steps);
    }
}
