namespace FixPipe.Formats;

/// <summary>Events as a file holds them, in seconds but in any order.</summary>
/// <param name="Keys">The keys that the file gives them.</param>
/// <param name="Table">A row per event, with the column <c>onset</c>.</param>
/// <param name="Spans">When they were observed, if the file says.</param>
internal sealed record Train(Keys Keys, Table Table, IReadOnlyList<Interval>? Spans = null)
{
    public Train(Keys keys, double[] onsets)
        : this(keys, new Table(Events.Onset.Of(onsets)))
    {
    }
}

/// <summary>Turns what any reader found into events: sorted, within their span, and with every event accounted for.</summary>
internal sealed class EventAssembly(DataFile file, ReadEvents step)
{
    public const string UnitKey = "unit";

    private bool isSaved;

    public List<Item> Assemble(Format format)
    {
        List<Train> trains = [.. Found(format)];
        if (trains.Count == 0)
        {
            throw new StepException("The file holds no events.");
        }

        var unknown = trains.Exists(train => train.Spans is null);
        var extents = step.Span is null && unknown ? trains.GroupBy(RecordingOf).ToDictionary(own => own.Key, own => Extent([.. own])) : [];
        var listsEmptyTrials = trains.Exists(train => train.Table.RowCount == 0);
        trains.AddRange([.. isSaved ? [] : SilentUnits(trains)]);
        if (unknown)
        {
            EventListChecks.Warn(file, trains, listsEmptyTrials);
        }

        if (extents.Count > 0 && step.Kind == EventKind.Blinks)
        {
            file.Warn("The file does not tell the time observed, so it was taken from the first blink to the last, which makes their rate too high. Set span.");
        }

        var items = trains.ConvertAll(train => new Item(train.Keys, Within(train, Spans(train) ?? [extents[RecordingOf(train)]])));
        if (step.Span is { } span && trains.Exists(t => t.Table.RowCount > 0) && items.TrueForAll(item => item.Load<Events>().Count == 0))
        {
            throw new StepException($"The events lie in {Show(Extent(trains))}, all outside the span of {Show(span)}. Check span and time_unit.");
        }

        return items;
    }

    private static string Show(Interval span) => $"{Number.Short(span.Start, 7)} to {Number.Short(span.End, 7)} s";

    private static Interval Extent(List<Train> trains)
    {
        var all = trains.Where(train => train.Table.RowCount > 0).Select(train => new Events(train.Table, [])).ToList();
        return all.Count > 0 ? new(all.Min(events => events.Onsets[0]), all.Max(events => events.Offsets.Max()))
            : throw new StepException("The file holds no events. If none happened, give the time observed as span.");
    }

    // A file lists spikes, not silences. Trials are replicates, so each unit of a session was there in all of them.
    private static IEnumerable<Train> SilentUnits(List<Train> trains)
    {
        var known = trains.Select(train => train.Keys).ToHashSet();
        static bool NamesSession(Key key) => key.Name != UnitKey && key.Role != KeyRole.Replicate;
        foreach (var session in trains.Where(train => train.Keys[UnitKey] is not null).GroupBy(train => train.Keys.Filter(NamesSession)))
        {
            var units = session.DistinctBy(train => train.Keys[UnitKey]).ToList();
            var trials = session.DistinctBy(train => train.Keys.Without(UnitKey)).ToList();
            if ((double)units.Count * trials.Count > 1e6)
            {
                throw new StepException($"{units.Count} units in {trials.Count} trials make more than 1,000,000 trains, which is the limit. Check keys.");
            }

            foreach (var trial in trials)
            {
                foreach (var keys in units.Select(unit => trial.Keys.With(UnitKey, unit.Keys[UnitKey] ?? "")).Where(keys => !known.Contains(keys)))
                {
                    yield return trial with { Keys = keys, Table = trial.Table.Take([]) };
                }
            }
        }
    }

    // The recordings that an export holds side by side have no time in common.
    private Keys RecordingOf(Train train) => train.Keys.Filter(key => key.Name is "recording" or "participant" && !step.Keys.ContainsKey(key.Name));

