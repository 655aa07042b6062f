namespace FixPipe.Steps.Formulas;

/// <summary>A new column or key, and its formula.</summary>
internal sealed record Definition(string Name, bool IsKey, Term Term)
{
    public string Parameter => IsKey ? "keys" : "columns";

    public Field Field => IsKey ? Field.ForKey(Name) : new(Name, Wording.Capital(Wording.Spoken(Name)));

    /// <summary>Each after those that it uses. Those that use each other in a circle are left out.</summary>
    public static List<Definition> InOrder(IReadOnlyList<Definition> all)
    {
        List<Definition> ordered = [], waiting = [.. all];
        while (waiting.FindIndex(one => !waiting.Exists(one.Uses)) is var ready and >= 0)
        {
            ordered.Add(waiting[ready]);
            waiting.RemoveAt(ready);
        }

        return ordered;
    }

    /// <summary>Its own name in its formula means the input's column.</summary>
    public bool Uses(Definition other) => other.Name != Name && Term.Names.Any(name => KeySpelling.SameName(name.Value, other.Name));

    /// <summary>Why it cannot take the place of the input's column or key of that name, or null.</summary>
    public string? Clash(Field taken, Kind kind, IEnumerable<Definition> all) =>
        taken.IsKey && !IsKey ? $"{taken.Name} is a key. Give the new column another name, or move it to keys."
        : kind == Kind.Events && taken.Name is "onset" or "offset" && !taken.IsKey
            ? $"{taken.Name} places an event in its observed time, so it cannot be replaced. Choose another name."
        : all.FirstOrDefault(other => other.Uses(this)) is { } user && !(Term is Name same && KeySpelling.SameName(same.Value, Name))
            ? $"{Name} is replaced here, so it is unclear whether {user.Name} uses the old or the new one. Give the new one another name."
        : null;
}
