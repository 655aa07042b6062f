using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Detection;

/// <summary>Between events and stretches of samples.</summary>
internal static class Observation
{
    /// <summary>The samples in which the events could have been seen.</summary>
    public static List<Stretch> ObservedBy(this Gaze gaze, Events events) => Runs.Complement(gaze.Unobserved(events), gaze.Length);

    /// <summary>With a margin on each side, as far as a recording of this length reaches.</summary>
    public static Stretch Widened(this Stretch stretch, int margin, int length) =>
        new(Math.Max(0, stretch.First - margin), Math.Min(length, stretch.End + margin));

    public static bool LacksOffsets(this Events events) => events.Count > 0 && events.Table.Find(Events.Offset.Name) is null;
}
