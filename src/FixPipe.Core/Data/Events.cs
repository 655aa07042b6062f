namespace FixPipe.Core;

/// <summary>
/// Saccades, blinks or spikes: onsets in rising order, optional offsets and measures, and the time in which they
/// could have been seen. A span holds both its ends; where two spans meet, the later one has the event.
/// </summary>
public sealed class Events : Value
{
    public Events(double[] onsets, IReadOnlyList<Interval> spans)
        : this(new Table(Onset.Of(onsets)), spans)
    {
    }

    /// <summary>Events from a table with the column <c>onset</c>, and spans in order that do not overlap.</summary>
    public Events(Table table, IReadOnlyList<Interval> spans)
    {
        (Table, Coverage, Onsets) = (table, Coverage.Of(spans), table.Numbers(Onset.Name));
        for (var i = 0; i < Onsets.Length; i++)
        {
            if (!double.IsFinite(Onsets[i]) || (i > 0 && Onsets[i] < Onsets[i - 1]))
            {
                throw new ArgumentException("Onsets must be finite and in rising order.", nameof(table));
            }
        }
    }

    public static Field Onset { get; } = new("onset", "Onset", "s");

    public static Field Offset { get; } = new("offset", "Offset", "s");

    public override Kind Kind => Kind.Events;

    /// <summary>A row per event.</summary>
    public Table Table { get; }

    /// <summary>The stretches that an interval, lag or window may reach over. They can hold short gaps, which new events on these spans inherit.</summary>
    public IReadOnlyList<Interval> Spans => Coverage;

    /// <summary>The spans without their gaps: exactly the time in which an event could have been seen.</summary>
    public IReadOnlyList<Interval> Observed => Coverage.Observed;

    public double[] Onsets { get; }

    /// <summary>The offsets; an event without one ends at its onset.</summary>
    public double[] Offsets => Table.Find(Offset.Name) is { } offsets
        ? [.. offsets.Numbers.Select((offset, i) => double.IsNaN(offset) ? Onsets[i] : offset)]
        : Onsets;

    public int Count => Onsets.Length;

    /// <summary>What a rate divides by.</summary>
    public double ObservedTime => Observed.Sum(stretch => stretch.Length);

    internal Coverage Coverage { get; }

    /// <summary>The onsets that lie in the span of this index.</summary>
    public ReadOnlySpan<double> In(int span)
    {
        var (start, end) = Spans[span];
        var meetsNext = span + 1 < Spans.Count && Spans[span + 1].Start <= end;
        return Onsets.AsSpan()[CountBefore(start)..CountBefore(meetsNext ? end : Math.BitIncrement(end))];
    }

    /// <summary>How many onsets lie before the time, which is also the index of the first that does not.</summary>
    public int CountBefore(double time)
    {
        int low = 0, high = Onsets.Length;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = Onsets[middle] < time ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
