using FixPipe.Steps.Formulas;

namespace FixPipe.Steps.Preprocessing;

[Step("label", 2, "Adds conditions or groups from a table as keys.", Details =
    "An item takes the one row that agrees with it on the keys they share. Without columns it gains that row's other keys, or, if the table has no "
    + "other key, all its columns. An item without a row is dropped with a note; rows that disagree about an item are an error.")]
internal sealed record Label : Step, ITakesAllItems
{
    [Input(Kind.Any, "The gaze, events or table to label.")]
    public required Reference From { get; init; }

    [Input(Kind.Table, "A table with a row for each subject, trial or unit, as read.table gives it.", Gather = true)]
    public required Reference Table { get; init; }

    [Param("The table's columns that become keys.", ColumnOf = nameof(Table))]
    public IReadOnlyList<string> Columns { get; init; } = [];

    public override IReadOnlyList<Output> Outputs =>
        [new(Kind.Same, [.. Columns.Select(name => Field.ForKey(name))]) { KeepsColumns = true, Open = Columns.Count == 0 }];

    public override Grouping Grouping => Grouping.PerItem with { ReadsKeys = true };

    public override string Methods => Columns.Count == 0
        ? "Conditions and groups were assigned from a table."
        : $"The data were labelled by {Prose.List(Columns.Select(Wording.Spoken))}.";

    public override void Run(StepContext context)
    {
        var frame = new Frame(context, From);
        var lender = new Lender(frame, context.One<Table>(Table));
        Column[] labels = [.. Chosen(lender).Select(column => AsKey(lender.Lend(column), frame)).DistinctBy(label => label.Name)];
        var units = Enumerable.Range(0, frame.Count);
        if (lender.Lacking(units) is { } lacking)
        {
            context.Exclude($"Dropped {lacking}, for which the table has no row.");
        }

        static Keys With(Keys keys, IEnumerable<Column> added, int unit) =>
            added.Aggregate(keys, (sofar, label) => sofar.With(label.Field.Key(label.Texts[unit])));
        if (frame.Kind != Kind.Table)
        {
            foreach (var unit in units.Where(lender.HasRow))
            {
                context.Emit(frame.Items[unit].WithKeys(With(frame.Items[unit].Keys, labels, unit)));
            }

            return;
        }

        // A key that was not asked for by name must not replace a column. It travels beside the table, where the engine renames it.
        var beside = Array.FindAll(labels, label => Columns.Count == 0 && frame.Units.Find(label.Name) is { Field.IsKey: false });
        var table = labels.Except(beside).Aggregate(frame.Units, (sofar, label) => sofar.With(label));
        foreach (var rows in units.Where(lender.HasRow).GroupBy(unit => With(Keys.None, beside, unit)))
        {
            context.Emit(table.Take([.. rows]), rows.Key);
        }
    }

    private static Column AsKey(Column column, Frame frame)
    {
        var name = frame.Units.Lookup(column.Name) is { Field.IsKey: true } own ? own.Name : column.Name;
        return column.As(Field.ForKey(name, column.Field.Role) with { Unit = column.Field.Unit });
    }

    private IEnumerable<Column> Chosen(Lender lender)
    {
        var others = lender.Table.Columns.Except(lender.On).ToList();
        return Columns.Count > 0 ? Columns.Select(name => lender.Table[name].As(lender.Table[name].Field with { Name = name }))
            : others.Exists(column => column.Field.IsKey) ? others.Where(column => column.Field.IsKey)
            : others;
    }
}
