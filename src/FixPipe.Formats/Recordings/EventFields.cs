namespace FixPipe.Formats;

/// <summary>The measures of events that files bring, under the names and units that the detectors use.</summary>
internal static class EventFields
{
    public static Field Duration { get; } = new("duration", "Duration", "s");

    public static Field Amplitude { get; } = new("amplitude", "Amplitude", "deg");

    public static Field PeakVelocity { get; } = new("peak_velocity", "Peak velocity", "deg/s");

    public static Field Blink { get; } = new("blink", "Holds a blink");

    public static Field Named(string name) =>
        new[] { Events.Onset, Events.Offset, Duration, Amplitude, PeakVelocity, Messages.Text }.FirstOrDefault(f => f.Name == name) ?? new(name, name);

    public static Field AsDirection(Field field) => field with { Unit = "deg", IsCircular = true };

    /// <summary>The table with these columns, in any case, marked as directions in degrees.</summary>
    public static Table WithDirections(Table table, IEnumerable<string> names)
    {
        foreach (var name in names)
        {
            var column = table.Columns.FirstOrDefault(one => one.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? table[name];
            table = column.IsText ? throw new StepException($"directions names {name}, which holds text. Name columns of numbers, in degrees.")
                : table.With(column.As(AsDirection(column.Field)));
        }

        return table;
    }
}
