namespace FixPipe.Engine;

/// <summary>The values that each key takes among some items and within their tables, in order of first appearance.</summary>
internal sealed class KeyValues
{
    private readonly OrderedDictionary<string, Seen> keys = [];

    public KeyValues(IEnumerable<Item> items)
    {
        foreach (var item in items)
        {
            foreach (var key in item.Keys.Span)
            {
                (keys.GetValueOrDefault(key.Name) ?? (keys[key.Name] = new(Field.ForKey(key)))).Add(key.Value);
            }

            foreach (var column in item.Kind == Kind.Table ? item.Load<Table>().Span : [])
            {
                if (column.Field.IsKey)
                {
                    Array.ForEach(column.Texts, (keys.GetValueOrDefault(column.Name) ?? (keys[column.Name] = new(column.Field))).Add);
                }
            }
        }
    }

    /// <summary>For each key, a column with each of its values once.</summary>
    public IReadOnlyList<Column> Columns => field ??= [.. keys.Values.Select(seen => seen.Field.Of([.. seen.Values]))];

    /// <summary>Spells the names and values of the items' keys as the first of the others does that has the key.</summary>
    public static IReadOnlyList<Item> Align(IReadOnlyList<Item> items, IEnumerable<Item>[] others)
    {
        var own = new KeyValues(items);
        var known = own.keys.Count == 0 ? [] : others.SelectMany(other => new KeyValues(other).Columns).ToList();
        List<Change> changes = [];
        foreach (var key in own.Columns)
        {
            if (KeySpelling.FindName(known.Select(k => k.Name), key.Name) is { } name && (name == key.Name || !own.keys.ContainsKey(name)))
            {
                changes.Add(new(key.Name, name, KeySpelling.Match(known.First(k => k.Name == name).Texts, key.Texts)));
            }
        }

        return Respell(items, changes);
    }

    private static IReadOnlyList<Item> Respell(IReadOnlyList<Item> items, IEnumerable<Change> proposed)
    {
        var changes = proposed.Where(c => c.Name != c.NewName || c.Values.Any(value => value.Key != value.Value)).ToDictionary(c => c.Name);
        Key OfKey(Key key) => changes.TryGetValue(key.Name, out var change) ? key with { Name = change.NewName, Value = change.Of(key.Value) } : key;
        Table OfTable(Table table) => new(table.Columns.Select(column => column.Field.IsKey && changes.TryGetValue(column.Name, out var change)
            ? (table.Find(change.NewName) is null ? column.Field with { Name = change.NewName } : column.Field).Of(Array.ConvertAll(column.Texts, change.Of))
            : column));
        Item OfItem(Item item) => item.Kind == Kind.Table
            ? new Item(new Keys(item.Keys.Select(OfKey)), OfTable(item.Load<Table>()))
            : item.WithKeys(new Keys(item.Keys.Select(OfKey)));
        return changes.Count == 0 ? items : [.. items.Select(OfItem)];
    }

    private sealed record Change(string Name, string NewName, Dictionary<string, string> Values)
    {
        public string Of(string value) => Values.GetValueOrDefault(value, value);
    }

    private sealed class Seen(Field declared)
    {
        private readonly HashSet<string> known = [];
        private string? last;

        public Field Field => declared;

        public List<string> Values { get; } = [];

        // Rows of one group mostly follow each other, which spares the look-up.
        public void Add(string value)
        {
            if (!ReferenceEquals(value, last) && known.Add(last = value))
            {
                Values.Add(value);
            }
        }
    }
}
