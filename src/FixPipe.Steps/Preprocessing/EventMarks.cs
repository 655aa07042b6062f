namespace FixPipe.Steps.Preprocessing;

internal static class EventMarks
{
    // A microsaccade of 20 ms is still a visible stripe at this length.
    private const double SecondsShown = 10;

    /// <summary>Example recordings with their events shaded. Of a sweep, the first value is shown.</summary>
    public static Figure Traces(IReadOnlyList<Item> gaze, IReadOnlyList<Item> events, string label)
    {
        var swept = events.Count == 0 || gaze.Count == 0 ? Keys.None : events[0].Keys.Filter(key => key.Name != "eye" && gaze[0].Keys[key.Name] is null);
        IEnumerable<Series> Marks(Item item) => events.Where(e => e.Keys.Matches(item.Keys.With(swept))).Select(e => e.Load<Events>())
            .Select(e => new Shading([.. e.Onsets.Zip(e.Offsets, (onset, offset) => new Interval(onset, offset))]) { Label = label, Tone = Tone.Muted });

        // Blinks are rare, and an example without one would show nothing.
        var eventful = events.Where(e => e.Load<Events>() is { Onsets: [var onset, ..], Spans: [var span, ..] } && onset < span.Start + SecondsShown)
            .Select(e => e.Keys.Filter(key => key.Name != "eye" && swept[key.Name] is null)).ToHashSet();
        Figure Told(Figure figure) => swept.Count == 0 ? figure : figure.Noting($"The events are those of {Plot.Label(swept)}.");
        var examples = ItemPlot.Traces(gaze, Marks, SecondsShown, telling: item => eventful.Contains(item.Keys));
        return Told(examples) with { WithItems = count => Told(examples.WithItems?.Invoke(count) ?? examples) };
    }
}
