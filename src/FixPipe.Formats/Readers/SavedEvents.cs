namespace FixPipe.Formats;

/// <summary>Events that FixPipe saved, read back with the items, observed time and units that their sidecar lists.</summary>
internal sealed class SavedEvents(DataFile file, EventsSidecar sidecar)
{
    private string SidecarName => EventsSidecar.NameFor(file.Path);

    public List<Train> Read(Format format, ReadEvents step)
    {
        var sheet = format.Name is FormatName.Parquet or FormatName.Xlsx ? format.Open(file, step)
            : new DelimitedSheet(file, Dialect.Detect(file.Lines, file.Text with { Header = true }));

        // The pipeline may give a key or column another name, and add keys of its own.
        var keyColumns = step.Keys.ToDictionary(key => key.Key, key => sheet.IndexOf(key.Value, key.Key));
        var columns = step.Columns.ToDictionary(column => column.Key, column => sheet.IndexOf(column.Value, column.Key));
        Dictionary<string, Field> fields = [];
        List<(string Saved, Field Key)> keys = [];
        foreach (var field in sidecar.Fields)
        {
            var column = sheet.Headers.Select(FormulaGuard.Remove).ToList().IndexOf(field.Name);
            var chosen = field.IsKey ? keyColumns : columns;
            var name = chosen.FirstOrDefault(named => named.Value == column).Key ?? field.Name;
            if (field.IsKey)
            {
                keyColumns[name] = column >= 0 ? column : throw Mismatch($"The table has no column {Excerpt.Of(field.Name)}");
                keys.Add((field.Name, name == field.Name ? field : Field.ForKey(name)));
            }
            else if (column >= 0 && !keyColumns.ContainsValue(column) && columns.GetValueOrDefault(name, column) == column)
            {
                (columns[name], fields[name]) = (column, field with { Name = name });
            }
        }

        var layout = new EventLayout(columns.ContainsKey(Events.Onset.Name) ? columns : throw Mismatch("The table has no column onset"))
        {
            TimeUnit = TimeUnit.S,
            Fields = fields,
            Texts = [.. columns.Where(column => sidecar.Texts.Contains(sheet.Headers[column.Value])).Select(column => column.Key)],
        };
        var table = layout.Rows(file, sheet, step with { Keys = keyColumns.ToDictionary(key => key.Key, key => new ColumnRef(null, key.Value + 1)) }, out var groups);
        var items = sidecar.Items.Select(item => item with { Keys = new(keys.Select(key => key.Key.Key(item.Keys[key.Saved] ?? ""))) }).ToList();
        return Trains(items, [.. groups.Select(group => new Train(group.Keys, group.Of(table))).Where(train => train.Table.RowCount > 0)], table.Take([]));
    }

    // A spreadsheet drops leading zeros.
    private static Keys Numeric(Keys keys) => new(keys.Select(key => Number.TryParse(key.Value, out var n) ? key with { Value = Number.Exact(n) } : key));

    private List<Train> Trains(List<EventsSidecar.Entry> items, List<Train> found, Table none)
    {
        bool IsSaved(Key key) => items is [var first, ..] && first.Keys[key.Name] is not null;
        var exact = items.Select(item => item.Keys).ToHashSet();
        var loose = items.ToLookup(item => Numeric(item.Keys), item => item.Keys);
        Keys Saved(Keys keys) => exact.Contains(keys) ? keys
            : loose[Numeric(keys)].ToList() is [var only] ? only
            : throw Mismatch($"The table has events of {keys}");
        var rows = found.ToLookup(train => Saved(train.Keys.Filter(IsSaved)).With(train.Keys), train => train.Table);
        var further = found.Select(train => train.Keys.Filter(key => !IsSaved(key))).Distinct().DefaultIfEmpty(Keys.None).ToList();
        var emptied = items.FindAll(item => item.Count > 0 && !further.Exists(extra => rows.Contains(item.Keys.With(extra))));
        if (emptied.Count > 0)
        {
            file.Warn($"{Prose.Count(emptied.Count, "item")} had events when saved, but no rows now, such as this. They count as observed without "
                + "events. To leave them out, use a select step.", emptied[0].Keys);
        }

        Table Rows(Keys keys) => rows.Contains(keys) ? Table.Concat(rows[keys].Select(table => (Keys.None, table))) : none;
        return [.. items.SelectMany(item => further.Select(item.Keys.With).Select(keys => new Train(keys, Rows(keys), item.Coverage)))];
    }

    private StepException Mismatch(string what) =>
        new($"{what}, which does not fit {SidecarName} beside it. Save the events again, or delete that file and set keys, time_unit and span.");
}
