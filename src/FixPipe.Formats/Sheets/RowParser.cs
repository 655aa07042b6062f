using System.Text;

namespace FixPipe.Formats;

/// <summary>
/// One pass over the rows of a delimited file. An ordinary row is parsed where it lies, without a string; any other
/// goes the careful way, which knows all the rules and words the messages.
/// </summary>
internal sealed class RowParser
{
    private readonly DataFile file;
    private readonly Sheet sheet;
    private readonly Dialect dialect;
    private readonly LineReader lines;
    private readonly RowFilter? filter;
    private readonly NumberSpelling spelling;
    private readonly ColumnTarget[] targets;
    private readonly ColumnTarget?[] byColumn;
    private readonly bool quick;
    private NumericRows? numeric;

    public RowParser(DataFile file, Sheet sheet, Dialect dialect, LineReader lines, IReadOnlyList<Cells> wanted, RowFilter? filter)
    {
        (this.file, this.sheet, this.dialect, this.lines, this.filter) = (file, sheet, dialect, lines, filter);
        spelling = new(file.Text.DecimalMark, dialect.Separator);
        targets = [.. wanted.Select(cells => new ColumnTarget(cells, new NumberBuffer(wanted.Count)))];
        byColumn = new ColumnTarget?[dialect.Headers.Count];
        quick = true;
        foreach (var target in filter is null ? targets
            : [.. targets, new ColumnTarget(new Cells(filter.Column, CellKind.Text), new NumberBuffer(1)) { Filter = filter }])
        {
            quick &= byColumn[target.Cells.Column] is null;
            byColumn[target.Cells.Column] = target;
        }
    }

    // Where commas do both jobs, a decimal one stands only within quotes.
    private int Mark => spelling.Mark == dialect.Separator ? -1 : spelling.Mark;

    public void Run(int mostRows)
    {
        while (lines.Number < dialect.Preamble && lines.TryRead(out var line))
        {
            if (lines.Number > file.Text.Skip && file.Text.Header is null && !IsNoRow(line)
                && Fields.Split(TextDecoding.Decode(line), dialect.Separator).TrueForAll(cell => cell.Length == 0 || NumberParser.LooksNumeric(cell)))
            {
                file.Warn($"Line {lines.Number} holds only numbers but not the columns of the data, and was taken for a title. "
                    + "If it is one, set skip.");
            }
        }

        ReadRows(mostRows);
        spelling.Finish();
        foreach (var target in targets)
        {
            target.Cells.Values = target.Buffer.Take();
        }
    }

    private void ReadRows(int most)
    {
        // The fast path is tried less and less often while it fails, so that it costs other files nothing.
        for (int pause = 1, wait = 1; most > 0;)
        {
            if (--wait == 0)
            {
                var taken = ReadNumericRows(most);
                most -= taken;
                wait = pause = taken > 0 ? 1 : Math.Min(2 * pause, 256);
            }

            if (most == 0 || !lines.TryRead(out var line))
            {
                return;
            }

            if ((quick && TryQuickly(line)) || TryCarefully(line))
            {
                most--;
                foreach (var target in targets)
                {
                    target.Buffer.Add(target.Value);
                }
            }
        }
    }

    private int ReadNumericRows(int most)
    {
        if (filter is not null || byColumn.Length > NumericRows.MostColumns || !Array.TrueForAll(targets, target => target.IsPlainNumber))
        {
            return 0;
        }

        numeric ??= new(byColumn.Length, dialect.Separator);
        var total = 0;
        while (numeric.Read(lines.Ahead, Mark, most - total) is ( > 0 and var rows, var bytes))
        {
            lines.Skip(rows, bytes);
            total += rows;
            foreach (var target in targets)
            {
                target.Buffer.Add(numeric.Column(target.Cells.Column, rows));
            }
        }

        return total;
    }

