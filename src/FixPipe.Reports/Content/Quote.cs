namespace FixPipe.Reports;

/// <summary>Turns an entry of <c>values</c> into the text that prose shows for it.</summary>
internal sealed class Quote(QuotedValue quote, Table table, Action<string> warn)
{
    /// <summary>Stands for a value that could not be had, as in LaTeX.</summary>
    public const string Unknown = "??";

    /// <summary>Spaces within a number do not break.</summary>
    public RichText Text()
    {
        if (quote.Format == QuoteFormat.Test)
        {
            return table.Find("mass") is null ? new TestQuote(quote, Rows()).Text() : LargestCluster();
        }

        if (quote is { Of: RowSummary.Count } or { Column: null })
        {
            return $"{Count()}";
        }

        var rows = Rows();
        var column = rows[quote.Column];
        var plain = quote is { Of: null, Error: null, Interval: null, Unit: null, Digits: null, Decimals: null, Format: QuoteFormat.Number };
        return plain && column is { IsText: true, Texts: [{ Length: > 0 } text] } ? text : Measure(rows, column).Replace(' ', '\u00A0');
    }

    private static double Factor(Field field, string? unit) => (Quantity.Parse("1 " + field.Unit), Quantity.Parse("1 " + unit)) switch
    {
        _ when unit is null || unit == field.Unit => 1,
        ({ } from, { Unit: not Unit.None } to) when from.Unit == to.Unit || (from.Unit, to.Unit) is (Unit.None, Unit.Fraction) =>
            Number.Round(from.Value / to.Value, 14),
        _ => throw new StepException($"{field.Name} {(field.Unit.Length > 0 ? "is in " + field.Unit : "has no unit")}, which does not convert to {unit}."),
    };

    private int Count()
    {
        if (table.RowCount == 0)
        {
            return 0;
        }

        // No rows can be the answer, but a key that no row has is more likely a slip, such as 2 for 02.
        foreach (var (name, condition) in quote.Where.Where(w => table[w.Key].Field.IsKey && Condition.Rows(table, [w]).Length == 0))
        {
            warn($"The count is 0, as there is no row where {name} {condition}. {name} takes {Prose.Some(table[name].Texts.Distinct(), 6)}.");
        }

        return Condition.Rows(table, quote.Where).Count(row => quote.Column is null || table[quote.Column].Texts[row].Length > 0);
    }

    private RichText LargestCluster()
    {
        if (table.RowCount == 0)
        {
            return "no cluster";
        }

        var clusters = Selection.Rows(table, quote.Where);
        var largest = clusters.Take([Enumerable.Range(0, clusters.RowCount).MaxBy(row => Math.Abs(clusters.Numbers("mass")[row]))]);

        // The clusters of several tests must be told apart first.
        return new TestQuote(quote, clusters.GroupBy(field => field.IsKey).Count > 1 ? Rows() : largest).Text();
    }

    private Table Rows()
    {
        var rows = table.RowCount > 0 ? Selection.Rows(table, quote.Where) : throw new StepException("The table has no rows.");
        var varying = rows.Columns.Where(c => c.Field.IsKey && c.Texts.Any(text => text != c.Texts[0])).ToList();
        if (rows.RowCount > 1 && quote.Of is null)
        {
            var how = varying.Count > 0 ? $", which differ in {Prose.List(varying.Select(c => c.Name))}" : "";
            throw new StepException($"{rows.RowCount} rows match{how}. Choose one with where, or sum them up with of.");
        }

        var unlike = varying.Where(c => c.Field.Role == KeyRole.Distinct && c.Name != "eye" && !quote.Where.ContainsKey(c.Name));
        foreach (var key in quote.Of is RowSummary.Mean or RowSummary.Median ? unlike : [])
        {
            warn($"The {quote.Of?.Name()} mixes rows that differ in {key.Name} ({Prose.Some(key.Texts.Distinct(), 6)}). "
                + "Choose one with where, or list them all there.");
        }

        return rows;
    }

