namespace FixPipe.Formats;

/// <summary>Finds what stands between the cells of a delimited file.</summary>
internal static class SeparatorGuess
{
    private static readonly char[] Separators = ['\t', ';', '|', ',', ' '];

    /// <param name="lines">The file's first lines, without comments.</param>
    /// <param name="typical">Those of them that are surely data.</param>
    /// <param name="decimalMark">The mark, if the pipeline gives it.</param>
    public static char Of(List<TextLine> lines, List<TextLine> typical, char? decimalMark)
    {
        bool SplitsMost(char separator) => 4 * typical.Count(line => Splits(line.Text, separator)) >= 3 * typical.Count;
        bool AllNumbers(char separator) =>
            typical.TrueForAll(line => Fields.Split(line.Text, separator) is { Count: > 1 } cells && cells.TrueForAll(IsNumberOrMissing));

        // Tabs that align columns, or stand in for some of the spaces, leave empty or double cells.
        var found = Array.Find(Separators, SplitsMost);
        if (found == '\t' && typical.Exists(line => line.Text.AsSpan().Trim().Contains(' ')) && AllNumbers(' ') && !AllNumbers('\t'))
        {
            return ' ';
        }

        return found switch
        {
            ',' when AllNumbers(' ') => ' ',
            ',' when IsOneColumn(lines, decimalMark) => ';',
            ' ' when !typical.Exists(line => Fields.Split(line.Text, ' ').Exists(NumberParser.LooksNumeric)) && !lines[0].Text.Contains(' ') => '\t',
            '\0' => ForUnsplitLines(lines, typical),
            _ => found,
        };
    }

    private static bool Splits(string line, char separator) =>
        line.Contains(separator) && (!line.Contains('"') || Fields.Split(line, separator).Count > 1);

    private static bool IsNumberOrMissing(string cell) =>
        (NumberParser.LooksNumeric(cell) && cell[^1] != ',' && cell[0] != ',') || NumberParser.IsMissing(cell);

    // One column, perhaps with decimal commas, or a header with hardly a row beneath it.
    private static char ForUnsplitLines(List<TextLine> lines, List<TextLine> typical)
    {
        var hasLoneCommas = typical.TrueForAll(line => line.Text.Count(',') <= 1) && typical.Exists(line => line.Text.Contains(','));
        if (hasLoneCommas && IsOneColumn(lines, ','))
        {
            return ';';
        }

        var inHeader = lines.Count <= 2 ? Array.Find(Separators, separator => separator != ' ' && lines[0].Text.Contains(separator)) : '\0';
        return inHeader == '\0' ? '\t' : inHeader;
    }

    // "0,25" is one number or two.
    private static bool IsOneColumn(List<TextLine> lines, char? decimalMark)
    {
        var body = lines.Select(line => line.Text.Trim()).SkipWhile(text => !NumberParser.LooksNumeric(text)).ToList();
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

        if (above is null)
        {
            return false;
        }

        var message = $"\"{Excerpt.Of(body[0])}\" can be one number with a decimal comma or two columns. Set decimal: comma or separator: comma.";
        throw new StepException(message) { Line = lines[^body.Count].Number };
    }
}
