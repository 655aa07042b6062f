namespace FixPipe.Steps.Statistics;

[Step("table.pivot", 2, "Spreads one column over several, one for each value of some keys, as in a paper's table.", Details =
    "A new column is named by those values, joined with _, such as x_short. The other keys make the rows, and the other columns are dropped. "
    + "A combination that does not occur is empty; one that occurs twice is an error.")]
internal sealed record Pivot : Step
{
    private const int MostColumns = 1000;

    [Input(Kind.Table, "The table.")]
    public required Reference From { get; init; }

    [Param("The numeric column to spread.", ColumnOf = nameof(From))]
    public required string Column { get; init; }

    [Param("The keys whose values become columns.", ColumnOf = nameof(From))]
    public required IReadOnlyList<string> Across { get; init; }

    public override IReadOnlyList<Output> Outputs => [new(Kind.Table) { Open = true }];

    public override string Methods => "";

    public override IEnumerable<Problem> Check() => Across.Count == 0 ? [new("across", "Name at least one key, such as [axis].")] : [];

    public override void Run(StepContext context)
    {
        var table = context.One<Table>(From);
        Column[] across = [.. Across.Select(name => table[name])];
        string Name(int row) => string.Join('_', across.Select(column => column.Texts[row]));
        Keys RowKeys(int row) => table.KeysAt(row).Filter(key => !Across.Contains(key.Name));

        var values = table.Numbers(Column);
        var cells = new OrderedDictionary<(Keys Row, string Name), int>();
        for (var row = 0; row < table.RowCount; row++)
        {
            if (!cells.TryAdd((RowKeys(row), Name(row)), row))
            {
                throw new StepException($"Several rows would fill the cell {Name(row)} of ({RowKeys(row)}). Select one, "
                    + "or add what tells them apart to across.");
            }
        }

        string[] names = [.. cells.Keys.Select(cell => cell.Name).Distinct()];
        if (names.Length > MostColumns || Array.Exists(names, name => name.Length == 0 || table.Find(name) is { Field.IsKey: true }))
        {
            throw new StepException($"The values of {Prose.List(Across)} cannot head columns: there are over {MostColumns}, or one is empty or a key's name.");
        }

        var spread = table[Column];
        Column Cell(Keys keys, string name)
        {
            var field = spread.Field with { Name = name, Label = name.Replace("_", ", "), Role = null, Origin = "" };
            return cells.TryGetValue((keys, name), out var row) ? field.Of(values[row]).At(spread.SampledAt?[row..(row + 1)]) : field.Of(double.NaN);
        }

        Table Row(Keys keys) => new(names.Select(name => Cell(keys, name)));
        context.Emit(Table.Concat(cells.Keys.Select(cell => cell.Row).Distinct().Select(keys => (keys, Row(keys)))));
    }
}
