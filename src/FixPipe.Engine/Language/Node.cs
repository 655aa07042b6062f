namespace FixPipe.Engine;

/// <summary>Where something was written. Line 0 stands for a setting on the command line or for a file as a whole.</summary>
internal sealed record Place(string File, int Line, int Column, string Folder)
{
    /// <summary>The characters of a value within its file, or within a setting that is a list or mapping.</summary>
    public Range? Span { get; init; }

    public override string ToString() => Line == 0 ? File : $"{File}:{Line}:{Column}";
}

/// <summary>YAML without types: the schema, not the spelling, decides whether <c>no</c> or <c>1e-5</c> is text.</summary>
internal abstract class Node(Place place)
{
    public Place Place { get; } = place;

    /// <summary>The number of nodes once aliases are expanded.</summary>
    public abstract long Size { get; }

    public abstract int Depth { get; }

    public abstract string Describe();
}

internal sealed class Scalar(string text, Place place, bool quoted = false) : Node(place)
{
    public string Text { get; } = text;

    public bool Quoted { get; } = quoted;

    /// <summary>What a path in this text is relative to: the folder of whoever wrote its beginning.</summary>
    public string Folder { get; init; } = place.Folder;

    /// <summary>The text before params were put in, if it had any.</summary>
    public string? Template { get; init; }

    /// <summary>Set where a param could not be put in; that mistake is reported already.</summary>
    public bool Broken { get; init; }

    public bool IsNull => !Quoted && Text is "" or "~" or "null";

    public override long Size => 1;

    public override int Depth => 0;

    public override string Describe() => IsNull ? "nothing" : $"\"{(Text.Length > 60 ? Text[..60] + "…" : Text)}\"";
}

internal sealed class Sequence(IReadOnlyList<Node> items, Place place) : Node(place)
{
    public IReadOnlyList<Node> Items { get; } = items;

    public override long Size { get; } = 1 + items.Sum(item => item.Size);

    public override int Depth { get; } = 1 + (items.Count == 0 ? 0 : items.Max(item => item.Depth));

    public override string Describe() => "a list";
}

internal sealed record Entry(Scalar Key, Node Value)
{
    public string Name => Key.Text;

    /// <summary>The language's own words are read in any letter case.</summary>
    public bool Is(string word) => Name.Equals(word, StringComparison.OrdinalIgnoreCase);
}

internal sealed class Mapping(IReadOnlyList<Entry> entries, Place place) : Node(place)
{
    public IReadOnlyList<Entry> Entries { get; } = entries;

    public override long Size { get; } = 1 + entries.Sum(entry => 1 + entry.Value.Size);

    public override int Depth { get; } = 1 + (entries.Count == 0 ? 0 : entries.Max(entry => entry.Value.Depth));

    /// <summary>The value under one of the language's own words.</summary>
    public Node? this[string word] => Entries.FirstOrDefault(entry => entry.Is(word))?.Value;

    public Mapping Without(params IReadOnlyCollection<string> words) => new([.. Entries.Where(entry => !words.Any(entry.Is))], Place);

    /// <summary>Replaces the entry of that exact name where it stands, or appends it.</summary>
    public Mapping With(Entry entry) =>
        new(Entries.Any(e => e.Name == entry.Name) ? [.. Entries.Select(e => e.Name == entry.Name ? entry : e)] : [.. Entries, entry], Place);

    public Mapping With(string name, Node value) => With(new Entry(new Scalar(name, value.Place), value));

    public override string Describe() => "a mapping";
}
