using System.Text;

namespace FixPipe.Engine;

/// <summary>The values under <c>params</c>, and their substitution for <c>${name}</c>.</summary>
internal sealed class Params(Mistakes mistakes)
{
    private readonly OrderedDictionary<string, Node> declared = [];
    private readonly Dictionary<string, Node> resolved = [];
    private readonly List<string> resolving = [];
    private long nodes, characters;

    public IEnumerable<string> Names => declared.Keys;

    public void Set(string name, Node value) => declared[name] = value;

    /// <summary>The param's value; null, after reporting at the place of use, if there is none.</summary>
    public Node? Find(string name, Place use)
    {
        if (resolved.TryGetValue(name, out var known))
        {
            return known;
        }

        if (!declared.TryGetValue(name, out var value))
        {
            mistakes.Add(use, Suggestion.Unknown("param", name, declared.Keys) + " Declare it under params.");
            return null;
        }

        if (resolving.Contains(name) || resolving.Count > Limits.Nesting)
        {
            mistakes.Add(use, $"params refer to each other in a circle, or too deeply: {Prose.Some([.. resolving, name], 8, " → ")}.");
            return null;
        }

        resolving.Add(name);
        resolved[name] = Substitute(value);
        resolving.Remove(name);
        return resolved[name];
    }

    public Node Substitute(Node node) => node switch
    {
        Scalar scalar when scalar.Text.Contains("${", StringComparison.Ordinal) => Expand(scalar),
        Sequence list => new Sequence([.. list.Items.Select(Substitute)], list.Place),
        Mapping map => new Mapping([.. map.Entries.Select(entry => new Entry(Name(entry.Key), Substitute(entry.Value)))], map.Place),
        _ => node,
    };

    // A param may stand for a name too, as in where: {"${condition}": low}.
    private Scalar Name(Scalar key)
    {
        var name = Substitute(key);
        if (name is not Scalar)
        {
            mistakes.Add(key.Place, $"{key.Text} is {name.Describe()}, so it cannot be a name. Give it one value.");
        }

        return name as Scalar ?? key;
    }

    private Node Expand(Scalar scalar)
    {
        var text = scalar.Text;
        var broken = new Scalar(text, scalar.Place) { Broken = true };
        if (text is ['$', '{', .., '}'] && text.IndexOf('}') == text.Length - 1)
        {
            // The value keeps its own place, since that is where a mistake in it must be mended.
            return Counted(Find(text[2..^1], scalar.Place), scalar.Place) switch
            {
                Scalar whole => new Scalar(whole.Text, whole.Place, whole.Quoted) { Folder = whole.Folder, Template = text, Broken = whole.Broken },
                var other => other ?? broken,
            };
        }

        var result = new StringBuilder();
        var folder = scalar.Folder;
        var at = 0;
        while (text.IndexOf("${", at, StringComparison.Ordinal) is var open and >= 0)
        {
            result.Append(text, at, open - at);
            if (open > at && text[open - 1] == '$')
            {
                result.Append('{');
                at = open + 2;
            }
            else if (Part(scalar, open) is { } part)
            {
                folder = open == 0 ? part.Folder : folder;
                result.Append(part.Text);
                at = text.IndexOf('}', open) + 1;
            }
            else
            {
                return broken;
            }
        }

        return new Scalar(result.Append(text, at, text.Length - at).ToString(), scalar.Place, quoted: true) { Folder = folder, Template = text };
    }

    private Scalar? Part(Scalar within, int open)
    {
        var close = within.Text.IndexOf('}', open);
        if (close < 0)
        {
            mistakes.Add(within.Place, "a ${ is not closed. Write ${name} for a param, or $${ for those two characters.");
            return null;
        }

        var name = within.Text[(open + 2)..close];
        var value = Counted(Find(name, within.Place), within.Place);
        if (value is Sequence or Mapping or Scalar { IsNull: true, Broken: false })
        {
            mistakes.Add(within.Place,
                $"${{{name}}} is {value.Describe()}, so it cannot be part of a text. Give it one value, under params or with --set {name}=VALUE.");
        }

        return value is Scalar { Broken: false, IsNull: false } part ? part : null;
    }

    private Node? Counted(Node? value, Place use)
    {
        nodes += value?.Size ?? 0;
        characters += value is Scalar scalar ? scalar.Text.Length : 0;
        return nodes <= Limits.ExpandedNodes && characters <= Limits.FileBytes && !(value?.Depth > Limits.Nesting)
            ? value
            : throw mistakes.Fatal(use, $"params expand past the limit of {Limits.ExpandedNodes:N0} nodes, 1 MB or {Limits.Nesting} levels.");
    }
}
