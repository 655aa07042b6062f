namespace FixPipe.Steps.Editing;

/// <summary>What was done by hand, as facts and as the methods tell it.</summary>
internal static class EditTally
{
    public const string Added = "added", Deleted = "deleted", Moved = "moved", Checked = "checked", Excluded = "excluded for";

    private static readonly string[] Changes = [Added, Deleted, Moved];

    public static void State(Correction correction, Keys keys, StepContext context)
    {
        foreach (var (name, count) in Changes.Zip([correction.Added, correction.Deleted.Count, correction.Moved]).Where(change => change.Second > 0))
        {
            context.State(name, Number.Exact(count), keys);
        }
    }

    public static string Sentences(StepResult result, IReadOnlyList<Item> events, IReadOnlyList<Item> gaze)
    {
        var sample = gaze is [var first, ..] ? first : null;
        int Recordings(IEnumerable<Keys> items) => items.Select(keys => Trial.RecordingOf(keys, sample)).Distinct().Count();
        var noun = events.Take(1).SelectMany(item => item.Keys).LastOrDefault(key => key.Name is "trial" or "block" or "segment")?.Name ?? "recording";
        List<Fact> Facts(params string[] names) => [.. result.Facts.Where(fact => names.Contains(fact.Name))];
        var all = Prose.Count(Recordings(events.Select(item => item.Keys).Concat(Facts(Excluded).Select(fact => fact.Keys))), noun);
        string Share(List<Fact> facts) => $"{Recordings(facts.Select(fact => fact.Keys))} of {all}";
        string Were(List<Fact> facts) => Recordings(facts.Select(fact => fact.Keys)) == 1 ? "was" : "were";
        List<string> sentences = [];
        if (Facts(Checked) is [_, ..] seen)
        {
            sentences.Add($"{Share(seen)} {Were(seen)} checked by eye{(seen.Exists(fact => fact.Value.Length > 0) ? ", wholly or in part" : "")}.");
        }

        var changed = Facts(Changes);
        sentences.Add(changed.Count == 0 ? "No event was changed by hand." : $"Events were changed by hand in {Share(changed)}: {Counts(changed, sample)}.");
        if (Facts(Excluded) is [_, ..] lost)
        {
            var reasons = lost.Where(fact => fact.Value.Length > 0).GroupBy(fact => fact.Value)
                .Select(alike => $"{alike.Key.TrimEnd('.')}: {Recordings(alike.Select(fact => fact.Keys))}").ToList();
            var eyes = lost.Exists(fact => fact.Keys["eye"] is not null) ? " for one eye or both" : "";
            sentences.Add($"{Share(lost)} {Were(lost)} excluded by hand{eyes}{(reasons.Count == 0 ? "" : $" ({Prose.Some(reasons, 6, "; ")})")}.");
        }

        return string.Join(' ', sentences);
    }

    // The same edits meet each value of a sweep, and may do something else there.
    private static string Counts(List<Fact> facts, Item? gaze)
    {
        var analyses = facts.GroupBy(fact => fact.Keys.Filter(key => key is { Role: KeyRole.Distinct, Name: not "eye" } && gaze?.Keys[key.Name] is null)).ToList();
        return Prose.List(Changes.Select(name =>
        {
            var counts = analyses.ConvertAll(own => own.Where(fact => fact.Name == name).Sum(fact => Number.TryParse(fact.Value, out var n) ? n : 0));
            return $"{(counts.Min() == counts.Max() ? "" : "up to ")}{Number.Exact(counts.Max())} {name}";
        }));
    }
}
