namespace FixPipe.Formats;

/// <summary>How a delimited file is laid out, worked out from its first lines.</summary>
/// <param name="Separator">What stands between cells.</param>
/// <param name="Headers">A header for each column; empty where there is none.</param>
/// <param name="Preamble">The number of lines before the data.</param>
/// <param name="LeastWidth">The cells that a row must have; only text may be left off its end.</param>
internal sealed record Dialect(char Separator, IReadOnlyList<string> Headers, long Preamble, int LeastWidth)
{
    private const int MostTypicalRows = 12;

    private static readonly char[] Separators = ['\t', ';', '|', ',', ' '];

    public static Dialect Detect(IReadOnlyList<TextLine> sample, TextSettings settings)
    {
        if (sample is [{ Text: var hint } first, ..] && hint.Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var named])
        {
            return Detect([.. sample.Skip(1)], settings with { Separator = settings.Separator ?? named, Skip = (int)first.Number });
        }

        var lines = sample.Where(line => !Fields.IsComment(line.Text)).ToList();
        if (lines.Count == 0)
        {
            throw new StepException(sample.Count == 0 && settings.Skip == 0 ? "The file is empty."
                : "The file holds no data, only comments or skipped lines.");
        }

        // Titles stand at the top, so the last lines of the sample show what the data look like.
        var typical = lines[Math.Max(lines.Count / 2, lines.Count - MostTypicalRows)..];
        var separator = settings.Separator ?? FindSeparator(lines, typical, settings.DecimalMark);
        var rows = typical.ConvertAll(line => Fields.Split(line.Text, separator));
        var shape = new Shape(rows);
        var data = lines.FindIndex(line => shape.IsData(Fields.Split(line.Text, separator)));
        var (header, cells) = settings.Header switch
        {
            true => (lines[0], Fields.Split(lines[0].Text, separator)),
            false => (null, []),
            _ => FindHeader(data < 0 ? lines : lines[..data], shape, separator),
        };
        var preamble = header?.Number ?? (data < 0 || settings.Header is false ? settings.Skip : lines[data].Number - 1);
        if (header is null && data >= 0 && settings.Header is null)
        {
            cells = CommentedHeader(sample.LastOrDefault(line => line.Number < lines[data].Number), shape, separator);
        }
        else if (header is not null && lines.Find(line => line.Number > header.Number) is { } next)
        {
            (cells, preamble) = WithNextRow(cells, next, shape, separator) ?? (cells, preamble);
        }

