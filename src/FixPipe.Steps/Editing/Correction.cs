using FixPipe.Steps.Preprocessing;
using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Editing;

/// <summary>A trial's events after its rows of add and delete, taken in order.</summary>
internal sealed class Correction
{
    private readonly Events detected;
    private readonly Lazy<Gaze?> gaze;
    private readonly List<Interval> added = [];
    private readonly HashSet<int> removed = [];
    private readonly Interval[] times;

    /// <param name="events">As detected.</param>
    /// <param name="load">Gives the recording; called only if something must be measured.</param>
    /// <param name="lines">The trial's rows.</param>
    public Correction(Events events, Func<Gaze?> load, IEnumerable<EditsFile.Line> lines)
    {
        (detected, gaze) = (events, new(load));
        times = [.. events.Onsets.Zip(events.Offsets, (onset, offset) => new Interval(onset, offset))];
        foreach (var line in lines.Where(line => line.Row.Action is EditAction.Add or EditAction.Delete))
        {
            var objection = line.Row.Action == EditAction.Add ? Add(line.Row) : Remove(line.Row) ? null : "no event lies there";
            Outcomes.Add(new(line, objection));
        }
    }

    /// <summary>Each row, with the reason why it did nothing, or null.</summary>
    public List<KeyValuePair<EditsFile.Line, string?>> Outcomes { get; } = [];

    /// <summary>The events that were made by hand, moved ones too.</summary>
    public IReadOnlyList<Interval> Made => added;

    /// <summary>The detected events that are gone, with none in their place.</summary>
    public List<Interval> Deleted => [.. Removed.Where(old => !added.Exists(old.Overlaps))];

    /// <summary>How many events stand in the place of detected ones, with other limits.</summary>
    public int Moved => added.Count(made => Removed.Any(made.Overlaps) && !Removed.Contains(made));

    public int Added => added.Count(made => !Removed.Any(made.Overlaps));

    private IEnumerable<Interval> Removed => removed.Select(i => times[i]);

    private bool HasOffsets => detected.Table.Find(Events.Offset.Name) is not null;

    /// <summary>Whether the events lack their measures, as when they were read from a file.</summary>
    public static bool IsUnmeasured(Events events) => events.Table.Find(Events.Offset.Name) is not null && events.Table.Find(Saccade.Amplitude.Name) is null;

    public Events Result()
    {
        var kept = detected.Table.Where(row => !removed.Contains(row));
        if (IsUnmeasured(detected) && gaze.Value is { } whole)
        {
            var measures = Measures.Of(times.Where((_, i) => !removed.Contains(i)), whole);
            kept = new([.. kept.Columns, .. measures.Columns.Where(column => kept.Find(column.Name) is null)]);
        }

        if (added.Count == 0 || gaze.Value is not { } samples)
        {
            return new(kept, detected.Spans);
        }

        var made = HasOffsets ? Measures.Of(added, samples) : new(Events.Onset.Of([.. added.Select(time => time.Start)]));
        var all = Table.Concat([(Keys.None, kept), (Keys.None, new(made.Columns.Where(column => kept.Find(column.Name) is not null)))]);
        var onsets = all.Numbers(Events.Onset.Name);
        return new(all.Take([.. Enumerable.Range(0, all.RowCount).OrderBy(row => onsets[row])]), WithAdded(samples));
    }

    private bool Remove(EditRow row)
    {
        var before = removed.Count;
        removed.UnionWith(Enumerable.Range(0, times.Length).Where(i => row.Overlaps(times[i])));
        return added.RemoveAll(row.Overlaps) > 0 || removed.Count > before;
    }

    private string? Add(EditRow row)
    {
        if (gaze.Value is not { } samples || row.Time is not { } time)
        {
            return "gaze has no recording for these events";
        }

        var stretch = Measures.Samples(time, samples);
        time = HasOffsets ? new(samples.TimeOf(stretch.First), samples.TimeOf(stretch.Last)) : new(time.Start, time.Start);
        if (HasOffsets && stretch.Count < 2)
        {
            return "the event needs an offset after its onset";
        }

        if (stretch.First < 0 || stretch.End > samples.Length)
        {
            return "the event reaches outside the recording";
        }

        var lost = samples.Traces.Any(trace => double.IsNaN(trace.X[stretch.First]));
        if (!(lost ? detected.Observed : detected.Spans).Any(span => span.Contains(time.Start)))
        {
            return "the event starts where nothing was observed";
        }

        Remove(row with { Onset = time.Start, Offset = time.End });
        added.Add(time);
        return null;
    }

    // The detector is blind beside a gap. An event that a person saw there brings its own time with it.
    private Coverage WithAdded(Gaze samples)
    {
        var valid = added.Select(time => Measures.Samples(time, samples)).SelectMany(stretch =>
            Runs.Complement(Runs.Missing(samples.Slice(stretch.First, stretch.Count).Traces), stretch.Count)
                .Select(run => new Stretch(stretch.First + run.First, stretch.First + run.End)));
        return detected.Coverage.With(samples.Spans(valid));
    }
}
