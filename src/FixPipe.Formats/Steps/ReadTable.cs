namespace FixPipe.Formats;

[Step("read.table", 2, "Reads every column of a text, Excel, Parquet or MATLAB table, or the variables of a recording's trials.", Details = """
    A column is numeric if each of its cells is a number or missing, and text otherwise. The columns that `keys` names are keys.
    A column without a header is called `column1`, `column2` and so on.

    With `trials` there is a row for each trial, and a column for each `!V TRIAL_VAR` name. A name that a key has gets the suffix `_var`.
    """)]
internal sealed record ReadTable : ReadStep
{
    [Param("Columns that hold directions in degrees, whose mean is then circular. A header such as \"direction [deg]\" says so itself.")]
    public IReadOnlyList<string> Directions { get; init; } = [];

    public override IReadOnlyList<Output> Outputs => [new(Kind.Table, [.. KeyFields]) { Open = true }];

    public override string Methods => Trials is null ? "A table was read from file." : "The conditions of each trial were taken from the messages in the recordings.";

    public override Grouping Grouping => Grouping.PerItem with { ReadsKeys = Trials is not null };

    internal override string Brief(Func<Reference, Step> behind) => "";

    protected override IEnumerable<string> CompanionsOf(string path) => [.. base.CompanionsOf(path), EventsSidecar.NameFor(path)];

    protected override ReadEvents MessageReader(ReadEvents plain) => plain with { NeedsOnlyOrder = true };

    protected override List<Item> Read(DataFile file, Format format)
    {
        if (Trials is not null)
        {
            var variables = TrialVariables.TableOf(FindTrials(file, format, Trials), file.Keys.Select(key => key.Name));
            return [new(Core.Keys.None, EventFields.WithDirections(variables, Directions))];
        }

        var sheet = format.Open(file, this);
        var keyColumns = Keys.Select(key => sheet.IndexOf(key.Value, key.Key)).ToList();
        List<Cells> others = [.. Enumerable.Range(0, sheet.Headers.Count).Except(keyColumns).Select(column => new Cells(column, CellKind.Text))];
        if (others.Count > 10_000)
        {
            throw new StepException($"The table has {others.Count} columns, past the limit of 10,000. Save it with a row for each observation.");
        }

        var keys = ReadWithKeys(sheet, others);
        if (SummaryRow.NameIn(keys.Select(key => key.Cells).Concat(others.Where(cells => cells.Column == 0))) is { } name)
        {
            file.Warn($"The last row, \"{name}\", looks like a summary but was read as data. If it is one, delete it.");
        }

        others.RemoveAll(cells => sheet.Headers[cells.Column].Length == 0 && cells.Labels.TrueForAll(label => label.Length == 0));
        List<Column> columns =
        [
            .. keys.Select(key => ColumnOf(key.Name, key.Cells)),
            .. others.Select(cells => sheet.Typed(FieldOf(sheet.Headers[cells.Column], cells.Column), cells)),
        ];
        if (columns.CountBy(column => column.Name).FirstOrDefault(count => count.Value > 1) is { Key: { } doubled })
        {
            throw new StepException($"Two columns are called {Excerpt.Of(doubled)}. Rename one in the file.");
        }

        var saved = EventsSidecar.Beside(file)?.Fields.Where(field => field.IsCircular && columns.Exists(column => column.Name == field.Name));
        var directions = Directions.Concat(columns.Where(column => !column.IsText && Formats.Header.IsDirection(column.Name)).Select(column => column.Name));
        var table = EventFields.WithDirections(new Table(columns), directions.Concat(saved?.Select(field => field.Name) ?? []));
        if (table.RowCount == 0)
        {
            // A list of exclusions starts so.
            file.Exclude("The table has no rows.");
        }

        return [new Item(Core.Keys.None, table)];
    }

    private static Column ColumnOf(string name, Cells cells)
    {
        var labels = cells.Labels.ConvertAll(Cells.AsKey);
        return Field.ForKey(name).Of(Array.ConvertAll(cells.Values, code => labels[(int)code]));
    }

    private static Field FieldOf(string header, int column)
    {
        var name = header.Length == 0 ? $"column{column + 1}" : Accents.Compose(FormulaGuard.Remove(header));
        return new(name, name);
    }
}
