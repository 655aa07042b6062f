namespace FixPipe.Reports;

/// <summary>Keys as the nouns of a sentence.</summary>
internal static class Nouns
{
    private static readonly string[] Known = ["trial", "block", "segment", "subject", "unit", "eye", "axis", "session", "condition", "source", "range", "pair"];

    public static bool IsKnown(string key) => Known.Contains(key);

    /// <summary>"trials, eyes and the values of load".</summary>
    public static string Plurals(IReadOnlyList<string> keys)
    {
        var nouns = keys.Where(IsKnown).Select(key => key == "axis" ? "axes" : key + "s");
        var others = keys.Except(Known).ToList();
        return Prose.List(others.Count == 0 ? nouns : nouns.Append($"the values of {Prose.List(others)}"));
    }

    /// <summary>What one item with these keys is.</summary>
    public static string OfItems(IEnumerable<Key> keys) =>
        keys.LastOrDefault(key => key.Role == KeyRole.Replicate && IsKnown(key.Name))?.Name ?? "recording";

    /// <summary>"48", or "42 to 48".</summary>
    public static string Span(IEnumerable<int> counts) =>
        counts.Order().ToList() is [var least, .., var most] && least != most ? $"{least} to {most}" : $"{counts.First()}";

    /// <summary>"1 trial", or "42 to 48 trials".</summary>
    public static string Count(IEnumerable<int> counts, string noun) => Span(counts) is var span && span == "1" ? $"1 {noun}" : $"{span} {noun}s";
}
