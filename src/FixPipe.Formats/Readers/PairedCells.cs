namespace FixPipe.Formats;

/// <summary>A column of points such as <c>(0.51, 0.48)</c>, as Python writes a tuple or list.</summary>
internal static class PairedCells
{
    public static bool AreIn(Sheet sheet, int column) => sheet.FirstCells(column).Any(cell => cell is ['(' or '[', .., ')' or ']']);

    public static (double[] X, double[] Y) Split(Sheet sheet, Cells cells)
    {
        (double X, double Y) Point(string cell)
        {
            static double? Coordinate(string text) => NumberParser.IsMissing(text) ? double.NaN : Number.TryParse(text, out var value) ? value : null;
            var parts = cell.Trim('(', ')', '[', ']').Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);
            return parts is [] || NumberParser.IsMissing(cell) ? (double.NaN, double.NaN)
                : parts is [var across, var up] && Coordinate(across) is { } x && Coordinate(up) is { } y ? (x, y)
                : throw new StepException($"Column {sheet.Show(cells.Column)} holds \"{Excerpt.Of(cell)}\" where a point such as (0.5, 0.4) is needed. "
                    + "Mend the cell, or check columns.");
        }

        var points = cells.Labels.ConvertAll(Point);
        return (Array.ConvertAll(cells.Values, code => points[(int)code].X), Array.ConvertAll(cells.Values, code => points[(int)code].Y));
    }
}
