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
        if (items.All(item => SameNames(item.Keys, items[0].Keys)))
        {
            return items;
        }

        Key[] all = [.. items.SelectMany(item => item.Keys).DistinctBy(key => key.Name)];
        return [.. items.Select(item => item.WithKeys(new Keys(all.Select(key => key with { Value = item.Keys[key.Name] ?? filler(key) }))))];
    }

    /// <summary>Changes the keys of an item, and those within its table.</summary>
    public static Item Rename(Item item, Func<Key, Key> change)
    {
        var keys = item.Keys.Count == 0 ? item.Keys : new Keys(item.Keys.Select(change));
        return item.Kind == Kind.Table && item.Load<Table>() is { Columns: [{ Field.IsKey: true }, ..] } table
            ? new Item(keys, new Table(table.Columns.Select(column => column.Field.IsKey ? Rename(column, change(column.Field.Key(""))) : column)))
            : item.WithKeys(keys);
    }

    private static Column Rename(Column column, Key key) =>
        column.As(column.Field with { Name = key.Name, Label = column.Field.Label == column.Name ? key.Name : column.Field.Label, Origin = key.Origin });

    private static bool SameNames(Keys a, Keys b)
    {
        for (var i = 0; a.Count == b.Count && i < a.Count; i++)
        {
            if (a[i].Name != b[i].Name)
            {
                return false;
            }
        }

        return a.Count == b.Count;
    }
}
