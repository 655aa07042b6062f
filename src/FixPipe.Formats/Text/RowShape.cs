namespace FixPipe.Formats;

/// <summary>What the typical rows of a delimited file look like, which tells its data from headers and titles.</summary>
internal sealed class RowShape
{
    public RowShape(List<List<string>> rows)
    {
        Width = rows.Select(row => row.Count).Order().ElementAt(rows.Count / 2);
        Filled = Math.Min(Width, rows.Max(Fields.Filled));
        for (var column = 0; column < Width; column++)
        {
            var numbers = rows.Count(row => IsNumber(row, column));
            if (numbers > 0 && (numbers == rows.Count || numbers >= rows.Count(row => IsText(row, column))))
            {
                Numeric.Add(column);
            }
            else if (2 * rows.Count(row => IsText(row, column)) > rows.Count)
            {
                Texts.Add(column);
            }
        }
    }

    /// <summary>The usual number of cells.</summary>
    public int Width { get; }

    /// <summary>The width without the columns at the end that are always empty.</summary>
    public int Filled { get; }

    /// <summary>The columns that hold numbers.</summary>
    public List<int> Numeric { get; } = [];

    /// <summary>The columns that hold text in most rows.</summary>
    public List<int> Texts { get; } = [];

    public bool HasFewNumbers => Numeric.Count <= 2 && Filled > Numeric.Count;

    public bool IsData(List<string> cells)
    {
        int numbers = Numeric.Count(column => IsNumber(cells, column)), texts = Numeric.Count(column => IsText(cells, column));

        // A line such as "rate,500" above the header is told by its text in the first column of numbers, or by its width.
        return numbers > texts
            ? cells.Count > Numeric[^1] && (texts == 0 || Fields.Filled(cells) >= Filled) && !IsSetting(cells)
            : numbers > 0 && numbers == texts && !IsText(cells, Numeric[0]) && cells.Count == Width;
    }

    public bool IsHeader(List<string> cells)
    {
        // A column of row names may go without a header.
        var nameable = Filled - (cells is ["", ..] ? 1 : 0);
        var fewestNames = Math.Max(Math.Min(2, nameable), (Filled + 1) / 2);
        var fits = Numeric.Count == 0 ? Fields.Filled(cells) >= Filled : 2 * Numeric.Count(column => IsText(cells, column)) >= Numeric.Count;
        return fits && cells.Count(cell => cell.Length > 0) >= fewestNames;
    }

    private static bool IsNumber(List<string> cells, int column) => column < cells.Count && NumberParser.LooksNumeric(cells[column]);

    private static bool IsText(List<string> cells, int column) =>
        column < cells.Count && !NumberParser.LooksNumeric(cells[column]) && !NumberParser.IsMissing(cells[column]);

    private bool IsSetting(List<string> cells) => Filled > 2 && Fields.Filled(cells) == 2 && IsText(cells, 0);
}
