namespace FixPipe.Formats;

/// <summary>One trial of a recording, as its messages mark it.</summary>
/// <param name="Recording">The keys of the recording that it belongs to.</param>
/// <param name="Keys">Its own keys.</param>
/// <param name="Span">From its start message to its end message, else to the next start or to infinity.</param>
/// <param name="HoldsEnd">Whether the span's last moment is the trial's, and not the next one's.</param>
/// <param name="Log">The messages of the recording, in order of time.</param>
/// <param name="Lines">Those from its start to its end.</param>
internal sealed record Trial(Keys Recording, Keys Keys, Interval Span, bool HoldsEnd, IReadOnlyList<Message> Log, Range Lines)
{
    public IEnumerable<Message> Messages => Log.Take(Lines);

    public static List<Trial> Find(DataFile file, Messages messages, TrialMarks marks)
    {
        MessagePattern start = new(marks.Start), end = new(marks.End), bareEnd = new(marks.End.TrimEnd('*', ' '));
        Message? Ending(Message message) => end.Match(message) ?? bareEnd.Match(message);
        if (!messages.All.Any(message => start.Match(message) is not null))
        {
            throw messages.NoneFits(marks.Start, " Name the one that starts a trial, as in trials: {start: \"start_trial {trial}\"}.");
        }

        if (marks.End != TrialMarks.UsualEnd && !messages.All.Any(message => Ending(message) is not null))
        {
            throw messages.NoneFits(marks.End, " Correct the end of trials, or leave it out.");
        }

        List<Trial> trials = [];
        foreach (var recording in messages.All.GroupBy(message => marks.Outer(message.Keys)))
        {
            var log = recording.OrderBy(message => message.Time).Select(message => message with
            {
                Keys = Keys.None,
                Shifted = message.Shifted is { } shifted ? shifted with { Keys = Keys.None } : null,
            });
            trials.AddRange(ToldApart(file, Cut(recording.Key, [.. log], start.Match, Ending)));
        }

        return trials;
    }

    private static List<Trial> Cut(Keys recording, List<Message> log, Func<Message, Message?> starting, Func<Message, Message?> ending)
    {
        var starts = log.ConvertAll(message => starting(message));
        List<Trial> trials = [];
        for (int first = starts.FindIndex(start => start is not null), next; first >= 0 && starts[first] is { } start; first = next)
        {
            next = starts.FindIndex(first + 1, later => later is not null);
            var after = next < 0 ? log.Count : next;
            var nextStart = next < 0 ? double.PositiveInfinity : starts[next]?.Time ?? 0;
            var last = log.FindIndex(first + 1, after - first - 1, message => ending(message) is not null);
            var end = Math.Min(nextStart, last < 0 ? nextStart : ending(log[last])?.Time ?? 0);
            var keys = start.Keys.With(Keys.Of(TrialMarks.Key, trials.Count + 1));
            trials.Add(new(recording, keys, new(start.Time, Math.Max(start.Time, end)), end < nextStart, log, first..(last < 0 ? after : last + 1)));
        }

        return trials;
    }

    // An experiment that repeats an aborted trial often sends its number again.
    private static List<Trial> ToldApart(DataFile file, List<Trial> trials)
    {
        var taken = trials.Select(trial => trial.Keys).ToHashSet();
        Dictionary<Keys, int> turns = [];
        List<string> renamed = [];
        for (var i = 0; i < trials.Count; i++)
        {
            var keys = trials[i].Keys;
            if (!turns.TryAdd(keys, 1))
            {
                Keys again;
                do
                {
                    again = keys.With(TrialMarks.Key, $"{keys[TrialMarks.Key]}_{++turns[keys]}");
                }
                while (!taken.Add(again));
                trials[i] = trials[i] with { Keys = again };
                renamed.Add(Excerpt.Of(again[TrialMarks.Key] ?? ""));
            }
        }

        if (renamed.Count > 0)
        {
            file.Warn($"{Prose.Count(renamed.Count, "trial")} with the number of an earlier one, told apart as {Prose.Some(renamed, 5)}. A table's row "
                + "for that number meets the first. To count the trials from 1 instead, write * for {trial} in the start of trials.", trials[0].Recording);
        }

        return trials;
    }
}
