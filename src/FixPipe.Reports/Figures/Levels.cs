namespace FixPipe.Reports;

/// <summary>Gives the values of keys the order, colours and names that the author chose.</summary>
internal sealed class Levels(IReadOnlyDictionary<string, ReportLevels> chosen)
{
    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;

    // The listed values as the data spell them.
    private readonly Dictionary<Key, int> found = [];

    /// <summary>The first mention of a key holds throughout the report; the entry's own, and then the panel's, go before it.</summary>
    public static Levels For(ReportPanel panel, ReportEntry entry, Document document) => new(
        new[] { panel, entry }.Concat((document.Report ?? []).SelectMany(other => (other.Panels ?? []).Prepend(other)))
            .SelectMany(source => source.Levels).DistinctBy(levels => levels.Key, AnyCase).ToDictionary(AnyCase));

    /// <summary>A warning for each listed value that the output lacks, though it has the key.</summary>
    public static IEnumerable<string> Unmatched(IReadOnlyDictionary<string, ReportLevels> listed, IEnumerable<Result> results) =>
        from levels in listed
        let present = results.SelectMany(result => Values(result, levels.Key)).Distinct().ToList()
        from level in levels.Value.Order
        where present.Count > 0 && !present.Exists(key => Is(key, level))
        select $"levels: {Suggestion.Unknown($"value of {levels.Key}", level, present.Select(key => key.Value))}";

    public StepResult Sorted(StepResult result) => chosen.Count == 0 ? result : result.Narrowed(Sorted, Sorted);

    /// <summary>Figures draw levels in the order in which they come, so items and rows are sorted.</summary>
    public Result Sorted(Result result)
    {
        IEnumerable<Item> items = result.Items;
        foreach (var name in chosen.Keys.Reverse())
        {
            items = items.Select(item => item.Kind == Kind.Table ? new Item(item.Keys, Sorted(item.Load<Table>(), name)) : item)
                .OrderBy(item => KeyOf(item, name) is { } key ? Rank(key) : 0);
        }

        return chosen.Count == 0 ? result : new(result.Kind, [.. items], result.Declared);
    }

    /// <summary>Sorts by all the chosen keys and columns; events have to stay in order until they are a table.</summary>
    public Table Sorted(Table table) => chosen.Keys.Reverse().Aggregate(table, Sorted);

    public Panel Styled(Panel panel)
    {
        if (chosen.Count == 0)
        {
            return panel;
        }

        // The eyes and axes of traces are keys of the series alone.
        var levels = found.Keys.Concat(panel.Series.SelectMany(s => s.Keys).Where(key => chosen.ContainsKey(key.Name))).Distinct().ToList()
            .Where(key => Rank(key) < int.MaxValue)
            .Select(key => (Key: key, Label: Plot.Label(new([key])), Name: chosen[key.Name].Names?[Rank(key)], Colour: chosen[key.Name].Colours?[Rank(key)]))
            .ToList();
        string Named(string label) => string.Join(", ", label.Split(", ").Select(part => levels.Find(level => level.Label == part).Name ?? part));
        string? ColourOf(string label) => label.Split(", ").Select(part => levels.Find(level => level.Label == part).Colour)
            .FirstOrDefault(colour => colour is not null) is { } given ? ReportLevels.Hex(given) : null;
        var across = panel.Conditions is [({ Count: > 0 } keys, _), ..] ? keys[0].Name : null;
        string Category(string text) => levels.Find(level => level.Key.Name == across && Plot.Level(level.Key) == text).Name ?? text;
        return panel with
        {
            Title = Named(panel.Title),
            X = panel.X with { Categories = [.. panel.X.Categories.Select(Category)] },
            Series = [.. panel.Series.Select(s => s with
            {
                Label = Named(s.Label),
                ColourOf = s.ColourOf is { } owner ? Named(owner) : null,
                Colour = ColourOf(Palette.Owner(s)),
            })],
        };
    }

    private static Key? KeyOf(Item item, string name) => item.Keys.FirstOrDefault(key => AnyCase.Equals(key.Name, name));

    private static bool Is(Key key, string level) => new Condition([level]).Holds(key);

    private static IEnumerable<Key> Values(Result result, string name) => result.Kind == Kind.Gaze
        ? result.Items.Select(item => KeyOf(item, name)).OfType<Key>()
        : result.Table.Lookup(name) is { } column ? column.Texts.Distinct().Select(column.Field.Key) : [];

    private Table Sorted(Table table, string name) => table.Columns.FirstOrDefault(column => AnyCase.Equals(column.Name, name)) is { } column
        ? table.Take([.. Enumerable.Range(0, table.RowCount).OrderBy(row => Rank(column.Field.Key(column.Texts[row])))])
        : table;

    private int Rank(Key key) => found.TryGetValue(key, out var rank) ? rank
        : found[key] = chosen[key.Name].Order.Index().Where(level => Is(key, level.Item)).Select(level => level.Index).DefaultIfEmpty(int.MaxValue).First();
}