    private string Measure(Table rows, Column column)
    {
        var factor = Factor(column.Field, quote.Unit);
        var values = Descriptive.Present(rows.Numbers(column.Name));
        if (values.Length < rows.RowCount)
        {
            warn(values.Length == 0 ? throw new StepException($"{column.Name} is empty in the chosen rows.")
                : $"{column.Name} is empty in {rows.RowCount - values.Length} of {rows.RowCount} rows, which were left out.");
        }

        foreach (var caveat in Caveats(rows.Where(row => !double.IsNaN(column.Numbers[row])), column.Name))
        {
            warn(caveat);
        }

        var summary = new Summary(column.Field, values);
        var value = factor * quote.Of switch
        {
            RowSummary.Mean => summary.Mean,
            RowSummary.Median => summary.Median,
            RowSummary.Sum => Descriptive.Sum(values),
            RowSummary.Min => values.Min(),
            RowSummary.Max => values.Max(),
            _ => values[0],
        };
        if (double.IsNaN(value) && column.Field.IsCircular)
        {
            throw new StepException($"The directions in {column.Name} cancel, so they have no {quote.Of?.Name()}.");
        }

        var whole = table[column.Name].Numbers.All(v => double.IsNaN(v) || IsWhole(v * factor));
        var unit = quote.Unit is { } symbol ? " " + symbol.Replace("^", "").Replace('2', '²') : "";
        return quote.Format == QuoteFormat.P ? P(value) : WithOthers(value, Others(rows, summary, factor), whole) + unit;
    }

    private IEnumerable<string> Caveats(Table rows, string column)
    {
        string?[] quoted = [column, quote.Error, .. quote.Interval ?? []];
        string?[] caveats =
        [
            .. quoted.OfType<string>().Select(name => rows[name].Field.Caveat),
            quote.Spread == RowSpread.Sem ? Subjects.ErrorCaveat(rows, column) : null,
            quote.Of is RowSummary.Mean or RowSummary.Median ? MixedRates.Warning(rows[column]) : null,
        ];
        return caveats.OfType<string>().Where(caveat => caveat.Length > 0).Distinct();
    }

    private static bool IsWhole(double value) => Math.Abs(value - Math.Round(value)) <= 1e-9 * Math.Abs(value);

    /// <summary>The error, or the two ends of the interval, or nothing.</summary>
    private double[] Others(Table rows, Summary summary, double factor)
    {
        // A pilot with one subject must still get its report.
        if (quote.Spread is not null && summary.Values.Length == 1)
        {
            warn("A spread needs at least two values, so the one value stands alone.");
            return [];
        }

        double[] others = quote.Spread is { } spread ? [(spread == RowSpread.Sem ? summary.Sem : summary.Sd) * factor]
            : [.. (quote.Error is { } error ? [error] : quote.Interval ?? []).Select(name => rows.Numbers(name)[0] * factor)];
        return !others.Any(double.IsNaN) ? others : throw new StepException("The error or interval is empty in the chosen row.");
    }

    private string P(double p)
    {
        var text = p is < 0 or > 1 ? throw new StepException($"{Number.Short(p)} is no p value.")
            : quote.Digits is { } digits && p > 0 ? Numerals.Significant(p, digits) : Numerals.P(p, Math.Max(1, quote.Decimals ?? 3));
        return text.StartsWith('<') ? "p " + text : "p = " + text;
    }

    private string WithOthers(double value, double[] others, bool whole)
    {
        var digits = quote.Digits ?? 3;
        var largest = others.Append(value).Max(Math.Abs);
        var places = quote.Digits is null && whole && others.Append(value).All(IsWhole) ? 0 : Numerals.PlacesFor(largest, digits);

        // An error must not print as zero, nor an interval as one number.
        var width = others switch { [var error] => error, [var lower, var upper] => upper - lower, _ => 0 };
        places = quote.Decimals ?? Math.Max(places, Math.Min(places + 6, Numerals.PlacesFor(width, 1)));
        string Show(double number) =>
            quote.Decimals is null && Numerals.IsExtreme(largest) ? Numerals.Scientific(number, digits) : Numerals.Fixed(number, places);
        return Show(value) + others switch
        {
            [var error] => $" ± {Show(error)}",
            [var lower, var upper] => $" [{Show(lower)}, {Show(upper)}]",
            _ => "",
        };
    }
}
