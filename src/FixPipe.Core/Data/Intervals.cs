namespace FixPipe.Core;

/// <summary>Joins and trims stretches of time.</summary>
internal static class Intervals
{
    /// <summary>In order and apart, with those that overlap or touch made one.</summary>
    public static List<Interval> Union(IEnumerable<Interval> stretches)
    {
        List<Interval> joined = [];
        foreach (var stretch in stretches.OrderBy(stretch => stretch.Start))
        {
            if (joined is [.., var last] && stretch.Start <= last.End)
            {
                joined[^1] = last with { End = Math.Max(last.End, stretch.End) };
            }
            else
            {
                joined.Add(stretch);
            }
        }

        return joined;
    }

    /// <summary>What two stretches have in common; null if that is an instant at most.</summary>
    public static Interval? Shared(Interval a, Interval b) =>
        new Interval(Math.Max(a.Start, b.Start), Math.Min(a.End, b.End)) is { Length: > 0 } shared ? shared : null;
}
