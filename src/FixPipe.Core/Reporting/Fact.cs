namespace FixPipe.Core;

/// <summary>Something that a task learnt from its data and that the methods state, such as the tracker's name.</summary>
/// <param name="Keys">The item that it is about.</param>
/// <param name="Name">What it tells.</param>
/// <param name="Value">As the methods print it.</param>
internal sealed record Fact(Keys Keys, string Name, string Value)
{
    /// <summary>The make and model that a file names.</summary>
    public const string Tracker = "tracker";

    /// <summary>The nominal sampling rate in hertz of gaze that was read or simulated.</summary>
    public const string Rate = "rate";

    /// <summary>An item that a step was given and kept. With <see cref="Lost"/>, it makes the table of exclusions.</summary>
    public const string Kept = "kept";

    /// <summary>An item that a step dropped. The value is the reason in a few words, the same for all items of that kind.</summary>
    public const string Lost = "lost";
}
