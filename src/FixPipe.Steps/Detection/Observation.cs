using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Detection;

internal static class Observation
{
    /// <summary>The samples in which the events could have been seen.</summary>
    public static List<Stretch> ObservedBy(this Gaze gaze, Events events) =>
        Runs.Union(events.Observed.Select(stretch => new Stretch(gaze.FirstSampleFrom(stretch.Start), gaze.FirstSampleFrom(stretch.End))));
}
