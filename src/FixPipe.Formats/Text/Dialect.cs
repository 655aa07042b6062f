namespace FixPipe.Formats;

/// <summary>How a delimited file is laid out, worked out from its first lines.</summary>
/// <param name="Separator">What stands between cells.</param>
/// <param name="Headers">A header for each column; empty where there is none.</param>
/// <param name="Preamble">The number of lines before the data.</param>
/// <param name="LeastWidth">The cells that a row must have; only text may be left off its end.</param>
internal sealed record Dialect(char Separator, IReadOnlyList<string> Headers, long Preamble, int LeastWidth)
{
    private const int MostTypicalRows = 12;

    /// <summary>The columns in which ordinary rows have text; null where the rows were not looked at.</summary>
    public IReadOnlyList<int>? TextColumns { get; init; }

    public static Dialect Detect(IReadOnlyList<TextLine> sample, TextSettings settings)
    {
        if (sample is [{ Text: var hint } first, ..] && hint.Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var named])
        {
            return Detect([.. sample.Skip(1)], settings with { Separator = settings.Separator ?? named, Skip = (int)first.Number });
        }

        var lines = Unwrapped([.. sample.Where(line => !Fields.IsComment(line.Text))]);
        if (lines.Count == 0)
        {
            throw new StepException(sample.Count == 0 && settings.Skip == 0 ? "The file is empty."
                : "The file holds no data, only comments or skipped lines.");
        }

        // Titles stand at the top, so the last lines of the sample show what the data look like.
        var typical = lines[Math.Max(lines.Count / 2, lines.Count - MostTypicalRows)..];
        var separator = settings.Separator ?? SeparatorGuess.Of(lines, typical, settings.DecimalMark);
        var rows = typical.ConvertAll(line => Fields.Split(line.Text, separator));
        var shape = new RowShape(rows);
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

        var width = cells.Count > 0
            ? Math.Max(cells.Count, shape.Filled == shape.Width ? 0 : shape.Width)
            : Math.Max(shape.Width, rows.Max(Fields.Filled));
        string[] headers = [.. cells.Select((cell, i) => i == 0 ? cell.TrimStart('#', '%', ' ') : cell), .. Enumerable.Repeat("", width - cells.Count)];

        // Between spaces an empty cell leaves no trace, so none may be lacking.
        var needed = Math.Max(shape.Numeric.LastOrDefault() + 1, separator == ' ' ? shape.Width : 0);
        return new(separator, headers, preamble, Math.Min(width, needed)) { TextColumns = shape.Texts };
    }

    // The lines of a quoted cell with a line break are one row, or in a short table they would outvote the real rows.
    private static List<TextLine> Unwrapped(List<TextLine> lines)
    {
        static bool Opens(string text, char separator)
        {
            Fields.Split(text, separator, out var open);
            return open;
        }

        static bool HasOddQuotes(TextLine line) => line.Text.Count('"') % 2 == 1;
        for (var i = 1; i < lines.Count; i++)
        {
            if (HasOddQuotes(lines[i]) && ",;\t".Any(separator => Opens(lines[i].Text, separator)) && lines.FindIndex(i + 1, HasOddQuotes) is > 0 and var last)
            {
                lines[i] = lines[i] with { Text = string.Join(' ', lines[i..(last + 1)].Select(line => line.Text)) };
                lines.RemoveRange(i + 1, last - i);
            }
        }

        return lines;
    }

    private static (TextLine? Line, List<string> Cells) FindHeader(List<TextLine> above, RowShape shape, char separator)
    {
        var rows = above.ConvertAll(line => SplitHeader(line.Text, shape, separator));
        var candidates = above.Zip(rows, (line, cells) => new { Line = line, Cells = cells })
            .Where((c, i) => shape.IsHeader(c.Cells) && !IsUnits(c.Cells) && !(i > 0 && IsUnitsUnder(rows[i - 1], c.Cells, shape))).ToList();

        // A single column has no width by which to tell a header from a damaged first number, so a name must start like one.
        if (shape.Filled == 1 && candidates.Count > 1)
        {
            var first = candidates[0].Line;
            candidates.RemoveAll(c => c.Line != first && !IsName(c.Cells[0]));
        }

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

    private static bool IsName(string cell) =>
        cell is [var first, ..] && char.IsLetter(first)
        && !cell.Split(' ').Any(NumberParser.LooksNumeric) && !cell.Equals("inf", StringComparison.OrdinalIgnoreCase);

    private static bool IsUnits(List<string> cells) =>
        cells.Exists(Header.IsUnit) && cells.TrueForAll(cell => cell is "" or "-" || Header.IsUnit(cell));

    // Any word can be a unit, as long as it stands above numbers, under a full header, and among cells that plainly are units or empty.
    private static bool IsUnitsUnder(List<string> header, List<string> cells, RowShape shape)
    {
        static bool IsBlank(string cell) => cell is "" or "-" or "–" or "—";
        static bool IsPlain(string cell) => IsBlank(cell) || Header.IsAnyUnit(cell);
        var mayBeSample = shape.Numeric.Count == cells.Count && cells.TrueForAll(cell => cell.Length > 0 && IsBlank(cell));
        return shape.Numeric.Count > 0 && cells.Count == header.Count && shape.IsHeader(header) && header.Count(IsBlank) <= 1 && !mayBeSample
            && !cells.Exists(NumberParser.LooksNumeric) && 2 * cells.Count(IsPlain) >= cells.Count && IsPlain(cells[0])
            && cells.Index().All(cell => IsPlain(cell.Item) || shape.Numeric.Contains(cell.Index));
    }

    // Above aligned columns, single spaces may belong to the names.
    private static List<string> SplitHeader(string line, RowShape shape, char separator)
    {
        var cells = Fields.Split(line, separator);
        if (separator != ' ' || cells.Count == shape.Width)
        {
            return cells;
        }

        var names = line.Split(["  ", "\t"], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return names.Length == shape.Width ? [.. names] : cells.Count > shape.Width ? [] : cells;
    }

    // NumPy's savetxt writes its header as a comment.
    private static List<string> CommentedHeader(TextLine? line, RowShape shape, char separator)
    {
        var text = line is not null && Fields.IsComment(line.Text) ? line.Text.TrimStart('#', '%', '/', ' ') : "";
        return new[] { separator, ',', ' ' }.Select(s => SplitHeader(text, shape, s))
            .FirstOrDefault(cells => cells.Count == shape.Filled && shape.IsHeader(cells)) ?? [];
    }

    private static string WithUnit(string name, string unit) =>
        unit is "" or "-" or "–" or "—" || name.EndsWith($"_{unit}", StringComparison.OrdinalIgnoreCase) ? name : $"{name} [{unit}]";

    private static (List<string>, long)? WithNextRow(List<string> cells, TextLine next, RowShape shape, char separator)
    {
        var below = Fields.Split(next.Text, separator);
        if ((shape.Numeric.Count > 0 && below.Count == cells.Count && IsUnits(below)) || IsUnitsUnder(cells, below, shape))
        {
            return ([.. cells.Zip(below, (name, unit) => WithUnit(name, unit.Trim('[', ']', '(', ')')))], next.Number);
        }

        // R's write.table leaves the column of row names without a header.
        return below.Count == cells.Count + 1 && next.Text.StartsWith('"') && below[^1].Length > 0 ? (["", .. cells], next.Number - 1) : null;
    }
}
