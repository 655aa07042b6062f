using YamlDotNet.Core;
using Yaml = YamlDotNet.Core.Events;

namespace FixPipe.Engine;

/// <summary>Turns YAML into nodes that know their place, within the limits on nesting and aliases.</summary>
internal sealed class YamlReader
{
    private readonly Dictionary<string, Node> anchors = [];
    private readonly Parser parser;
    private readonly Place file;
    private readonly Mistakes mistakes;
    private readonly bool isSetting;
    private long expanded;

    private YamlReader(string text, Place file, Mistakes mistakes, bool isSetting) =>
        (parser, this.file, this.mistakes, this.isSetting) = (new Parser(new StringReader(text)), file, mistakes, isSetting);

    public static Node Read(string text, Place file, Mistakes mistakes, bool isSetting = false)
    {
        text = Normalise(text);
        var reader = new YamlReader(text, file, mistakes, isSetting);
        try
        {
            return reader.Document();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            var (start, end) = error is YamlException yaml ? (yaml.Start, yaml.End) : (reader.parser.Current?.End ?? Mark.Empty, Mark.Empty);
            var (line, column, message) = SyntaxHint.For(text, (int)start.Line, (int)start.Column, (int)end.Line, error.Message);
            throw mistakes.Fatal(isSetting ? file : file with { Line = line, Column = column }, message);
        }
    }

    /// <summary>The text that places refer to. What is pasted from a web page or a word processor is indented with no-break spaces.</summary>
    public static string Normalise(string text) => text.Replace('\u00A0', ' ').ReplaceLineEndings("\n");

    private Node Document()
    {
        parser.Consume<Yaml.StreamStart>();
        if (!parser.TryConsume<Yaml.DocumentStart>(out _))
        {
            return new Scalar("", file);
        }

        var root = Next(0);
        parser.Consume<Yaml.DocumentEnd>();
        if (parser.TryConsume<Yaml.DocumentStart>(out var second) && Next(0) is not Scalar { IsNull: true })
        {
            mistakes.Add(At(second), "a second YAML document starts here. A file holds one pipeline; remove the --- line.");
        }

        return root;
    }

    private Node Next(int depth)
    {
        var start = parser.Consume<Yaml.ParsingEvent>();
        var place = At(start);
        var node = depth > Limits.Nesting ? null : start switch
        {
            Yaml.Scalar scalar => new Scalar(scalar.Value, place, scalar.Style != ScalarStyle.Plain),
            Yaml.SequenceStart => ReadSequence(place, depth),
            Yaml.MappingStart => ReadMapping(place, depth),
            Yaml.AnchorAlias alias => Expand(alias.Value.Value, place),
            _ => throw new YamlException(start.Start, start.End, "A value is missing."),
        };
        if (node is null || depth + node.Depth > Limits.Nesting)
        {
            throw mistakes.Fatal(place, $"the nesting is deeper than the limit of {Limits.Nesting} levels.");
        }

        if (start is Yaml.NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            anchors[anchored.Anchor.Value] = node;
        }

        return node;
    }

    private Node Expand(string alias, Place place)
    {
        if (!anchors.TryGetValue(alias, out var node))
        {
            mistakes.Add(place, $"*{alias} refers to no anchor above it. If it is a file pattern, put quotes around it: \"*{alias}\".");
            return new Scalar("", place) { Broken = true };
        }

        return (expanded += node.Size) <= Limits.ExpandedNodes
            ? node
            : throw mistakes.Fatal(place, $"aliases expand past the limit of {Limits.ExpandedNodes:N0} nodes.");
    }

    private Sequence ReadSequence(Place place, int depth)
    {
        List<Node> items = [];
        while (!parser.TryConsume<Yaml.SequenceEnd>(out _))
        {
            items.Add(Next(depth + 1));
        }

        return new Sequence(items, place);
    }

    private Mapping ReadMapping(Place place, int depth)
    {
        OrderedDictionary<string, Entry> entries = [];
        List<Entry> merged = [];
        while (!parser.TryConsume<Yaml.MappingEnd>(out _))
        {
            Node key = Next(depth + 1), value = Next(depth + 1);
            if (key is not Scalar name)
            {
                mistakes.Add(key.Place, $"a name is expected here, not {key.Describe()}. {SyntaxHint.Quotes}");
            }
            else if (name is { Text: "<<", Quoted: false })
            {
                merged.AddRange((value is Sequence list ? list.Items : [value]).SelectMany(m => mistakes.Mapping(m, place, "<< merges a mapping").Entries));
            }
            else if (!entries.TryAdd(name.Text, new Entry(name, value)))
            {
                mistakes.Add(key.Place, $"duplicate key {name.Text}: it stands on line {entries[name.Text].Key.Place.Line} already. Remove or rename one.");
            }
        }

        return new Mapping([.. entries.Values.Concat(merged).DistinctBy(entry => entry.Name)], place);
    }

    private Place At(Yaml.ParsingEvent found)
    {
        var place = isSetting ? file : file with { Line = (int)found.Start.Line, Column = (int)found.Start.Column };
        return place with { Span = (int)found.Start.Index..(int)found.End.Index };
    }
}
