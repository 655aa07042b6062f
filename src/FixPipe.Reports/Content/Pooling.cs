namespace FixPipe.Reports;

/// <summary>Tells once over what most measures were pooled, and of the others where they differ.</summary>
internal sealed class Pooling
{
    private readonly string usual = "";

    public Pooling(IEnumerable<StepRecord> measures)
    {
        if (measures.Where(step => Way(step).Length > 0).GroupBy(Way).OrderByDescending(way => way.Count()).ToList() is [var most, .. var others])
        {
            var each = most.Any(step => step.Kept.Contains(Sieve.SubjectKey)) ? " within each subject" : "";
            (usual, Usual) = (most.Key, $"{(others.Count > 0 ? "Unless stated otherwise, data" : "Data")} were pooled {most.Key}{each}.");
        }
    }

    public string Usual { get; } = "";

    /// <summary>What must be added to the account of these steps of one kind.</summary>
    public string Unusual(List<StepRecord> steps)
    {
        var ways = usual.Length == 0 ? [] : steps.Select(Way).Distinct().ToList();
        var others = ways.FindAll(way => way.Length > 0 && way != usual);
        return others.Count == 0 ? "" : $"Data were {(ways.Count > others.Count ? "also " : "")}pooled {string.Join(", or ", others)}.";
    }

    // Trials stand for their blocks and segments, and for the conditions that come with them.
    private static string Way(StepRecord step)
    {
        var (pooled, trials) = (step.Pooled, step.Pooled.Contains("trial"));
        var nouns = pooled.Where(key => Nouns.IsKnown(key) && !(trials && key is "block" or "segment")).Order(StringComparer.Ordinal).ToList();
        return nouns.Count == 0 ? "" : $"over {Nouns.Plurals(nouns)}";
    }
}
