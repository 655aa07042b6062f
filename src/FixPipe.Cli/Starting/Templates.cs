using System.Text;
using FixPipe.Engine;

namespace FixPipe.Cli;

/// <summary>The shipped pipelines, which the program carries as resources, unpacked for as long as they are needed.</summary>
internal sealed class Templates : IDisposable
{
    public const string Schema = "pipeline.schema.json";
    private const string Prefix = "pipelines/";
    private readonly ScratchFolder scratch = new();
    private readonly StepCatalog catalog;

    public Templates(StepCatalog catalog)
    {
        this.catalog = catalog;
        var assembly = typeof(Templates).Assembly;
        foreach (var resource in assembly.GetManifestResourceNames().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            using var content = assembly.GetManifestResourceStream(resource);
            WholeFile.Write(At(resource[Prefix.Length..].Replace('\\', '/')), stream => content?.CopyTo(stream));
        }

        Names = [.. Directory.EnumerateFiles(scratch.Location, "*.yaml").Select(path => Path.GetFileNameWithoutExtension(path)).Order(StringComparer.Ordinal)];
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>A text as a param's value, in which nothing is substituted.</summary>
    public static string Literal(string text) => Quoting.Quote(text.Replace("${", "$${"));

    public Pipeline Load(string name) => Pipeline.Load(At($"{name}.yaml"), catalog);

    /// <summary>The pipeline, its lock file, the files that it extends or reads, and the notes beside its data.</summary>
    public OrderedDictionary<string, byte[]> WithSample(string name)
    {
        var pipeline = Load(name);
        var data = pipeline.Steps.SelectMany(step => step.Variants).SelectMany(variant => variant.Sources).SelectMany(source => source.Files).ToList();
        var notes = data.Select(file => Path.Combine(Path.GetDirectoryName(file) ?? "", "README.md"));
        return Contents([.. pipeline.Layers.Select(layer => layer.Path), At($"{name}.lock"), .. data, .. notes]);
    }

    /// <summary>A short pipeline that extends the shipped one and reads the user's recordings.</summary>
    /// <param name="name">The shipped pipeline.</param>
    /// <param name="recording">What to read.</param>
    /// <param name="folder">Where the pipeline will lie.</param>
    /// <param name="warn">Hears what the user must still do.</param>
    public OrderedDictionary<string, byte[]> ForRecording(string name, OwnRecording recording, string folder, Action<string> warn)
    {
        var shipped = Load(name);
        File.Move(At($"{name}.yaml"), At($"{name}.base.yaml"));
        void Write(string entries) => File.WriteAllText(At($"{name}.yaml"), $"# yaml-language-server: $schema={Schema}\n"
            + $"# Your recordings through the analysis in {name}.base.yaml. Any of its params, steps or single parameters can be replaced here.\n"
            + $"fixpipe: 1\nextends: {name}.base.yaml\n\n{entries}\n# The shipped claims were made of other data. State your own here.\nexpect: []\n");
        if (OwnStudy.Suits(shipped))
        {
            Write(new OwnStudy(name, File.ReadAllText(At($"{name}.base.yaml")), recording).Entries(folder, warn));
            return Contents([At($"{name}.yaml"), At($"{name}.base.yaml")]);
        }

        var eye = shipped.Text.Params.Names.Contains("eye") ? $"  eye: {recording.Eye}\n" : "";
        void Read(string data, string step) => Write($"params:\n  data: {Literal(data)}\n{eye}\nsteps:\n{step}");
        Read(recording.FullPath, Formats.Proposal.WithStandIns(recording.Step));
        try
        {
            var own = shipped.Steps.Any(step => step.Name == "gaze") ? Load(name) : throw new PipelineException("it has no step gaze.");
            Read(recording.Path, recording.Step);
            return Contents(own.Layers.Select(layer => layer.Path));
        }
        catch (PipelineException misfit)
        {
            throw new UsageException($"{name} needs more than a recording of gaze ({misfit.Mistakes[0].Replace(At("") + Path.DirectorySeparatorChar, "")}) "
                + "Start it without --from; its comments say how to put in your own files.");
        }
    }

    public void Dispose() => scratch.Dispose();

    private string At(string relative) => Path.Combine(scratch.Location, relative);

    private OrderedDictionary<string, byte[]> Contents(IEnumerable<string> paths)
    {
        // In the repository the schema lies in a folder of its own, and the pipelines are called by their paths there.
        static byte[] Read(string path) => !path.EndsWith(".yaml", StringComparison.Ordinal) ? File.ReadAllBytes(path)
            : Encoding.UTF8.GetBytes(File.ReadAllText(path).Replace($"../schemas/{Schema}", Schema).Replace($" {Prefix}", " "));
        var files = paths.Distinct().Where(File.Exists).Select(path => KeyValuePair.Create(Path.GetRelativePath(scratch.Location, path), Read(path)));
        return new(files) { [Schema] = Encoding.UTF8.GetBytes(SchemaWriter.Write(catalog)) };
    }
}
