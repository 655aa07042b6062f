using System.Text;

namespace FixPipe.Steps.Editing;

/// <summary>RFC 4180 with any separator, for a small table whose cells are all kept as text.</summary>
internal static class Csv
{
    /// <summary>The rows that have a filled cell, with the line on which each starts.</summary>
    public static IEnumerable<(int Number, List<string> Cells)> Records(string text, char separator)
    {
        var (cell, quoted, line, start) = (new StringBuilder(), false, 1, 1);
        List<string> cells = [];
        text += '\n';
        for (var i = 0; i < text.Length; i++)
        {
            var c = text[i];
            line += c == '\n' ? 1 : 0;
            if (c == '"' && quoted && text[i + 1] == '"')
            {
                cell.Append(text[i++]);
            }
            else if (c == '"' && (quoted || string.IsNullOrWhiteSpace(cell.ToString())))
            {
                quoted = !quoted;
            }
            else if (quoted || (c != separator && c != '\n'))
            {
                cell.Append(c);
            }
            else
            {
                cells.Add(cell.ToString().Trim());
                cell.Clear();
            }

            if (c == '\n' && !quoted)
            {
                if (cells.Exists(filled => filled.Length > 0))
                {
                    yield return (start, cells);
                }

                (cells, start) = ([], line);
            }
        }

        if (quoted)
        {
            throw new StepException("a quote is never closed. Close it, or remove it.") { Line = start };
        }
    }

    public static string Join(IEnumerable<string> cells, char separator) => string.Join(
        separator, cells.Select(cell => cell.AsSpan().ContainsAny([separator, '"', '\n', '\r']) ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell));
}
