namespace FixPipe.Tests.Engine;

/// <summary>An unchanged step is known by one record, which must never say anything else than its tasks' entries do.</summary>
public sealed class MemoTests : IDisposable
{
    private readonly Lab lab = new();
    private readonly RunRecord first;

    public MemoTests()
    {
        lab.WriteStudy();
        first = lab.Run(Study.Pipeline);
    }

    public void Dispose() => lab.Dispose();

    [Fact]
    public void An_unchanged_step_is_recognised_without_a_look_at_its_tasks()
    {
        Array.ForEach(lab.Packs(), pack => File.WriteAllBytes(pack, []));

        var second = lab.Run(Study.Pipeline);

        Assert.Equal("", second.Computed());
        Assert.Equal(first.Steps.Select(step => step.Computed), second.Steps.Select(step => step.Cached));
        Assert.Equal(first["microsaccades"].Main.Table.Numbers("onset"), second["microsaccades"].Main.Table.Numbers("onset"));
    }

    [Fact]
    public void Without_its_memo_a_step_is_found_by_its_tasks()
    {
        Directory.Delete(lab.PathOf("cache/v3/memos"), recursive: true);

        var second = lab.Run(Study.Pipeline);

        Assert.Equal("", second.Computed());
        Assert.Equal(Snapshot.Of(first), Snapshot.Of(second));
    }

    [Theory]
    [InlineData("max_lag: 200 ms", "max_lag: 200 ms, by: [subject, trial]")]
    [InlineData("max_lag: 200 ms", "max_lag: 200 ms, pool: [subject]")]
    [InlineData("max_lag: 200 ms", "sweep: {max_lag: [200 ms]}")]
    [InlineData("max_lag: 200 ms", "max_lag: 200 ms, as: {axis: direction}")]
    [InlineData("from: drift", "from: smooth")]
    [InlineData("{subject}.{trial}", "{observer}.{trial}")]
    [InlineData("{subject}.{trial}", "{trial}.{subject}")]
    [InlineData("f{subject}", "f0{subject}")]
    public void A_change_in_naming_or_grouping_gives_what_an_empty_cache_gives(string old, string edited)
    {
        var yaml = Study.Pipeline.Replace(old, edited).Split("  exponents")[0];
        using var empty = new Lab();
        empty.WriteStudy();

        RunRecord warm = lab.Run(yaml), cold = empty.Run(yaml);

        Assert.NotEqual(Snapshot.Of(lab.Run(Study.Pipeline.Split("  exponents")[0])), Snapshot.Of(cold));
        Assert.Equal(Snapshot.Of(cold), Snapshot.Of(warm));
    }

    [Fact]
    public void Files_that_swap_their_names_swap_their_results()
    {
        var (one, two) = (lab.Read("data/f01.1.dat"), lab.Read("data/f01.2.dat"));
        lab.Write("data/f01.1.dat", two);
        lab.Write("data/f01.2.dat", one);
        static double[] Sigmas(RunRecord run, int item) => run["microsaccades"]["thresholds"].Items[item].Load<Table>().Numbers("sigma");

        var second = lab.Run(Study.Pipeline);

        Assert.DoesNotMatch("gaze|microsaccades", second.Computed());
        Assert.Equal(Sigmas(first, 0), Sigmas(second, 1));
    }

    [Fact]
    public void A_damaged_recording_behind_a_memo_is_computed_again_once_even_across_a_prune()
    {
        DamageLargestPack(at: 100);

        var healing = lab.Run(Study.Pipeline, "threshold=4");
        lab.Cli("cache", "prune");
        var healed = lab.Run(Study.Pipeline, "threshold=3");

        Assert.StartsWith("gaze 1, microsaccades 4", healing.Computed());
        Assert.StartsWith("microsaccades 4", healed.Computed());
        Assert.Equal(Snapshot.Of(first), Snapshot.Of(lab.Run(Study.Pipeline)));
    }

