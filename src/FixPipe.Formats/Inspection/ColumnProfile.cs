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
        Cells numbers = new(column, CellKind.Number), text = new(column, CellKind.Text);
        try
        {
            sheet.Read([numbers]);
            return Array.FindAll(numbers.Values, double.IsFinite) is { Length: > 0 } values ? new(values) : null;
        }
        catch (StepException) when (sheet is not DelimitedSheet)
        {
            return null;
        }
        catch (StepException)
        {
            // A column that is mostly numbers and still cannot be read has a fault that the user must hear of.
            sheet.Read([text]);
            if (text.Texts().Count(cell => NumberParser.WithEitherMark(cell) is not null) > 0.9 * text.Values.Length)
            {
                throw;
            }

            return null;
        }
    }

    public override string ToString() => $"{Number.Short(Values.Min(), 6)} to {Number.Short(Values.Max(), 6)}{(Rises ? ", rising" : "")}";
}
