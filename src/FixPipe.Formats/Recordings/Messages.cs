using System.Text.RegularExpressions;

namespace FixPipe.Formats;

/// <summary>A tracker's messages as events, chosen and keyed by a pattern such as <c>TRIAL {trial}</c>.</summary>
internal sealed partial class Messages(string? pattern)
{
    // Without backtracking the time is linear in the message, whatever the pattern.
    private readonly Regex? regex = pattern is null ? null : new(ToRegex(pattern), RegexOptions.NonBacktracking | RegexOptions.CultureInvariant);
    private readonly IReadOnlyList<string> names = KeyNames(pattern);
    private readonly OrderedDictionary<Keys, (List<double> Times, List<string> Texts)> groups = [];
    private readonly List<string> examples = [];
    private double bytes;

    public static Field Text { get; } = new("text", "Message");

    public static IReadOnlyList<string> KeyNames(string? pattern) =>
        [.. Token().Matches(pattern ?? "").Select(m => m.Groups[1].Value).Where(name => name.Length > 0)];

    /// <summary>Keeps the message if it fits, and says whether it did.</summary>
    public bool Add(double time, string text, Keys? keys = null)
    {
        text = text.Trim();
        var match = regex?.Match(text);
        if (match is { Success: false })
        {
            Remember(text);
            return false;
        }

        MemoryBudget.Require(bytes += 200 + (2 * text.Length), "The messages");
        keys = (keys ?? Keys.None).With(new Keys(names.Select((name, i) => new Key(name, Cells.AsKey(match?.Groups[i + 1].Value.Trim() ?? "")))));
        var (times, texts) = groups.TryGetValue(keys, out var known) ? known : groups[keys] = ([], []);
        times.Add(time);
        texts.Add(text);
        return true;
    }

    /// <summary>The messages kept, observed throughout the span and wherever one lies.</summary>
    public List<Train> Trains(Interval? span)
    {
        if (groups.Count == 0)
        {
            throw new StepException(examples.Count == 0 ? "The file holds no messages."
                : $"No message fits \"{pattern}\", which must cover the whole text (* stands for any). The file has, "
                    + $"for example: {Prose.Some(examples.Select(e => $"\"{Excerpt.Of(e)}\""), 8)}.");
        }

        var times = groups.Values.SelectMany(group => group.Times).Where(double.IsFinite).DefaultIfEmpty().ToList();
        var whole = new Interval(Math.Min(times.Min(), span?.Start ?? double.MaxValue), Math.Max(times.Max(), span?.End ?? double.MinValue));
        return [.. groups.Select(
            group => new Train(group.Key, new Table(Events.Onset.Of([.. group.Value.Times]), Text.Of([.. group.Value.Texts])), [whole]))];
    }

    private static string ToRegex(string pattern) =>
        "^" + Token().Replace(pattern.Trim(), m =>
            m.Groups[1].Success ? "(.+?)" : m.Value == "*" ? ".*?" : char.IsWhiteSpace(m.Value[0]) ? @"\s+" : Regex.Escape(m.Value)) + "$";

    [GeneratedRegex(@"\{(\w+)\}|\s+|.")]
    private static partial Regex Token();

    // One example for each first word, those that start like the pattern in front.
    private void Remember(string text)
    {
        var word = text.Split(' ', 2)[0];
        if (examples.Count < 200 && !examples.Exists(example => example.Split(' ', 2)[0] == word))
        {
            examples.Insert(pattern is { Length: > 2 } && text.StartsWith(pattern[..3], StringComparison.OrdinalIgnoreCase) ? 0 : examples.Count, text);
        }
    }
}
