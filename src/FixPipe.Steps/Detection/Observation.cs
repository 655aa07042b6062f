using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Detection;

/// <summary>Between events and stretches of samples.</summary>
internal static class Observation
{
    /// <summary>The samples in which the events could have been seen.</summary>
    public static List<Stretch> ObservedBy(this Gaze gaze, Events events) => Runs.Complement(gaze.Unobserved(events), gaze.Length);

    public static bool LacksOffsets(this Events events) => events.Count > 0 && events.Table.Find(Events.Offset.Name) is null;
}
