using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Preprocessing;

/// <summary>What the segment steps share.</summary>
internal static class Segments
{
    public const int Most = 1_000_000;

    public const string OnlyListed =
        "Only the events given are removed. Saccades that select or a detector's limits, such as min_interval or outlier_sd, dropped stay in the "
        + "drift, so give all saccades here, not the microsaccades alone.";

    public static Field Key { get; } = Field.ForKey("segment", KeyRole.Replicate);

    public static Keys Numbered(int number) => new([Key.Key(number)]);

    public static IEnumerable<Problem> CheckWindow(Interval window) => window.Length > 0
        ? []
        : [new("window", $"The window must end after it starts, but runs {Show(window)}.")];

    public static string Show(Interval window) => $"from {Quantity.Time(window.Start)} to {Quantity.Time(window.End)}";

    /// <summary>The samples that are not known to be free of events. It warns if events were not even looked for in much of the gaze.</summary>
    public static List<Stretch> Unobserved(Events events, Gaze gaze, StepContext context)
    {
        var unobserved = gaze.Unobserved(events);
        var outside = unobserved.Count == 0 ? [] : gaze.Unobserved(new Events([], [.. events.Spans]));
        var explained = outside.Count == 0 ? [] : Runs.Missing(gaze.Traces);
        var uncovered = Runs.Complement(Runs.Union([.. Runs.Complement(outside, gaze.Length), .. explained]), gaze.Length).Sum(stretch => stretch.Count);
        if (uncovered > 0.02 * gaze.Length)
        {
            context.Warn($"The events do not cover {Number.Short(uncovered / gaze.Rate, 3)} s of these {Number.Short(gaze.Span.Length, 3)} s of gaze, "
                + "which may hold some and are left out. If none occurred there, give read.events its span; if an eye was lost, detect with binocular: false.");
        }

        return unobserved;
    }

    /// <summary>The events that start in a half-open window, and what was observed of it, timed from <paramref name="zero"/>.</summary>
    public static Events Cut(Events events, Interval window, double zero = 0, double? origin = null)
    {
        // An event on an edge belongs to the later window, whatever the rounding of the edge.
        var (start, end) = window.Shift(zero);
        int first = events.CountBefore(start - Sampling.Slack(start)), last = events.CountBefore(end - Sampling.Slack(end));
        int[] rows = [.. Enumerable.Range(first, Math.Max(last - first, 0))];
        Column Timed(Field field, double[] times) => field.Of(Array.ConvertAll(rows, row => Math.Max(times[row] - zero, window.Start)));
        var table = events.Table.Map(column => column.Name == Events.Offset.Name ? Timed(column.Field, column.Numbers) : column.Take(rows))
            .With(Timed(Events.Onset, events.Onsets));

        Interval? Within(Interval stretch)
        {
            var from = stretch.Start <= start + Sampling.Slack(start) ? window.Start : stretch.Start - zero;
            var to = stretch.End >= end - Sampling.Slack(end) ? window.End : stretch.End - zero;
            return to - from > Sampling.Slack(end) ? new(from, to) : null;
        }

        var seen = events.Coverage.Map(Within);
        return new(table, new Coverage([.. seen], seen.Observed) { Origin = origin, Recorded = seen.Recorded, ClockError = seen.ClockError });
    }
}
