using System.Text.RegularExpressions;

namespace FixPipe.Engine;

/// <summary>Says what a YAML syntax error most likely is, since the parser's own words help few scientists.</summary>
internal static partial class SyntaxHint
{
    public const string Quotes = "YAML needs quotes around ${name} and {key} inside {…} or at a value's start";

    public static (int Line, int Column, string Message) For(string text, int line, int column, int endLine, string parserMessage)
    {
        var lines = text.Split('\n');
        line = Math.Clamp(line, 1, lines.Length);

        // The parser may blame a line far above the tab.
        if (Array.FindIndex(lines, line - 1, l => l.TrimStart(' ').StartsWith('\t') && l.Trim() is [not '#', ..]) is var tabbed and >= 0)
        {
            return (tabbed + 1, lines[tabbed].IndexOf('\t') + 1, "this line is indented with a tab, which YAML forbids. Use spaces.");
        }

        for (var at = line; at <= Math.Min(Math.Max(endLine, line + 1), lines.Length); at++)
        {
            var bare = QuotedOrComment().Replace(lines[at - 1], match => new string('"', match.Length));
            if (Placeholder().Match(bare) is { Success: true } placeholder && NeedsQuotes(bare[..placeholder.Index], placeholder.Value, parserMessage))
            {
                return (at, placeholder.Index + 1, $"{Quotes}: put the whole value that holds {placeholder.Value} in \"double quotes\".");
            }
        }

        // Valid YAML, but YamlDotNet fails on it.
        if (parserMessage.Contains("flow", StringComparison.Ordinal) && AnchorInBraces().Match(lines[line - 1]) is { Success: true } anchor)
        {
            return (line, anchor.Groups[1].Index + 1, $"the anchor {anchor.Groups[1]} cannot be read inside {{…}}. "
                + "Write this step with an entry on each line, or give the value a name under params.");
        }

        var cure = parserMessage.Contains("escape", StringComparison.Ordinal) ? "Within double quotes a backslash escapes; write paths with / instead."
            : parserMessage.Contains("flow", StringComparison.Ordinal) ? "Check that each { and [ is closed and that commas part the entries."
            : parserMessage.Contains("alias", StringComparison.Ordinal) ? "Put quotes around a value that starts with *."
            : parserMessage.Contains("quoted", StringComparison.Ordinal) ? "Check that each quote is closed."
            : "Check the indentation, and put quotes around text that holds a colon.";
        return (line, Math.Max(column, 1), $"this is not valid YAML. {parserMessage.TrimEnd('.')}. {cure}");
    }

    private static bool NeedsQuotes(string before, string placeholder, string parserMessage) =>
        before.AsSpan().ContainsAny('{', '[') || parserMessage.Contains("flow", StringComparison.Ordinal)
        || (placeholder[0] == '{' && before.TrimEnd() is [.., ':' or '-']);

    [GeneratedRegex("\"[^\"]*\"|(?<![\\w])'[^']*'|(^|\\s)#.*")]
    private static partial Regex QuotedOrComment();

    [GeneratedRegex(@"\$?\{[\w.-]+\}")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"\{.*:\s+(&[\w-]+)\s")]
    private static partial Regex AnchorInBraces();
}
