namespace FixPipe.Steps.Editing;

internal enum EditAction
{
    Add,
    Delete,
    Exclude,
    Checked,
}

/// <summary>One decision made by eye. Times are in seconds, and null where the whole item is meant.</summary>
/// <param name="Keys">The keys of the items meant, as the file spells them. One that is left out stands for any value.</param>
/// <param name="Action">What is done.</param>
/// <param name="Onset">The start of the event or stretch.</param>
/// <param name="Offset">Its end.</param>
/// <param name="Note">The reason.</param>
internal sealed record EditRow(Keys Keys, EditAction Action, double? Onset = null, double? Offset = null, string Note = "")
{
    /// <summary>Files hold times to the microsecond.</summary>
    public const double Rounding = 1e-6;

    public Interval? Time => Onset is { } onset ? new(onset, Offset ?? onset) : null;

    public bool Overlaps(Interval other) => Time is not { } time || new Interval(time.Start - Rounding, time.End + Rounding).Overlaps(other);

    /// <summary>What is wrong with the row whatever the data are, or null.</summary>
    public string? Mistake() => this switch
    {
        { Action: EditAction.Add or EditAction.Delete, Onset: null } => $"{Action.Name()} needs an onset, in seconds.",
        { Action: EditAction.Checked } when Onset is null != Offset is null => "checked needs both onset and offset, or neither for the whole recording.",
        _ when Offset < Onset => "the offset lies before the onset. Give both as times in seconds.",
        _ => null,
    };

    public override string ToString() =>
        Action.Name() + (Time is { } time && Action != EditAction.Exclude ? $" at {Number.Exact(time.Start)} s" : "") + (Keys.Count > 0 ? $" in {Keys}" : "");
}
