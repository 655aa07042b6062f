namespace FixPipe.Core;

public enum NoteKind
{
    /// <summary>Something doubtful.</summary>
    Warning,

    /// <summary>Data that were left out.</summary>
    Exclusion,

    /// <summary>A task or step that did not finish.</summary>
    Failure,
}

/// <summary>What a run has to say about a step or one of its items.</summary>
/// <param name="Kind">How grave it is.</param>
/// <param name="Step">The step's name in the pipeline.</param>
/// <param name="Subject">The item's keys or file; empty for the step as a whole.</param>
/// <param name="Message">What happened, and the cure if there is one.</param>
public sealed record Note(NoteKind Kind, string Step, string Subject, string Message)
{
    /// <summary>Whether it only keeps count of what any study loses, so that the console does not call it a warning.</summary>
    internal bool Routine { get; init; }

    public override string ToString() => Subject.Length == 0 ? $"{Step}: {Message}" : $"{Step} [{Subject}]: {Message}";
}
