namespace FixPipe.Tests.Sharing;

public sealed class InitTests : IDisposable
{
    private readonly Lab lab = new();

    public static TheoryData<string> Names => [.. Shipped.Names];

    public void Dispose() => lab.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_shipped_pipeline_is_written_with_all_that_it_needs(string name)
    {
        Assert.Equal(0, lab.Cli("init", name, lab.PathOf("new")).ExitCode);

        Assert.Equal(0, lab.Cli("plan", lab.PathOf($"new/{name}.yaml")).ExitCode);
        Assert.StartsWith("# yaml-language-server: $schema=pipeline.schema.json\n", lab.Read($"new/{name}.yaml"));
        Assert.Equal(lab.Cli("steps", "--schema").Out, lab.Read("new/pipeline.schema.json"));
        Assert.Equal(File.ReadAllText(Repository.PathOf($"pipelines/{name}.lock")), lab.Read($"new/{name}.lock"));
        Assert.Contains(name, lab.Cli("init").Out);
    }

    [Fact]
    public void Nothing_of_the_users_is_overwritten()
    {
        lab.Write("new/drift.yaml", "mine");

        var result = lab.Cli("init", "drift", lab.PathOf("new"));

        Assert.Equal(2, result.ExitCode);
        Assert.Equal([lab.PathOf("new/drift.yaml")], Directory.GetFileSystemEntries(lab.PathOf("new")));
        Assert.Equal("mine", lab.Read("new/drift.yaml"));
    }

    [Theory]
    [InlineData("drift", "own data/anna.csv", "msd")]
    [InlineData("quality", "own data/{subject}.csv", "quality")]
    public void An_analysis_can_start_from_ones_own_recording(string name, string from, string table)
    {
        foreach (var subject in new[] { "anna", "ben" })
        {
            lab.Write($"own data/{subject}.csv", "time [ms],x [deg],y [deg]\n" + Study.Trial(subject, 3000).Replace('\t', ','));
        }

        Assert.Equal(0, lab.Cli("init", name, lab.PathOf("new"), "--from", lab.PathOf(from)).ExitCode);
        var result = lab.Cli("run", lab.PathOf($"new/{name}.yaml"));

        Assert.True(result.ExitCode == 0, result.Error);
        Assert.Contains($"data: \"../{from}\"", lab.Read($"new/{name}.yaml"));
        Assert.Equal(from.Contains('{'), lab.Read($"out/tables/{table}.csv").Contains("ben"));
        Assert.DoesNotContain("simulated", lab.Read("out/manuscript/results.md"));
    }

    [Fact]
    public void A_study_starts_from_ones_own_files_and_says_which_table_is_lacking()
    {
        var tables = Repository.PathOf("pipelines/cohort");
        lab.Write("own/participants.tsv", string.Join('\n', File.ReadLines($"{tables}/participants.tsv").Take(9)));
        foreach (var subject in Enumerable.Range(1, 8))
        {
            var rows = Study.Trial($"{subject}", 1500).Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Zip(Study.Trial($"other {subject}", 1500).Split('\n'), (left, right) => $"{left}{right[right.IndexOf('\t')..]}\n");
            lab.Write($"own/sub-0{subject}_rest.tsv", "time [ms]\tleft x [deg]\tleft y [deg]\tright x [deg]\tright y [deg]\n" + string.Concat(rows));
        }

        var started = lab.Cli("init", "stability", lab.PathOf("new"), "--from", lab.PathOf("own/{subject}_rest.tsv"));
        File.Copy($"{tables}/acuity.xlsx", lab.PathOf("own/acuity.xlsx"));
        var run = lab.RunFile(lab.PathOf("new/stability.yaml"));

        Assert.Contains("no acuity.xlsx beside the recordings", started.Error);
        Assert.DoesNotContain(run.Notes, note => note.Kind == NoteKind.Failure);
        Assert.Equal(16, run["drift"].Main.Table.RowCount);
    }

    [RealDataFact]
    public void Cueing_starts_from_EyeLink_files_without_a_behavioural_table()
    {
        foreach (var file in Directory.GetFiles(RealData.PathOf("simulated/cueing"), "*.gz").Order().Take(4))
        {
            lab.Write($"own/{Path.GetFileName(file)}", File.ReadAllBytes(file));
        }

        Assert.Equal(2, lab.Cli("init", "cueing", lab.PathOf("new"), "--from", lab.PathOf("own/s01.asc.gz")).ExitCode);
        Assert.Equal(0, lab.Cli("init", "cueing", lab.PathOf("new"), "--from", lab.PathOf("own/s{subject}.asc.gz")).ExitCode);
        var result = lab.Cli("run", lab.PathOf("new/cueing.yaml"));

        Assert.True(result.ExitCode == 0, result.Error);
        Assert.Contains("behaviour: none", lab.Read("new/cueing.yaml"));
        Assert.Contains("of 4 subjects", lab.Read("out/manuscript/results.md"));
    }
}
