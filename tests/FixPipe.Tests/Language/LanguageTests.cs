using System.Text;
using FixPipe.Engine;

namespace FixPipe.Tests.Language;

public sealed class LanguageTests : IDisposable
{
    private readonly Lab lab = new();

    public LanguageTests() => lab.WriteStudy();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Scalars_are_typed_by_the_schema_not_by_their_looks()
    {
        lab.Write("data/fno.1.dat", Study.Trial("no"));

        var run = lab.Run(Study.Pipeline.Replace("threshold: 5", "threshold: 5e-0") + "  one: {use: select, from: gaze, where: {subject: [no, 02]}}");

        Assert.Equal(["02", "no"], run["one"].Main.Items.Select(item => item.Keys["subject"]).Distinct());
    }

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\r")]
    [InlineData("latin1", "\n")]
    public void A_pipeline_reads_the_same_however_it_was_saved(string name, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(name);
        var text = Study.Pipeline.Replace("A small study", "Études").Replace("use: read.gaze", "Use:  Read.Gaze  ").Replace("${data}/", "${data}\\")
            .ReplaceLineEndings(lineEnd);

        var pipeline = lab.Load(lab.Write("saved.yaml", [.. encoding.GetPreamble(), .. encoding.GetBytes(text)]));

        Assert.Equal("Études", pipeline.Document.Title);
        Assert.Equal(Describe(lab.Load("study.yaml")), Describe(pipeline));
    }

    [Fact]
    public void A_path_in_the_file_is_relative_to_the_file_and_one_from_a_setting_to_the_working_folder()
    {
        lab.WriteStudy(trials: 1, folder: "work/data");
        int Files(params string[] data) => new PipelineReader(Lab.Catalog)
            .Read(new PipelineOrigin(lab.PathOf("study.yaml"), data.ToDictionary(_ => "data"), lab.PathOf("work"))).Steps[0].Variants[0].Sources.Count;

        Assert.Equal((4, 2), (Files(), Files("data")));
    }

    [Theory]
    [InlineData("data/f{subject}.{trial}.dat", "subject=01, trial=2|subject=01, trial=10")]
    [InlineData("*/f01.{trial}.dat", "trial=2|trial=10")]
    [InlineData("sub-{s}/sub-{s}_*.dat", "s=7")]
    [InlineData("data/*.dat", "file=f01.2.dat|file=f01.10.dat")]
    [InlineData("odd {1}/a*b.dat", "")]
    public void A_pattern_makes_keys_in_natural_order(string pattern, string expected)
    {
        using var folder = new Lab();
        string[] files = ["data/f01.10.dat", "data/f01.2.dat", "data/._f01.2.dat", "sub-7/sub-7_a.dat", "sub-7/sub-8_a.dat", "odd {1}/ab.dat"];
        Array.ForEach(files, file => folder.Write(file, ""));

        var pipeline = folder.Load(folder.Write("p.yaml", folder.Yaml($"a: {{use: read.table, path: \"{pattern}\"}}")));

        Assert.Equal(expected, string.Join('|', pipeline.Steps[0].Variants[0].Sources.Select(source => source.Keys)));
    }

    [Fact]
    public void Extends_replaces_params_single_parameters_and_whole_steps_and_keeps_each_files_paths()
    {
        var pipeline = lab.Load(lab.Write("lab-b/ours.yaml", """
            fixpipe: 1
            extends: ../study.yaml
            params: {threshold: 6}
            steps:
              msd: {sweep: {max_lag: [1 s, 2 s]}}
              smooth: {use: filter.butterworth, from: gaze, cutoff: 60 Hz}
              exponents: none
            """));

        Assert.Equal("A small study", pipeline.Document.Title);
        Assert.Equal(4, pipeline.Steps[0].Variants[0].Sources.Count);
        Assert.Matches("threshold, 6.*\nsmooth filter.butterworth.*\n.*\nmsd estimate.msd .from, drift.*max_lag, .1 s, 2 s..$", Describe(pipeline));
    }

    [Fact]
    public void An_extending_file_adds_to_a_sweep_and_its_slips_are_caught()
    {
        lab.Write("swept.yaml", "fixpipe: 1\nextends: study.yaml\nsteps: {microsaccades: {sweep: {threshold: [3, 9]}}}");

        var both = lab.Load(lab.Write("both.yaml", "fixpipe: 1\nextends: swept.yaml\nsteps: {microsaccades: {sweep: {min_duration: [6 ms, 8 ms]}}}"));

        Assert.Equal(4, both.Steps[1].Variants.Count);
        Assert.Matches("did you mean threshold.*\n.*did you mean exponents",
            lab.ProblemsOf("fixpipe: 1\nextends: study.yaml\nparams: {treshold: 9}\nsteps: {exponent: none}"));
    }

    [Fact]
    public void A_setting_reaches_the_seed_and_a_single_parameter()
    {
        var pipeline = lab.Load("study.yaml", "seed=7", "msd.max_lag=1 s", "msd.by=[trial]");

        Assert.Equal(7, pipeline.Seed);
        Assert.Contains("(max_lag, 1 s) (by, [trial])", Describe(pipeline));
    }

    [Theory]
    [InlineData("simulated", "model.recording", 1)]
    [InlineData("data", "read.table", 0)]
    public void Choose_picks_a_step_and_when_keeps_an_entry_by_a_param(string data, string use, int claims)
    {
        var pipeline = lab.Load(lab.Write("choice.yaml", $$"""
            fixpipe: 1
            params: {data: {{data}}}
            steps:
              source:
                choose: ${data}
                simulated: {use: model.recording}
                otherwise: {use: read.table, path: "${data}/*.dat"}
            expect:
              - {step: source.blinks, of: count, between: [0, 9], when: {data: simulated} }
            """));

        Assert.Equal((use, claims), (pipeline.Steps[0].Type.Name, pipeline.Expectations.Count));
    }

    [Theory]
    [InlineData("column: lag, between: [2 ms, 0.2]", true, "0.002 s to 0.2 s")]
    [InlineData("column: lag, where: {lag: {min: 199 ms}}, equals: 200 ms", true, "0.2 s")]
    [InlineData("column: lag, of: max, between: [1 s, .inf]", false, "0.2 s")]
    [InlineData("of: count, where: {subject: 01, axis: x}, equals: 100", true, "100")]
    [InlineData("column: n, where: {subject: 77}, between: [0, 9]", false, "no row matches")]
    [InlineData("column: n, where: {lag: 0.1, axis: x, subject: 02}, between: [3, 9]", false, "2 (subject=02, eye=mono, axis=x)")]
    [InlineData("column: lag, between: [0 deg, 1 deg]", false, "lag is in s")]
    public void An_expectation_holds_only_if_every_matching_row_meets_it(string claim, bool holds, string found)
    {
        var run = lab.Run(Study.Pipeline + $"expect: [{{step: msd, {claim}}}]");

        Assert.Equal(holds, run.Succeeded);
        Assert.StartsWith(found, run.Claims[0].Found);
    }

    private static string Describe(Pipeline pipeline) =>
        string.Join('\n', pipeline.Steps.Select(step => $"{step.Name} {step.Type.Name} {string.Join(' ', step.Describe())}"));
}
