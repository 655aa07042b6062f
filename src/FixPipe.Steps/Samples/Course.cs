using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Samples;

/// <summary>One item's values on a grid of times that all items share, from the point <paramref name="First"/> on.</summary>
internal sealed record Course(long First, double[] Values)
{
    public long End => First + Values.Length;

    /// <summary>
    /// Samples on the grid of this rate through time 0. The sample nearest to 0 is placed by its time and the others by their count,
    /// so that epochs whose clocks ran a little apart still meet point by point.
    /// </summary>
    public static Course OnGrid(Gaze gaze, double[] samples, double rate)
    {
        var anchor = Math.Clamp(gaze.SampleAt(0), 0, gaze.Length);
        return new(Nearest(gaze.TimeOf(anchor) * rate) - anchor, samples);
    }

    /// <summary>A half rounds up, whatever the rounding of a long clock did to it.</summary>
    public static long Nearest(double points) => (long)Math.Floor(points + 0.501);

    /// <summary>The mean of the values in a half-open window that are not missing; NaN if there is none.</summary>
    public double Mean(Interval window, double rate)
    {
        int Index(double time) => (int)Math.Clamp(Math.Ceiling((time * rate) - 1e-3) - First, 0, Values.Length);
        var part = Values.AsSpan(Index(window.Start)..Index(window.End));
        using var valid = new Scratch(part.Length);
        return Descriptive.Mean(Runs.CopyValid(part, valid.Span));
    }

    /// <summary>The means of the bins that hold these samples, on the grid of bins counted from <paramref name="origin"/>.</summary>
    public Course Binned(double origin, double bin, double rate)
    {
        long BinOf(long point) => Math.Max((long)Math.Floor((((point + 1e-3) / rate) - origin) / bin), 0);
        var first = BinOf(First);
        var means = new double[BinOf(End - 1) - first + 1];
        for (var i = 0; i < means.Length; i++)
        {
            means[i] = Mean(new(origin + ((first + i) * bin), origin + ((first + i + 1) * bin)), rate);
        }

        return new(first, means);
    }
}
