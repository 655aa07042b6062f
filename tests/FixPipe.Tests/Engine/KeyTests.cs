namespace FixPipe.Tests.Engine;

public sealed class KeyTests : IDisposable
{
    private readonly Lab lab = new();

    public KeyTests() => lab.Given("trials", Events("subject=01 trial=1", "subject=01 trial=2", "subject=02 trial=1"));

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("", "subject=01: 2; subject=02: 1")]
    [InlineData(", by: []", ": 3")]
    [InlineData(", by: [trial]", "trial=1: 2; trial=2: 1")]
    [InlineData(", by: [trial, subject]", "subject=01, trial=1: 1; subject=01, trial=2: 1; subject=02, trial=1: 1")]
    [InlineData(", pool: [subject]", ": 3")]
    public void By_and_pool_choose_the_keys_that_are_kept(string options, string expected) =>
        Assert.Equal(expected, Rows(lab.Steps($"n: {{use: test.probe, from: trials{options}}}"), "n"));

    [Fact]
    public void Keys_that_tell_unlike_things_apart_are_kept_unless_pooled()
    {
        lab.Given("eyes", Events("subject=1 eye=left", "subject=1 eye=right", "subject=2 eye=left"));

        var run = lab.Steps("kept: {use: test.probe, from: eyes, by: []}\npooled: {use: test.probe, from: eyes, pool: [eye]}");

        Assert.Equal("eye=left: 2; eye=right: 1", Rows(run, "kept"));
        Assert.Equal("subject=1: 2; subject=2: 1", Rows(run, "pooled"));
    }

    [Fact]
    public void A_sweep_adds_its_typed_values_as_keys_that_later_steps_keep()
    {
        var run = lab.Steps("a: {use: test.probe, from: trials, by: [], sweep: {delay: [20 ms, 0.036 s]}}\nb: {use: test.probe, from: a, by: []}");

        Assert.Equal("delay=0.02: 3; delay=0.036: 3", Rows(run, "a"));
        Assert.Equal([0.02, 0.036], run["b"].Main.Table.Numbers("delay"));
    }

    [Fact]
    public void A_key_whose_name_is_taken_is_led_by_its_step_and_as_renames_it()
    {
        var run = lab.Steps("""
            taken: {use: test.probe, from: trials, adds: subject}
            renamed: {use: test.probe, from: trials, adds: subject, as: twin}
            column: {use: test.probe, sweep: {items: [7]}}
            twice: {use: test.probe, from: once, sweep: {delay: [2 s]}}
            once: {use: test.probe, sweep: {delay: [1 s]}}
            """);

        Assert.StartsWith("subject=01, taken.subject=new:", Rows(run, "taken"));
        Assert.StartsWith("subject=01, twin=new:", Rows(run, "renamed"));
        Assert.Equal("column.items=7: 0", Rows(run, "column"));
        Assert.Equal("delay=1, twice.delay=2: 1", Rows(run, "twice"));
    }

    [Fact]
    public void A_key_that_met_a_column_on_one_branch_still_matches_itself_on_another()
    {
        lab.Given("swept", Events("items=1", "items=2"));

        var run = lab.Steps("counted: {use: test.probe, from: swept}\nboth: {use: test.probe, from: swept, with: counted}");

        Assert.Equal("swept.items=1: 1; swept.items=2: 1", Rows(run, "both"));
    }

    [Fact]
    public void Inputs_meet_on_shared_keys_and_further_keys_multiply_the_groups()
    {
        lab.Given("spikes", Events("unit=1 trial=1", "unit=1 trial=2", "unit=2 trial=2"));

        var run = lab.Steps("n: {use: test.probe, from: trials, with: spikes}");

        Assert.Equal("subject=01, unit=1: 2; subject=01, unit=2: 1; subject=02, unit=1: 1", Rows(run, "n"));
        Assert.Empty(run.Notes);
    }

    [Fact]
    public void An_item_without_a_partner_is_dropped_with_a_warning_and_so_is_a_unit_that_shares_no_trial()
    {
        lab.Given("spikes", Events("unit=1 trial=1", "unit=2 trial=9"));

        var run = lab.Steps("n: {use: test.probe, from: trials, with: spikes}");

        Assert.True(run.Succeeded);
        Assert.Equal(["subject=01, trial=2", "unit=2"], run.Notes.Select(note => note.Subject));
    }

    [Fact]
    public void Swept_values_are_never_gathered_into_one_task()
    {
        var run = lab.Steps("""
            gaze: {use: model.recording, trials: 1, blinks: 0.5 Hz}
            blinks: {use: detect.blinks, from: gaze, sweep: {min_duration: [10 ms, 240 ms]}}
            stitched: {use: segment.stitch, from: gaze.microsaccades, events: blinks}
            """);

        Assert.Equal(["0.01", "0.24"], run["stitched"].Main.Items.Select(item => item.Keys["min_duration"]));
    }

    [Fact]
    public void Events_that_cover_only_part_of_the_gaze_are_warned_of() => Assert.StartsWith("The events do not cover 3 s of these 4 s", Assert.Single(lab.Steps("""
        gaze: {use: model.recording, trials: 1, duration: 4 s, blinks: 0 Hz}
        early: {use: segment.crop, from: gaze.microsaccades, window: [0 s, 1 s]}
        drift: {use: segment.splice, from: gaze, events: early}
        """).Notes).Message);

    [Fact]
    public void A_mistyped_pool_fails_even_where_only_the_data_know_the_keys() =>
        Assert.Contains("did you mean subject?", Assert.Single(lab.Steps("n: {use: test.probe, from: trials, pool: [subjcet]}").Notes).Message);

    [Fact]
    public void No_partner_at_all_is_an_error_that_shows_both_sides()
    {
        lab.Given("padded", Events("trial=t1"));

        var note = Assert.Single(lab.Steps("n: {use: test.probe, from: trials, with: padded}").Notes);

        Assert.Equal(NoteKind.Failure, note.Kind);
        Assert.Contains("trials has trial=1; trial=2, but padded has trial=t1", note.Message);
    }

    [Fact]
    public void No_overlap_in_time_is_an_error_that_shows_both_sides()
    {
        lab.Given("late", new Events([], [new(5000, 6000)]));

        var note = Assert.Single(lab.Steps("n: {use: test.probe, from: trials, with: late}").Notes);

        Assert.Matches("covers 0 to 10 s.*covers 5000 to 6000 s.*time_unit", note.Message);
    }

    [Fact]
    public void Streams_differ_by_seed_step_item_and_swept_value_unless_the_step_has_its_own_seed()
    {
        const string Steps = """
            a: {use: test.probe, from: trials, draws: true, sweep: {delay: [1 s, 2 s]}}
            b: {use: test.probe, from: trials, draws: true}
            c: {use: test.probe, from: trials, draws: true, seed: 5, sweep: {delay: [1 s, 2 s]}}
            d: {use: test.probe, from: trials, draws: true, seed: 5}
            """;
        RunRecord run = lab.Steps(Steps), other = lab.Steps(Steps, "seed: 2");
        static double[] Draws(RunRecord run, string step) => run[step].Main.Table.Numbers("draw");

        Assert.Distinct([.. Draws(run, "a"), .. Draws(run, "b"), .. Draws(run, "d"), .. Draws(other, "a"), .. Draws(other, "d")]);
        Assert.Equal(Draws(run, "d"), Draws(run, "c").Distinct());
    }

    private static IEnumerable<Item> Events(params string[] items) => items.Select((keys, i) =>
        new Item(new Keys(keys.Split(' ').Select(key => new Key(key.Split('=')[0], key.Split('=')[1]))), new Events([i], [new(0, 10)])));

    private static string Rows(RunRecord run, string step)
    {
        var table = run[step].Main.Table;
        return string.Join("; ", Enumerable.Range(0, table.RowCount).Select(row => $"{table.KeysAt(row)}: {table.Numbers("items")[row]}"));
    }
}