        var width = cells.Count > 0 ? Math.Max(cells.Count, shape.Filled == shape.Width ? 0 : shape.Width)
            : Math.Max(shape.Width, rows.Max(Fields.Filled));
        string[] headers = [.. cells.Select((cell, i) => i == 0 ? cell.TrimStart('#', '%', ' ') : cell), .. Enumerable.Repeat("", width - cells.Count)];
        return new(separator, headers, preamble, Math.Min(width, Math.Max(shape.Numeric.LastOrDefault() + 1, separator == ' ' ? shape.Width : 0)));
    }

    private static char FindSeparator(List<TextLine> lines, List<TextLine> typical, char? decimalMark)
    {
        bool Splits(char separator) =>
            4 * typical.Count(line =>
                line.Text.Contains(separator) && (!line.Text.Contains('"') || Fields.Split(line.Text, separator).Count > 1)) >= 3 * typical.Count;
        bool AllNumbers(char separator) => typical.TrueForAll(line =>
            Fields.Split(line.Text, separator) is { Count: > 1 } cells
                && cells.TrueForAll(c => (NumberParser.LooksNumeric(c) && c[^1] != ',' && c[0] != ',') || NumberParser.IsMissing(c)));

        // Tabs that align columns, or stand in for some of the spaces, leave empty or double cells.
        var found = Array.Find(Separators, Splits);
        if (found == '\t' && typical.Exists(line => line.Text.AsSpan().Trim().Contains(' ')) && AllNumbers(' ') && !AllNumbers('\t'))
        {
            return ' ';
        }

        return found switch
        {
            ',' when AllNumbers(' ') => ' ',
            ',' when IsOneColumn(lines, decimalMark) => ';',
            ' ' when !typical.Exists(line => Fields.Split(line.Text, ' ').Exists(NumberParser.LooksNumeric)) && !lines[0].Text.Contains(' ') => '\t',
            '\0' => typical.TrueForAll(line => line.Text.Count(',') <= 1) && typical.Exists(line => line.Text.Contains(',')) && IsOneColumn(lines, ',')
                ? ';'
                : Array.Find(Separators[..^1], s => lines[0].Text.Contains(s) && lines.Count <= 2) is var s and not '\0' ? s : '\t',
            _ => found,
        };
    }

    // "0,25" is one number or two.
    private static bool IsOneColumn(List<TextLine> lines, char? decimalMark)
    {
        var body = lines.SkipWhile(line => !NumberParser.LooksNumeric(line.Text.Trim())).Select(line => line.Text.Trim()).ToList();
        if (decimalMark == '.' || body.Count == 0
            || !body.TrueForAll(text => NumberParser.LooksNumeric(text) && text.Count(',') <= 1 && !text.Contains('.')))
        {
            return false;
        }

        var above = body.Count < lines.Count ? lines[^(body.Count + 1)] : null;
        if (above is not null && above.Text.Contains(','))
        {
            return false;
        }

        if (decimalMark == ',' || body.Exists(text => text.Split(',') is [_] or [_, ['0', _, ..]]))
        {
            return true;
        }

        return above is null ? false : throw new StepException(
            $"\"{Excerpt.Of(body[0])}\" can be one number with a decimal comma or two columns. Set decimal: comma or separator: comma.")
        { Line = lines[^body.Count].Number };
    }

    private static (TextLine? Line, List<string> Cells) FindHeader(List<TextLine> above, Shape shape, char separator)
    {
        var candidates = above.Select(line => new { Line = line, Cells = SplitHeader(line.Text, shape, separator) })
            .Where(c => shape.IsHeader(c.Cells) && !IsUnits(c.Cells)).ToList();

        // A single column has no width by which to tell a header from a damaged first number, so a name must start like one.
        candidates.RemoveAll(c =>
            shape.Filled == 1 && candidates.Count > 1 && c.Line != candidates[0].Line && (c.Cells[0] is not [var first, ..] || !char.IsLetter(first)
            || c.Cells[0].Split(' ').Any(NumberParser.LooksNumeric) || c.Cells[0].Equals("inf", StringComparison.OrdinalIgnoreCase)));

        // Above numbers the header is the nearest line of text; in a table of text alone it is the first full line.
        var chosen = shape.Numeric.Count > 0 ? candidates.Count - 1 : 0;

        // Where few columns hold numbers, a first row such as "Lee, control, unknown" looks like a header too.
        while (chosen > 0 && shape.HasFewNumbers && candidates[chosen - 1].Line.Number + 1 == candidates[chosen].Line.Number
            && candidates[chosen - 1].Cells.Count(cell => cell.Length > 0) >= shape.Filled)
        {
            chosen--;
        }

        return candidates.Count == 0 ? (null, []) : (candidates[chosen].Line, candidates[chosen].Cells);
    }

    private static bool IsUnits(List<string> cells) =>
        cells.Exists(Header.IsUnit) && cells.TrueForAll(cell => cell is "" or "-" || Header.IsUnit(cell));

    // Above aligned columns, single spaces may belong to the names.
    private static List<string> SplitHeader(string line, Shape shape, char separator)
    {
        var cells = Fields.Split(line, separator);
        return separator == ' ' && cells.Count != shape.Width
            && line.Split(["  ", "\t"], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) is var wide
                && wide.Length == shape.Width
            ? [.. wide]
            : separator == ' ' && cells.Count > shape.Width ? [] : cells;
    }

    // NumPy's savetxt writes its header as a comment.
    private static List<string> CommentedHeader(TextLine? line, Shape shape, char separator)
    {
        var text = line is not null && Fields.IsComment(line.Text) ? line.Text.TrimStart('#', '%', '/', ' ') : "";
        return new[] { separator, ',', ' ' }.Select(s => SplitHeader(text, shape, s))
            .FirstOrDefault(cells => cells.Count == shape.Filled && shape.IsHeader(cells)) ?? [];
    }

    private static (List<string>, long)? WithNextRow(List<string> cells, TextLine next, Shape shape, char separator)
    {
        var below = Fields.Split(next.Text, separator);
        if (shape.Numeric.Count > 0 && below.Count == cells.Count && IsUnits(below))
        {
            return ([.. cells.Zip(below, (name, unit) => unit is "" or "-" ? name : $"{name} [{unit.Trim('[', ']', '(', ')')}]")], next.Number);
        }

        // R's write.table leaves the column of row names without a header.
        return below.Count == cells.Count + 1 && next.Text.StartsWith('"') && below[^1].Length > 0 ? (["", .. cells], next.Number - 1) : null;
    }

    /// <summary>The usual width of a row, and the columns that hold numbers.</summary>
    private sealed class Shape
    {
        public Shape(List<List<string>> rows)
        {
            Width = rows.Select(row => row.Count).Order().ElementAt(rows.Count / 2);
            Filled = Math.Min(Width, rows.Max(Fields.Filled));
            for (var column = 0; column < Width; column++)
            {
                var numbers = rows.Count(row => column < row.Count && NumberParser.LooksNumeric(row[column]));
                if (numbers > 0 && (numbers == rows.Count || numbers >= rows.Count(row => IsText(row, column))))
                {
                    Numeric.Add(column);
                }
            }
        }

        public int Width { get; }

        public int Filled { get; }

        public List<int> Numeric { get; } = [];

        public bool HasFewNumbers => Numeric.Count <= 2 && Filled > Numeric.Count;

        public bool IsData(List<string> cells)
        {
            int numbers = Numeric.Count(c => c < cells.Count && NumberParser.LooksNumeric(cells[c])), texts = Numeric.Count(c => IsText(cells, c));

            // A line such as "rate,500" above the header is told by its text in the first column of numbers, or by its width.
            return numbers > texts ? cells.Count > Numeric[^1] && (texts == 0 || Fields.Filled(cells) >= Filled) && !IsSetting(cells)
                : numbers > 0 && numbers == texts && !IsText(cells, Numeric[0]) && cells.Count == Width;
        }

        public bool IsHeader(List<string> cells) =>
            cells.Count(cell => cell.Length > 0) >= Math.Max(Math.Min(2, Filled - (cells is ["", ..] ? 1 : 0)), (Filled + 1) / 2)
            && (Numeric.Count == 0 ? Fields.Filled(cells) >= Filled : 2 * Numeric.Count(c => IsText(cells, c)) >= Numeric.Count);

        private static bool IsText(List<string> cells, int column) =>
            column < cells.Count && !NumberParser.LooksNumeric(cells[column]) && !NumberParser.IsMissing(cells[column]);

        private bool IsSetting(List<string> cells) => Filled > 2 && Fields.Filled(cells) == 2 && IsText(cells, 0);
    }
}
