namespace FixPipe.Reports;

/// <summary>What became of an item in a <see cref="Sieve"/>.</summary>
/// <param name="Subject">Empty if the items have none.</param>
/// <param name="Step">The last selection that saw the item.</param>
/// <param name="Reason">Why that step dropped it; null if it did not.</param>
internal sealed record Fate(string Subject, string Step, string? Reason);

/// <summary>
/// A chain of selections, each on what the one before left, and the fate of every item that entered it. An item counts
/// once, under the first reason that met it. Selections that branch make a sieve for each branch.
/// </summary>
/// <param name="Steps">The selections in order.</param>
/// <param name="Variant">The keys that tell runs of the same chain apart, such as those of a sweep.</param>
/// <param name="Noun">What the items are, such as "trial".</param>
/// <param name="Fates">One for each item.</param>
internal sealed record Sieve(IReadOnlyList<StepRecord> Steps, Keys Variant, string Noun, IReadOnlyList<Fate> Fates)
{
    public const string SubjectKey = "subject";

    /// <summary>In the order in which they were applied.</summary>
    public IEnumerable<string> Reasons =>
        Steps.SelectMany(step => Fates.Where(fate => fate.Step == step.Name)).Select(fate => fate.Reason).OfType<string>().Distinct();

    /// <summary>The main chain first: the longest one that was run only once.</summary>
    public static List<Sieve> All(RunRecord run)
    {
        var chains = run.Steps.Where(Selects).Select(step => Chain(run, step)).ToList();
        var ends = chains.Where(chain => !chains.Exists(other => other.SkipLast(1).Any(step => step.Name == chain[^1].Name)));
        return
        [
            .. ends.Select(chain => Variants(run, chain)).OrderBy(runs => runs.Count > 1).ThenByDescending(runs => runs[0].Steps.Count)
                .SelectMany(runs => runs),
        ];
    }

    public static bool Selects(StepRecord step) => Verdicts(step).Any();

    public bool Keeps(Fate fate) => fate.Reason is null && fate.Step == Steps[^1].Name;

    private static IEnumerable<Fact> Verdicts(StepRecord step) => step.Result.Facts.Where(fact => fact.Name is Fact.Kept or Fact.Lost);

    private static IEnumerable<Key> KeysOf(StepRecord step) => Verdicts(step).SelectMany(fact => fact.Keys).DistinctBy(key => key.Name);

    private static int CountBy(StepRecord step, Func<Key, bool> keys) => Verdicts(step).Select(fact => fact.Keys.Filter(keys)).Distinct().Count();

    /// <summary>The selections on the way to this one that judged the same items, and not trials where it judges their segments.</summary>
    private static List<StepRecord> Chain(RunRecord run, StepRecord last)
    {
        List<StepRecord> chain = [last];
        for (var step = last; step is { Inputs: [var leading, ..], KeysBySource: false };)
        {
            step = run.RecordOf(leading);
            if (!Selects(step))
            {
                continue;
            }

            var shared = Shared(run, [step, .. chain]);
            bool Whole(StepRecord one) => CountBy(one, key => shared.Contains(key.Name))
                == CountBy(one, key => shared.Contains(key.Name) || key.Role == KeyRole.Replicate || key.Name == SubjectKey);
            if (!Whole(step) || !Whole(last))
            {
                break;
            }

            chain.Insert(0, step);
        }

        return chain;
    }

    /// <summary>The keys that name an item throughout a chain. One that was computed from the events splits a trial, which is still one trial.</summary>
    private static HashSet<string> Shared(RunRecord run, List<StepRecord> chain)
    {
        bool Splits(Key key) => key.Role == KeyRole.Group && key.Name != SubjectKey && run.Steps.Any(step => step.Name == key.Origin
            && step is { Inputs.Count: > 0, Result: { Main.Kind: Kind.Events, Step.Part: MethodsPart.Measures } });
        var names = KeysOf(chain[^1]).Where(key => key.Role != KeyRole.Distinct && !Splits(key)).Select(key => key.Name).ToHashSet();
        chain.ForEach(step => names.IntersectWith(KeysOf(step).Select(key => key.Name)));
        return names;
    }

    private static List<Sieve> Variants(RunRecord run, List<StepRecord> chain)
    {
        var shared = Shared(run, chain);
        var noun = Nouns.OfItems(KeysOf(chain[^1]).Where(key => shared.Contains(key.Name)));
        var variants = Verdicts(chain[^1]).Select(fact => fact.Keys.Filter(key => key.Role == KeyRole.Distinct)).Distinct();
        return [.. variants.Select(variant => new Sieve(chain, variant, noun, Follow(chain, variant, shared)))];
    }

    private static List<Fate> Follow(List<StepRecord> chain, Keys variant, HashSet<string> shared)
    {
        OrderedDictionary<Keys, Fate> fates = [];
        foreach (var step in chain)
        {
            foreach (var item in Verdicts(step).Where(fact => fact.Keys.Matches(variant)).GroupBy(fact => fact.Keys.Filter(key => shared.Contains(key.Name))))
            {
                var reason = item.Any(fact => fact.Name == Fact.Kept) ? null : item.First().Value;
                if (fates.GetValueOrDefault(item.Key)?.Reason is null)
                {
                    fates[item.Key] = new(item.First().Keys[SubjectKey] ?? "", step.Name, reason);
                }
            }
        }

        return [.. fates.Values];
    }
}
