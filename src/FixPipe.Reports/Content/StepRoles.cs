namespace FixPipe.Reports;

/// <summary>What a step's place in the graph means for a manuscript's methods.</summary>
internal sealed class StepRoles
{
    private readonly RunRecord run;
    private readonly HashSet<string> needed;

    public StepRoles(RunRecord run)
    {
        // Gaze or events that lead to no measure, no detection and no file were only prepared for a figure.
        bool Yields(StepRecord step) => step.Result.Main.Kind == Kind.Table || step.Save is SaveAs.Csv or SaveAs.Parquet
            || (step.Inputs.Count > 0 && run[step.Inputs[0]].Main.Kind != step.Result.Main.Kind);
        var ends = run.Steps.Where(step => step.Inputs.Count > 0 && Yields(step)).ToList();
        var measures = ends.Exists(step => step.Result.Main.Kind == Kind.Table);
        (this.run, needed) = (run, [.. (measures ? run.Upstream(ends.Select(step => step.Name)) : run.Steps).Select(step => step.Name)]);
    }

    public MethodsPart PartOf(StepRecord step) => step.Result.Step.Part switch
    {
        _ when Sieve.Selects(step) => MethodsPart.Exclusions,
        MethodsPart.Preprocessing or MethodsPart.Exclusions when step.Inputs.Count > 0 && (!needed.Contains(step.Name) || Helps(step)) => MethodsPart.None,
        MethodsPart.Exclusions when Repeats(step) => MethodsPart.None,
        MethodsPart.Exclusions when step.Result.Main.Kind != Kind.Gaze && NarrowsABranch(step) => MethodsPart.Measures,
        MethodsPart.Models when StandsForRecordings(step) => MethodsPart.Recording,
        var part => part,
    };

    /// <summary>Whether the step chooses among the data, and some measure does not rest on that choice.</summary>
    public bool NarrowsABranch(StepRecord step) => step.Result.Step.Narrows && !Sieve.Selects(step) && run.Steps.Any(other =>
        other.Result is { Step.Part: MethodsPart.Measures, Main.Kind: Kind.Table } && run.Upstream([other.Name]).All(before => before.Name != step.Name));

    private static bool IsRecording(StepRecord step) => step.Result is { Step.Part: MethodsPart.Recording, Main.Kind: not Kind.Table };

    /// <summary>Where nothing was recorded: the models in whose gaze events are detected, or else all that start from no data.</summary>
    private bool StandsForRecordings(StepRecord step)
    {
        bool Starts(StepRecord model) =>
            model.Result.Step.Part == MethodsPart.Models && run.Upstream(model.Inputs).All(input => input.Result.Main.Kind == Kind.Table);
        bool Prepared(StepRecord model) => model.Result.Main.Kind == Kind.Gaze && run.Steps.Any(later =>
            later.Result is { Step.Part: MethodsPart.Preprocessing, Main.Kind: Kind.Events } && run.Upstream(later.Inputs).Contains(model));
        return !run.Steps.Any(IsRecording) && Starts(step) && (Prepared(step) || !run.Steps.Any(other => Starts(other) && Prepared(other)));
    }

    /// <summary>Whether it makes a counted exclusion again on other data, as within a sweep.</summary>
    private bool Repeats(StepRecord step) => step.Inputs.Count > 0 && run.Steps.Any(other => other.Use == step.Use && Sieve.Selects(other)
        && step.Parameters.All(p => p.Value == step.Inputs[0] || other.Parameters.Contains(p)));

    private IEnumerable<StepRecord> ReadersOf(string step) => run.Steps.Where(other => other.Inputs.Contains(step));

    /// <summary>Whether it only picks the events by which selections of its own kind exclude, and so is told by them.</summary>
    private bool Helps(StepRecord step) => step.Result.Step.Part == MethodsPart.Exclusions && ReadersOf(step.Name).Any()
        && ReadersOf(step.Name).All(other => other.Use == step.Use && other.Inputs[0] != step.Name);
}
