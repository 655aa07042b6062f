namespace FixPipe.Formats;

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
