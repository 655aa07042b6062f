namespace FixPipe.Reports;

/// <summary>A printed table as CSV, for one that is no step's result.</summary>
internal static class Csv
{
    public static string Of(TableBlock table)
    {
        string Row(Func<TextColumn, string> cell) => string.Join(',', table.Columns.Select(column => Cell(cell(column)))) + "\n";
        return Row(column => $"{column.Title}") + string.Concat(Enumerable.Range(0, table.RowCount).Select(row => Row(column => column.Cells[row])));
    }

    private static string Cell(string text)
    {
        text = FormulaGuard.Add(PlainText.Clean(text));
        return text.AsSpan().ContainsAny(',', '"') ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
