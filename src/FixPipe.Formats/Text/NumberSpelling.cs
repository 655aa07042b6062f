using System.Text.RegularExpressions;

namespace FixPipe.Formats;

/// <summary>Learns from a file's cells whether it writes 1.5 or 1,5, and stops where that cannot be told.</summary>
internal sealed partial class NumberSpelling(char? given, char separator)
{
    private readonly char? declared = given;
    private char? mark;
    private (string Text, long Line)? doubt;

    /// <summary>The decimal mark once it is certain; until then a value that no byte has.</summary>
    public int Mark { get; private set; } = given ?? -1;

    /// <summary>The cell with a decimal point and no other marks, or null if it is no number.</summary>
    public string? Normalise(string cell, long line)
    {
        var text = cell.Replace('−', '-').Replace("\u00A0", "").Replace("\u202F", "");
        if (!NumberParser.LooksNumeric(text))
        {
            return null;
        }

        if (declared is { } said)
        {
            var other = said == '.' ? ',' : '.';
            if (text.Contains(other) && !Grouped().IsMatch(text.Split(said)[0]))
            {
                throw new StepException($"\"{Excerpt.Of(cell)}\" does not fit decimal: {Word(said)}. Correct the setting or the cell.") { Line = line };
            }

            text = text.Replace($"{other}", "");
        }
        else if (text.AsSpan().ContainsAny('.', ','))
        {
            Learn(text, line);
        }

        text = text.Replace(',', '.');
        return Number.TryParse(text, out _) ? text : null;
    }

    /// <summary>Fails if every comma in the file could as well have separated thousands.</summary>
    public void Finish()
    {
        if (Mark < 0 && doubt is var (text, line))
        {
            var message = $"\"{text}\" can be a decimal number or a number of thousands, and nothing in the file tells which. "
                + "Set decimal: comma or decimal: point.";
            throw new StepException(message) { Line = line };
        }
    }

    private static string Word(char mark) => mark == '.' ? "point" : "comma";

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}([.,]\d{3})+$")]
    private static partial Regex Grouped();

    private void Learn(string text, long line)
    {
        var found = text[text.AsSpan().LastIndexOfAny('.', ',')];
        var other = found == '.' ? ',' : '.';
        if (mark == other || text.Contains(other))
        {
            var message = $"The numbers hold both points and commas (here \"{Excerpt.Of(text)}\"). "
                + "Set decimal: point or decimal: comma; the other then separates thousands.";
            throw new StepException(message) { Line = line };
        }

        mark = found;
        if (found == '.' || separator == ';' || !Grouped().IsMatch(text))
        {
            Mark = found;
        }

        doubt ??= (text, line);
    }
}
