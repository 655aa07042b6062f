using System.Numerics;
using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Editing;

/// <summary>A recording's position, speed and pupil size, thinned for a screen so that no peak is lost.</summary>
internal sealed class Signals
{
    // The extremes of such blocks are kept, so that a view of hours reads few samples.
    private const int Block = 256;

    private readonly List<Channel> channels = [];
    private readonly List<double[]> samples = [];
    private readonly List<Lazy<double[]>> blocks = [];

    public Signals(Gaze gaze)
    {
        Gaze = gaze;
        foreach (var trace in gaze.Traces)
        {
            Add("x", trace, trace.X);
            Add("y", trace, trace.Y);
            Add("speed", trace, Speed(trace, gaze.Rate));
            Add("pupil", trace, trace.Pupil);
        }

        Gaps = gaze.Spans(Runs.Missing(gaze.Traces));
    }

    public Gaze Gaze { get; }

    public IReadOnlyList<Channel> Channels => channels;

    /// <summary>Where any eye is missing.</summary>
    public IReadOnlyList<Interval> Gaps { get; }

    /// <summary>
    /// Rows of equal length, one after the other: the times, each channel's line, and each channel's value at those times.
    /// Where a pixel holds more than two samples, its line has their least and greatest, in the order in which they came.
    /// </summary>
    public double[] Window(double? from, double? to, int pixels)
    {
        var first = Math.Clamp(Gaze.SampleAt(from ?? Gaze.Start), 0, Gaze.Length);
        var end = Math.Clamp(Gaze.SampleAt(to ?? Gaze.Span.End) + 1, first, Gaze.Length);

        // Bins of a power of two, counted from the recording's start, stay the same while the view pans.
        var width = 1 << BitOperations.Log2((uint)Math.Max(2, (end - first) / pixels));
        first -= first % width;
        int[] at = [.. Enumerable.Range(0, (end - first + (width / 2) - 1) / (width / 2)).Select(i => first + (i * (width / 2)))];
        at = width > 2 && at.Length % 2 == 1 ? [.. at, Math.Min(at[^1] + (width / 2), Gaze.Length - 1)] : at;
        double[] Values(double[] channel) => Array.ConvertAll(at, i => channel[i]);
        double[] Line(double[] channel, int c) => width == 2 ? Values(channel)
            : width < Block ? Extremes(channel, first, width, at.Length / 2)
            : Extremes(blocks[c].Value, first / Block * 2, width / Block * 2, at.Length / 2);
        return [.. at.Select(Gaze.TimeOf), .. samples.Select(Line).SelectMany(row => row), .. samples.SelectMany(Values)];
    }

    private static double[] Extremes(double[] values, int first, int width, int bins)
    {
        var extremes = new double[2 * bins];
        for (var bin = 0; bin < bins; bin++, first += width)
        {
            var (least, most, leastAt, mostAt) = (double.PositiveInfinity, double.NegativeInfinity, -1, -1);
            for (int i = first, end = Math.Min(first + width, values.Length); i < end; i++)
            {
                (least, leastAt) = values[i] < least ? (values[i], i) : (least, leastAt);
                (most, mostAt) = values[i] > most ? (values[i], i) : (most, mostAt);
            }

            (extremes[2 * bin], extremes[(2 * bin) + 1]) = leastAt < 0 ? (double.NaN, double.NaN) : leastAt < mostAt ? (least, most) : (most, least);
        }

        return extremes;
    }

    private static double[] Speed(Trace trace, double rate)
    {
        var velocity = new RunFilter(FivePoint.Width, (x, v) => FivePoint.Velocity(x, rate, v));
        double[] speed = velocity.Apply(trace.X), vertical = velocity.Apply(trace.Y ?? []);
        for (var i = 0; i < speed.Length; i++)
        {
            speed[i] = Math.Sqrt((speed[i] * speed[i]) + (vertical.Length == 0 ? 0 : vertical[i] * vertical[i]));
        }

        return speed;
    }

    private void Add(string kind, Trace trace, double[]? values)
    {
        if (values is not null)
        {
            channels.Add(new(kind, trace.Eye.Name()));
            samples.Add(values);
            blocks.Add(new(() => Extremes(values, 0, Block, (values.Length + Block - 1) / Block)));
        }
    }

    internal sealed record Channel(string Kind, string Eye);
}
