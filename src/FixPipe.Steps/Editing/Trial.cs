namespace FixPipe.Steps.Editing;

/// <summary>An item of events with the recording that it belongs to. Either may be lacking.</summary>
internal sealed class Trial(Item? events, Item? gaze)
{
    public Item? Events => events;

    public Item? Gaze => gaze;

    public Keys Keys { get; } = (events?.Keys ?? Keys.None).With(gaze?.Keys ?? Keys.None);

    public Keys Recording => field ??= RecordingOf(Keys, gaze);

    public Interval? Extent => (gaze ?? events)?.Handle.Extent;

    /// <summary>The keys without those under which one recording has several sets of events: eyes, sweeps and stacked detectors.</summary>
    public static Keys RecordingOf(Keys keys, Item? gaze) =>
        keys.Filter(key => key.Role != KeyRole.Distinct || (key.Name != "eye" && gaze?.Keys[key.Name] is not null));

    /// <summary>Every item of the events, in order, and then the recordings that have none.</summary>
    public static List<Trial> Pair(IReadOnlyList<Item> events, IReadOnlyList<Item> recordings)
    {
        var shared = Names(events).Intersect(Names(recordings)).ToHashSet();
        Keys Shared(Item item) => item.Keys.Filter(key => shared.Contains(key.Name));
        var index = recordings.ToLookup(Shared);
        Item? Partner(Item item) => index[Shared(item)].Where(gaze => item.Handle.Extent?.Overlaps(gaze.Handle.Extent ?? default) != false).ToList() switch
        {
            [] => null,
            [var only] => only,
            var several => throw new StepException($"the same events fit two recordings of gaze ({several[0].Keys}; {several[1].Keys}). "
                + "Give as gaze the step in which they were detected."),
        };
        List<Trial> trials = [.. events.Select(item => new Trial(item, Partner(item)))];
        return [.. trials, .. recordings.Except(trials.Select(trial => trial.Gaze)).Select(gaze => new Trial(null, gaze))];
    }

    /// <summary>The eyes that the events are of.</summary>
    public Gaze? LoadGaze() => gaze?.Load<Gaze>() is not { } both ? null
        : both.Traces.FirstOrDefault(trace => trace.Eye.Name() == Keys["eye"]) is { } named ? both.Only(named.Eye) : both;

    private static IEnumerable<string> Names(IReadOnlyList<Item> items) => items.Take(1).SelectMany(item => item.Keys).Select(key => key.Name);
}
