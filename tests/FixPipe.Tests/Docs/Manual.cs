using System.Text.RegularExpressions;

namespace FixPipe.Tests.Docs;

internal static class Manual
{
    /// <summary>The fenced examples of a page, in order.</summary>
    public static IEnumerable<(string Language, string Code)> Blocks(string page) =>
        Regex.Matches(File.ReadAllText(Repository.PathOf(page)), @"(?s)```(\w+)\n(.*?)```").Select(match => (match.Groups[1].Value, match.Groups[2].Value));

    /// <summary>The name that a YAML example gives itself in its first line.</summary>
    public static string FileName(string code) => code[2..code.IndexOf('\n')];
}
