namespace FixPipe.Steps.Statistics;

[Step("table.join", 2, "Puts the columns of two tables side by side, matching rows on the keys they share.", Details =
    "A row meets every row of the other table that agrees on the shared keys and the columns in on. Where a table's keys do not tell its rows apart, "
    + "a column that is named like a key of the other counts as that key. A row of from without a partner is dropped "
    + "with a note, and no partner at all is an error. So are two curves without on, whose points would each meet each. "
    + "A column of the second table whose name is taken gets the suffix.")]
internal sealed record TableJoin : Step
{
    private const int MostRows = 10_000_000;

    [Input(Kind.Table, "The first table, which sets the order of the rows.")]
    public required Reference From { get; init; }

    [Input(Kind.Table, "The second table.", Gather = true)]
    public required Reference With { get; init; }

    [Param("Columns that must agree besides the keys, such as lag or frequency.", ColumnOf = nameof(From))]
    public IReadOnlyList<string> On { get; init; } = [];

    [Param("Ends the name of a column of the second table that the first has too.")]
    public string Suffix { get; init; } = "_2";

    public override IReadOnlyList<Output> Outputs => [new(Kind.Table) { KeepsColumns = true, Open = true }];

    public override string Methods => $"Two tables were joined on their shared keys{(On.Count > 0 ? $" and on {Prose.List(On)}" : "")}.";

    public override void Run(StepContext context)
    {
        Table left = Rows.Of(context, From), right = Rows.Of(context, With);
        string[] on = [.. On.Union(Undeclared(left, right).Select(pair => pair.Key.Name)).Union(Undeclared(right, left).Select(pair => pair.Column.Name))];
        right = on.Aggregate(right, (table, name) => SpeltAs(left[name], table));
        string[] shared = [.. KeyNames(left).Intersect(KeyNames(right)).Union(on)];
        if (Repeats(left, on) && Repeats(right, on))
        {
            throw new StepException("Both tables have several rows with the same keys, so it is unclear which belong together. "
                + "Name the column that tells them apart, as in on: [lag].");
        }

        Keys[] ours = Labels(left, shared), theirs = Labels(right, shared);
        var partners = Enumerable.Range(0, right.RowCount).ToLookup(row => theirs[row]);
        var total = ours.Sum(label => (long)partners[label].Count());
        if (total > MostRows || (total == 0 && left.RowCount > 0 && right.RowCount > 0))
        {
            throw new StepException(total > 0
                ? $"The join would have {total} rows. Give the tables a key in common, or select fewer rows."
                : $"No rows match: the first table has {Sample(ours)}, but the second has {Sample(theirs)}. Keys must be spelled alike, but for leading zeros.");
        }

        if (Array.FindAll(ours, label => !partners.Contains(label)) is { Length: > 0 } lonely)
        {
            context.Exclude($"Left out {Prose.Count(lonely.Length, "row")} without a partner in the second table ({Sample(lonely)}).");
        }

        var pairs = ours.SelectMany((label, row) => partners[label].Select(partner => (Left: row, Right: partner))).ToList();
        var joined = left.Take([.. pairs.Select(pair => pair.Left)]);
        var added = right.Take([.. pairs.Select(pair => pair.Right)]).Columns.Where(column => !shared.Contains(column.Name));
        context.Emit(new Table([.. joined.Columns, .. added.Select(column => left.Find(column.Name) is null ? column : Renamed(column, left, right))]));
    }

    private static IEnumerable<string> KeyNames(Table table) => table.Columns.Where(c => c.Field.IsKey).Select(c => c.Name);

    private static bool Repeats(Table table, IEnumerable<string> on) => Labels(table, KeyNames(table).Union(on)).Distinct().Count() < table.RowCount;

    // The engine has done this for the keys.
    private static Table SpeltAs(Column ours, Table table)
    {
        var theirs = table[ours.Name];
        var field = theirs.Field with { Name = ours.Name };
        var met = ours.IsText || theirs.IsText ? KeySpelling.Match(ours.Texts, theirs.Texts) : null;
        var spelt = met is null ? theirs.As(field) : field.Of(Array.ConvertAll(theirs.Texts, text => met.GetValueOrDefault(text, text)));
        return new(table.Columns.Select(column => column == theirs ? spelt : column));
    }

    private static string Sample(Keys[] labels) => Prose.Some(labels.Distinct().Select(label => label.ToString()), 3, "; ");

    // Computed lags and frequencies may differ in their last bits.
    private static Keys[] Labels(Table table, IEnumerable<string> names)
    {
        var cells = names.Select(name => table[name]).Select(c => (c.Name, Texts: c.IsText ? c.Texts : [.. c.Numbers.Select(n => Number.Short(n, 14))]))
            .ToList();
        return [.. Enumerable.Range(0, table.RowCount).Select(row => new Keys(cells.Select(c => new Key(c.Name, c.Texts[row]))))];
    }

    // A table that was read without its keys still has them as columns. Passing them over would join each subject to all.
    private IEnumerable<(Column Key, Column Column)> Undeclared(Table keyed, Table plain) => !Repeats(plain, On) ? [] :
        from key in keyed.Columns
        from column in plain.Columns
        where key.Field.IsKey && !column.Field.IsKey && KeySpelling.SameName(key.Name, column.Name)
        select (key, column);

    private Column Renamed(Column column, Table left, Table right)
    {
        var name = column.Name + Suffix;
        return left.Find(name) is null && right.Find(name) is null
            ? column.As(column.Field with { Name = name, Label = $"{column.Field.Label} {Suffix.Replace('_', ' ').Trim()}" })
            : throw new StepException($"Both tables have {column.Name}, and {name} is taken too. Choose another suffix.");
    }
}
