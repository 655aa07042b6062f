namespace FixPipe.Formats;

/// <summary>Stretches of time, as readers find them.</summary>
internal static class Stretches
{
    /// <summary>The spans and the time observed, as far as they lie in the window.</summary>
    public static Coverage Within(IReadOnlyList<Interval> spans, Interval window) => Coverage.Of(spans).Map(span =>
        new Interval(Math.Max(span.Start, window.Start), Math.Min(span.End, window.End)) is { Length: > 0 } shared ? shared : null);

    /// <summary>In order and apart, with those that overlap or touch made one.</summary>
    public static List<Interval> Merged(IEnumerable<Interval> stretches)
    {
        List<Interval> merged = [];
        foreach (var stretch in stretches.Where(stretch => stretch.Length >= 0).OrderBy(stretch => stretch.Start))
        {
            if (merged is [.., var last] && stretch.Start <= last.End)
            {
                merged[^1] = last with { End = Math.Max(last.End, stretch.End) };
            }
            else
            {
                merged.Add(stretch);
            }
        }

        return merged;
    }
}

/// <summary>Collects, sample by sample, the stretches in which an eye was not tracked.</summary>
/// <param name="period">The time between samples, in the unit of their stamps.</param>
/// <param name="longestStep">The largest difference of stamps that is no gap.</param>
internal sealed class TrackLoss(double period, double longestStep)
{
    private readonly List<Interval> gaps = [];
    private double previous = double.NaN;
    private double lostSince = double.NaN;

    /// <summary>A gap at the end lasts for ever.</summary>
    public IEnumerable<Interval> Gaps => double.IsNaN(lostSince) ? gaps : gaps.Append(new(lostSince, double.PositiveInfinity));

    public void Add(double stamp, bool tracked)
    {
        if (double.IsNaN(lostSince) && (!tracked || stamp - previous > longestStep))
        {
            lostSince = stamp - previous > longestStep ? previous + period : stamp;
        }

        if (tracked && !double.IsNaN(lostSince))
        {
            gaps.Add(new(lostSince, stamp));
            lostSince = double.NaN;
        }

        previous = stamp;
    }
}
