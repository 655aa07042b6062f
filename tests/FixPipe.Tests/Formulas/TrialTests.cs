namespace FixPipe.Tests.Formulas;

public sealed class TrialTests : IDisposable
{
    private const string Behaviour = "behaviour: {use: read.table, path: behaviour.csv, keys: [subject, trial]}\n";

    private readonly Lab lab = new();

    public TrialTests()
    {
        lab.Given(
            "saccades",
            Saccades("subject=01 trial=1", 0.5, -2),
            Saccades("subject=01 trial=2", -0.5),
            Saccades("subject=02 trial=1"),
            Saccades("subject=02 trial=2", 0.2, 0.3, 0.4));
        lab.Write("behaviour.csv", "subject,trial,correct,rt,side\n1,1,1,400,right\n1,2,0,500,right\n2,1,1,450,left\n2,2,1,,left\n");
    }

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("correct == 1 and abs(dx) < 1 deg")]
    [InlineData("not (correct == 0 or abs(dx) >= 1 deg)")]
    public void A_condition_on_the_trial_takes_its_time_and_one_on_events_does_not(string formula)
    {
        var run = lab.Steps(Behaviour + $"s: {{use: select, from: saccades, table: behaviour, if: {formula}}}");
        Assert.Equal("01 1: 1 in 10 s; 02 1: 0 in 10 s; 02 2: 3 in 10 s", Shown(run["s"]));
        Assert.Empty(run.Notes);
    }

    [Fact]
    public void An_exclusion_states_a_fact_for_each_trial_and_gives_no_warning()
    {
        var run = lab.Steps(Behaviour + "s: {use: select, from: saccades, table: behaviour, if: correct and not rt > 600, reason: wrong}");
        Assert.Equal(["kept ", "lost wrong", "kept ", "lost wrong"], run["s"].Facts.Select(fact => $"{fact.Name} {fact.Value}"));
        Assert.Empty(run.Notes);
    }

    [Fact]
    public void Events_and_rows_that_are_dropped_with_a_reason_are_counted()
    {
        var run = lab.Steps(Behaviour + """
            small: {use: select, from: saccades, if: abs(dx) < 1 deg, reason: large}
            fast: {use: select, from: behaviour, if: rt < 480, reason: slow}
            """);
        Assert.Equal(["Left out 1 of 6 events (large).", "Left out 2 of 4 rows (slow)."], run.Notes.Select(note => note.Message).Order());
        Assert.Empty(run["small"].Facts);
    }

    [Fact]
    public void A_trial_that_the_table_lacks_is_not_counted_as_wrong()
    {
        lab.Write("behaviour.csv", "subject,trial,correct\n1,1,1\n1,2,0\n2,1,1\n");
        var run = lab.Steps(Behaviour + "s: {use: select, from: saccades, table: behaviour, if: correct == 1, reason: wrong}");
        Assert.Equal(["wrong", "not in the table"], run["s"].Facts.Where(fact => fact.Name == Fact.Lost).Select(fact => fact.Value));
        run.Noted(NoteKind.Warning, "subject=02, trial=2", "no row");
    }

    [Theory]
    [InlineData("")]
    [InlineData(", keys: [subject, trial]")]
    public void A_short_list_excludes_trials_and_whole_subjects(string keys)
    {
        lab.Write("list.csv", "Subject,Trial,Reason\n1,2,sneezed\n2,,\n9,1,absent\n");
        var run = lab.Steps($"list: {{use: read.table, path: list.csv{keys}}}\ns: {{use: select, from: saccades, except: list}}");
        Assert.Equal("01 1: 2 in 10 s", Shown(run["s"]));
        Assert.Equal(["", "sneezed", "listed for exclusion", "listed for exclusion"], run["s"].Facts.Select(fact => fact.Value));
        Assert.Contains("nothing matches subject=9, trial=1", Assert.Single(run.Notes).Message, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void A_list_of_trials_cannot_drop_whole_subjects_from_data_without_trials()
    {
        lab.Write("list.csv", "subject,trial\n1,2\n");
        lab.Steps("""
            list: {use: read.table, path: list.csv}
            rates: {use: estimate.rate, from: saccades}
            s: {use: select, from: rates, except: list}
            """).Noted(NoteKind.Failure, "lists trial", "no key");
    }

    [Fact]
    public void Without_drops_what_overlaps_an_event_and_keeps_what_has_no_partner()
    {
        static Item Window(string subject, int start) => new Gaze(start, 2, new Trace(Eye.Mono, [0, 0])).Keyed($"subject={subject} segment={start}");
        lab.Given("windows", [.. Enumerable.Range(0, 5).Select(start => Window("01", start)), Window("02", 1)]);
        lab.Given("blinks", Synthetic.Stretches(5, (1, 1.2), (2.9, 3.1)).Keyed("subject=1"));
        var run = lab.Steps("s: {use: select, from: windows, without: blinks}");
        Assert.Equal(["subject=01, segment=0", "subject=01, segment=4", "subject=02, segment=1"], run["s"].Main.Items.Select(item => item.Keys.ToString()));
        Assert.Empty(run.Notes);
    }

    [Fact]
    public void Without_refuses_windows_around_other_events()
    {
        lab.Given("cues", new Events([1, 2], [new(0, 10)]));
        lab.Steps("""
            late: {use: select, from: cues, if: onset > 1.5 s}
            all: {use: segment.around, from: saccades, events: cues, window: [0 s, 1 s]}
            some: {use: segment.around, from: saccades, events: late, window: [0 s, 1 s]}
            s: {use: select, from: all, without: some}
            """).Noted(NoteKind.Failure, "different events");
    }

    [Fact]
    public void Each_swept_value_of_the_unwanted_events_is_an_analysis_of_its_own()
    {
        var run = lab.Steps("""
            large: {use: select, from: saccades, sweep: {if: [dx > 0.45 deg, dx > 0.1 deg]}}
            s: {use: select, from: saccades, without: large}
            n: {use: table.count, from: s, by: []}
            """);
        Assert.Equal([3, 2], run["n"].Main.Table.Numbers("items"));
        Assert.Equal([4, 1], run["n"].Main.Table.Numbers("rows"));
    }

    [Fact]
    public void Every_trial_keeps_its_time_for_each_value_of_a_new_key()
    {
        var run = lab.Steps(Behaviour + """
            labelled: {use: label, from: saccades, table: behaviour, columns: [side]}
            signed: {use: compute, from: labelled, keys: {heading: "if((dx > 0 deg) == (side == 'right'), 'toward', 'away')"}}
            rate: {use: estimate.rate, from: signed, by: [subject]}
            """);
        var table = run["rate"].Main.Table;
        Assert.Equal(["away", "toward", "away", "toward"], table["heading"].Texts);
        Assert.Equal([2 / 20.0, 1 / 20.0, 3 / 20.0, 0], table.Numbers("rate"));
        Assert.Empty(run.Notes);
    }

    [Theory]
    [InlineData("if(dx > 9 deg, 'huge', 'usual')", "huge usual|huge usual|huge usual|huge usual")]
    [InlineData("round(abs(dx), 1 deg)", "0 1 2|0 1 2|0 1 2|0 1 2")]
    [InlineData("if(side == 'left', 'l', if(dx > 0 deg, 'r+', 'r-'))", "r+ r-|r+ r-|l|l")]
    [InlineData("if(rt < 480, 'fast', 'slow')", "fast|slow|fast|")]
    [InlineData("onset < rt * 1 ms", "0 1|0 1|0 1")]
    public void An_item_is_split_into_the_values_that_it_could_have_had(string formula, string values)
    {
        var items = lab.Steps(Behaviour + $"c: {{use: compute, from: saccades, table: behaviour, keys: {{k: \"{formula}\"}}}}")["c"].Main.Items;
        Assert.Equal(values, string.Join('|', items.GroupBy(item => item.Keys.Without("k"), item => item.Keys["k"]).Select(own => string.Join(' ', own))));
    }

    [Fact]
    public void Neighbours_lie_within_an_item_or_among_a_subjects_trials()
    {
        var run = lab.Steps(Behaviour + """
            gaps: {use: compute, from: saccades, columns: {doubled: 2 * gap, gap: next(onset) - onset}}
            history: {use: compute, from: behaviour, columns: {before: previous(rt)}}
            """);
        Assert.Equal([2, double.NaN, double.NaN, 2, 2, double.NaN], run["gaps"].Main.Table.Numbers("doubled"));
        Assert.Equal([double.NaN, 400, double.NaN, 450], run["history"].Main.Table.Numbers("before"));
    }

    [Fact]
    public void A_result_keeps_the_sampling_rate_behind_its_measure()
    {
        lab.Given("slopes", new Table(new Field("alpha", "Exponent").Of(1, 1.5).At([250, 500])));
        Assert.Equal([250, 500], lab.Steps("c: {use: compute, from: slopes, columns: {hurst: alpha / 2}}")["c"].Main.Table["hurst"].SampledAt ?? []);
    }

    [Fact]
    public void Text_that_misses_by_its_spelling_warns()
    {
        lab.Write("behaviour.csv", "subject,trial,side\n1,1,right\n1,2,Right\n");
        var run = lab.Steps(Behaviour + "c: {use: compute, from: behaviour, columns: {a: side == 'right', b: side == 'rigth'}}");
        run.Noted(NoteKind.Warning, "\"Right\"", "case");
        run.Noted(NoteKind.Warning, "No side is rigth", "Did you mean");
    }

    [Fact]
    public void All_mistakes_are_found_before_any_work_with_line_and_column()
    {
        var problems = lab.Problems("""
            gaze: {use: model.recording}
            a: {use: select, from: gaze.microsaccades, if: "amplitud < 1 deg and duration > 6"}
            b: {use: compute, from: gaze.microsaccades, columns: {speed: amplitude / duration, p: q, q: p}}
            c: {use: select, from: b, if: speed > 1 deg}
            d: {use: compute, from: b, columns: {m: min(dx, dy)}}
            e: {use: select, from: gaze, sweep: {if: [trial > 1, trial = 2]}}
            """);
        Assert.Contains("pipeline.yaml:4:51: amplitud: did you mean amplitude?", problems);
        Assert.Contains("pipeline.yaml:4:83: 6 needs a unit", problems);
        Assert.Contains("in a circle", problems);
        Assert.Contains("pipeline.yaml:6:41: speed is in deg/s, but 1 deg is in deg", problems);
        Assert.Contains("YAML ends a value at a comma", problems);
        Assert.Contains("pipeline.yaml:8:62: the formula has \"= 2\"", problems);
    }

    private static Item Saccades(string keys, params double[] dx) =>
        new Events(new Table(Events.Onset.Of(Synthetic.Samples(dx.Length, i => i + 1)), new Field("dx", "dx", "deg").Of(dx)), [new(0, 10)]).Keyed(keys);

    private static string Shown(StepResult result) => string.Join("; ", result.Main.Items.Select(item =>
        $"{item.Keys["subject"]} {item.Keys["trial"]}: {item.Load<Events>().Count} in {item.Load<Events>().ObservedTime} s"));
}
