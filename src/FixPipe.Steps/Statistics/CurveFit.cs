namespace FixPipe.Steps.Statistics;

/// <summary>A least-squares fit of one column on another, drawn over its data.</summary>
internal abstract record CurveFit : Inference
{
    protected const string Rules =
        "Like an estimator, the fit keeps subjects and units apart; by: [] fits across them. A key with numbers, such as a sweep's, can be x. "
        + "Rows without both values are left out and counted.";

    private const int CurvePoints = 100;

    [Param("The column or key that predicts.", ColumnOf = nameof(From))]
    public required string X { get; init; }

    [Param("The column that is predicted.", ColumnOf = nameof(From))]
    public required string Y { get; init; }

    public sealed override Grouping Grouping => Grouping.PoolReplicates with { Across = [X, Y] };

    public sealed override IReadOnlyList<Drawing> Drawings => [new($"{Heading(Y)} against {Say(X)}, with the least-squares fit.", Draw)];

    protected static Field R2 { get; } = new("r2", "R²");

    protected sealed override IReadOnlyList<string> Measures => [X, Y];

    /// <summary>How to relate two columns when subjects give several rows each.</summary>
    public static string RepeatCure(Table table) =>
        $"Write by: [{Subjects.In(table)?.Name}] and test the subjects' results, average each subject's rows first with table.summarize, or use fit.mixed.";

    protected sealed override Design DesignOf(Table table) => base.DesignOf(table) with { RepeatCure = RepeatCure(table) };

    protected sealed override void Analyse(Table table, StepContext context)
    {
        table = Rows.Complete(context, table, X, Y);
        context.Emit(Fit(table[X], table[Y], context));
    }

    protected abstract Table Fit(Column x, Column y, StepContext context);

    /// <summary>The fitted curve of a row of the result.</summary>
    protected abstract double At(Table fit, double x);

    protected void WarnOfTooFew(StepContext context, int needed) =>
        context.Warn($"The fit needs at least {needed} different values of {X}, so it is empty. To fit across subjects or units, write by: [].");

    private Figure Draw(StepResult result)
    {
        var data = result.Input(From).Table;
        Column x = data[X], y = data[Y];
        var fits = result.Main.Table.GroupBy(field => field.IsKey);
        var parts = data.GroupBy(field => field.IsKey && result.Main.Table.Find(field.Name) is { Field.IsKey: true });
        IEnumerable<Series> Both(Keys keys, Table fit)
        {
            if (parts.FirstOrDefault(part => part.Keys.Matches(keys)).Table is not { } own || fit.RowCount == 0)
            {
                return [];
            }

            double[] xs = own[x.Name].Numbers, known = [.. xs.Where(double.IsFinite).DefaultIfEmpty()];
            double low = known.Min(), high = known.Max();
            double[] grid = [.. Enumerable.Range(0, CurvePoints + 1).Select(i => low + ((high - low) * i / CurvePoints))];
            return [new Points(xs, own[y.Name].Numbers), new Line(grid, [.. grid.Select(at => At(fit, at))]) { Tone = Tone.Ink }];
        }

        return Plot.Facet(fits, Plot.AxisOf(x.Field), Plot.AxisOf(y.Field), Both, mostSeries: 1);
    }
}
