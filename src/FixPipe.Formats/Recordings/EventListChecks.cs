namespace FixPipe.Formats;

/// <summary>A plain list of events does not say when it was observed. These warn where it shows that the usual assumption is wrong.</summary>
internal static class EventListChecks
{
    private const string Trial = TrialMarks.Key;

    // Numbers such as 101, 102, 201 jump further than a row of trials without events would make them.
    private const int LongestHole = 50;

    // Fewer events may follow each other from trial to trial by chance.
    private const int FewestInSequence = 8;

    public static void Warn(DataFile file, List<Train> trains, bool listsEmptyTrials)
    {
        var varying = trains.SelectMany(train => train.Keys).DistinctBy(key => key.Name).Select(key => key.Name).ToList();
        if (!varying.Remove(Trial))
        {
            return;
        }

        // A key that only describes the trial, such as its condition, does not start another series of trials.
        int Count(IEnumerable<string> names) => trains.DistinctBy(train => train.Keys.Filter(key => key.Name == Trial || names.Contains(key.Name))).Count();
        foreach (var name in varying.ToList().Where(name => Count(varying.Except([name])) == trains.Count))
        {
            varying.Remove(name);
        }

        var series = trains.GroupBy(train => train.Keys.Filter(key => varying.Contains(key.Name))).ToList();
        if (!listsEmptyTrials && series.Select(one => (one.Key, Holes: Holes(one))).FirstOrDefault(one => one.Holes.Count > 0) is (var keys, [_, ..] holes))
        {
            file.Warn($"The trial numbers have holes ({Prose.Some(holes.Select(hole => $"{hole}"), 6)}). If those trials were run and had no events, "
                + "rates are too high: give each a row with an empty onset.", keys.Without(EventAssembly.UnitKey));
        }

        if (series.Find(IsOnOneClock) is { } session)
        {
            file.Warn("Each trial's events come after those of the one before, so the times seem to be on a session's clock. Every trial was taken "
                + "as observed for the whole span, which makes rates too low. Count times from each trial's start and set span, "
                + "or leave out the key trial and cut the trials with segment.around.", session.Key);
        }
    }

    /// <summary>Whether the onsets, in the file's order, run forward for long and then start again.</summary>
    public static bool Restarts(double[] onsets)
    {
        int descents = 0, restarts = 0;
        for (var i = 1; i < onsets.Length; i++)
        {
            descents += onsets[i] < onsets[i - 1] ? 1 : 0;
            restarts += onsets[i] < onsets[i - 1] && i >= 10 && i + 5 < onsets.Length && onsets[i + 5] < onsets[i - 5] ? 1 : 0;
        }

        return restarts > 0 && descents <= onsets.Length / 10;
    }

    private static List<int> Holes(IEnumerable<Train> trials)
    {
        var numbers = trials.Select(train => int.TryParse(train.Keys[Trial], out var number) ? number : (int?)null).Order().ToList();
        return numbers.Contains(null) ? [] : [.. numbers.Zip(numbers.Skip(1), (a, b) => (First: (a ?? 0) + 1, Count: (long)(b ?? 0) - (a ?? 0) - 1))
            .Where(hole => hole.Count is > 0 and <= LongestHole).SelectMany(hole => Enumerable.Range(hole.First, (int)hole.Count))];
    }

    private static bool IsOnOneClock(IEnumerable<Train> trials)
    {
        var onsets = trials.Select(train => train.Table.Numbers(Events.Onset.Name)).Where(times => times.Length > 0).ToList();
        return onsets.Count > 1 && onsets.Sum(times => times.Length) >= FewestInSequence
            && onsets.Zip(onsets.Skip(1)).Count(pair => pair.Second[0] > pair.First[^1]) > 0.9 * (onsets.Count - 1);
    }
}
