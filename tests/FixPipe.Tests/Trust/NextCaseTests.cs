using FixPipe.Formats;
using static FixPipe.Tests.Statistics.Measured;

namespace FixPipe.Tests.Trust;

/// <summary>Ordinary variants of a design or a file, in which a step could give a wrong number or a false warning.</summary>
public sealed class NextCaseTests : IDisposable
{
    private const string Read = "data: {use: read.table, path: data.csv, keys: [subject, group]}\n";

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    // The subjects' means are 2, 4 and 7, 9, so F = 25 / 2.
    [Fact]
    public void A_list_in_between_averages_each_subject_and_a_single_key_counts_rows()
    {
        lab.Write("data.csv", "subject,group,y\n1,a,1\n1,a,3\n2,a,4\n3,b,7\n4,b,8\n4,b,10\n");
        var run = lab.Steps(Read + "result: {use: test.anova, from: data, column: y, between: [group]}");
        Near.Equal([12.5, 2, 12.5 / 14.5], run.Cells("f", "df_within", "eta2_partial"), 1e-12);
        Assert.Empty(run.Notes);
        Assert.Equal([2, 4], lab.Steps(Read + "result: {use: test.anova, from: data, column: y, between: group}").Cells("groups", "df_within"));
    }

    [Fact]
    public void The_trials_of_one_subject_are_not_averaged_and_response_times_are_no_curve()
    {
        var table = new Table(
            Field.ForKey("subject").Of(1, 1, 1, 1), Field.ForKey("cue").Of("a", "a", "b", "b"),
            new Field("rt", "RT", "s").Of(0.4, 0.3, 0.5, 0.6), new Field("y", "Y").Of(2, 4, 7, 9));
        var run = Run(table, "use: test.anova, column: y, between: [cue]");
        Near.Equal([12.5, 4], run.Cells("f", "n"), 1e-12);
        Assert.Empty(run.Notes);
    }

    [Fact]
    public void The_cure_for_numbers_that_start_again_in_each_group_works_as_written()
    {
        lab.Write("data.csv", "subject,group,y\n1,a,2\n2,a,4\n1,b,7\n2,b,9\n");
        var warning = Assert.Single(lab.Steps(Read + "result: {use: test.t, from: data, column: y, between: group}").Notes).Message;
        var cure = warning[warning.IndexOf("keys: ", StringComparison.Ordinal)..^1];
        Assert.Empty(lab.Steps(Read + $"apart: {{use: compute, from: data, {cure}}}\nresult: {{use: test.t, from: apart, column: y, between: group}}").Notes);
    }

    [Theory]
    [InlineData("use: test.t, from: saccades, column: direction")]
    [InlineData("use: test.correlation, from: means, x: n, y: mean")]
    [InlineData("use: fit.mixed, from: saccades, formula: amplitude ~ direction")]
    public void A_linear_test_of_a_direction_is_refused_before_any_work(string test) => Assert.Contains("is circular", lab.Problems($$"""
        gaze: {use: model.recording}
        saccades: {use: detect.engbert_kliegl, from: gaze}
        means: {use: table.summarize, from: saccades, column: direction}
        test: { {{test}} }
        """));

    [Fact]
    public void A_direction_that_its_file_does_not_declare_warns()
    {
        Assert.Contains("directions: [angle]", Assert.Single(Run(new Table(new Field("angle", "angle").Of(170, -175)), Mean("angle")).Notes).Message);
        Assert.Empty(Run(new Table(new Field("direction", "direction").Of(1, -1)), Mean("direction")).Notes);
        static string Mean(string column) => $"use: table.summarize, column: {column}";
    }

    [Fact]
    public void The_mean_of_nearly_vertical_axes_is_vertical()
    {
        lab.Write("data.csv", "subject,group,y\n1,a,85\n1,a,-93\n2,a,95\n2,a,-79\n");
        var run = lab.Steps(Read + """
            axes: {use: test.circular, from: data, column: y, axial: true, by: [subject]}
            result: {use: table.summarize, from: axes, column: mean}
            group: {use: test.circular, from: axes, column: mean}
            """);
        Near.Equal([-88], run.Cells("mean"), 1e-9);
        run.Noted(NoteKind.Warning, "axial: true");
    }

    [Theory]
    [InlineData("from: data, with: sheet")]
    [InlineData("from: sheet, with: data")]
    public void A_sheet_without_declared_keys_is_joined_by_subject(string sides)
    {
        lab.Write("data.csv", "subject,group,y\n01,a,2\n02,a,4\n");
        lab.Write("sheet.csv", "Subject,acuity\n2,40\n1,20\n");
        var run = lab.Steps(Read + $"sheet: {{use: read.table, path: sheet.csv}}\nresult: {{use: table.join, {sides}}}");
        Assert.Equal([10, 10], run.Cells("acuity").Zip(run.Cells("y"), (acuity, y) => acuity / y));
    }

