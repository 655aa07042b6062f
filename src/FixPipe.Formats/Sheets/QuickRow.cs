using System.Text;

namespace FixPipe.Formats;

/// <summary>Parses an ordinary row where it lies, without a string. It gives up on any other, which <see cref="RowParser"/> then reads.</summary>
/// <param name="dialect">The file's layout.</param>
/// <param name="byColumn">Where each column goes; null for one that is not wanted.</param>
internal sealed class QuickRow(Dialect dialect, ColumnTarget?[] byColumn)
{
    /// <summary>Sets each target's value, which counts only if the whole row could be read.</summary>
    public bool TryRead(ReadOnlySpan<byte> line, int mark)
    {
        var columns = byColumn;
        int separator = dialect.Separator, at = 0;

        // Comments, blank rows and quotes start with a byte below the digits.
        if (line.Length == 0 || (line[0] < '0' && line[0] is not ((byte)'-' or (byte)' '))
            || ((line[0] is (byte)' ' or (byte)';' or (byte)'|') && Fields.IsNoRow(line)))
        {
            return false;
        }

        for (var column = 0; column < columns.Length; column++)
        {
            while ((uint)at < (uint)line.Length && line[at] == ' ')
            {
                at++;
            }

            if (columns[column] is { IsPlainNumber: true } target)
            {
                var end = NumberParser.Read(line, at, mark, out var value);
                target.Value = value;
                at = end >= 0 ? end : Other(line, at, target);
            }
            else
            {
                at = Other(line, at, columns[column]);
            }

            if ((uint)at >= (uint)line.Length)
            {
                return at >= 0 && column == columns.Length - 1;
            }

            if (line[at++] != separator)
            {
                return false;
            }
        }

        return Fields.IsBlank(line[at..]);
    }

    private static bool TryMissing(ReadOnlySpan<byte> cell, ColumnTarget target)
    {
        target.Value = double.NaN;
        return cell.IsEmpty || cell.SequenceEqual("NaN"u8) || cell.SequenceEqual("NA"u8) || cell.SequenceEqual("n/a"u8);
    }

    private static bool TryStamp(ReadOnlySpan<byte> cell, ColumnTarget target)
    {
        if (!System.Buffers.Text.Utf8Parser.TryParse(cell, out decimal stamp, out var used) || used < cell.Length || Math.Abs(stamp) > 1e27m)
        {
            return false;
        }

        target.Value = target.Cells.FromOrigin(stamp);
        return true;
    }

    // A cell that is skipped, missing, a long stamp, or text. Returns where it ends, or -1.
    private int Other(ReadOnlySpan<byte> line, int at, ColumnTarget? target)
    {
        var length = line[at..].IndexOf((byte)dialect.Separator);
        var cell = length < 0 ? line[at..] : line.Slice(at, length);
        if (cell is [(byte)'"', ..] || (dialect.Separator == ' ' && (cell.IsEmpty || cell.Contains((byte)'\t'))))
        {
            return -1;
        }

        var known = target switch
        {
            null => true,
            { Cells.Kind: CellKind.Text } => TryText(cell, target),
            _ => TryMissing(cell, target) || (target.Cells.Origin != 0 && TryStamp(cell, target)),
        };
        return known ? at + cell.Length : -1;
    }

    private bool TryText(ReadOnlySpan<byte> cell, ColumnTarget target)
    {
        if (target.Above is null || !cell.SequenceEqual(target.Above))
        {
            // Another code page needs its warning, and a repeated header is no row.
            var text = System.Text.Unicode.Utf8.IsValid(cell) ? Encoding.UTF8.GetString(cell).Trim() : null;
            if (text is null || text.TrimStart('\uFEFF') == dialect.Headers[target.Cells.Column])
            {
                return false;
            }

            target.Above = cell.ToArray();
            target.AboveValue = target.Filter is { } filter ? (filter.Keeps(text) ? 0 : -1) : target.Cells.Code(FormulaGuard.Remove(text));
        }

        target.Value = target.AboveValue;
        return target.Value >= 0;
    }
}
