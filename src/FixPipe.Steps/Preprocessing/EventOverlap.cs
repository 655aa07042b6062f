using FixPipe.Steps.Formulas;

namespace FixPipe.Steps.Preprocessing;

/// <summary>All events that share some keys, ready to be asked whether any reaches into a stretch of time.</summary>
internal sealed class EventOverlap
{
    private readonly Events merged;
    private readonly double[] latestOffsets;
    private readonly Interval? observed;
    private readonly Keys keys;

    private EventOverlap(IEnumerable<Item> items)
    {
        keys = items.First().Keys;
        var all = items.Select(item => item.Load<Events>()).ToList();
        double[] onsets = [.. all.SelectMany(events => events.Onsets)];
        latestOffsets = [.. all.SelectMany(events => events.Offsets)];
        Array.Sort(onsets, latestOffsets);
        merged = new Events(onsets, []);
        for (var i = 1; i < latestOffsets.Length; i++)
        {
            latestOffsets[i] = Math.Max(latestOffsets[i], latestOffsets[i - 1]);
        }

        var spans = all.SelectMany(events => events.Spans).ToList();
        observed = spans.Count == 0 ? null : new Interval(spans.Min(span => span.Start), spans.Max(span => span.End));
    }

    /// <summary>For each unit, whether it holds or overlaps one of the events that share its keys. A row of a table holds them all.</summary>
    public static bool[] Of(Frame frame, IReadOnlyList<Item> events)
    {
        var shared = events.Take(1).SelectMany(item => item.Keys).Select(key => key.Name)
            .Where(name => frame.Units.Find(name) is { Field.IsKey: true }).ToList();
        Keys Shared(Keys keys) => keys.Filter(key => shared.Contains(key.Name));
        var index = events.GroupBy(item => Shared(item.Keys)).ToDictionary(same => same.Key, same => new EventOverlap(same));
        var holds = new bool[frame.Count];
        bool met = false, metInTime = false;
        for (var unit = 0; unit < frame.Count; unit++)
        {
            if (index.TryGetValue(Shared(frame.KeysAt(unit)), out var own))
            {
                own.RequireOneClock(frame.Kind == Kind.Table ? Keys.None : frame.Items[unit].Keys);
                var recorded = frame.Kind == Kind.Events ? frame.Events[unit].Coverage.Recorded : null;
                var extent = frame.Kind == Kind.Table ? null : recorded ?? frame.Items[unit].Handle.Extent;
                holds[unit] = extent is { } time ? own.Reaches(time, withEnd: frame.Kind == Kind.Events && recorded is null) : own.merged.Count > 0;
                (met, metInTime) = (true, metInTime || holds[unit] || extent is not { } a || own.observed is not { } b || a.Overlaps(b));
            }
        }

        frame.Warn(metInTime || frame.Count == 0 ? null
            : met ? "The events of without never overlap the data in time, so nothing was dropped for them. Check that both use the same clock and time_unit."
            : $"No item shares its keys with the events of without ({Prose.Some(index.Keys.Select(keys => keys.ToString()), 3, "; ")}), "
                + "so nothing was dropped for them. Check that the keys are spelled alike.");
        return holds;
    }

    // The third window around some of the cues is not the third around all of them.
    private void RequireOneClock(Keys other)
    {
        if (other.Any(key => key.Moment is not null && keys.Find(key.Name)?.Moment is { } moment && moment != key.Moment))
        {
            throw new StepException($"The data and the events of without were cut around different events ({other}). Cut both around the same ones.");
        }
    }

    // Gaze ends where the sample after its last would be, while the spans of events hold both their ends.
    private bool Reaches(Interval time, bool withEnd) =>
        merged.CountBefore(withEnd ? Math.BitIncrement(time.End) : time.End) is > 0 and var begun && latestOffsets[begun - 1] >= time.Start;
}
