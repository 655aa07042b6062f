using System.Text.RegularExpressions;
using UglyToad.PdfPig;
using static FixPipe.Tests.Docs.Manual;

namespace FixPipe.Tests.Docs;

public sealed class ManualTests : IDisposable
{
    private readonly Lab lab = new();

    private static IEnumerable<string> Pages =>
        Directory.EnumerateFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories).Append(Repository.PathOf("README.md"));

    public void Dispose() => lab.Dispose();

    [UnixFact("bash")]
    public void The_tutorial_runs_as_written()
    {
        // Each YAML block is saved under the name in its first line.
        var script = Blocks("docs/tutorial.md").Select(block => block.Language switch
        {
            "sh" => block.Code,
            "yaml" => $"cat > {FileName(block.Code)} <<'END'\n{block.Code}END\n",
            _ => "",
        });

        var result = Child.Run(lab.Folder,
            ["bash", "-ec", $"fixpipe() {{ {string.Join(' ', Child.FixPipe.Select(word => $"'{word}'"))} \"$@\"; }}\n{string.Concat(script)}"]);

        Assert.True(result.ExitCode == 0, result.Error);
        Assert.Matches(@"(?s)saccades: threshold 6 → 8.*Some numbers moved.*under high load, \*t\*\(11\).*results agree", result.Out);
        Assert.Contains(@"\valResult", lab.Read("reports/paper/manuscript/values.tex"));
        using var figure = PdfDocument.Open(lab.PathOf("reports/paper/figures/overview.pdf"));
        Assert.Equal(170, figure.GetPage(1).Width / 72 * 25.4, 0.5);
    }

    [RealDataFact]
    public void The_tutorial_reads_EyeLink_files()
    {
        foreach (var (_, code) in Blocks("docs/tutorial.md").Where(block => block.Language == "yaml"))
        {
            lab.Write(FileName(code), code);
        }

        var run = lab.RunFile(lab.PathOf("own.yaml"), $"files={RealData.PathOf("simulated/cueing")}/s{{subject}}.asc.gz");

        Assert.True(run.Succeeded);
        Assert.Equal([12], run["test"].Main.Table.Numbers("n"));
    }

    [Fact]
    public void The_pipelines_on_the_language_and_sharing_pages_are_valid()
    {
        lab.Cli("init", "drift", lab.Folder);
        lab.Write("recordings/a.asc", "");
        var examples = Blocks("docs/language.md").Concat(Blocks("docs/sharing.md"))
            .Where(block => block.Code.StartsWith("fixpipe: 1", StringComparison.Ordinal)).ToList();

        Assert.Equal(3, examples.Count);
        Assert.All(examples, example => Assert.NotEmpty(lab.Load(lab.Write("example.yaml", example.Code)).Steps));
    }

    // scripts/test-install builds and runs that program against the packages.
    [Fact]
    public void The_CSharp_example_on_the_page_is_the_one_that_is_built() =>
        Assert.Equal(File.ReadAllText(Repository.PathOf("docs/examples/csharp/Program.cs")),
            Blocks("docs/architecture.md").Single(block => block.Language == "csharp").Code);

    [Fact]
    public void Every_link_within_the_manual_leads_somewhere() => Assert.Empty(
        from page in Pages
        from link in Regex.Matches(Regex.Replace(File.ReadAllText(page), "(?s)```.*?```", ""),
            @"\[[^\]]+\]\((?!https?:|#)([\w./-]+\.\w+|[\w.-]+/[\w./-]*)(#[\w-]+)?\)").Select(match => match.Groups[1].Value)
        where !Path.Exists(Path.GetFullPath(link, Path.GetDirectoryName(page)))
        select $"{page}: {link}");
}
