namespace FixPipe.Steps.Formulas;

[Step("table.count", 1, "Counts the items and the events or rows of each group.", Details =
    "An item without events still counts. In a table, rows with the same keys are one item. Gaze has no rows, so that column is empty.")]
internal sealed record TableCount : Step
{
    private static readonly Field Items = new("items", "Items");
    private static readonly Field Rows = new("rows", "Rows");

    [Input(Kind.Any, "The gaze, events or table to count.")]
    public required Reference From { get; init; }

    public override IReadOnlyList<Output> Outputs => [new(Kind.Table, Items, Rows)];

    public override Grouping Grouping => Grouping.PoolReplicates;

    public override string Methods => "";

    public override void Run(StepContext context)
    {
        var items = context.Items(From);
        if (items[0].Kind == Kind.Table)
        {
            var table = context.One<Table>(From);
            context.Emit(new Table(Items.Of(Enumerable.Range(0, table.RowCount).Select(table.KeysAt).Distinct().Count()), Rows.Of(table.RowCount)));
            return;
        }

        var events = items[0].Kind == Kind.Events ? context.All<Events>(From).Sum(one => (double)one.Count) : double.NaN;
        context.Emit(new Table(Items.Of(items.Count), (Rows with { Label = "Events" }).Of(events)));
    }
}
