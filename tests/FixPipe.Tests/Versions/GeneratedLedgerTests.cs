using FixPipe.Cli;

namespace FixPipe.Tests.Versions;

/// <summary>
/// A step whose output changes must raise its version, or users' caches would serve the old numbers. Beside each
/// pipeline here lies a ledger: per step, its version, a digest of what it was given and one of what it gave.
/// </summary>
public class GeneratedLedgerTests
{
    private const string Folder = "tests/FixPipe.Tests/Versions";

    public static TheoryData<string> Areas => [.. Pipelines.Select(Path.GetFileNameWithoutExtension)];

    private static IEnumerable<string> Pipelines => Directory.EnumerateFiles(Repository.PathOf(Folder), "*.yaml").Order(StringComparer.Ordinal);

    [Theory]
    [MemberData(nameof(Areas))]
    public void A_step_whose_output_changed_has_a_new_version(string area)
    {
        using var lab = new Lab();
        var run = lab.RunFile(Repository.PathOf($"{Folder}/{area}.yaml"));
        Assert.True(run.Succeeded, string.Join('\n', run.Notes));
        var ledger = Repository.PathOf($"{Folder}/{area}.ledger");
        var lines = Ledger(run);
        var unraised = Unraised(File.Exists(ledger) ? File.ReadAllLines(ledger) : [], lines);

        Assert.True(unraised.Count == 0 || Generated.Update == "force", $"Same input, other output: raise the version of {string.Join(", ", unraised)}.");
        Generated.AssertCurrent(ledger, string.Concat(lines.Select(line => line + "\n")));
    }

    [Fact]
    public void The_ledger_tells_a_changed_output_from_a_changed_input_or_version()
    {
        string[] before = ["a\tstep.one\t1\tin\tout", "b\tstep.two\t1\tin\tout", "c\tstep.three\t1\tin\tout"];
        string[] now = ["a\tstep.one\t1\tin\tnew", "b\tstep.two\t2\tin\tnew", "c\tstep.three\t1\tnew\tnew"];

        Assert.Equal(["step.one"], Unraised(before, now));
    }

    [Fact]
    public void Every_step_is_in_a_ledger()
    {
        using var lab = new Lab();
        var used = Pipelines.SelectMany(path => lab.Load(path).Steps).Select(step => step.Type.Name);

        // A script's output is its own.
        Assert.Empty(App.BuiltInSteps().Types.Select(type => type.Name).Except(used).Except(["script"]));
    }

    private static List<string> Unraised(IEnumerable<string> before, IEnumerable<string> now) =>
        [.. now.Where(line => before.Any(old => old != line && old.Split('\t').Take(4).SequenceEqual(line.Split('\t').Take(4))))
            .Select(line => line.Split('\t')[1])];

    private static List<string> Ledger(RunRecord run)
    {
        static string Digest(IEnumerable<object> parts) => ShortName.Of(string.Join('\n', parts))[..10];
        var gave = run.Steps.ToDictionary(step => step.Name, step => Digest([
            .. step.Result.Step.Outputs.Select(output => Snapshot.Of(step.Result[output.Name])),
            .. run.Notes.Where(note => note.Step == step.Name)]));
        string Given(StepRecord step) =>
            Digest([run.Seed, .. step.Parameters, .. step.Inputs.Select(input => gave[input]),
                .. run.Inputs.Where(file => file.Step == step.Name).Select(file => file.Sha256)]);
        return [.. run.Steps.Select(step => $"{step.Name}\t{step.Use}\t{step.Version}\t{Given(step)}\t{gave[step.Name]}")];
    }
}
