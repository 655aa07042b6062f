namespace FixPipe.Steps.Statistics;

/// <summary>A test that gives a row with <c>p</c> for each group of a table, or each point of its curves.</summary>
internal abstract record TableTest : Inference
{
    [Param("A column, such as lag or frequency, whose values are tested apart. This tests curves point by point.", ColumnOf = nameof(From))]
    public string? Along { get; init; }

    [Param(PValue.AdjustHelp)]
    public Adjustment Adjust { get; init; }

    public sealed override IReadOnlyList<Output> Outputs =>
        [new(Kind.Table, [.. Rows.PlaceFields(Along), .. Results]), .. Secondary];

    public sealed override Grouping Grouping => Grouping.PoolAll with { Across = Across };

    public sealed override string Methods =>
        Sentence + (Along is null || Clusters ? "" : $" Each {Plot.Spaced(Along)} was tested on its own.") + Adjust.Methods();

    public sealed override IReadOnlyList<Drawing> Drawings => Caption is { } caption
        ? [new(caption, result => result.Input(From).Table.RowCount == 0 ? new([]) : Draw(new TestPlot(result, From, Along), result.Main.Table))]
        : [];

    public override IReadOnlyList<Citation> Citations => Adjust.Citations();

    internal sealed override Func<Table, Table>? AcrossGroups => Clusters ? null : Adjust.Finish();

    /// <summary>The columns before <c>p</c>.</summary>
    protected abstract IReadOnlyList<Field> Fields { get; }

    /// <summary>The columns after <c>p</c>.</summary>
    protected virtual IReadOnlyList<Field> Further => [];

    protected virtual IReadOnlyList<Output> Secondary => [];

    protected abstract string Sentence { get; }

    /// <summary>What <see cref="Draw"/> shows; null for a test without a figure.</summary>
    protected virtual string? Caption => null;

    /// <summary>The keys that the test compares or correlates.</summary>
    protected virtual IReadOnlyList<string> Across => [];

    /// <summary>Whether the step itself corrects for the points of a curve, by clusters.</summary>
    protected virtual bool Clusters => false;

    private Field[] Results => [.. Fields, PValue.Field, .. Further, .. Adjust.Fields().Skip(1)];

    public override IEnumerable<Problem> Check() =>
        Array.Exists(Results, field => field.Name == Along) ? [new("along", $"along cannot be {Along}, which is a column of the result.")]
        : Clusters ? []
        : Adjust.Check();

    protected sealed override Table Prepare(Table table) => Along is null ? table : Rows.OnOneGrid(table, Along);

    protected override Design DesignOf(Table table) => new(table, Measures)
    {
        Along = Along,
        Dependence = Along is null && AxisOf(table) is { } axis && !Measures.Contains(axis) && !Across.Contains(axis) && Measures.Count == 1
            ? $"The rows are points of curves over {axis}, and all count as independent, so p is likely far too small. "
                + $"Write along: {axis} to test each point, or select one."
            : null,
    };

    protected override void Analyse(Table table, StepContext context) => context.Emit(TestEach(table, context));

    protected virtual Figure Draw(TestPlot plot, Table tests) => new([]);

    protected Table TestEach(Table table, StepContext context)
    {
        if (Along is null || table.RowCount == 0)
        {
            return new Table(Test(table, context));
        }

        return Table.Concat(Rows.Along(table[Along]).Select(rows =>
        {
            var columns = Test(table.Take(rows), context);
            return (Keys.None, new Table([.. Rows.Places(table, Along, [.. Enumerable.Repeat(rows[0], columns[0].Count)]), .. columns]));
        }));
    }

    /// <summary><see cref="Fields"/>, <c>p</c> and <see cref="Further"/>.</summary>
    protected abstract Column[] Test(Table table, StepContext context);

    // Estimators lead a curve with its time or frequency, which rises under the same keys. Response times do not.
    private static string? AxisOf(Table table)
    {
        if (table.Columns.FirstOrDefault(column => !column.Field.IsKey) is not { Field.Unit: "s" or "Hz" } first || first.Name == Events.Onset.Name)
        {
            return null;
        }

        var curves = Enumerable.Range(0, table.RowCount).GroupBy(table.KeysAt, row => first.Numbers[row]).ToList();
        var rising = curves.TrueForAll(points => points.Zip(points.Skip(1)).All(pair => pair.First < pair.Second));
        return curves.Count < table.RowCount && rising ? first.Name : null;
    }
}
