namespace FixPipe.Formats;

/// <summary>The messages in the table of an <see cref="Export"/>.</summary>
internal sealed class ExportMessages(DataFile file, ExportSheet sheet, Export export, ReadEvents step)
{
    private const int RowTime = 2;
    private const int RowText = 3;

    public Messages Read(int timeColumn, double perSecond)
    {
        var inRows = export.MessageStyle == MessageStyle.Row && sheet.Headers.Count > RowText;
        var time = new Cells(inRows ? RowTime : timeColumn, CellKind.Number);
        List<Cells[]> sources = inRows ? [[new(RowText, CellKind.Text)]]
            : [.. export.Messages.Select(Texts).Where(parts => parts.Length > 0)];
        RowFilter? filter = inRows ? new(0, cell => cell == "MSG")
            : export.FilledInSamples is null ? null : new(timeColumn, NumberParser.LooksNumeric);
        var messages = new Messages();
        foreach (var group in step.ReadGroups(file, sheet, [time, .. sources.SelectMany(parts => parts)], filter))
        {
            var above = new string?[sources.Count];
            foreach (var row in (group.Rows ?? Enumerable.Range(0, time.Values.Length)).Where(row => double.IsFinite(time.Values[row])))
            {
                var seconds = time.Values[row] / perSecond;
                messages.Cover(new(seconds, seconds));
                for (var i = 0; i < sources.Count; i++)
                {
                    var text = sources[i] is [var only] ? only[row] : string.Join(' ', sources[i].Select(part => part[row])).Trim();
                    foreach (var one in In(text, above[i]))
                    {
                        messages.Add(new(seconds, one, group.Keys));
                    }

                    above[i] = text;
                }
            }
        }

        return messages;
    }

    private Cells[] Texts(string[] headers) => [.. headers.Select(header => sheet.Find(header)).OfType<int>().Select(column => new Cells(column, CellKind.Text))];

    // PyGaze sets Gazepoint's state back to 0 after each message.
    private string[] In(string text, string? above) => export.MessageStyle switch
    {
        _ when NumberParser.IsMissing(text) => [],
        MessageStyle.List => text.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries),
        MessageStyle.State when text == above || text == "0" => [],
        _ => [text],
    };
}
