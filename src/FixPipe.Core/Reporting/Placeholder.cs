using System.Text.RegularExpressions;

namespace FixPipe.Core;

/// <summary>The <c>{name}</c> by which report text quotes a value, figure or table. <c>{{name}}</c> prints the braces.</summary>
internal static partial class Placeholder
{
    public const string NameRule = "a name starts with a letter from A to Z and goes on with such letters, digits, _ or -.";

    private const string Name = "[A-Za-z][A-Za-z0-9_-]{0,99}";

    private static readonly string[] Digits = ["Zero", "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine"];

    public static bool IsName(string text) => WholeName().IsMatch(text);

    public static IEnumerable<string> Names(string text) => Braces().Matches(text).Select(match => match.Groups["name"].Value).Where(name => name.Length > 0);

    /// <summary>The text in pieces: each stands for the value of its name or, without a name, for itself.</summary>
    public static IEnumerable<(string Text, string? Name)> Pieces(string text)
    {
        var at = 0;
        foreach (Match match in Braces().Matches(text))
        {
            yield return (text[at..match.Index], null);
            yield return (match.Value[1..^1], match.Groups["name"] is { Success: true } name ? name.Value : null);
            at = match.Index + match.Length;
        }

        yield return (text[at..], null);
    }

    /// <summary>TeX allows only letters, and the prefix keeps a value called alpha or P from redefining a command.</summary>
    public static string Macro(string name) => @"\val" + string.Concat(name
        .Split(['_', '-'], StringSplitOptions.RemoveEmptyEntries)
        .SelectMany(word => word.Select((c, i) => char.IsAsciiDigit(c) ? Digits[c - '0'] : $"{(i == 0 ? char.ToUpperInvariant(c) : c)}")));

    [GeneratedRegex($@"\A{Name}\z")]
    private static partial Regex WholeName();

    [GeneratedRegex(@"\{\{" + Name + @"\}\}|\{(?<name>" + Name + @")\}")]
    private static partial Regex Braces();
}
