namespace FixPipe.Engine;

/// <summary>Follows through the graph how each output counts time, and tells where two count it differently.</summary>
internal sealed class Clocks
{
    private readonly Dictionary<string, StepDefinition> steps = [];
    private readonly Dictionary<string, Timing?> timings = [];

    /// <summary>Takes a step whose inputs have been added, and gives those of them that are on another clock than the first.</summary>
    public List<(Reference Input, string Problem)> Add(StepDefinition step)
    {
        steps[step.Name] = step;

        // A script may do anything to the times, and a step with a mistake cannot be asked.
        if (!step.Whole || step.Step.CommandLine is not null)
        {
            return [];
        }

        var timed = step.Slots.Where(slot => !slot.Rules.AnyClock && slot.Targets.Any(IsTimed)).ToList();
        var leading = timed.Count == 0 ? new Timing([Clock.Recording]) : TimingOf(timed[0].Targets);
        timings[step.Name] = leading is null ? null
            : step.Step.NewClock is { } change ? leading with { Clocks = [.. leading.Clocks.Select(clock => Changed(clock, change))] }
            : leading with { Narrowed = leading.Narrowed || (PassesOn(step) && step.Step.Grouping.ReadsKeys) };

        List<(Reference, string)> problems = [];
        foreach (var slot in timed.Skip(1))
        {
            if (Conflict(timed[0].Targets, slot.Targets) is { } problem)
            {
                problems.Add((slot.References[0], problem));
            }
        }

        return problems;
    }

    /// <summary>Why the times of two inputs, each of one step or a stack, cannot be compared; or null.</summary>
    public string? Conflict(IReadOnlyList<Reference> a, IReadOnlyList<Reference> b) =>
        TimingOf(a) is { } first && TimingOf(b) is { } second && first.Conflict(second) is var (ours, theirs)
            ? $"{a[0]} and {b[0]} are on different clocks, so their times cannot be compared: {a[0]} {ours.Words}, and {b[0]} {theirs.Words}. "
                + (ours.Cure.Length > 0 ? ours : theirs).Cure
            : null;

    private static bool PassesOn(StepDefinition step) => step.Whole && step.Step is { Outputs: [{ Kind: Kind.Same }, ..], NewClock: null };

    private bool IsTimed(Reference input) =>
        steps.GetValueOrDefault(input.Step)?.Outputs.FirstOrDefault(output => output.Name == input.Output)?.Kind is Kind.Gaze or Kind.Events;

    private Timing? TimingOf(IReadOnlyList<Reference> inputs)
    {
        Timing[] known = [.. inputs.Select(target => timings.GetValueOrDefault(target.Step)).OfType<Timing>()];
        return known.Length < inputs.Count
            ? null
            : new([.. known.SelectMany(timing => timing.Clocks).DistinctBy(clock => clock.Id)], known.Any(timing => timing.Narrowed));
    }

    private Clock Changed(Clock before, NewClock change)
    {
        // Windows around a choice of the same events are told apart by their moments, when they are matched.
        var events = change.By;
        HashSet<string> passed = [];
        while (change.PerEvent && steps.TryGetValue(events.Step, out var step) && PassesOn(step) && passed.Add(step.Name)
            && step.Slots is [{ Targets: [var source] }, ..])
        {
            events = source;
        }

        var id = ShortName.Of($"{before.Id} {change.How} {events}");
        return new(id, $"was {change.How} {change.By}", change.Cure);
    }

    private sealed record Clock(string Id, string Words, string Cure)
    {
        public static Clock Recording { get; } = new("", "keeps the recording's times", "");
    }

    /// <param name="Clocks">One, or several after a stack.</param>
    /// <param name="Narrowed">Whether a selection may have left only some of them.</param>
    private sealed record Timing(IReadOnlyList<Clock> Clocks, bool Narrowed = false)
    {
        /// <summary>A clock of each side that do not go together, or null.</summary>
        public (Clock Ours, Clock Theirs)? Conflict(Timing other)
        {
            List<Clock> ours = Unlike(other), theirs = other.Unlike(this);
            var disjoint = ours.Count == Clocks.Count;
            return disjoint || (ours.Count > 0 && !Narrowed) || (theirs.Count > 0 && !other.Narrowed)
                ? (ours.FirstOrDefault(Clocks[0]), theirs.FirstOrDefault(other.Clocks[0]))
                : null;
        }

        private List<Clock> Unlike(Timing other) => [.. Clocks.ExceptBy(other.Clocks.Select(clock => clock.Id), clock => clock.Id)];
    }
}
