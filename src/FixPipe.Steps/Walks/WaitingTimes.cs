using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Walks;

/// <summary>A trial's events in samples, and how long the eye had gone without one at each sample at which one could have begun.</summary>
internal sealed class WaitingTimes
{
    /// <summary>No event could have been seen to begin: the eye is lost, or within another event.</summary>
    public const int Impossible = 0;

    public WaitingTimes(Gaze gaze, IReadOnlyList<Events> sources)
    {
        // The nearest sample could lie after the onset, when the eye has already moved.
        int Before(double time) => gaze.SampleAt(time - (0.499 / gaze.Rate));
        var seen = Runs.Union(sources.SelectMany(events => events.Observed)
            .Select(stretch => new Stretch(gaze.SampleAt(stretch.Start), gaze.SampleAt(stretch.End))));
        var all = sources.SelectMany(events => events.Onsets.Zip(events.Offsets, (onset, offset) => (Onset: Before(onset), Offset: gaze.SampleAt(offset))))
            .Order().ToList();
        var (x, next) = (gaze.Traces[0].X, 0);
        Waits = new int[gaze.Length];
        foreach (var stretch in seen.Where(stretch => stretch.End > 0 && stretch.First < gaze.Length))
        {
            // An event before the trial counts if it was seen in the same stretch.
            var (since, free, afterEvent) = (Math.Max(stretch.First, 0), 0, false);
            for (var t = since; t < Math.Min(stretch.End, gaze.Length); t++)
            {
                for (; next < all.Count && all[next].Onset < t; next++)
                {
                    if (all[next].Onset >= stretch.First)
                    {
                        (since, free, afterEvent) = (all[next].Onset, all[next].Offset, true);
                    }
                }

                if (double.IsNaN(x[t]))
                {
                    (since, afterEvent) = (t + 1, false);
                }
                else if (t >= free)
                {
                    Waits[t] = afterEvent ? t - since : since - t - 1;
                }
            }
        }

        Events = [.. all.Where(e => e.Onset >= 0 && e.Onset < gaze.Length)];
    }

    /// <summary>The samples since the last onset. Where none is known, they are negative and count from the trial's start or the last gap.</summary>
    public int[] Waits { get; }

    /// <summary>The events that begin within the trial.</summary>
    public IReadOnlyList<(int Onset, int Offset)> Events { get; }
}