    [Fact]
    public void A_mixed_model_knows_subjects_within_groups_and_warns_of_text_among_numbers()
    {
        var random = new RandomStream("mixed");
        string Row(int i) => $"{i / 4},{i / 4 % 2},{(i == 0 ? "unknown" : $"{20 + (i % 5)}")},{Number.Exact((i / 4) + random.Normal())}\n";
        lab.Write("data.csv", "subject,group,age,y\n" + string.Concat(Enumerable.Range(0, 32).Select(Row)));
        Assert.Empty(lab.Steps(Read + "result: {use: fit.mixed, from: data, formula: \"y ~ group + (1 | group:subject)\"}").Notes);
        lab.Steps(Read + "result: {use: fit.mixed, from: data, formula: y ~ age + (1 | subject)}").Noted(NoteKind.Warning, "\"unknown\"", "no slope");
    }

    [Fact]
    public void Pooling_the_parts_of_split_events_says_that_their_time_counts_twice()
    {
        var run = lab.Given("events", new Events([1, 2, 8], [new(0, 10)])).Steps("""
            split: {use: compute, from: events, keys: {late: onset > 5 s}}
            apart: {use: estimate.rate, from: split}
            result: {use: estimate.rate, from: split, pool: [late]}
            """);
        Assert.Contains("not the sum", Assert.Single(run.Notes).Message);
    }

    [Theory]
    [InlineData("")]
    [InlineData(", keys: [subject, trial]")]
    public void A_list_of_exclusions_may_be_empty(string keys)
    {
        lab.Write("list.csv", "subject,trial,reason\n");
        var run = lab.Given("events", new Item(Keys.Of("subject", 1).With("trial", 1), new Events([1], [new(0, 10)])))
            .Steps($"list: {{use: read.table, path: list.csv{keys}}}\nkept: {{use: select, from: events, except: list}}");
        Assert.Single(run["kept"].Main.Items);
        Assert.All(run.Notes, note => Assert.Equal(NoteKind.Exclusion, note.Kind));
    }

    [Fact]
    public void Saved_windows_keep_the_start_of_their_bins()
    {
        lab.Given("events", new Events([1.1], [new(0.9, 10)])).Given("cues", new Events([1], [new(0, 10)]));
        var path = lab.Write("cut.yaml", lab.Yaml("cut: {use: segment.around, from: events, events: cues, window: [-500 ms, 500 ms], partial: true}"));
        EventsSidecar.Of(lab.RunFile(path)["cut"].Main).Write(lab.PathOf("cut.observed.json"));
        lab.Write("cut.csv", "segment,onset\n1,0.1\n");
        var run = lab.Steps("saved: {use: read.events, path: cut.csv}\nresult: {use: estimate.rate, from: saved, bin: 500 ms}");
        Assert.Equal([-0.5, 0], run.Cells("time"));
    }

    [Fact]
    public void A_key_called_id_is_the_subject()
    {
        var table = new Table(Field.ForKey("ID").Of(1, 1, 2, 3), Field.ForKey("run").Of(1, 2, 1, 1), new Field("y", "Y").Of(2, 4, 7, 9));
        Run(table, "use: test.t, column: y").Noted(NoteKind.Warning, "ID 1 gives 2 rows");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(900)]
    public void A_blink_at_an_end_of_a_trial_drops_its_saccades_and_moves_no_bin(int first)
    {
        var random = new RandomStream("ends");
        double[] Axis(bool blinks) => [.. Enumerable.Range(0, 1000).Select(i => blinks && i >= first && i < first + 100 ? double.NaN : 0.01 * random.Normal())];
        Item Subject(int number) => new(Keys.Of("subject", number), new Gaze(0, 500, [new Trace(Eye.Mono, Axis(number == 1), Axis(number == 1))]));
        var run = lab.Given("gaze", Subject(1), Subject(2)).Steps("""
            blinks: {use: detect.blinks, from: gaze}
            padded: {use: filter.pad_gaps, from: gaze, margin: 50 ms}
            saccades: {use: detect.engbert_kliegl, from: padded, max_gap: 100 ms}
            clean: {use: select, from: saccades, without: blinks}
            cropped: {use: segment.crop, from: saccades, window: [100 ms, 1100 ms]}
            result: {use: estimate.rate, from: cropped, bin: 500 ms}
            """);
        Assert.Equal("2", Assert.Single(run["clean"].Main.Items).Keys["subject"]);
        Assert.Equal([0.1, 0.6, 0.1, 0.6], run.Cells("time"));
    }
}
