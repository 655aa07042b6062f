namespace FixPipe.Formats;

/// <summary>
/// One pass over the rows of a delimited file. Most are taken by <see cref="NumericRows"/> or <see cref="QuickRow"/>;
/// any other goes the careful way here, which knows all the rules and words the messages.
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
    private readonly QuickRow? quick;
    private readonly MessageRows messages;
    private NumericRows? numeric;

    public RowParser(DataFile file, Sheet sheet, Dialect dialect, LineReader lines, IReadOnlyList<Cells> wanted, RowFilter? filter)
    {
        (this.file, this.sheet, this.dialect, this.lines, this.filter) = (file, sheet, dialect, lines, filter);
        spelling = new(file.Text.DecimalMark, dialect.Separator);
        targets = [.. wanted.Select(cells => new ColumnTarget(cells, new NumberBuffer(wanted.Count)))];
        byColumn = new ColumnTarget?[dialect.Headers.Count];
        ColumnTarget[] filtered = filter is null ? [] : [new(new Cells(filter.Column, CellKind.Text), new NumberBuffer(1)) { Filter = filter }];
        var wantedTwice = false;
        foreach (var target in targets.Concat(filtered))
        {
            wantedTwice |= byColumn[target.Cells.Column] is not null;
            byColumn[target.Cells.Column] = target;
        }

        messages = new(dialect, targets);
        quick = wantedTwice ? null : new QuickRow(dialect, byColumn);
    }

    // Where commas do both jobs, a decimal one stands only within quotes.
    private int Mark => spelling.Mark == dialect.Separator ? -1 : spelling.Mark;

    public void Run(int mostRows)
    {
        while (lines.Number < dialect.Preamble && lines.TryRead(out var line))
        {
            if (lines.Number > file.Text.Skip && file.Text.Header is null && !Fields.IsNoRow(line)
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

            if (quick?.TryRead(line, Mark) == true ? !(messages.IsInDoubt && IsMessage(line)) : TryCarefully(line))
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

    // Lost samples are many and mostly have no letter.
    private bool IsMessage(ReadOnlySpan<byte> line) =>
        line.ContainsAnyInRange((byte)'A', byte.MaxValue) && messages.IsNoSample(Fields.Split(TextDecoding.Decode(line), dialect.Separator));

    private bool TryCarefully(ReadOnlySpan<byte> line)
    {
        if (Fields.IsNoRow(line))
        {
            return false;
        }

        var number = lines.Number;
        var cells = Split(targets.Any(t => t.Cells.Kind == CellKind.Text) ? file.Decode(line, number) : TextDecoding.Decode(line));
        if (cells.SequenceEqual(dialect.Headers) || IsFilteredOut(cells) || IsRemark(cells) || messages.IsNoSample(cells))
        {
            return false;
        }

        var isShort = cells.Count < dialect.LeastWidth && !messages.HasMessage(cells);
        if (isShort && IsCutShort(cells))
        {
            file.WarnOfCutLine(number);
            return false;
        }

        if (isShort || Fields.Filled(cells) > byColumn.Length)
        {
            throw lines.Error(
                $"The line has {Prose.Count(cells.Count, "cell")} where the file has {Prose.Count(byColumn.Length, "column")}. "
                + "Mend or delete it, or set separator or skip.",
                number);
        }

        foreach (var target in targets)
        {
            var cell = target.Cells.Column < cells.Count ? cells[target.Cells.Column] : "";
            target.Value = target.Cells.Kind == CellKind.Text ? target.Cells.Code(FormulaGuard.Remove(cell)) : Parse(cell, target, number);
        }

        return true;
    }

    private bool IsFilteredOut(List<string> cells) =>
        filter is not null && !(filter.Column < cells.Count && filter.Keeps(cells[filter.Column])) && !IsCutShort(cells);

    // A comment without a space after its mark is told by its width. #DIV/0! and #NAME? are a spreadsheet's errors.
    private bool IsRemark(List<string> cells) =>
        cells[0] is ['#' or '%', .., not ('!' or '?')] && !NumberParser.IsMissing(cells[0]) && cells.Count < Math.Max(2, dialect.LeastWidth);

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

        if (IsoStamp.Seconds(cell) is { } seconds && target.Cells.Role != CellRole.Sample)
        {
            return target.Cells.Kind == CellKind.Stamp ? target.Cells.FromOrigin(seconds) : (double)seconds;
        }

        if (spelling.Normalise(cell, line) is not { } text || !Number.TryParse(text, out var value))
        {
            throw lines.Error(
                $"Column {sheet.Show(target.Cells.Column)} holds \"{Excerpt.Of(cell)}\" where a number is needed. "
                + "Mend the cell, leave it empty if it is missing, or check columns.",
                line);
        }

        value = target.Cells.NeedsDigits ? target.Cells.FromOrigin(text, value) : value;
        target.IsPlainNumber = !target.Cells.NeedsDigits;
        return value;
    }
}
