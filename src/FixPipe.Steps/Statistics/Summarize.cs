namespace FixPipe.Steps.Statistics;

[Step("table.summarize", 2, "Gives the mean, spread and median of a column.", Details =
    "Missing values are left out and counted, and sd divides by n − 1. With error, mean = Σ (x / e²) / Σ (1 / e²) and sem = 1 / √Σ (1 / e²) "
    + "(Ben-Shushan et al. 2022, eq. 17), while sd and median stay unweighted; a row without a positive error is left out. Directions get the "
    + "circular mean, standard deviation and standard error, and the median on a circle cut opposite the mean.")]
internal sealed record Summarize : Step, INamesColumns
{
    private static readonly Field Mean = new("mean", "Mean"), Sd = new("sd", "SD"), Sem = new("sem", "SEM"), Median = new("median", "Median");
    private static readonly Field[] Measures = [Mean, Sd, Sem, Median];
    private static readonly Field Count = new("n", "n");

    [Input(Kind.Table | Kind.Events, "The table, or events with their measures.")]
    public required Reference From { get; init; }

    [Param("The column to summarise.", ColumnOf = nameof(From))]
    public required string Column { get; init; }

    [Param("A column of standard errors, to weight each row by its inverse variance.", ColumnOf = nameof(From))]
    public string? Error { get; init; }

    [Param("A column, such as lag, whose values are summarised apart. This gives the mean of curves.", ColumnOf = nameof(From))]
    public string? Along { get; init; }

    public override IReadOnlyList<Output> Outputs => [new(Kind.Table, [.. Rows.PlaceFields(Along), Centre(Mean), Sd, Sem, Centre(Median), Count])];

    public override Grouping Grouping => Grouping.PoolAll;

    public override string Methods => Error is null
        ? $"{Known.Heading(Column)} is summarised by its {(OfDirections ? "circular " : "")}mean, "
            + "standard deviation, standard error and median."
        : $"The mean of {Symbols.Lower(Known.Heading(Column))} and its standard error were weighted by the inverse variance of each estimate ({Papers.BenShushan2022}).";

    public override IReadOnlyList<Citation> Citations => Error is null ? [] : [Papers.BenShushan2022];

    public override IReadOnlyList<Drawing> Drawings => Along is { } along
        ? [new($"{Known.Heading(Column)} against {Plot.Spaced(along)}. Lines are means, and bands span ±1 SEM.", result => Curves(result.Main.Table, along))]
        : [];

    private IReadOnlyList<Field> Known { get; init; } = [];

    private bool OfDirections => Known.FirstOrDefault(known => KeySpelling.SameName(known.Name, Column)) is { IsCircular: true };

    public Step Labelled(IReadOnlyList<Field> fields) => this with { Known = fields };

    public override IEnumerable<Problem> Check() => Along == Count.Name || Array.Exists(Measures, field => field.Name == Along)
        ? [new("along", $"along cannot be {Along}, which is a column of the summary.")]
        : [];

    public override void Run(StepContext context)
    {
        var table = Along is null ? Rows.Of(context, From) : Rows.OnOneGrid(Rows.Of(context, From), Along);
        double[] values = table.Numbers(Column), errors = Error is null ? [] : table.Numbers(Error);
        bool Usable(int row) => double.IsFinite(values[row]) && (Error is null || (errors[row] > 0 && double.IsFinite(errors[row])));
        int[] rows = [.. Enumerable.Range(0, table.RowCount)];
        if (rows.Count(row => !Usable(row)) is > 0 and var lost)
        {
            var needed = Error is null ? $"a finite {Column}" : $"a finite {Column} or a positive {Error}";
            context.Exclude($"Left out {lost} of {Prose.Count(rows.Length, "row")}, without {needed}.");
        }

        var (column, used) = (table[Column], table.Where(Usable));
        foreach (var warning in new[] { MixedRates.Warning(used[Column]), Rows.UnmarkedDirection(column) }.OfType<string>())
        {
            context.Warn(warning);
        }

        int[][] points = Along is null ? [rows] : Rows.Along(table[Along]);
        int[][] groups = [.. points.Select(point => point.Where(Usable).ToArray())];
        double[] Pick(double[] cells, int[] group) => cells.Length == 0 ? [] : Array.ConvertAll(group, row => cells[row]);
        double[][] results = [.. groups.Select(group => Describe(new(column.Field, Pick(values, group)), Pick(errors, group)))];
        if (Array.Exists(results, result => result is [double.NaN, .., > 0]))
        {
            context.Warn($"The directions in {Column} cancel, so they have no mean. For opposite directions, use test.circular with axial: true.");
        }

        var caveat = Subjects.ErrorCaveat(used, Column, Along is null ? [] : [used[Along]]);
        double[]? rates = column.SampledAt is null ? null : [.. groups.Select(group => MixedRates.Common(column.Take(group)))];
        var summary = Tables.OfRows(FieldsOf(column.Field, caveat), results).Columns.Select(c => c.Name == Count.Name ? c : c.At(rates));
        context.Emit(new Table([.. Rows.Places(table, Along, [.. points.Select(point => point.FirstOrDefault())]), .. summary]));
    }

    // The mean goes by the quantity's own name, which is what an axis needs.
    private static Field[] FieldsOf(Field source, string caveat)
    {
        var label = Symbols.Heading(source);
        return
        [
            Mean with { Label = label, Unit = source.Unit, IsCircular = source.IsCircular, IsAxial = source.IsAxial },
            Sd with { Label = $"SD of {Symbols.Lower(label)}", Unit = source.Unit },
            Sem with { Label = $"SEM of {Symbols.Lower(label)}", Unit = source.Unit, Caveat = caveat },
            Median with { Label = $"Median {Symbols.Lower(label)}", Unit = source.Unit, IsCircular = source.IsCircular, IsAxial = source.IsAxial },
            Count,
        ];
    }

    private static Figure Curves(Table summary, string along) => Plot.Curves(summary, summary[along].Field, summary[Mean.Name].Field, summary[Sem.Name].Field);

    private static double[] Describe(Summary summary, double[] errors)
    {
        var (mean, sem) = errors.Length == 0 ? (summary.Mean, summary.Sem) : Estimates.Weighted(summary.Values, errors);
        if (errors.Length > 0 && summary.Field.IsCircular)
        {
            mean = summary.OnCircle(values => Directions.Vector(values, [.. errors.Select(error => 1 / (error * error))]).Mean);
        }

        return [mean, summary.Sd, sem, summary.Median, summary.Values.Length];
    }

    private Field Centre(Field field) => OfDirections ? field with { Unit = "deg", IsCircular = true } : field;
}
