namespace FixPipe.Formats;

/// <summary>Tells the messages that an experiment logs between its samples from the samples, also from lost ones.</summary>
/// <param name="dialect">The file's layout.</param>
/// <param name="targets">The columns that are read.</param>
internal sealed class MessageRows(Dialect dialect, ColumnTarget[] targets)
{
    private readonly ColumnTarget[] measures = dialect.TextColumns is null ? [] : Array.FindAll(targets, target => target.Cells.Role == CellRole.Sample);
    private readonly int text = Array.Find(targets, target => target.Cells.Role == CellRole.Message)?.Cells.Column ?? -1;

    /// <summary>Whether the row that was just parsed has no measure, and so needs a closer look.</summary>
    public bool IsInDoubt => measures.Length > 0 && Array.TrueForAll(measures, target => double.IsNaN(target.Value));

    /// <summary>Whether the row has no measure, but words where samples have none, or words and not the cells of a sample.</summary>
    public bool IsNoSample(List<string> cells)
    {
        var filled = measures.Select(target => cells.ElementAtOrDefault(target.Cells.Column) ?? "").Where(cell => !NumberParser.IsMissing(cell)).ToList();
        if (measures.Length == 0 || !(filled is [] || (filled is [var only] && measures.Length > 1 && IsWords(only))))
        {
            return false;
        }

        return cells.Index().Any(cell => IsWords(cell.Item) && (cells.Count < dialect.LeastWidth || dialect.TextColumns?.Contains(cell.Index) == false));
    }

    /// <summary>Whether messages are being read and this row has one, so that it need not have the cells of a sample.</summary>
    public bool HasMessage(List<string> cells) => text >= 0 && text < cells.Count && cells[text].Length > 0;

    // #VALUE! is a spreadsheet's error, and a date is a stamp.
    private static bool IsWords(string cell) => cell is not ['#', ..] && cell.Any(char.IsLetter) && !NumberParser.LooksNumeric(cell)
        && !NumberParser.IsMissing(cell) && IsoStamp.Seconds(cell) is null;
}
