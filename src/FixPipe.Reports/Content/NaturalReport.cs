namespace FixPipe.Reports;

/// <summary>The entries of a pipeline that has no <c>report</c>: each step's natural figure, and its tables where they are short.</summary>
internal static class NaturalReport
{
    private const int ShortTable = 40;

    public static List<ReportEntry> Of(RunRecord run, Composer composer) => [.. run.Steps.SelectMany(step => Entries(step, composer))];

    /// <summary>A sentence that leads to all the rows of an output.</summary>
    public static string WhereToFind(StepRecord step, Reference output) => step.Save == SaveAs.None
        ? "To get every row, give the step save: csv."
        : $"Every row is in tables/{output}.{(step.Save == SaveAs.Parquet ? "parquet" : "csv")}.";

    private static IEnumerable<ReportEntry> Entries(StepRecord step, Composer composer)
    {
        var main = new Reference(step.Name);
        var heading = $"{step.Name} ({step.Use}){(step.Complete ? "" : ", incomplete")}";
        if (step.Result.Main.Items.Count == 0)
        {
            yield return new() { Section = heading, Text = "The step gave no result." };
            yield break;
        }

        var drawn = composer.DrawingOf(main) is not null;
        if (!PassesOn(step))
        {
            yield return new() { Section = heading, Figure = main, MaxRows = ShortTable };
            heading = null;
        }

        var tables = step.Result.Step.Outputs.Select(output => output.Name).Where(name => step.Result[name].Kind == Kind.Table && (drawn || name.Length > 0));
        foreach (var name in tables.Where(name => step.Result[name] is { Items.Count: <= ShortTable, Table.RowCount: > 0 and <= ShortTable }))
        {
            yield return new() { Section = heading, Table = new Reference(step.Name, name) };
            heading = null;
        }
    }

    /// <summary>Whether its figure would only repeat that of its input: an example of the same gaze, or the same events under more keys.</summary>
    private static bool PassesOn(StepRecord step) => step is { Complete: true, KeysBySource: false, Inputs.Count: > 0, Result.Step.Drawings.Count: 0 }
        && (step.Result.Main.Kind, step.Result.Step.Part) is (Kind.Gaze, MethodsPart.None or MethodsPart.Exclusions)
            or (Kind.Events, MethodsPart.None or MethodsPart.Measures);
}
