namespace FixPipe.Core;

/// <summary>Says that a step's main output counts time otherwise than its input.</summary>
/// <param name="By">The events that define the new clock. Steps of one kind on the same events give the same clock.</param>
/// <param name="How">What was done to the times, up to the name of those events: "spliced at".</param>
/// <param name="Cure">What to do instead of combining the result with data on another clock.</param>
internal sealed record NewClock(Reference By, string How, string Cure)
{
    /// <summary>Whether each event gives a clock of its own, so that a choice among the events leaves the others' clocks as they are.</summary>
    public bool PerEvent { get; init; }
}
