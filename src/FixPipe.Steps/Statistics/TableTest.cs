namespace FixPipe.Steps.Statistics;

/// <summary>A test that gives one row, ending in <c>p</c>, for each group of a table, or each point of its curves.</summary>
internal abstract record TableTest : Step
{
    [Input(Kind.Table | Kind.Events, "The table, or events with their measures.")]
    public required Reference From { get; init; }

    [Param("A column, such as lag or frequency, whose values are tested apart. This tests curves point by point.", ColumnOf = nameof(From))]
    public string? Along { get; init; }

    [Param(PValue.AdjustHelp)]
    public Adjustment Adjust { get; init; }

    public sealed override IReadOnlyList<Output> Outputs =>
        [new(Kind.Table, [.. Along is null ? [] : new Field[] { new(Along, Along) }, .. Results])];

    public sealed override Grouping Grouping => Grouping.PoolAll with { Across = Across };

    public sealed override string Methods => Sentence + (Along is null ? "" : $" Each {Along} was tested on its own.") + Adjust.Methods();

    public override IReadOnlyList<Citation> Citations => Adjust.Citations();

    internal sealed override Func<Table, Table>? AcrossGroups => Adjust.Finish();

    protected static Field N { get; } = new("n", "n");

    /// <summary>The columns before <c>p</c>.</summary>
    protected abstract IReadOnlyList<Field> Fields { get; }

    protected abstract string Sentence { get; }

    /// <summary>The keys that the test compares or correlates.</summary>
    protected virtual IReadOnlyList<string> Across => [];

    /// <summary>The column whose rows the test takes for independent observations, if it is one.</summary>
    protected virtual string? Observations => null;

    private Field[] Results => [.. Fields, .. Adjust.Fields()];

    public override IEnumerable<Problem> Check() =>
        Array.Exists(Results, field => field.Name == Along) ? [new("along", $"along cannot be {Along}, which is a column of the result.")] : [];

    public sealed override void Run(StepContext context)
    {
        var table = Rows.Of(context, From);
        if (Along is not null && table.RowCount > 0)
        {
            var along = table[Along];
            context.Emit(Table.Concat(Rows.Along(along).Select(rows => (Keys.None, new Table([along.Take([rows[0]]), .. Test(table.Take(rows), context)])))));
            return;
        }

        if (Observations is not null && AxisOf(table) is { } axis && axis != Observations && !Across.Contains(axis))
        {
            context.Warn($"The rows are points of curves over {axis}, and all count as independent, so p is likely far too small. "
                + $"Write along: {axis} to test each point, or select one.");
        }

        context.Emit(new Table(Test(table, context)));
    }

    /// <summary>One row of <see cref="Fields"/> and <c>p</c>.</summary>
    protected abstract Column[] Test(Table table, StepContext context);

    // Estimators lead a curve with its time or frequency, and give it several rows under the same keys.
    private static string? AxisOf(Table table)
    {
        if (table.Columns.FirstOrDefault(column => !column.Field.IsKey) is not { Field.Unit: "s" or "Hz" } first || first.Name == Events.Onset.Name)
        {
            return null;
        }

        var repeatsKeys = Enumerable.Range(0, table.RowCount).Select(table.KeysAt).Distinct().Count() < table.RowCount;
        return repeatsKeys ? first.Name : null;
    }
}
