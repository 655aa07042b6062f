using System.Collections;

namespace FixPipe.Core;

/// <summary>
/// The spans of some events, which also know the exact time observed within them. Events that are built on another's
/// <see cref="Events.Spans"/> thus keep its gaps unasked.
/// </summary>
/// <param name="spans">The stretches that an interval, lag or window may reach over, short gaps included.</param>
/// <param name="observed">The stretches in which an event could have been seen. Each lies within a span.</param>
internal sealed class Coverage(IReadOnlyList<Interval> spans, IReadOnlyList<Interval> observed) : IReadOnlyList<Interval>
{
    public IReadOnlyList<Interval> Observed => observed;

    /// <summary>Where bins of time start, such as a window's start, however late the first span does.</summary>
    public double? Origin { get; init; }

    /// <summary>The trial or window that was searched, if known. A blink at one of its ends lies outside the spans.</summary>
    public Interval? Recorded { get; init; }

    /// <summary>The relative error of the tracker's clock, by which a whole number of samples misses a round time.</summary>
    public double ClockError { get; init; }

    public int Count => spans.Count;

    public Interval this[int index] => spans[index];

    public static Coverage Of(IReadOnlyList<Interval> spans) => spans as Coverage ?? new(spans, spans);

    /// <summary>Moves or trims spans and observed time alike. What the change leaves empty is dropped.</summary>
    public Coverage Map(Func<Interval, Interval?> change) =>
        new([.. spans.Select(change).OfType<Interval>()], [.. observed.Select(change).OfType<Interval>()])
        {
            Origin = Origin,
            Recorded = Recorded is { } recorded ? change(recorded) : null,
            ClockError = ClockError,
        };

    /// <summary>The spans and the time observed, as far as they lie in the window.</summary>
    public Coverage Within(Interval window) => Map(stretch => Intervals.Shared(stretch, window));

    /// <summary>The same spans and clock, with another time observed.</summary>
    public Coverage Observing(IReadOnlyList<Interval> stretches) =>
        new(spans, stretches) { Origin = Origin, Recorded = Recorded, ClockError = ClockError };

    /// <summary>The same spans, with these stretches, in order and apart, no longer counted as observed.</summary>
    public Coverage Without(IReadOnlyList<Interval> gaps)
    {
        List<Interval> rest = [];
        var next = 0;
        foreach (var (start, end) in observed)
        {
            var at = start;
            for (; next < gaps.Count && gaps[next].Start < end; next++)
            {
                if (gaps[next].Start > at)
                {
                    rest.Add(new(at, gaps[next].Start));
                }

                at = Math.Max(at, gaps[next].End);
                if (at >= end)
                {
                    break;
                }
            }

            if (at < end)
            {
                rest.Add(new(at, end));
            }
        }

        return gaps.Count == 0 ? this : Observing([.. rest]);
    }

    public IEnumerator<Interval> GetEnumerator() => spans.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
