using System.Text.Json;

namespace FixPipe.Tests.Cli;

public sealed class CommandTests : IDisposable
{
    private readonly Lab lab = new();
    private readonly string pipeline;

    public CommandTests() => pipeline = lab.WriteStudy();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Run_writes_the_output_folder_and_speaks_on_standard_error_only()
    {
        var result = lab.Cli("run", pipeline);
        using var record = JsonDocument.Parse(lab.Read("out/run.json"));
        var msd = record.RootElement.GetProperty("steps").GetProperty("msd");

        Assert.Equal((0, ""), (result.ExitCode, result.Out));
        Assert.Superset(new HashSet<string> { "report.pdf", "methods.md", "tables/msd.csv", "figures/msd.svg", "figures/msd.pdf" },
            lab.Bytes().Keys.Select(k => k.Replace('\\', '/')).ToHashSet());
        Assert.Equal((2, 0, "200 ms"),
            (msd.GetProperty("computed").GetInt32(), msd.GetProperty("cached").GetInt32(), msd.GetProperty("parameters").GetProperty("max_lag").GetString()));
        Assert.Equal(4, record.RootElement.GetProperty("inputs").GetArrayLength());
    }

    [Fact]
    public void A_new_run_removes_the_last_ones_files_and_none_of_the_users()
    {
        lab.Cli("run", pipeline);
        lab.Write("out/tables/mine.csv", "mine");

        lab.Cli("run", lab.Write("other.yaml", Study.Pipeline.Replace("exponents", "slopes")), "--no-report");

        Assert.DoesNotContain(lab.Bytes().Keys, name => name.Contains("exponents") || name.EndsWith(".pdf", StringComparison.Ordinal) || name.StartsWith('.'));
        Assert.Equal("mine", lab.Read("out/tables/mine.csv"));
    }

    [Fact]
    public void A_run_file_cannot_have_files_outside_its_folder_deleted()
    {
        lab.Write("out/run.json", """{"outputs": ["../study.yaml"]}""");

        Assert.Equal(0, lab.Cli("run", pipeline, "--no-report").ExitCode);
        Assert.True(File.Exists(pipeline));
    }

    [Fact]
    public void An_expectation_that_fails_gives_exit_code_1_and_still_the_tables()
    {
        var result = lab.Cli("run", lab.Write("claim.yaml", Study.Pipeline + "expect: [{step: exponents, column: alpha, between: [5, 6]}]"), "--no-report");

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("alpha lies between 5 and 6. Found: ", result.Error);
        Assert.True(File.Exists(lab.PathOf("out/tables/exponents.csv")));
    }

    [Theory]
    [InlineData("did you mean run?", "rnu")]
    [InlineData("did you mean --no-report?", "run", "FILE", "--noreport")]
    [InlineData("--jobs takes a number", "run", "FILE", "--jobs", "0")]
    [InlineData("NAME=VALUE", "run", "FILE", "--set", "threshold")]
    [InlineData("is a file", "run", "FILE", "--out", "FILE")]
    [InlineData("no pipeline file", "run", "nowhere.yaml")]
    [InlineData("needs a unit", "plan", "FILE", "--set", "msd.max_lag=1")]
    [InlineData("did you mean estimate.msd?", "steps", "estimate.mds")]
    public void An_invalid_command_gives_exit_code_2_and_runs_nothing(string expected, params string[] args)
    {
        var result = lab.Cli([.. args.Select(arg => arg == "FILE" ? pipeline : arg)]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(expected, result.Error);
        Assert.False(Directory.Exists(lab.Cache) || Directory.Exists(lab.PathOf("out")));
    }

    [Fact]
    public Task Plan_says_what_would_run_and_why_and_writes_nothing()
    {
        var fresh = lab.Cli("plan", pipeline).Out;
        Assert.False(Directory.Exists(lab.Cache));
        lab.Cli("run", pipeline, "--no-report");
        var (same, changed) = (lab.Cli("plan", pipeline).Out, lab.Cli("plan", pipeline, "--set", "threshold=6").Out);
        lab.Write("data/f02.2.dat", Study.Trial("again"));

        return Verify(string.Join('\n', fresh, same, changed, lab.Cli("plan", pipeline).Out));
    }

    [Fact]
    public void Steps_lists_the_steps_and_explains_one()
    {
        Assert.Contains("estimate.msd", lab.Cli("steps").Out);
        Assert.Contains("min_duration  (time; default 6 ms)", lab.Cli("steps", "detect.engbert_kliegl").Out);
    }

    [Fact]
    public void Prune_keeps_what_the_last_run_used_unless_told_to_take_all()
    {
        lab.Cli("run", pipeline, "--no-report", "--set", "threshold=2");
        lab.Cli("run", pipeline, "--no-report");
        lab.Write("cache/notes.txt", "mine");

        Assert.Matches("holds 40 results.*would delete 16 results", lab.Cli("cache").Out);
        Assert.StartsWith("Deleted 0 results", lab.Cli("cache", "prune", "--older-than", "1").Out);
        Assert.StartsWith("Deleted 16 results", lab.Cli("cache", "prune").Out);
        Assert.Equal("", lab.RunFile(pipeline).Computed());
        Assert.Contains("holds 0 results", lab.Cli("cache", "prune", "--all").Out);
        Assert.Equal("mine", lab.Read("cache/notes.txt"));
    }

    [Fact]
    public void A_fault_in_a_step_shows_no_stack_trace_and_leaves_one_in_the_log()
    {
        var action = Engine.ProbeStep.Register(_ => throw new InvalidOperationException("Broken."));

        var result = lab.Cli("run", lab.Write("fault.yaml", lab.Yaml($"probe: {{use: test.probe, action: {action}}}")), "--no-report", "--log",
            lab.PathOf("log.txt"));

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("Broken.", result.Error);
        Assert.DoesNotContain("   at ", result.Error);
        Assert.Contains("   at ", lab.Read("log.txt"));
    }
}
