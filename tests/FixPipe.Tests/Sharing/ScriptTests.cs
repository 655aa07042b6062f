namespace FixPipe.Tests.Sharing;

public sealed class ScriptTests : IDisposable
{
    // Reads keys as numbers, as pandas and R do.
    private const string Prelude = """
        import csv, os, sys
        *inputs, output = [a for a in sys.argv[1:] if a.endswith(".csv")]
        rows = [{k: float(v) if v[-1:].isdigit() else v for k, v in row.items()} for row in csv.DictReader(open(inputs[0]))] if inputs else []
        def write(header, rows):
            with open(output, "w", newline="") as file:
                csv.writer(file).writerows([header.split(), *rows])

        """;

    private readonly Lab lab = new();

    public ScriptTests() => lab.WriteStudy();

    public void Dispose() => lab.Dispose();

    [UnixFact("python3")]
    public void A_script_runs_only_when_allowed_and_the_refusal_shows_its_command()
    {
        var pipeline = lab.Write("p.yaml", Yaml($"open('{lab.PathOf("ran")}', 'w'); write('n', [[1]])", "args: [--fast, two words]"));

        var refused = lab.Cli("run", pipeline, "--no-report");

        Assert.Equal(2, refused.ExitCode);
        Assert.Matches("(?s)python3 own.py INPUT OUTPUT --fast \"two words\".*--allow-scripts", refused.Error);
        Assert.Equal(0, lab.Cli("plan", pipeline).ExitCode);
        Assert.False(File.Exists(lab.PathOf("ran")));
        Assert.Equal(0, lab.Cli("run", pipeline, "--no-report", "--allow-scripts").ExitCode);
        Assert.True(File.Exists(lab.PathOf("ran")));
    }

    [UnixFact("python3")]
    public void A_table_is_cached_by_the_content_of_the_script_and_of_its_files()
    {
        lab.Write("factor.py", "FACTOR = 2");
        var yaml = Yaml("from factor import FACTOR; write('subject n', [[rows[0]['subject'], FACTOR * len(rows)]])",
            "from: gaze, by: [subject], files: [factor.py]");

        RunRecord first = lab.Run(yaml), again = lab.Run(yaml);
        lab.Write("factor.py", "FACTOR = 3");
        var changed = lab.Run(yaml);

        Assert.Equal("2 rows\nsubject\tn\n01\t2400\n02\t2400\n", Snapshot.Of(first["own"].Main));
        Assert.Equal(("", "own 2"), (again.Computed(), changed.Computed()));
        Assert.Equal([3600, 3600], changed["own"].Main.Table.Numbers("n"));
    }

    [UnixFact("python3")]
    public void Events_keep_their_items_keys_and_observed_time_even_without_rows()
    {
        var run = lab.Run(Yaml("write('subject trial onset', [[2.0, 1, 0.9], [2.0, 1, 0.3]])", "from: gaze, gives: events")
            + "\n  rate: {use: estimate.rate, from: own}");

        Assert.Equal("2 rows\nsubject\tcount\tduration\trate\n01\t0\t2.4\t0\n02\t2\t2.4\t0.8333333\n", Snapshot.Of(run["rate"].Main));
    }

    [UnixFact("python3")]
    public void Gaze_comes_back_as_it_went_through_either_format()
    {
        lab.Write("copy.sh", "cp \"$1\" \"$2\"");
        foreach (var format in new[] { "csv", "parquet" })
        {
            var run = lab.Run(Study.Pipeline + $"  own: {{use: script, script: copy.sh, from: smooth, gives: gaze, format: {format}}}");

            Assert.Equal(run["smooth"].Main.Items.Select(Describe), run["own"].Main.Items.Select(Describe));
        }

        static string Describe(Item item) => item.Load<Gaze>() is var gaze ? $"{item.Keys} {gaze.Start} {gaze.Rate} {string.Join(' ', gaze.Traces[0].Y)}" : "";
    }

    [UnixFact("python3")]
    public void Further_inputs_follow_the_first_and_a_random_script_gets_a_seed()
    {
        var yaml = Yaml("write('kind lines seed', [['a', len(open(inputs[1]).readlines()), os.environ['FIXPIPE_SEED']]])",
            "from: gaze, inputs: {more: exponents}, keys: [kind], random: true");

        Table one = lab.Run(yaml)["own"].Main.Table, two = lab.Run(yaml, "seed=2")["own"].Main.Table;

        Assert.Equal(("kind=a", 7), (one.KeysAt(0).ToString(), one.Numbers("lines")[0]));
        Assert.NotEqual(one.Numbers("seed"), two.Numbers("seed"));
    }

    [UnixFact("python3")]
    public void Whatever_goes_wrong_in_a_script_is_said_plainly()
    {
        (string Code, string Options, string Message)[] cases =
        [
            ("1 / 0", "", "exit code 1.*ZeroDivisionError"),
            ("pass", "", "wrote no output"),
            ("pass", "command: [no-such-interpreter]", "could not be started"),
            ("write('onset', [[0.1]])", "from: gaze, gives: events", "need the column subject"),
            ("write('subject trial onset', [[1, 1, 300]])", "from: gaze, gives: events", "outside the time observed"),
            ("write('subject n', [[1, 1]])", "from: gaze, by: [subject]", "is for subject=02, but some rows have another subject"),
            ("write('subject trial unit onset', [])", "from: gaze, gives: events, keys: [unit]", "values of unit are unknown"),
            ("write('subject trial onset', [[7, 1, 0.3]])", "from: gaze, gives: events", "no item subject=7"),
        ];

        Assert.All(cases, c => Assert.Matches($"(?s){c.Message}",
            lab.Run(Yaml(c.Code, c.Options)).Notes.Single(note => note.Kind == NoteKind.Failure).Message));
    }

    private string Yaml(string code, string options)
    {
        lab.Write("own.py", Prelude + code);
        return Study.Pipeline + $"  own: {{use: script, script: own.py, {options} }}";
    }
}
