using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Preprocessing;

/// <summary>What the segment steps share.</summary>
internal static class Segments
{
    public const int Most = 1_000_000;

    public static Field Key { get; } = Field.ForKey("segment", KeyRole.Replicate);

    public static Keys Numbered(int number) => new([Key.Key(number)]);

    public static IEnumerable<Problem> CheckWindow(Interval window) => window.Length > 0
        ? []
        : [new("window", $"The window must end after it starts, but runs {Show(window)}.")];

    public static string Show(Interval window) => $"from {Quantity.Time(window.Start)} to {Quantity.Time(window.End)}";

    /// <summary>Warns if events were not looked for in part of the gaze, which would then pass for free of them.</summary>
    public static void WarnIfUncovered(Events events, Gaze gaze, StepContext context)
    {
        int Sample(double time) => Math.Clamp(gaze.SampleAt(time), 0, gaze.Length);
        var harmless = events.Spans.Select(span => new Stretch(Sample(span.Start), Sample(span.End))).Concat(Runs.Missing(gaze.Traces));
        var unobserved = Runs.Complement(Runs.Union(harmless), gaze.Length).Sum(stretch => stretch.Count);
        if (unobserved > 0.02 * gaze.Length)
        {
            context.Warn($"The events do not cover {Number.Short(unobserved / gaze.Rate, 3)} s of these {Number.Short(gaze.Span.Length, 3)} s of gaze, "
                + "which are taken to hold none. Crop the gaze too, or give read.events its span.");
        }
    }

    /// <summary>The events that start in a half-open window, and what was observed of it, timed from <paramref name="zero"/>.</summary>
    public static Events Cut(Events events, Interval window, double zero = 0)
    {
        // An event on an edge belongs to the later window, whatever the rounding of the edge.
        var (start, end) = window.Shift(zero);
        int first = events.CountBefore(start - Sampling.Slack(start)), last = events.CountBefore(end - Sampling.Slack(end));
        var table = events.Table.Take([.. Enumerable.Range(first, Math.Max(last - first, 0))]);
        table = table.With(Events.Onset.Of([.. table.Numbers(Events.Onset.Name).Select(onset => Math.Max(onset - zero, window.Start))]));
        if (table.Find(Events.Offset.Name) is { } offsets)
        {
            table = table.With(offsets.Field.Of([.. offsets.Numbers.Select(offset => Math.Max(offset - zero, window.Start))]));
        }

        return new(table, [.. events.Spans
            .Select(span => new Interval(
                span.Start <= start + Sampling.Slack(start) ? window.Start : span.Start - zero,
                span.End >= end - Sampling.Slack(end) ? window.End : span.End - zero))
            .Where(span => span.Length > Sampling.Slack(end))]);
    }
}
