namespace FixPipe.Formats;

/// <summary>What the numbers of a column look like.</summary>
/// <param name="Values">Those that are not missing, in the file's order.</param>
internal sealed record ColumnProfile(double[] Values)
{
    public bool IsWhole => Values.All(double.IsInteger);

    public bool Rises => Values.Length > 1 && Steps.Count(step => step < 0) <= Values.Length / 50 && Steps.Count(step => step > 0) >= Values.Length / 3;

    public bool IsRegular => Cadence.Of([Values]) is { } cadence && cadence.Count >= 0.9 * (Values.Length - 1);

    public bool CountsUp => IsWhole && Steps.Count(step => step == 1) >= 0.9 * (Values.Length - 1);

    /// <summary>Between the 5th and the 95th percentile.</summary>
    public double Spread => Values.Order().ToArray() is var sorted ? sorted[^(1 + (sorted.Length / 20))] - sorted[sorted.Length / 20] : 0;

    private IEnumerable<double> Steps => Values.Zip(Values.Skip(1), (before, after) => after - before);

    /// <summary>Null for a column of text or without any number.</summary>
    public static ColumnProfile? Of(Sheet sheet, int column)
    {
        double[] values;
        try
        {
            var cells = new Cells(column, CellKind.Number);
            sheet.Read([cells]);
            values = cells.Values;
        }
        catch (StepException)
        {
            // Whether a row is a message or a fault shows when the step is tried.
            var first = sheet.FirstCells(column).Where(cell => !NumberParser.IsMissing(cell)).Select(NumberParser.WithEitherMark).ToList();
            values = first.Count(number => number is null) > first.Count / 4 ? [] : [.. first.OfType<double>()];
        }

        return Array.FindAll(values, double.IsFinite) is { Length: > 0 } finite ? new(finite) : null;
    }

    public override string ToString() => $"{Number.Short(Values.Min(), 6)} to {Number.Short(Values.Max(), 6)}{(Rises ? ", rising" : "")}";
}
