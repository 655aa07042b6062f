using System.Text.Json;
using System.Text.Json.Nodes;
using FixPipe.Cli;
using FixPipe.Engine;
using Json.Schema;
using PublicApiGenerator;

namespace FixPipe.Tests.Declarations;

public class DeclarationTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(SchemaWriter.Write(App.BuiltInSteps()));

    public static TheoryData<string> Pipelines => [.. new[] { "pipelines", "tests/FixPipe.Tests/Versions" }
        .SelectMany(folder => Directory.EnumerateFiles(Repository.PathOf(folder), "*.yaml", SearchOption.AllDirectories))
        .Select(path => Path.GetRelativePath(Repository.Root, path))];

    [Theory]
    [MemberData(nameof(Pipelines))]
    public void The_schema_accepts_every_pipeline_in_the_repository(string path) => Assert.True(IsValid(File.ReadAllText(Repository.PathOf(path))));

    [Theory]
    [InlineData("{use: estimate.msd, from: a, max_lag: 1 s}", true)]
    [InlineData("{use: estimate.msd, from: a, max_lag: \"${lag}\"}", true)]
    [InlineData("{Use: estimate.msd, from: a}", true)]
    [InlineData("{use: estimate.msd, From: a, max_lag: 1 S}", true)]
    [InlineData("{use: Estimate.MSD, from: a}", true)]
    [InlineData("{use: estimate.msd, \"<<\": {from: a}}", true)]
    [InlineData("{use: select, from: a, eye: Left, save: CSV, seed: \"2\"}", true)]
    [InlineData("{use: model.recording, binocular: No, rate: 1 KHZ}", true)]
    [InlineData("{use: select, from: a, eye: Middle}", false)]
    [InlineData("{use: estimate.msd, from: a, max_lag: 1}", false)]
    [InlineData("{use: estimate.msd, from: a, max_lag: 1 deg}", false)]
    [InlineData("{use: estimate.msd, from: a, maxlag: 1 s}", false)]
    [InlineData("{use: estimate.msd}", false)]
    [InlineData("{use: estimate.mds, from: a}", false)]
    public void The_schema_knows_names_and_units(string step, bool valid) => Assert.Equal(valid, IsValid($"fixpipe: 1\nsteps: {{b: {step}}}"));

    [Fact]
    public void Every_step_and_parameter_is_explained_in_a_sentence() => Assert.Empty(App.BuiltInSteps().Types
        .SelectMany(type => ParameterHelp.Of(type.Type).Select(p => (Name: $"{type.Name} {p.Name}", p.Help)).Append((type.Name, Help: type.Declared.Summary)))
        .Where(entry => entry.Help.Length < 8 || !entry.Help.EndsWith('.')).Select(entry => entry.Name));

    [Fact]
    public Task The_public_API_is_as_released() => Verify(string.Join('\n',
        new[] { typeof(Step), typeof(Pipeline), typeof(FixPipe.Steps.ScienceSteps), typeof(FixPipe.Formats.FormatSteps), typeof(FixPipe.Reports.Report) }
            .Select(type => type.Assembly.GeneratePublicApi(new ApiGeneratorOptions { IncludeAssemblyAttributes = false }))));

    [Fact]
    public void The_libraries_depend_on_Core_alone() => Assert.All(
        new[] { typeof(Pipeline), typeof(FixPipe.Steps.ScienceSteps), typeof(FixPipe.Formats.FormatSteps), typeof(FixPipe.Reports.Report) },
        type => Assert.Equal(["FixPipe.Core"],
            type.Assembly.GetReferencedAssemblies().Select(name => name.Name).Where(name => name.StartsWith("FixPipe", StringComparison.OrdinalIgnoreCase))));

    private static bool IsValid(string yaml) =>
        Schema.Evaluate(JsonSerializer.SerializeToElement(AsJson(YamlReader.Read(yaml, new Place("test", 0, 0, ""), new Mistakes())))).IsValid;

    // As an editor types it, by YAML 1.2's core schema.
    private static JsonNode AsJson(Node node) => node switch
    {
        Mapping map => new JsonObject(map.Entries.Select(entry => KeyValuePair.Create(entry.Name, AsJson(entry.Value)))),
        Sequence list => new JsonArray([.. list.Items.Select(AsJson)]),
        Scalar { IsNull: true } => null,
        Scalar { Quoted: false, Text: "true" or "false" } flag => flag.Text == "true",
        Scalar { Quoted: false } plain when Number.TryParse(plain.Text, out var number) => number,
        _ => ((Scalar)node).Text,
    };
}
