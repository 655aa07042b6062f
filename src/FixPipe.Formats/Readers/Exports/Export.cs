namespace FixPipe.Formats;

/// <summary>
/// What the headers of a tracker's table mean. In a header, <c>{eye}</c> stands for left or right, <c>{e}</c> for l or r, and <c>{x}</c>
/// for x or y. Of several headers, the first that a file has counts.
/// </summary>
/// <param name="Name">The format as <c>format</c> spells it.</param>
/// <param name="Title">The format in words.</param>
/// <param name="Tracker">The make, for the methods.</param>
/// <param name="Signature">What the line of headers holds, in this very case: a lab's own table may use the same words otherwise.</param>
internal sealed record Export(FormatName Name, string Title, string Tracker, params string[] Signature)
{
    /// <summary>Without a unit where it varies.</summary>
    public required (string Header, TimeUnit? Unit)[] Time { get; init; }

    public required string[] Gaze { get; init; }

    /// <summary>From the top left corner.</summary>
    public required PositionUnit Unit { get; init; }

    /// <summary>Whether the corner varies, so that the pipeline must name it.</summary>
    public bool NeedsOrigin { get; init; }

    public string[] Pupil { get; init; } = [];

    /// <summary>Columns of gaze or pupil size, each with the column that says when it is valid.</summary>
    public (string Measure, string Validity)[] Validity { get; init; } = [];

    public string[] ValidCodes { get; init; } = ["1", "true"];

    public bool ZeroIsLoss { get; init; }

    public (string Key, string Header)[] Keys { get; init; } = [];

    /// <summary>Where other rows stand among the samples, a column that only samples fill.</summary>
    public string? FilledInSamples { get; init; }

    /// <summary>A column that differs in every row of the maker's list of fixations, which has the same headers.</summary>
    public string? FixationId { get; init; }

    /// <summary>Groups of columns whose cells together make a message.</summary>
    public string[][] Messages { get; init; } = [];

    public MessageStyle MessageStyle { get; init; }
}

internal enum MessageStyle
{
    /// <summary>Each filled cell is a message.</summary>
    Cell,

    /// <summary>A cell holds all the messages since the last sample, between semicolons.</summary>
    List,

    /// <summary>The column holds a state, and each change is a message.</summary>
    State,

    /// <summary>Rows of their own: MSG, a date, the time and the text.</summary>
    Row,

    /// <summary>Neon's events.csv, beside the file.</summary>
    NeonEvents,
}
