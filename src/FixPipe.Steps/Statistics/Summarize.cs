namespace FixPipe.Steps.Statistics;

[Step("table.summarize", 1, "Gives the mean, spread and median of a column.", Details =
    "Missing values are left out and counted, and sd divides by n − 1. With error, mean = Σ (x / e²) / Σ (1 / e²) and sem = 1 / √Σ (1 / e²) "
    + "(Ben-Shushan et al. 2022, eq. 17), while sd and median stay unweighted; a row without a positive error is left out.")]
internal sealed record Summarize : Step
{
    private static readonly Field[] Measures = [new("mean", "Mean"), new("sd", "SD"), new("sem", "SEM"), new("median", "Median")];
    private static readonly Field Count = new("n", "n");

    [Input(Kind.Table | Kind.Events, "The table, or events with their measures.")]
    public required Reference From { get; init; }

    [Param("The column to summarise.", ColumnOf = nameof(From))]
    public required string Column { get; init; }

    [Param("A column of standard errors, to weight each row by its inverse variance.", ColumnOf = nameof(From))]
    public string? Error { get; init; }

    [Param("A column, such as lag, whose values are summarised apart. This gives the mean of curves.", ColumnOf = nameof(From))]
    public string? Along { get; init; }

    public override IReadOnlyList<Output> Outputs => [new(Kind.Table, [.. Along is null ? [] : new Field[] { new(Along, Along) }, .. Measures, Count])];

    public override Grouping Grouping => Grouping.PoolAll;

    public override string Methods => Error is null
        ? $"{(Column == "value" ? "The values" : $"Values of {Column}")} are summarised by their mean, standard deviation, standard error and median."
        : $"The mean of {Column} and its standard error were weighted by the inverse variance of each estimate ({Papers.BenShushan2022}).";

    public override IReadOnlyList<Citation> Citations => Error is null ? [] : [Papers.BenShushan2022];

    public override IReadOnlyList<Drawing> Drawings => Along is { } along
        ? [new($"Mean of {Column} against {along}. Bands span one standard error to each side.", result => Curves(result.Main.Table, along))]
        : [];

    public override IEnumerable<Problem> Check() => Along == Count.Name || Array.Exists(Measures, field => field.Name == Along)
        ? [new("along", $"along cannot be {Along}, which is a column of the summary.")]
        : [];

    public override void Run(StepContext context)
    {
        var table = Rows.Of(context, From);
        double[] values = table.Numbers(Column), errors = Error is null ? [] : table.Numbers(Error);
        bool Usable(int row) => double.IsFinite(values[row]) && (Error is null || (errors[row] > 0 && double.IsFinite(errors[row])));
        int[] rows = [.. Enumerable.Range(0, table.RowCount)];
        if (rows.Count(row => !Usable(row)) is > 0 and var lost)
        {
            var needed = Error is null ? $"a finite {Column}" : $"a finite {Column} or a positive {Error}";
            context.Exclude($"Left out {lost} of {Prose.Count(rows.Length, "row")}, without {needed}.");
        }

        var along = Along is null ? null : table[Along];
        var groups = along is null ? [rows] : Rows.Along(along);
        double[][] results = [.. groups.Select(group => Describe([.. group.Where(Usable)], values, errors))];
        Field[] fields = [.. Measures.Select(field => field with { Unit = table[Column].Field.Unit }), Count];
        var summary = Tables.OfRows(fields, results).Columns;
        context.Emit(new Table(along is null ? summary : summary.Prepend(along.Take([.. groups.Select(group => group[0])]))));
    }

    private static Figure Curves(Table summary, string along) => Plot.Curves(summary, summary[along].Field, summary["mean"].Field, summary["sem"].Field);

    private static double[] Describe(int[] rows, double[] column, double[] errors)
    {
        double[] values = [.. rows.Select(row => column[row])];
        var sd = Descriptive.Sd(values);
        var (mean, sem) = errors.Length == 0 || rows.Length == 0
            ? (Descriptive.Mean(values), sd / Math.Sqrt(values.Length))
            : Estimates.Weighted(values, [.. rows.Select(row => errors[row])]);
        return [mean, sd, sem, Descriptive.Median(values), values.Length];
    }
}
