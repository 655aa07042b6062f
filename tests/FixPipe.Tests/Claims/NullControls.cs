using FixPipe.Engine;
using YamlDotNet.RepresentationModel;

namespace FixPipe.Tests.Claims;

/// <summary>
/// The file NAME.yaml in this folder, which answers for every <c>expect</c> of pipelines/NAME.yaml. It names a claim by its first words.
/// <code>
/// bounds: [The chains]          # claims of no effect, which only guard against nonsense
/// controls:
///   a memoryless walk:          # data without the effect
///     fails: [Drift is persistent]
///     holds: []                 # optional, to show that a reduced size alone does not fail a claim
///     params: {trials: 3}       # params and steps as in a pipeline that extends NAME.yaml
///     steps: {gaze: {use: model.ndf, sigma: 0}}
/// </code>
/// </summary>
internal sealed class NullControls(string pipeline)
{
    private readonly YamlMappingNode root = Read(Repository.PathOf($"tests/FixPipe.Tests/Claims/{pipeline}.yaml"));

    public IEnumerable<string> Names => Controls.Children.Keys.Select(name => name.ToString());

    public string[] Bounds => Texts(root, "bounds");

    /// <summary>The words of all the pipeline's claims, whatever params switch them on.</summary>
    public string[] Claims => [.. List(Read(Shipped.PathOf(pipeline)), "expect").Select(entry => Entry(entry, "claim")?.ToString() ?? entry.ToString())];

    private YamlMappingNode Controls => Entry(root, "controls") as YamlMappingNode ?? [];

    public string[] Failing(string control) => Texts(Controls[control], "fails");

    public string[] Holding(string control) => Texts(Controls[control], "holds");

    public Pipeline Load(string control, Lab lab)
    {
        var extending = new YamlMappingNode { { "fixpipe", "1" }, { "extends", Shipped.PathOf(pipeline) }, { "report", new YamlSequenceNode() } };
        foreach (var (name, value) in ((YamlMappingNode)Controls[control]).Where(entry => entry.Key.ToString() is not ("fails" or "holds")))
        {
            extending.Add(name, value);
        }

        using var text = new StringWriter();
        new YamlStream(new YamlDocument(extending)).Save(text, assignAnchors: false);
        return lab.Load(lab.Write("control.yaml", text.ToString()));
    }

    private static YamlMappingNode Read(string path)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(File.Exists(path) ? File.ReadAllText(path) : "{}"));
        return (YamlMappingNode)stream.Documents[0].RootNode;
    }

    private static YamlNode Entry(YamlNode mapping, string name) => ((YamlMappingNode)mapping).Children.TryGetValue(name, out var value) ? value : null;

    private static YamlSequenceNode List(YamlNode mapping, string name) => (YamlSequenceNode)Entry(mapping, name) ?? [];

    private static string[] Texts(YamlNode mapping, string name) => [.. List(mapping, name).Select(text => text.ToString())];
}