    private bool TryQuickly(ReadOnlySpan<byte> line)
    {
        var columns = byColumn;
        int separator = dialect.Separator, mark = Mark, at = 0;

        // Comments, blank rows and quotes start with a byte below the digits.
        if (line.Length == 0 || (line[0] < '0' && line[0] is not ((byte)'-' or (byte)' '))
            || ((line[0] is (byte)' ' or (byte)';' or (byte)'|') && IsNoRow(line)))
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

    private static bool IsNoRow(ReadOnlySpan<byte> line) => Fields.IsBlank(line) || Fields.IsComment(line);

    // A cell that is skipped, missing, a long stamp, or text like that above it. Returns where it ends, or -1.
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
            _ when cell.IsEmpty || cell.SequenceEqual("NaN"u8) || cell.SequenceEqual("NA"u8) || cell.SequenceEqual("n/a"u8) =>
                double.IsNaN(target.Value = double.NaN),
            _ => target.Cells.Origin != 0 && TryStamp(cell, target),
        };
        return known ? at + cell.Length : -1;
    }

    private bool TryText(ReadOnlySpan<byte> cell, ColumnTarget target)
    {
        if (target.Above is null || !cell.SequenceEqual(target.Above))
        {
            if (!System.Text.Unicode.Utf8.IsValid(cell)
                || Encoding.UTF8.GetString(cell).Trim() is var text && text.TrimStart('\uFEFF') == dialect.Headers[target.Cells.Column])
            {
                return false;
            }

            (target.Above, target.AboveValue) =
                (cell.ToArray(), target.Filter is null ? target.Cells.Code(Unguard(text)) : target.Filter.Keeps(text) ? 0 : -1);
        }

        target.Value = target.AboveValue;
        return target.Value >= 0;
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

    // Undoes the apostrophe by which a saved table keeps a spreadsheet from running text.
    private static string Unguard(string text) => text is ['\'', ..] && CsvWriter.IsFormula(text.AsSpan(1)) ? text[1..] : text;

    private bool TryCarefully(ReadOnlySpan<byte> line)
    {
        if (IsNoRow(line))
        {
            return false;
        }

        var number = lines.Number;
        var cells = Split(targets.Any(t => t.Cells.Kind == CellKind.Text) ? file.Decode(line, number) : TextDecoding.Decode(line));
        if (cells.SequenceEqual(dialect.Headers)
            || (filter is not null && !(filter.Column < cells.Count && filter.Keeps(cells[filter.Column])) && !IsCutShort(cells))
            || (cells[0] is ['#' or '%', .., not ('!' or '?')] && !NumberParser.IsMissing(cells[0]) && cells.Count < Math.Max(2, dialect.LeastWidth)))
        {
            return false;
        }

        if (IsCutShort(cells))
        {
            file.Warn($"The file stops in the middle of line {number}, which was left out. It may have been cut short.");
            return false;
        }

        if (cells.Count < dialect.LeastWidth || Fields.Filled(cells) > byColumn.Length)
        {
            throw lines.Error(
                $"The line has {Prose.Count(cells.Count, "cell")} where the file has {Prose.Count(byColumn.Length, "column")}. Mend or delete it, "
                    + "or set separator or skip.", number);
        }

        foreach (var target in targets)
        {
            var cell = target.Cells.Column < cells.Count ? cells[target.Cells.Column] : "";
            target.Value = target.Cells.Kind == CellKind.Text ? target.Cells.Code(Unguard(cell)) : Parse(cell, target, number);
        }

        return true;
    }

    private bool IsCutShort(List<string> cells) =>
        lines.IsCut && cells.Count < dialect.LeastWidth && (filter is null || filter.Column >= cells.Count || filter.Keeps(cells[filter.Column]));

    private List<string> Split(string text)
    {
        var first = lines.Number;
        var cells = Fields.Split(text, dialect.Separator, out var open);
        while (open)
        {
            if (text.Length > LineReader.LongestLine || lines.Number - first > 200 || !lines.TryRead(out var next))
            {
                throw lines.Error("A quotation mark opens here and is not closed. Mend the line.", first);
            }

            cells = Fields.Split(text += "\n" + TextDecoding.Decode(next), dialect.Separator, out open);
        }

        return cells;
    }

    private double Parse(string cell, ColumnTarget target, long line)
    {
        if (NumberParser.IsMissing(cell))
        {
            return double.NaN;
        }

        if (spelling.Normalise(cell, line) is not { } text || !Number.TryParse(text, out var value))
        {
            throw lines.Error(
                $"Column {sheet.Show(target.Cells.Column)} holds \"{Excerpt.Of(cell)}\" where a number is needed. Mend the cell, "
                    + "leave it empty if it is missing, or check columns.", line);
        }

        value = target.Cells.NeedsDigits ? target.Cells.FromOrigin(text, value) : value;
        target.IsPlainNumber = !target.Cells.NeedsDigits;
        return value;
    }
}
