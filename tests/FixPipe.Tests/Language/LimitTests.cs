namespace FixPipe.Tests.Language;

public sealed class LimitTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("size", "limit of 1 MB")]
    [InlineData("nesting", "limit of 64")]
    [InlineData("aliases", "limit of 100,000")]
    [InlineData("params", "limit of 100,000")]
    [InlineData("sweep", "limit of 1,000,000")]
    [InlineData("sweeps in a row", "limit of 1,000,000")]
    public void A_pipeline_past_a_limit_is_refused_under_a_memory_cap(string limit, string expected)
    {
        static string Values(string unit) => $"[{string.Join(", ", Enumerable.Range(1, 2000).Select(i => $"{i}{unit}"))}]";
        static string Laughs(Func<int, string> line) => string.Concat(Enumerable.Range(1, 30).Select(line));
        lab.Write("big.yaml", "fixpipe: 1\n" + limit switch
        {
            "size" => new string('#', 2 << 20),
            "nesting" => "steps: " + new string('[', 100_000),
            "aliases" => "params:\n  a0: &a0 [x, x]\n" + Laughs(i => $"  a{i}: &a{i} [*a{i - 1}, *a{i - 1}, *a{i - 1}]\n"),
            "params" => "title: ${a30}\nparams:\n  a0: xx\n" + Laughs(i => $"  a{i}: ${{a{i - 1}}}${{a{i - 1}}}${{a{i - 1}}}\n"),
            "sweep" => $"steps:\n  a: {{use: model.recording, sweep: {{trials: {Values("")}, duration: {Values(" s")}, noise: {Values(" deg")}}}}}",
            _ => $"steps:\n  a: {{use: model.recording, sweep: {{duration: {Values(" s")}}}}}\n  b: {{use: noise.add, from: a, sweep: {{white: "
                + $"{Values(" deg")}}}}}",
        });

        var result = Child.Run(lab.Folder, [.. Child.FixPipe, "run", "big.yaml"], ("DOTNET_GCHeapHardLimit", "0x20000000"));

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(expected, result.Error);
        Assert.Equal(["big.yaml"], Directory.GetFileSystemEntries(lab.Folder).Select(Path.GetFileName));
    }

    [Fact]
    public void A_chain_of_thousands_of_steps_loads() =>
        Assert.Equal(5001, lab.Load(lab.Write("long.yaml", lab.Yaml(
            string.Concat(Enumerable.Range(0, 5000).Select(i => $"s{i}: {{use: filter.five_point, from: s{i + 1}}}\n"))
                + "s5000: {use: model.recording}"))).Steps.Count);
}
