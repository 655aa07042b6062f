using FixPipe.Steps.Preprocessing;
using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Editing;

/// <summary>The detectors' measures for events whose limits were set by hand.</summary>
internal static class Measures
{
    public static Stretch Samples(Interval time, Gaze gaze) => new(gaze.SampleAt(time.Start), gaze.SampleAt(time.End) + 1);

    /// <summary>Means over the eyes that have every sample of the event; missing if none has.</summary>
    public static Table Of(IEnumerable<Interval> events, Gaze gaze) => Saccade.Tabulate([.. events.Select(time => Measure(Samples(time, gaze), gaze))], gaze);

    private static Saccade Measure(Stretch samples, Gaze gaze)
    {
        Saccade unknown = new(samples, [new(samples, double.NaN, double.NaN, double.NaN)]);
        if (samples.First < 0 || samples.End > gaze.Length || samples.Count < 1)
        {
            return unknown;
        }

        var around = samples.Widened(FivePoint.Width, gaze.Length);
        var within = new Stretch(samples.First - around.First, samples.End - around.First);
        var velocity = new RunFilter(FivePoint.Width, (x, v) => FivePoint.Velocity(x, gaze.Rate, v));
        Movement[] eyes = [.. gaze.Slice(around.First, around.Count).Traces.Where(trace => !Saccade.Touches(within, trace.X, 0))
            .Select(trace => Movement.Of(within, trace, velocity.Apply(trace.X), velocity.Apply(trace.Y ?? [])))];
        return eyes.Length == 0 ? unknown : new(samples, eyes);
    }
}
