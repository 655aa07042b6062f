namespace FixPipe.Reports;

/// <summary>Says on an axis which events a rate counts: "Microsaccade rate (Hz)".</summary>
internal static class EventNames
{
    public static Axis Named(Axis axis, RunRecord run, IEnumerable<ReportLayer> layers)
    {
        var steps = layers.Select(layer => layer.Figure ?? layer.Plot).OfType<Reference>().Select(source => source.Step);
        return axis.Title is "Rate (Hz)" or "Mean rate (Hz)" && Common(run, steps) is { } name
            ? axis with { Title = $"{char.ToUpperInvariant(name[0])}{name[1..]} rate (Hz)" }
            : axis;
    }

    private static string? Common(RunRecord run, IEnumerable<string> steps) =>
        steps.Select(step => Of(run, step)).Distinct().ToList() is [var only] ? only : null;

    // Events are those of a step's first input, unless it stacks them. A table's rate may come from any input.
    private static string? Of(RunRecord run, string name) => run.Steps.First(step => step.Name == name) switch
    {
        { Result: { Main.Kind: Kind.Events, Step: var step } } when step.EventNoun(input => run[input.Step].Step) is not "event" and var noun => noun,
        { Result.Main.Kind: Kind.Gaze } => null,
        { Result.Main.Kind: Kind.Events, KeysBySource: false } step => Common(run, step.Inputs.Take(1)),
        var step => Common(run, step.Inputs),
    };
}
