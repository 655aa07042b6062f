namespace FixPipe.Core;

/// <summary>Tells whether the cells of a measure that depends on the sampling rate may be compared.</summary>
internal static class MixedRates
{
    /// <summary>The warning due for averaging or testing the column, or null.</summary>
    public static string? Warning(Column column) => Different(column) is { Count: > 1 } rates
        ? $"{column.Name} depends on the sampling rate, and its values come from recordings at {Prose.List(rates.Select(rate => Number.Short(rate)))} Hz, "
            + "so they are not comparable. Bring the gaze to one rate with filter.resample first."
        : null;

    /// <summary>The one rate behind all cells; NaN if there are several or none.</summary>
    public static double Common(Column column) => Different(column) is [var only] ? only : double.NaN;

    private static List<double> Different(Column column)
    {
        List<double> rates = [];
        foreach (var rate in (column.SampledAt ?? []).Where((rate, row) => rate > 0 && !double.IsNaN(column.Numbers[row])).Distinct().Order())
        {
            if (rates.Count == 0 || !SamplingRate.Same(rate, rates[^1]))
            {
                rates.Add(rate);
            }
        }

        return rates;
    }
}
