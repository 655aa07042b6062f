namespace FixPipe.Core;

/// <summary>What a band or error bar spans.</summary>
internal enum ErrorBar
{
    Sem,
    Sd,
    Ci,
    None,
}

/// <summary>The observations of one condition, each under the number of its subject, with their mean and its error.</summary>
internal sealed record Average(IReadOnlyList<(int Unit, double Value)> Values, double Mean, double Error);

/// <summary>Means over subjects, and their errors, for conditions that are drawn side by side.</summary>
internal sealed record Averages(Field Field, ErrorBar Bar, bool Within)
{
    /// <summary>Takes the rows of each condition. Those of one unit are averaged first, so that it counts once.</summary>
    public Average[] Of(IEnumerable<IEnumerable<(int Unit, double Value)>> conditions)
    {
        List<(int Unit, double Value)[]> cells = [.. conditions.Select(rows => rows.Where(row => double.IsFinite(row.Value))
            .GroupBy(row => row.Unit, row => row.Value).Select(unit => (unit.Key, Mean([.. unit]))).ToArray())];

        // Directions are laid out around their common mean, so that 179 and −179 are drawn as neighbours.
        var middle = Field.IsCircular ? Mean([.. cells.SelectMany(cell => cell).Select(v => v.Value)]) : 0;
        var own = cells.SelectMany(cell => cell).ToLookup(v => v.Unit, v => Near(v.Value, middle));
        return [.. cells.Select(cell =>
        {
            var mean = Near(Mean([.. cell.Select(v => v.Value)]), middle);
            (int Unit, double Value)[] values = [.. cell.Select(v => (v.Unit, Near(v.Value, mean)))];
            return new Average(values, mean, Within ? ErrorWithin(values, own) : Error([.. values.Select(v => v.Value)]));
        })];
    }

    /// <summary>The words for a caption: "bands span …".</summary>
    public string Span => Bar switch
    {
        ErrorBar.Sd => "±1 SD",
        ErrorBar.Ci => "the 95 % confidence interval",
        _ => "±1 SEM",
    } + (Within ? " within subjects (Cousineau–Morey)" : "");

    // Cousineau (2005) removes each subject's own mean, and Morey (2008) restores the variance by M / (M − 1).
    // The mean of a subject who lacks a condition is not comparable, so only complete subjects count.
    private double ErrorWithin((int Unit, double Value)[] values, ILookup<int, double> own)
    {
        var conditions = values.Select(v => own[v.Unit].Count()).DefaultIfEmpty().Max();
        double[] centred = [.. values.Where(v => own[v.Unit].Count() == conditions)
            .Select(v => Near(v.Value - Mean([.. own[v.Unit]]), 0))];
        return conditions < 2 ? double.NaN : Error(centred) * Math.Sqrt(conditions / (conditions - 1.0));
    }

    private double Error(double[] values) => Bar switch
    {
        ErrorBar.Sd => new Summary(Field, values).Sd,
        ErrorBar.Sem => new Summary(Field, values).Sem,
        ErrorBar.Ci => StudentInterval.Reach(values.Length - 1) * new Summary(Field, values).Sem,
        _ => double.NaN,
    };

    private double Mean(double[] values) => new Summary(Field, values).Mean;

    private double Near(double value, double middle) => Field.IsCircular && !double.IsNaN(middle) ? middle + Directions.Turn(middle, value) : value;
}