    private IEnumerable<Train> Found(Format format)
    {
        if (step.Label.Count > 0)
        {
            return LabelledSamples.Read(file, format, step);
        }

        if (step is { Match: null, Trials: null } && EventsSidecar.Beside(file) is { } sidecar)
        {
            isSaved = true;
            return new SavedEvents(file, sidecar).Read(format, step).Select(Sorted);
        }

        if (step.Kind == EventKind.Messages)
        {
            var log = format.Log(file, step);
            var messages = step.Trials is null ? log.Trains(file, step.Match)
                : TrialEvents.OfMessages(file, log, Trial.Find(file, log, step.Trials), step.Match);
            return messages.Select(Sorted);
        }

        List<Train> trains = [.. format.Trains(file, step).Select(Sorted)];
        return step.Trials is { } marks ? TrialEvents.Cut(trains, step.FindTrials(file, format, marks), marks, step.Log(file, format).Extent) : trains;
    }

    // A span cannot add time in which a tracker's block or an NWB unit was not recorded.
    private IReadOnlyList<Interval>? Spans(Train train) => (step.Span, train.Spans) switch
    {
        ({ } given, { } own) when train.Keys["block"] is not null || train.Keys[UnitKey] is not null || step.Trials is not null
            || isSaved || own is Coverage =>
            Coverage.Of(own).Within(given),
        ({ } given, _) => [given],
        _ => train.Spans,
    };

    private Train Sorted(Train train)
    {
        var (table, onsets) = (train.Table, train.Table.Numbers(Events.Onset.Name));
        var sorted = onsets.Length == 0 || double.IsFinite(onsets[0]);
        for (var i = 1; sorted && i < onsets.Length; i++)
        {
            sorted = onsets[i] >= onsets[i - 1] && double.IsFinite(onsets[i]);
        }

        if (!sorted && table.Find(Messages.Text.Name) is null && EventListChecks.Restarts(onsets))
        {
            file.Warn("The times jump back and start again, and were sorted into one train. If the file holds several recordings, trials or units, "
                + "set keys to tell them apart, or split it.", train.Keys);
        }

        table = sorted ? table : table.Take([.. Enumerable.Range(0, onsets.Length).Where(i => double.IsFinite(onsets[i])).OrderBy(i => onsets[i])]);

        // A lone row without a time is how a table lists a unit or trial that had no event.
        if (table.RowCount < onsets.Length && !(onsets.Length == 1 && train.Keys.Count > 0))
        {
            file.Exclude($"{Prose.Count(onsets.Length - table.RowCount, "row")} without an onset.", train.Keys);
        }

        Check(new Events(table, []), train.Keys);
        return train with { Table = table };
    }

    private void Check(Events events, Keys keys)
    {
        double[] onsets = events.Onsets, offsets = events.Offsets;
        var wrong = Enumerable.Range(0, events.Count).FirstOrDefault(i => !(offsets[i] >= onsets[i] && double.IsFinite(offsets[i])), -1);
        if (wrong >= 0)
        {
            throw new StepException($"The event at {Number.Short(onsets[wrong], 9)} s ends at {Number.Short(offsets[wrong], 9)} s. "
                + "If that column holds durations, name it duration in columns.");
        }

        if (events.Count > 5 && Enumerable.Range(2, events.Count - 2).Count(i => offsets[i - 2] > onsets[i]) > 0.9 * (events.Count - 2))
        {
            file.Warn("Nearly every event lasts past the start of the next two. Check that offset or duration has the unit of onset, "
                + "or that its header names its own, as in \"duration [ms]\".", keys);
        }

        var doubled = Enumerable.Range(1, Math.Max(0, events.Count - 1)).Count(i => onsets[i] == onsets[i - 1]);
        if (doubled > 0 && events.Table.Find(Messages.Text.Name) is null)
        {
            file.Warn($"{Prose.Count(doubled, "event")} at the same time as the one before; all were kept. "
                + "If they belong to different units or trials, set keys.", keys);
        }
    }

    private Events Within(Train train, IReadOnlyList<Interval> spans)
    {
        var onsets = train.Table.Numbers(Events.Onset.Name);
        if (onsets.Length == 0 || (spans is [var only] && only.Contains(onsets[0]) && only.Contains(onsets[^1])))
        {
            return new(train.Table, spans);
        }

        var span = 0;
        bool Observed(int row)
        {
            while (span < spans.Count && spans[span].End < onsets[row])
            {
                span++;
            }

            return span < spans.Count && spans[span].Contains(onsets[row]);
        }

        var kept = train.Table.Where(Observed);
        if (kept.RowCount < onsets.Length)
        {
            file.Exclude($"{onsets.Length - kept.RowCount} of {Prose.Count(onsets.Length, "event")} outside the span observed.", train.Keys);
        }

        return new(kept, spans);
    }
}
