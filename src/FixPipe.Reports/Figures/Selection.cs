namespace FixPipe.Reports;

/// <summary>Applies an entry's <c>where</c>.</summary>
internal sealed class Selection(IReadOnlyDictionary<string, Condition> where)
{
    // The values that each condition was tried on.
    private readonly OrderedDictionary<string, SortedSet<string>> seen = [];

    /// <summary>The rows that meet the conditions. Leaving none of a table that has some is a mistake in the conditions.</summary>
    public static Table Rows(Table table, IReadOnlyDictionary<string, Condition> where)
    {
        var rows = where.Count == 0 || table.RowCount == 0 ? table : table.Take(Condition.Rows(table, where));
        return rows.RowCount > 0 || table.RowCount == 0 ? rows : throw new StepException(
            $"There is no row where {Condition.Show(where)}. {Choices(where.Keys.Select(name => (name, table[name].Texts.Distinct())))}");
    }

    /// <summary>
    /// Draws from the chosen items and rows alone, so that examples, panels and labels follow the choice. Conditions
    /// on what only the figure has keys for, such as the eyes of a trace, choose among its panels and series.
    /// </summary>
    public Figure Draw(StepResult result, Func<StepResult, Figure> draw)
    {
        if (where.Count == 0)
        {
            return draw(result);
        }

        var narrowed = result.Narrowed(output => Narrow(output, keysOnly: false), input => Narrow(input, keysOnly: true));
        var figure = narrowed.Main.Items.Count > 0 ? draw(narrowed) : new Figure([]);
        var panels = figure.Panels.Where(p => Holds(p.Keys)).Select(p => p with { Series = [.. p.Series.Where(s => Holds(s.Keys))] }).ToList();
        if (panels.All(panel => panel.Series.Count == 0))
        {
            var choices = Choices(seen.Select(key => (key.Key, key.Value.AsEnumerable())));
            throw new StepException(PlainText.Join($"There is nothing to draw where {Condition.Show(where)}.", choices));
        }

        return where.Keys.FirstOrDefault(name => !seen.ContainsKey(name)) is { } unknown
            ? throw new StepException($"{unknown} is no key or column of this figure, so where cannot choose by it.")
            : figure with { Panels = panels };
    }

    /// <summary>The items and rows whose keys meet the conditions, for what is drawn beside the figure's own data.</summary>
    public StepResult ByKeys(StepResult result) => result.Narrowed(output => Narrow(output, keysOnly: true), input => input);

    /// <summary>The items and rows that meet the conditions.</summary>
    public Result Narrow(Result result, bool keysOnly = false)
    {
        // Whether 1 meets 01 depends on all the values that a key takes.
        foreach (var key in result.Items.SelectMany(item => item.Keys).Where(key => where.ContainsKey(key.Name)))
        {
            See(key.Name, [key.Value]);
        }

        return new(result.Kind, [.. result.Items.Where(item => Holds(item.Keys)).Select(item => Narrow(item, keysOnly)).OfType<Item>()], result.Declared);
    }

    private static string Choices(IEnumerable<(string Name, IEnumerable<string> Values)> columns) =>
        PlainText.Join(columns.Select(column => $"{column.Name} takes {Prose.Some(column.Values, 6)}."));

    private void See(string name, IEnumerable<string> values) =>
        (seen.GetValueOrDefault(name) ?? (seen[name] = new(NaturalOrder.Instance))).UnionWith(values);

    private bool Holds(Keys keys)
    {
        var relevant = keys.Where(key => where.ContainsKey(key.Name)).ToList();
        relevant.ForEach(key => See(key.Name, [key.Value]));
        return relevant.TrueForAll(key => where[key.Name].Among(seen[key.Name]).Holds(key));
    }

    private Item? Narrow(Item item, bool keysOnly) => (item.Kind == Kind.Gaze ? null : item.Load<Value>()) switch
    {
        Table table => Narrow(table, keysOnly) is var rows && rows.RowCount == 0 && table.RowCount > 0 ? null : new Item(item.Keys, rows),
        Events events => new Item(item.Keys, new Events(Narrow(events.Table, keysOnly), events.Spans)),
        _ => item,
    };

    private Table Narrow(Table table, bool keysOnly)
    {
        var relevant = where.Where(condition => table.Find(condition.Key) is { } column && (column.Field.IsKey || !keysOnly)).ToList();
        relevant.ForEach(condition => See(condition.Key, table[condition.Key].Texts));
        return relevant.Count == 0 ? table : table.Take(Condition.Rows(table, relevant));
    }
}
