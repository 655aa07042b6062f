namespace FixPipe.Steps.Formulas;

/// <summary>Finds each unit's rows in a table, by the keys that they share, and lends it their cells.</summary>
internal sealed class Lender
{
    private readonly Frame frame;
    private readonly List<int>?[] rows;

    public Lender(Frame frame, Table table)
    {
        (this.frame, Table) = (frame, table);
        Column[] namesakes = [.. table.Columns.Where(column => frame.Units.Lookup(column.Name) is { Field.IsKey: true })];
        On = Array.FindAll(namesakes, column => column.Field.IsKey);
        rows = Match(frame, On, Enumerable.Range(0, table.RowCount));

        // A table that was read without its keys still has them as columns.
        if (On.Count < namesakes.Length && (On.Count == 0 || Array.Exists(rows, own => own?.Count > 1)))
        {
            rows = Match(frame, On = namesakes, Enumerable.Range(0, table.RowCount));
        }

        if (frame.Count > 0 && Array.TrueForAll(rows, own => own is null))
        {
            var theirs = table.RowCount == 0 ? ["no rows"]
                : Enumerable.Range(0, table.RowCount).Select(row => string.Join(", ", On.Select(column => $"{column.Name}={column.Texts[row]}")));
            throw new StepException($"No row of the table fits: the data have {Describe(Enumerable.Range(0, frame.Count))}, "
                + $"but the table has {Prose.Some(theirs.Distinct(), 3, "; ")}. Keys must be spelled alike, but for leading zeros.");
        }
    }

    public Table Table { get; }

    /// <summary>The table's columns that were matched.</summary>
    public IReadOnlyList<Column> On { get; }

    /// <summary>For each unit, those of the candidate rows that agree with it in these columns; null where none does.</summary>
    public static List<int>?[] Match(Frame frame, IReadOnlyList<Column> on, IEnumerable<int> candidates)
    {
        Column[] ours = [.. on.Select(column => frame.Units[column.Name])];
        Dictionary<string, string>[] spellings = [.. ours.Zip(on, (own, column) => KeySpelling.Match(own.Texts, column.Texts))];
        var index = candidates.GroupBy(row => string.Join('\0', on.Select((column, i) => spellings[i].GetValueOrDefault(column.Texts[row], column.Texts[row]))))
            .ToDictionary(same => same.Key, same => same.ToList());
        return [.. Enumerable.Range(0, frame.Count).Select(unit => index.GetValueOrDefault(string.Join('\0', ours.Select(column => column.Texts[unit]))))];
    }

    public bool HasRow(int unit) => rows[unit] is not null;

    /// <summary>Names those of the units that have no row: "2 trials (subject=03, trial=4; …)". Null if all have one.</summary>
    public string? Lacking(IEnumerable<int> units) =>
        units.Where(unit => !HasRow(unit)).ToList() is { Count: > 0 } lacking ? $"{Prose.Count(lacking.Count, frame.Noun)} ({Describe(lacking)})" : null;

    /// <summary>One of the table's columns with a cell for each unit, missing without a row. Rows that disagree fail the step.</summary>
    public Column Lend(Column column)
    {
        HashSet<List<int>> agreed = [];
        for (var unit = 0; unit < rows.Length; unit++)
        {
            if (rows[unit] is { Count: > 1 } own && agreed.Add(own) && own.Select(row => column.Texts[row]).Distinct().ToList() is { Count: > 1 } cells)
            {
                var whom = frame.KeysAt(unit).ToString() is { Length: > 0 } keys ? keys : "the data";
                throw new StepException($"{own.Count} rows of the table fit {whom}, and differ in {column.Name} ({Prose.Some(cells, 3, "; ")}). "
                    + "Leave one, or name the columns that tell them apart in the table's keys.");
            }
        }

        T[] Pick<T>(T[] cells, T missing) => Array.ConvertAll(rows, own => own is null ? missing : cells[own[0]]);
        return column.IsText
            ? column.Field.Of(Pick(column.Texts, ""))
            : column.Field.Of(Pick(column.Numbers, double.NaN)).At(column.SampledAt is { } rates ? Pick(rates, double.NaN) : null);
    }

    private string Describe(IEnumerable<int> units) =>
        Prose.Some(units.Select(unit => frame.KeysAt(unit).Filter(key => On.Any(c => KeySpelling.SameName(c.Name, key.Name))).ToString()).Distinct(), 3, "; ");
}
