namespace FixPipe.Core;

/// <summary>The apostrophe by which a saved table keeps a spreadsheet from running text as a formula.</summary>
internal static class FormulaGuard
{
    public static string Add(string text) => IsFormula(text) ? "'" + text : text;

    public static string Remove(string text) => text is ['\'', ..] && IsFormula(text.AsSpan(1)) ? text[1..] : text;

    private static bool IsFormula(ReadOnlySpan<char> text) =>
        (text is ['\t' or '\r', ..] || text.TrimStart() is ['=' or '+' or '-' or '@', ..]) && !Number.TryParse(text, out _);
}
