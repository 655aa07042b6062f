using System.Collections;
using System.Globalization;

namespace FixPipe.Core;

/// <summary>The ordered keys of an item. Two sets are equal when their names and values are.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1710", Justification = "The pipeline language calls them keys.")]
public sealed class Keys : IReadOnlyList<Key>, IEquatable<Keys>
{
    private readonly Key[] keys;

    public Keys(IEnumerable<Key> keys) => this.keys = [.. keys];

    private Keys(Key[] own) => keys = own;

    public static Keys None { get; } = new(own: []);

    public int Count => keys.Length;

    /// <summary>The keys, for loops that run once for each trial.</summary>
    internal ReadOnlySpan<Key> Span => keys;

    public Key this[int index] => keys[index];

    /// <summary>The value of the named key, or null.</summary>
    public string? this[string name] => Find(name)?.Value;

    public static Keys Of(string name, string value) => None.With(name, value);

    public static Keys Of(string name, int value) => None.With(name, value);

    public Keys With(string name, string value) => With(new Key(name, value));

    public Keys With(string name, int value) => With(name, value.ToString(CultureInfo.InvariantCulture));

    /// <summary>Adds the key, or replaces the one of its name.</summary>
    public Keys With(Key key) =>
        Find(key.Name) is null ? new(own: [.. keys, key]) : new(keys.Select(k => k.Name == key.Name ? key : k));

    /// <summary>Adds those of the other keys whose names are new.</summary>
    public Keys With(Keys other) =>
        other.Count == 0 ? this : Count == 0 ? other : other.WithoutNamesOf(this) is { Count: > 0 } more ? new(own: [.. keys, .. more.keys]) : this;

    public Keys Without(string name) => Filter(name, static (key, name) => key.Name != name);

    public Keys Filter(Func<Key, bool> keep) => Filter(keep, static (key, keep) => keep(key));

    /// <summary>Whether both sides agree on every key that they share.</summary>
    public bool Matches(Keys other)
    {
        foreach (var key in keys)
        {
            if (other[key.Name] is { } value && value != key.Value)
            {
                return false;
            }
        }

        return true;
    }

    public bool Equals(Keys? other)
    {
        if (other is null || other.Count != Count)
        {
            return false;
        }

        foreach (var key in keys)
        {
            if (other[key.Name] != key.Value)
            {
                return false;
            }
        }

        return true;
    }

    public override bool Equals(object? obj) => Equals(obj as Keys);

    public override int GetHashCode()
    {
        var hash = 0;
        foreach (var key in keys)
        {
            hash += HashCode.Combine(key.Name, key.Value);
        }

        return hash;
    }

    public IEnumerator<Key> GetEnumerator() => ((IEnumerable<Key>)keys).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() => string.Join(", ", keys.Where(k => k.Value.Length > 0));

    /// <summary>Like <see cref="Matches"/>, for keys of two inputs whose spellings have not been matched. It errs towards yes.</summary>
    internal bool MayMeet(Keys other)
    {
        foreach (var key in keys)
        {
            if (other[key.Name] is { } value && value != key.Value && KeySpelling.Plain(value) != KeySpelling.Plain(key.Value))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Takes over an array that nobody else holds.</summary>
    internal static Keys Around(Key[] keys) => keys.Length == 0 ? None : new(own: keys);

    internal Keys Map(Converter<Key, Key> change) => Around(Array.ConvertAll(keys, change));

    internal Keys WithoutNamesOf(Keys others) => Filter(others, static (key, others) => others.Find(key.Name) is null);

    /// <summary>Whether the names are the same, and in the same order.</summary>
    internal bool HasNamesOf(Keys other)
    {
        var same = Count == other.Count;
        for (var i = 0; same && i < keys.Length; i++)
        {
            same = keys[i].Name == other.keys[i].Name;
        }

        return same;
    }

    internal Key? Find(string name)
    {
        foreach (var key in keys)
        {
            if (key.Name == name)
            {
                return key;
            }
        }

        return null;
    }

    // Mostly all keys are kept, and nothing needs to be copied.
    private Keys Filter<TState>(TState state, Func<Key, TState, bool> keep)
    {
        var leading = 0;
        while (leading < keys.Length && keep(keys[leading], state))
        {
            leading++;
        }

        if (leading == Count)
        {
            return this;
        }

        List<Key> kept = [.. keys.AsSpan(0, leading)];
        foreach (var key in keys.AsSpan(leading + 1))
        {
            if (keep(key, state))
            {
                kept.Add(key);
            }
        }

        return Around([.. kept]);
    }
}
