using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Detection;

/// <summary>Compares two sets of events on the same samples, event by event (Bellet et al. 2019) and sample by sample.</summary>
internal sealed class AgreementTally
{
    private long samples, inFound, inReference, inBoth;

    public int Hits { get; private set; }

    public int Misses { get; private set; }

    public int FalseAlarms { get; private set; }

    public double F1 => 2.0 * Hits / ((2 * Hits) + Misses + FalseAlarms);

    /// <summary>Cohen's (1960), of the samples within an event against all others.</summary>
    public double Kappa
    {
        get
        {
            var byChance = (((double)inFound * (samples - inReference)) + ((double)inReference * (samples - inFound))) / samples;
            return 1 - ((inFound + inReference - (2 * inBoth)) / byChance);
        }
    }

    /// <summary>Counts one recording, within the stretches observed. Each list is in order and free of overlaps.</summary>
    /// <returns>The events that count, each with its partner if it has one.</returns>
    public List<EventPair> Add(List<Stretch> found, List<Stretch> reference, List<Stretch> observed)
    {
        (found, reference) = (Intersect(found, observed), Intersect(reference, observed));
        samples += observed.Sum(stretch => stretch.Count);
        inFound += found.Sum(stretch => stretch.Count);
        inReference += reference.Sum(stretch => stretch.Count);
        inBoth += Intersect(found, reference).Sum(stretch => stretch.Count);

        HashSet<int> starts = [.. observed.Select(stretch => stretch.First)], ends = [.. observed.Select(stretch => stretch.End)];
        var pairs = Match(found, reference, stretch => starts.Contains(stretch.First) || ends.Contains(stretch.End));
        Hits += pairs.Count(pair => pair is { Found: not null, Reference: not null });
        Misses += pairs.Count(pair => pair.Found is null);
        FalseAlarms += pairs.Count(pair => pair.Reference is null);
        return pairs;
    }

    public static List<Stretch> Intersect(List<Stretch> a, List<Stretch> b)
    {
        List<Stretch> shared = [];
        for (int i = 0, j = 0; i < a.Count && j < b.Count;)
        {
            if (new Stretch(Math.Max(a[i].First, b[j].First), Math.Min(a[i].End, b[j].End)) is { Count: > 0 } both)
            {
                shared.Add(both);
            }

            (i, j) = a[i].End < b[j].End ? (i + 1, j) : (i, j + 1);
        }

        return shared;
    }

    // Each reference event takes the earliest free event that shares a sample with it. One that is cut off by an end
    // of the observation cannot be judged, and takes all such events out of the count.
    private static List<EventPair> Match(List<Stretch> found, List<Stretch> reference, Func<Stretch, bool> isCut)
    {
        List<EventPair> pairs = [];
        var next = 0;
        void PassOver(int sample)
        {
            for (; next < found.Count && found[next].End <= sample; next++)
            {
                if (!isCut(found[next]))
                {
                    pairs.Add(new(found[next], null));
                }
            }
        }

        foreach (var truth in reference)
        {
            PassOver(truth.First);
            bool NextShares() => next < found.Count && found[next].First < truth.End;
            if (!isCut(truth))
            {
                pairs.Add(new(NextShares() ? found[next++] : null, truth));
                continue;
            }

            while (NextShares())
            {
                next++;
            }
        }

        PassOver(int.MaxValue);
        return pairs;
    }
}

/// <summary>A hit, a miss (nothing found) or a false alarm (no reference).</summary>
internal sealed record EventPair(Stretch? Found, Stretch? Reference);
