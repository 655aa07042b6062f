namespace FixPipe.Formats;

/// <summary>The messages that start and end a trial. The defaults are those of EyeLink's Data Viewer.</summary>
internal sealed record TrialMarks : ISwitch
{
    public const string Key = "trial";
    public const string UsualStart = "TRIALID {trial}";
    public const string UsualEnd = "TRIAL_RESULT *";

    [Param("The message that starts a trial. {name} matches any text and becomes a key; * matches without one. Without {trial}, trials count from 1.")]
    public string Start { get; init; } = UsualStart;

    [Param("The message that ends a trial. A trial without one runs to the next start.")]
    public string End { get; init; } = UsualEnd;

    public IReadOnlyList<string> KeyNames => [.. MessagePattern.KeyNames(Start).Union([Key])];

    public string Methods => $" Trials ran from the message \"{Start}\" to \"{End}\", or else to the start of the next.";

    /// <summary>The keys that still tell things apart within a trial.</summary>
    public Keys Outer(Keys keys) => keys.Filter(key => key.Name is not ("block" or "part" or Key) && !Start.Contains($"{{{key.Name}}}", StringComparison.Ordinal));
}
