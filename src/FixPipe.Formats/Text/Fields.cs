using System.Text;

namespace FixPipe.Formats;

/// <summary>Cuts a line into cells. A space as the separator stands for any run of spaces and tabs.</summary>
internal static class Fields
{
    /// <summary>Whether the line holds nothing but separators, as a spreadsheet saves an empty row.</summary>
    public static bool IsBlank(ReadOnlySpan<byte> line)
    {
        foreach (var b in line)
        {
            if (b is not ((byte)' ' or (byte)'\t' or (byte)',' or (byte)';' or (byte)'|' or 0x1A))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether the line is plainly a comment. <c>#N/A</c> and <c>#1</c> are cells.</summary>
    public static bool IsComment(ReadOnlySpan<byte> line) =>
        line.TrimStart((byte)' ')
            is [(byte)'#' or (byte)'%']
            or [(byte)'#' or (byte)'%', (byte)' ' or (byte)'#' or (byte)'%', ..]
            or [(byte)'/', (byte)'/', ..];

    public static bool IsComment(string line) => line.AsSpan().TrimStart(' ') is ['#' or '%'] or ['#' or '%', ' ' or '#' or '%', ..] or ['/', '/', ..];

    public static bool IsNoRow(ReadOnlySpan<byte> line) => IsBlank(line) || IsComment(line);

    /// <summary>The cell as a number; null if it is none, or if the line has no such cell.</summary>
    public static double? NumberAt(List<string> cells, int at) => at >= 0 && at < cells.Count ? NumberParser.WithEitherMark(cells[at]) : null;

    public static List<string> Split(string line, char separator) => Split(line, separator, out _);

    /// <summary>The cells, without padding and quotes.</summary>
    /// <param name="line">The line.</param>
    /// <param name="separator">What stands between cells.</param>
    /// <param name="open">Whether the last cell's quote is still open, so that the cell goes on in the next line.</param>
    public static List<string> Split(string line, char separator, out bool open)
    {
        List<string> cells = [];
        var rest = separator == ' ' ? line.AsSpan().Trim() : line;
        open = false;
        while (true)
        {
            rest = separator == ' ' ? rest.TrimStart() : rest.TrimStart(' ');
            var quoted = rest is ['"', ..] ? Unquote(ref rest, out open) : "";
            var end = separator == ' ' ? rest.IndexOfAny(' ', '\t') : rest.IndexOf(separator);
            var bare = end < 0 ? rest : rest[..end];
            cells.Add((quoted.Length == 0 ? bare : string.Concat(quoted, bare)).Trim().TrimStart('\uFEFF').ToString());
            if (end < 0)
            {
                return cells;
            }

            rest = rest[(end + 1)..];
        }
    }

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public static int Filled(List<string> cells) => cells.FindLastIndex(cell => cell.Length > 0) + 1;

    private static string Unquote(ref ReadOnlySpan<char> rest, out bool open)
    {
        var text = new StringBuilder();
        while (true)
        {
            rest = rest[1..];
            var end = rest.IndexOf('"');
            open = end < 0;
            text.Append(open ? rest : rest[..end]);
            rest = open ? [] : rest[(end + 1)..];
            if (rest is not ['"', ..])
            {
                return text.ToString();
            }

            text.Append('"');
        }
    }
}
