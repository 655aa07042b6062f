namespace FixPipe.Core;

/// <summary>
/// Makes a <see cref="Reference"/> property an input. The first input given leads; the others are matched to it on
/// shared keys, and their further keys multiply the tasks. A list of references is stacked under the key <c>source</c>.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class InputAttribute(Kind kind, string help) : ParamAttribute(help)
{
    public Kind Kind { get; } = kind;

    /// <summary>Hands one task all matching items, instead of making a task for each of their further keys. Sweep keys and sources still make tasks.</summary>
    public bool Gather { get; init; }

    /// <summary>Key columns of a table that stay in it and are not matched on, such as <c>parameter</c>.</summary>
    public string[] Keeps { get; init; } = [];

    /// <summary>A secondary output to take instead, where the step referred to has it.</summary>
    public string? Prefer { get; init; }

    /// <summary>Whether its times are never compared with those of the other inputs, so that it may be on another clock.</summary>
    public bool AnyClock { get; init; }
}