    [Fact]
    public void A_recording_that_another_pipeline_has_computed_again_is_taken_from_there()
    {
        DamageLargestPack(at: 100);

        var healing = lab.RunFile(lab.PathOf("study.yaml"), "threshold=4");
        var recalling = lab.Run(Study.Pipeline, "threshold=3");

        Assert.StartsWith("gaze 1, microsaccades 4", healing.Computed());
        Assert.StartsWith("microsaccades 4", recalling.Computed());
    }

    [Theory]
    [InlineData("gaze")]
    [InlineData("smooth")]
    public void Gaze_that_a_step_passed_on_is_restored_behind_its_memo(string source)
    {
        var yaml = Study.Pipeline + $$"""
              whole: {use: filter.reject, from: {{source}}, max_missing: 1 %}
              later: {use: select, from: whole, where: {trial: [2]} }
            """;
        var expected = lab.Run(yaml)[source].Main.Items.Where(item => item.Keys["trial"] == "2").Select(item => item.Load<Gaze>().Traces[0].X).ToList();
        Array.ForEach(lab.Packs(), pack => File.WriteAllBytes(pack, []));

        var recalled = lab.Run(yaml);

        Assert.Equal("", recalled.Computed());
        Assert.Equal(2, expected.Count);
        Assert.Equal(expected, recalled["later"].Main.Items.Select(item => item.Load<Gaze>().Traces[0].X));
    }

    [UnixFact]
    public void Plan_runs_no_script_to_mend_a_damaged_result()
    {
        lab.Write("rows.sh", $"echo ran >> '{lab.PathOf("runs")}'; (echo n; seq 20000) > \"$1\"");
        lab.Steps("rows: {use: script, script: rows.sh}");
        DamageLargestPack(at: 5000);

        var result = lab.Cli("plan", lab.Write("copy.yaml", lab.Read("pipeline.yaml")));

        Assert.Contains("1 task to run", result.Out);
        Assert.Equal("ran\n", lab.Read("runs"));
    }

    [Fact]
    public void Results_can_still_be_loaded_when_the_cache_is_deleted_after_the_run()
    {
        var (expected, second) = (Snapshot.Of(first), lab.Run(Study.Pipeline));

        Directory.Delete(lab.Cache, recursive: true);

        Assert.Equal(expected, Snapshot.Of(second));
    }

    [Fact]
    public void A_users_own_ignore_file_in_the_cache_is_left_as_it_is()
    {
        lab.Write("cache/v3/.gitignore", "mine\n");

        lab.Run(Study.Pipeline, "threshold=3");

        Assert.Equal("mine\n", lab.Read("cache/v3/.gitignore"));
    }

    [Fact]
    public void Pruning_takes_an_older_layout_and_unused_packs_and_spares_what_is_not_the_caches()
    {
        var hash = new string('a', 40);
        lab.Run(Study.Pipeline, "threshold=3");
        string[] old = [lab.Write("cache/v2/.gitignore", "*\n"), lab.Write($"cache/v2/entries/a/{hash}", "old"), lab.Write($"cache/v2/stamps/{hash}", "old")];
        string[] foreign = [lab.Write($"cache/v1/entries/a/{hash}", "no mark"), lab.Write("cache/v3/history/notes.csv", "mine")];
        var before = lab.Packs().Length;

        var result = lab.Cli("cache", "prune");

        Assert.Equal(0, result.ExitCode);
        Assert.False(Directory.Exists(lab.PathOf("cache/v2")) || old.Any(File.Exists));
        Assert.InRange(lab.Packs().Length, 1, before - 1);
        Assert.Equal("", lab.Run(Study.Pipeline, "threshold=3").Computed());
        Assert.StartsWith("microsaccades 4", lab.Run(Study.Pipeline).Computed());
        lab.Cli("cache", "prune", "--all");
        Assert.Empty(lab.Packs());
        Assert.All(foreign, file => Assert.True(File.Exists(file)));
    }

    private void DamageLargestPack(int at)
    {
        using var file = File.OpenWrite(lab.Packs().MaxBy(pack => new FileInfo(pack).Length));
        file.Position = at;
        file.Write("damage"u8);
    }
}
