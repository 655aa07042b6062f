using System.Collections.Concurrent;
using System.Text.RegularExpressions;

namespace FixPipe.Formats;

/// <summary>A pattern such as <c>TRIAL {trial}</c>, which must fit a whole message. <c>{name}</c> makes a key and <c>*</c> skips text.</summary>
internal sealed partial class MessagePattern(string text)
{
    // Building an automaton takes longer than matching all the messages of a file.
    private static readonly ConcurrentDictionary<string, Regex> Built = new();

    private readonly string firstWord = new([.. text.Trim().TakeWhile(c => c is not ('{' or '*') && !char.IsWhiteSpace(c))]);

    public string Text => text;

    public IReadOnlyList<string> Names { get; } = KeyNames(text);

    public static IReadOnlyList<string> KeyNames(string? pattern) =>
        [.. Token().Matches(pattern ?? "").Select(m => m.Groups[1].Value).Where(name => name.Length > 0)];

    public static IEnumerable<Problem> Problems(string parameter, string? pattern)
    {
        var names = KeyNames(pattern);
        if (pattern is { Length: > 200 } || names.Distinct().Count() < names.Count)
        {
            yield return new(parameter, $"A pattern in {parameter} may have 200 characters, and name each key once.");
        }
    }

    /// <summary>The keys that the message gives, or null if it does not fit.</summary>
    public Keys? Match(string message)
    {
        if (!message.StartsWith(firstWord, StringComparison.Ordinal))
        {
            return null;
        }

        var match = Built.GetOrAdd(text, ToRegex).Match(message);
        return match.Success ? new Keys(Names.Select((name, i) => new Key(name, Cells.AsKey(match.Groups[i + 1].Value.Trim())))) : null;
    }

    /// <summary>The message under the keys that it gives, at the time of the thing that it reports; null if it does not fit.</summary>
    public Message? Match(Message message)
    {
        if (message.Shifted is { } shifted && Match(shifted) is { } earlier)
        {
            return earlier;
        }

        return Match(message.Text) is { } keys ? message with { Keys = message.Keys.With(keys), Shifted = null } : null;
    }

    // Without backtracking the time is linear in the message, whatever the pattern.
    private static Regex ToRegex(string pattern)
    {
        static string Translate(Match token) =>
            token.Groups[1].Success ? "(.+?)" : token.Value == "*" ? ".*?" : char.IsWhiteSpace(token.Value[0]) ? @"\s+" : Regex.Escape(token.Value);
        return new($"^{Token().Replace(pattern.Trim(), Translate)}$", RegexOptions.NonBacktracking | RegexOptions.CultureInvariant);
    }

    [GeneratedRegex(@"\{(\w+)\}|\s+|.")]
    private static partial Regex Token();
}
