namespace FixPipe.Engine;

/// <summary>An item of the leading input with its partners so far, and the keys of them all.</summary>
internal sealed record Row(Keys Keys, Item[][] Slots)
{
    public Item Leader => Slots[0][0];
}

/// <summary>Matches one further input to the rows, on shared keys and overlap in time.</summary>
internal sealed class Join(StepDefinition step, Slot slot, Flow flow, Partition partition)
{
    private string LeaderName => step.Slots[0].Stacked ? step.Slots[0].Name : step.Slots[0].Targets[0].ToString();

    private string PartnerName => slot.Targets[0].ToString();

    public List<Row> Apply(List<Row> rows, IReadOnlyList<Item> partners)
    {
        if (rows.Count == 0)
        {
            return rows;
        }

        var shared = rows[0].Keys.Select(k => k.Name).Intersect(partners.Take(1).SelectMany(p => p.Keys).Select(k => k.Name)).ToHashSet();
        Keys Shared(Keys keys) => keys.Filter(k => shared.Contains(k.Name));
        var index = partners.ToLookup(partner => Shared(partner.Keys));
        List<Row> joined = [];
        List<(Row Row, Item? Namesake)> lonely = [];
        long pairs = 0;
        foreach (var row in rows)
        {
            var namesakes = index[Shared(row.Keys)];
            Item[] matches = [.. namesakes.Where(partner => Overlap(row.Leader, partner))];
            RequireOneClock(row, matches);
            if ((pairs += slot.Rules.Gather ? 1 : matches.Length) > Limits.Pairs)
            {
                throw new StepException($"{LeaderName} and {PartnerName} make more than {Limits.Pairs:N0} pairs of items. Give them a key in common, "
                    + "or select fewer.");
            }

            joined.AddRange(slot.Rules.Gather
                ? matches.GroupBy(match => match.Keys.Filter(KeyRules.IsUnlike)).Select(alike => new Row(row.Keys.With(alike.Key), [.. row.Slots, [.. alike]]))
                : matches.Select(match => new Row(row.Keys.With(match.Keys), [.. row.Slots, [match]])));
            if (matches.Length == 0 && !flow.Holes.Any(row.Keys.MayMeet))
            {
                lonely.Add((row, namesakes.FirstOrDefault()));
            }
        }

        // With holes, the partners may be among the items that are lacking.
        if (joined.Count == 0 && flow.Holes.Count == 0 && partition.Holes.Count == 0)
        {
            throw new StepException(NothingMatches(lonely, partners, Shared));
        }

        Report(lonely, joined, partners, shared);
        return joined;
    }

    private static bool Overlap(Item a, Item b) => a.Handle.Extent is not { } x || b.Handle.Extent is not { } y || x.Overlaps(y);

    private static string Times(Item item) =>
        item.Handle.Extent is { } extent ? $"{Number.Short(extent.Start, 10)} to {Number.Short(extent.End, 10)} s" : "no time";

    private static string Named(Keys keys) => keys.ToString() is { Length: > 0 } text ? $" ({text})" : "";

    // The third window around some of the cues is not the third around all of them.
    private void RequireOneClock(Row row, Item[] matches)
    {
        foreach (var key in row.Keys.Where(key => key.Moment is not null))
        {
            if (matches.Select(match => match.Keys.Find(key.Name)?.Moment).FirstOrDefault(moment => moment is not null && moment != key.Moment) is { } other)
            {
                throw new StepException($"{LeaderName} and {PartnerName} are on different clocks{Named(row.Keys)}: time 0 is the event at "
                    + $"{Number.Short(key.Moment ?? 0, 10)} s in one and that at {Number.Short(other, 10)} s in the other. Cut both around the same events.");
            }
        }
    }

    private string NothingMatches(List<(Row Row, Item? Namesake)> lonely, IReadOnlyList<Item> partners, Func<Keys, Keys> shared)
    {
        string Sample(IEnumerable<Keys> keys) => Prose.Some(keys.Select(shared).Distinct().Select(k => string.Join<Key>(", ", k)), 3, "; ");
        var further = partners.Select(p => p.Keys.Filter(k => shared(p.Keys).Find(k.Name) is null)).Where(k => k.Count > 0).Distinct().ToList();
        var affected = further.Count == 0 ? "" : $" This concerns {Prose.Some(further.Select(k => k.ToString()), 6, "; ")}.";
        return partners.Count == 0 ? $"{PartnerName} is empty, so nothing in {LeaderName} has a partner."
            : lonely.Find(l => l.Namesake is not null) is (var row, { } partner)
                ? $"{LeaderName} and {PartnerName} do not overlap in time: {LeaderName}{Named(row.Keys)} covers {Times(row.Leader)}, "
                    + $"{PartnerName}{Named(partner.Keys)} covers {Times(partner)}. "
                    + $"Check that both use the same clock and the right time_unit.{affected}"
                : $"no item of {LeaderName} has a partner in {PartnerName}. {LeaderName} has {Sample(lonely.Select(l => l.Row.Keys))}, "
                    + $"but {PartnerName} has {Sample(partners.Select(p => p.Keys))}. "
                    + $"Keys must be spelled alike, but for leading zeros.{affected}";
    }

    private void Report(List<(Row Row, Item? Namesake)> lonely, List<Row> joined, IReadOnlyList<Item> partners, HashSet<string> shared)
    {
        // Trials that were not matched on all lack the same partner, which is told once.
        partition.Notes.AddRange(lonely.Select(l => l.Namesake is null
            ? new Note(NoteKind.Exclusion, step.Name, l.Row.Keys.Filter(k => k.Role != KeyRole.Replicate || shared.Contains(k.Name)).ToString(),
                $"dropped, since it has no partner in {PartnerName}.")
            : new Note(NoteKind.Exclusion, step.Name, l.Row.Keys.ToString(), $"dropped, since it does not overlap in time with {PartnerName}.")).Distinct());

        if (slot.Rules.Gather || partition.Holes.Count > 0 || partners[0].Keys.Count == shared.Count)
        {
            return;
        }

        // Spare partners are normal, as for rejected trials; a whole unit that vanishes is not.
        Keys Own(Item item) => item.Keys.Filter(k => !shared.Contains(k.Name) && k.Role != KeyRole.Replicate);
        var used = joined.Select(row => row.Slots[^1][0]).Distinct().Select(Own).ToHashSet();
        foreach (var unused in partners.Where(partner => used.Add(Own(partner))))
        {
            partition.Notes.Add(new Note(NoteKind.Exclusion, step.Name, Own(unused).ToString(),
                $"dropped, since this part of {PartnerName} shares no {Prose.List([.. shared, "time"], "or")} with {LeaderName}."));
        }
    }
}
