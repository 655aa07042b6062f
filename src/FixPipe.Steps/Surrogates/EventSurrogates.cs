using System.Runtime.CompilerServices;
using FixPipe.Steps.EventTiming;

namespace FixPipe.Steps.Surrogates;

/// <summary>Moves events within the time observed of their spans. Each keeps its measures and its duration; one outside every span stays where it is.</summary>
internal sealed class EventSurrogates
{
    private readonly Events events;
    private readonly (ObservedClock Clock, Range Rows)[] spans;
    private readonly double[] readings;
    private readonly int[] unmoved;

    public EventSurrogates(Events events)
    {
        (this.events, unmoved) = (events, [.. Enumerable.Range(0, events.Count)]);
        spans = [.. Train.Of(events).Select(train => (new ObservedClock(train), train.Onsets.Offset..(train.Onsets.Offset + train.Onsets.Count)))];
        readings = [.. events.Onsets];
        foreach (var (clock, range) in spans)
        {
            clock.Enter(readings.AsSpan(range));
        }
    }

    /// <summary>Keeps each span's first onset and its intervals. An event goes with the interval after it, so that none overlaps the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Events ShuffleIntervals(RandomStream random)
    {
        double[] before = readings, onsets = [.. before];
        int[] rows = [.. unmoved];
        foreach (var (clock, range) in spans)
        {
            int first = range.Start.Value, last = range.End.Value - 1;
            for (var i = first; i < last - 1; i++)
            {
                var pick = i + random.Below(last - i);
                var row = rows[pick];
                (rows[pick], rows[i]) = (rows[i], row);

                // Rounding must not carry an onset past the last, which stays in place.
                var next = onsets[i] + (before[row + 1] - before[row]);
                onsets[i + 1] = next < before[last] ? next : before[last];
            }

            clock.Leave(onsets.AsSpan(range));
        }

        return Moved(onsets, rows);
    }

    /// <summary>Shifts each event by up to the reach. The ends of a span reflect, which keeps a steady rate steady.</summary>
    public Events Dither(double reach, RandomStream random) => Scatter((span, onset) =>
    {
        var folded = Math.Abs(onset - span.Start + random.Uniform(-reach, reach)) % (2 * span.Length);
        return span.Start + Math.Min(folded, (2 * span.Length) - folded);
    });

    /// <summary>Keeps only the number of events in each span.</summary>
    public Events Poisson(RandomStream random) => Scatter((span, _) => random.Uniform(span.Start, span.End));

    private Events Scatter(Func<Interval, double, double> move)
    {
        double[] onsets = [.. readings];
        int[] rows = [.. unmoved];
        foreach (var (clock, range) in spans.Where(s => s.Clock.Span.Length > 0))
        {
            foreach (ref var onset in onsets.AsSpan(range))
            {
                onset = Math.Min(move(clock.Span, onset), Math.BitDecrement(clock.Span.End));
            }

            onsets.AsSpan(range).Sort(rows.AsSpan(range));
            clock.Leave(onsets.AsSpan(range));
        }

        return Moved(onsets, rows);
    }

    private Events Moved(double[] onsets, int[] rows) => events.Table.Columns.Count == 1
        ? new(onsets, events.Spans)
        : new(new Table(events.Table.Columns.Select(column => Moved(column, onsets, rows))), events.Spans);

    private Column Moved(Column column, double[] onsets, int[] rows)
    {
        if (column.Name != Events.Offset.Name)
        {
            return column.Name == Events.Onset.Name ? column.Field.Of(onsets) : column.Take(rows);
        }

        double[] before = column.Numbers, offsets = new double[rows.Length];
        for (var i = 0; i < offsets.Length; i++)
        {
            offsets[i] = onsets[i] + (before[rows[i]] - events.Onsets[rows[i]]);
        }

        return column.Field.Of(offsets);
    }
}
