namespace FixPipe.Engine;

/// <summary>Which keys a step keeps, and how keys are named and padded.</summary>
internal static class KeyRules
{
    /// <summary>A key answers to its name, and to that name led by the step that made it, in any case.</summary>
    public static bool Answers(string keyName, string origin, string name) =>
        KeySpelling.SameName(name, keyName) || (name.Length == origin.Length + 1 + keyName.Length && KeySpelling.SameName(name, Qualified(keyName, origin)));

    public static string Qualified(string keyName, string origin) => $"{origin}.{keyName}";

    /// <summary>Swept values and stacked sources are separate analyses, never to be gathered into one. Both eyes' blinks may be.</summary>
    public static bool IsUnlike(Key key) => key is { Role: KeyRole.Distinct, Name: not "eye" };

    public static bool Keeps(Grouping grouping, StepOptions options, Key key)
    {
        bool In(IReadOnlyList<string> names) => names.Count > 0 && names.Any(name => Answers(key.Name, key.Origin, name));
        return !grouping.Pools || (!In(grouping.Across) && !In(options.Pool)
            && (options.By is { } by ? key.Role == KeyRole.Distinct || In(by) : grouping.Kept.Contains(key.Role)));
    }

    /// <summary>Gives all items the same keys in the same order; one that an item lacks gets the filler's value.</summary>
    public static IReadOnlyList<Item> Pad(IReadOnlyList<Item> items, Func<Key, string> filler)
    {
        if (items.All(item => item.Keys.HasNamesOf(items[0].Keys)))
        {
            return items;
        }

        Key[] all = [.. items.SelectMany(item => item.Keys).DistinctBy(key => key.Name)];
        return [.. items.Select(item => item.WithKeys(new Keys(all.Select(key => key with { Value = item.Keys[key.Name] ?? filler(key) }))))];
    }

    /// <summary>Changes the keys of an item, and those within its table.</summary>
    public static Item Rename(Item item, Converter<Key, Key> change) => Rename(item, change, field => Renamed(field, change));

    /// <summary>The same for a caller that remembers what <see cref="Renamed"/> gave.</summary>
    public static Item Rename(Item item, Converter<Key, Key> change, Converter<Field, Field> changeField) =>
        item.Kind == Kind.Table && item.Load<Table>() is { Span: [{ Field.IsKey: true }, ..] } table
            ? new Item(item.Keys.Map(change), table.Map(column => column.Field.IsKey ? column.As(changeField(column.Field)) : column))
            : item.WithKeys(item.Keys.Map(change));

    /// <summary>A key column's field under the name and origin of the changed key.</summary>
    public static Field Renamed(Field field, Converter<Key, Key> change)
    {
        var key = change(field.Key(""));
        return field with { Name = key.Name, Label = field.Label == field.Name ? key.Name : field.Label, Origin = key.Origin };
    }
}
