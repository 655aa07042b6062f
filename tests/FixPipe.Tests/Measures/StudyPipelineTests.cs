namespace FixPipe.Tests.Measures;

public sealed class StudyPipelineTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("cueing")]
    [InlineData("pupil")]
    [InlineData("stability")]
    public void A_study_finds_its_simulated_effects_without_a_warning(string name)
    {
        var run = Shipped.Run(name);

        Assert.True(run.Succeeded, string.Join('\n', run.Claims.Select(claim => $"{claim.Statement} {claim.Found}")));
        Assert.DoesNotContain(run.Notes, note => note.Kind == NoteKind.Warning);
    }

    [Theory]
    [InlineData("cueing")]
    [InlineData("pupil")]
    [InlineData("stability")]
    public void A_study_can_detect_with_the_network(string name) => Assert.Equal(
        "detect.network", lab.Load(Shipped.PathOf(name), "detector=network").Steps.Single(step => step.Name == "saccades").Type.Name);

    // Files from another simulator, with the rebound's effects, a bias towards the cue and a larger pupil under high load.
    [RealDataFact]
    public void Cueing_and_pupil_find_the_effects_in_EyeLink_files() => Assert.All(["cueing", "pupil"], (string name) =>
    {
        var run = lab.RunFile(Shipped.PathOf(name), $"data={RealData.PathOf("simulated/cueing")}");

        Assert.True(run.Succeeded, string.Join('\n', run.Claims.Select(claim => $"{claim.Statement} {claim.Found}")));
        Assert.DoesNotContain(run.Notes, note => note.Kind == NoteKind.Warning);
    });

    [Fact]
    public void A_param_can_stand_for_a_name()
    {
        lab.Write("rows.csv", "load,rt\nlow,1\nhigh,2\n");
        const string Steps = "rows: {use: read.table, path: rows.csv}\nlow: {use: select, from: rows, where: {\"${condition}\": low}}";

        Assert.Equal([1], lab.Steps(Steps, "params: {condition: load}")["low"].Main.Table.Numbers("rt"));
        Assert.Contains("cannot be a name", lab.Problems(Steps, "params: {condition: [load, rt]}"));
    }
}
