namespace FixPipe.Tests.Formats;

public sealed class EventListTests
{
    private const string Trials = "keys: [trial], time_unit: s, span: [0 s, 1 s]";

    [Fact]
    public void Holes_in_the_trial_numbers_warn_unless_the_file_lists_its_empty_trials()
    {
        Assert.Contains("holes (2, 4, 5)", Reading.Of("events", "trial,onset\n1,0.9\n3,0.2\n6,0.5\n", Trials).Remarks, StringComparison.Ordinal);
        Assert.Empty(Reading.Of("events", "trial,onset\n1,0.9\n2,\n3,0.2\n6,0.5\n", Trials).Remarks);
    }

    [Fact]
    public void Conditions_that_share_out_the_trials_leave_no_holes_but_subjects_are_looked_at_apart()
    {
        const string Parameters = "keys: [subject, side, trial], time_unit: s, span: [0 s, 1 s]";
        var rows = "subject,side,trial,onset\n" + Reading.Rows(12, i => $"{i / 6},{"lr"[i % 2]},{i % 6},{i * 7 % 10 / 10.0}");

        Assert.Empty(Reading.Of("events", rows, Parameters).Remarks);
        Assert.Matches(@"subject=1.*holes \(2\)", Reading.Of("events", rows.Replace("1,l,2,0.6\n", "", StringComparison.Ordinal), Parameters).Remarks);
    }

    [Fact]
    public void Trials_on_a_sessions_clock_warn()
    {
        string List(int spacing) => "trial,onset\n" + Reading.Rows(12, i => $"{i / 4},{(i / 4 * spacing) + (i % 4 * 0.3)}");

        Assert.Contains("session's clock", Reading.Of("events", List(10), "keys: [trial], time_unit: s").Remarks, StringComparison.Ordinal);
        Assert.Empty(Reading.Of("events", List(0), "keys: [trial], time_unit: s").Remarks);
    }

    [Fact]
    public void Times_that_start_again_warn() => Assert.Contains(
        "jump back", Reading.Of("events", Reading.Rows(40, i => $"{(i % 20) + (i / 20 * 0.5)}"), "time_unit: s").Remarks, StringComparison.Ordinal);

    [Fact]
    public void Neons_lists_are_observed_through_each_recording_and_not_in_its_blinks()
    {
        using var lab = new Lab();
        static long At(double seconds) => (long)(seconds * 1e9);
        lab.Write("saccades.csv", $"recording id,saccade id,start timestamp [ns],end timestamp [ns]\na,1,{At(2)},{At(3)}\nb,1,{At(104)},{At(105)}\n");
        lab.Write("blinks.csv", $"recording id,blink id,start timestamp [ns],end timestamp [ns]\na,1,{At(5)},{At(6)}\nb,1,{At(101)},{At(103)}\n");
        var alone = Reading.Of(lab, "events", "blinks.csv", "kind: blinks");
        lab.Write("events.csv", "recording id,timestamp [ns],name\n"
            + $"a,0,recording.begin\na,{At(10)},recording.end\nb,{At(100)},recording.begin\nb,{At(120)},recording.end\n");

        IEnumerable<double> Observed(string kind) =>
            Reading.Of(lab, "events", $"{kind}.csv", $"kind: {kind}").Items.Select(item => item.Load<Events>().ObservedTime);
        Assert.Equal([9, 18], Observed("saccades"));
        Assert.Equal([10, 20], Observed("blinks"));
        Assert.Equal([1, 2], alone.Items.Select(item => item.Load<Events>().ObservedTime));
        Assert.Contains("Set span", alone.Remarks, StringComparison.Ordinal);
    }

    [Fact]
    public void Runs_of_labelled_samples_are_events_and_unlabelled_samples_are_not_observed()
    {
        string[] labels = ["fix", "Saccade", "saccade", "pso", "fix", "", "", "fix", "saccade", "fix"];
        var text = "trial,time_ms,class\n" + Reading.Rows(20, i => $"{i / 10},{2 * (i % 10)},{(i < 10 ? labels[i] : "fix")}");

        var read = Reading.Of("events", text, "keys: [trial], columns: {label: class}, label: [saccade, pso]");

        var events = read.At<Events>(0);
        Assert.Equal([0.002, 0.016], events.Onsets);
        Assert.Equal([0.006, 0.016], events.Offsets);
        Assert.Equal([0.006, 0.002], events.Table.Numbers("duration"));
        Assert.Equal(0.016, events.ObservedTime, 12);
        Assert.Equal((0, 0.02), (read.At<Events>(1).Count, read.At<Events>(1).ObservedTime));
        Assert.Empty(read.Remarks);
    }

    [Fact]
    public void A_label_that_no_sample_has_warns() => Assert.Contains(
        "holds 0, 1", Reading.Of("events", "label\n0\n1\n0\n", "label: 2, rate: 500 Hz").Remarks, StringComparison.Ordinal);

    [Theory]
    [InlineData("subject,group,acuity,score\n,,-,-")]
    [InlineData("subject,group,acuity,score\n-,-,logMAR,errors")]
    [InlineData("subject;group;acuity;score\n;;1/arcmin;%")]
    public void A_row_of_units_is_not_data(string head)
    {
        var separator = head[7];
        var table = Reading.Of("table", head + "\n" + Reading.Rows(4, i => $"0{i},a,{i},2").Replace(',', separator), "keys: [subject]").Table;

        Assert.Equal(["00", "01", "02", "03"], table["subject"].Texts);
        Assert.False(table.Columns[^1].IsText);
    }

    [Theory]
    [InlineData("direction [deg]", "", true)]
    [InlineData("Saccade_Direction_deg", "", true)]
    [InlineData("Theta", "directions: [theta]", true)]
    [InlineData("direction", "", false)]
    [InlineData("amplitude [deg]", "", false)]
    public void A_column_is_circular_where_its_header_or_the_pipeline_says_so(string header, string parameters, bool circular) =>
        Assert.Equal(circular, Reading.Of("table", $"n,{header}\n1,170\n2,-170\n", parameters).Table.Columns[1].Field.IsCircular);

    [Fact]
    public void Keys_from_cells_and_file_names_have_their_accents_joined()
    {
        using var lab = new Lab();
        lab.Write("Jo\u0308rg.csv", "SUBJECT,n\nNguye\u0302\u0303n,1\n\u1112\u1161\u11AB,2\n\u304B\u3099,3\n");

        var table = lab.Steps("it: {use: read.table, path: '{rater}.csv', keys: [subject]}")["it"].Main.Table;

        Assert.Equal("J\u00F6rg", table["rater"].Texts[0]);
        Assert.Equal(["Nguy\u1EC5n", "\uD55C", "\u304C"], table["subject"].Texts);
    }
}
