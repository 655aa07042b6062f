namespace FixPipe.Core;

/// <summary>Columns of equal length and different names, the keys first.</summary>
public sealed class Table : Value
{
    private readonly Column[] columns;

    public Table(params IEnumerable<Column> columns)
    {
        Column[] given = [.. columns];
        var keysLead = true;
        for (var i = 1; i < given.Length; i++)
        {
            keysLead &= given[i - 1].Field.IsKey || !given[i].Field.IsKey;
        }

        this.columns = keysLead ? given : [.. given.Where(c => c.Field.IsKey), .. given.Where(c => !c.Field.IsKey)];
        RowCount = given.Length == 0 ? 0 : given[0].Count;
        foreach (var column in given)
        {
            if (column.Count != RowCount || Find(column.Name) != column)
            {
                throw new ArgumentException($"The column {column.Name} is doubled or differs in length.", nameof(columns));
            }
        }
    }

    public override Kind Kind => Kind.Table;

    public IReadOnlyList<Column> Columns => columns;

    public int RowCount { get; }

    /// <summary>The columns, for loops that run once for each trial.</summary>
    internal ReadOnlySpan<Column> Span => columns;

    /// <summary>The named column, in any case; if there is none, the step fails with a message that lists those there are.</summary>
    public Column this[string name] =>
        Lookup(name) ?? throw new StepException(Suggestion.Unknown("column", name, columns.Select(c => c.Name)));

    /// <summary>One table from several, each row led by its part's keys. A column that a part lacks is missing there.</summary>
    public static Table Concat(IEnumerable<(Keys Keys, Table Table)> parts)
    {
        var merge = new TableMerge();
        foreach (var (keys, table) in parts)
        {
            merge.Add(keys, table);
        }

        return merge.Whole();
    }

    /// <summary>The column of exactly this name, or null.</summary>
    public Column? Find(string name)
    {
        foreach (var column in columns)
        {
            if (column.Name == name)
            {
                return column;
            }
        }

        return null;
    }

    /// <summary>The named column as numbers. Text that is no number fails the step rather than turning into NaN.</summary>
    public double[] Numbers(string name)
    {
        var column = this[name];
        for (var row = 0; column.IsText && row < RowCount; row++)
        {
            if (double.IsNaN(column.Numbers[row]) && column.Texts[row].Length > 0)
            {
                throw new StepException($"{name} holds text (\"{column.Texts[row]}\") where numbers are needed; name a numeric column.");
            }
        }

        return column.Numbers;
    }

    public Keys KeysAt(int row) => new(columns.Where(c => c.Field.IsKey).Select(c => c.Field.Key(c.Texts[row])));

    public Table Take(IReadOnlyList<int> rows) => Map(column => column.Take(rows));

    public Table Where(Func<int, bool> keepRow) => Take([.. Enumerable.Range(0, RowCount).Where(keepRow)]);

    /// <summary>Adds the column, or replaces the one of its name.</summary>
    public Table With(Column column) =>
        new(Find(column.Name) is null ? [.. columns, column] : columns.Select(c => c.Name == column.Name ? column : c));

    /// <summary>Splits the rows by the chosen columns, in order of first appearance. The parts lose those columns.</summary>
    public IReadOnlyList<(Keys Keys, Table Table)> GroupBy(Func<Field, bool> chosen)
    {
        Column[] by = [.. columns.Where(c => chosen(c.Field))];
        if (by.Length == 0)
        {
            return [(Keys.None, this)];
        }

        var groups = new OrderedDictionary<Keys, List<int>>();
        List<int> rows = [];
        for (var row = 0; row < RowCount; row++)
        {
            // Rows of one group mostly follow each other, which spares the look-up.
            if (row == 0 || !SameAsAbove(by, row))
            {
                var keys = new Keys(by.Select(c => c.Field.Key(c.Texts[row])));
                rows = groups.TryGetValue(keys, out var known) ? known : groups[keys] = [];
            }

            rows.Add(row);
        }

        var rest = new Table(columns.Except(by));
        return [.. groups.Select(group => (group.Key, rest.Take(group.Value)))];
    }

    internal Table Map(Converter<Column, Column> change) => new(Array.ConvertAll(columns, change));

    /// <summary>The column that a pipeline means by a name: in any case, and a key also when led by the step that made it.</summary>
    internal Column? Lookup(string name) => Find(name)
        ?? (KeySpelling.FindName(columns.Select(c => c.Name), name) is { } spelt ? Find(spelt) : null)
        ?? Array.Find(columns, c => c.Field.IsKey && KeySpelling.SameName($"{c.Field.Origin}.{c.Name}", name));

    private static bool SameAsAbove(Column[] by, int row)
    {
        foreach (var column in by)
        {
            if (column.Texts[row] != column.Texts[row - 1])
            {
                return false;
            }
        }

        return true;
    }
}
