namespace FixPipe.Engine;

/// <summary>What an analysis was given and what it found: the content of a lock file or of an output folder.</summary>
internal sealed record Findings(string Version, long Seed, IReadOnlyList<StepFindings> Steps)
{
    /// <param name="run">A finished run.</param>
    /// <param name="whole">Whether to keep every row of long tables.</param>
    public static Findings Of(RunRecord run, bool whole) => Of(run, (name, table) => TableFindings.Of(name, table, whole));

    /// <summary>A run's findings with the rows that earlier ones recorded, to compare the two without holding every row.</summary>
    public static Findings Of(RunRecord run, Findings earlier) => Of(run, (name, table) =>
        TableFindings.Of(name, table, whole: false, earlier.Steps.SelectMany(step => step.Results).FirstOrDefault(result => result.Name == name)));

    private static Findings Of(RunRecord run, Func<string, Table, TableFindings> record) =>
        new(Product.Version, run.Seed, [.. run.Steps.Select(step => new StepFindings(
        step.Name,
        step.Use,
        step.Version,
        new OrderedDictionary<string, string>(step.Parameters.Select(p => KeyValuePair.Create(p.Name, p.Value))),
        step.Inputs,
        new OrderedDictionary<string, string>(run.Inputs.Where(file => file.Step == step.Name).DistinctBy(file => file.Name)
            .Select(file => KeyValuePair.Create(file.Name, file.Sha256))),
        [.. step.Result.Step.Outputs.Select(output => record(new Reference(step.Name, output.Name).ToString(), AsTable(step.Result[output.Name])))]))]);

    private static Table AsTable(Result result) => result.Kind != Kind.Gaze ? result.Table : Table.Concat(result.Items.SelectMany(Moments));

    // Gaze is too large to keep, and these change with any one sample. The prefix keeps them apart from the item's keys.
    private static IEnumerable<(Keys, Table)> Moments(Item item)
    {
        static Column Cell(string name, double value) => new Field($"gaze:{name}", name).Of(value);
        var gaze = item.Load<Gaze>();
        foreach (var trace in gaze.Traces)
        {
            var axes = trace.Axes.Select(axis => (axis.Name, Summary: ColumnSummary.Of(axis.Samples))).ToList();
            yield return (item.Keys.With("gaze:eye", trace.Eye.Name()), new Table([
                Cell("start", gaze.Start), Cell("rate", gaze.Rate), Cell("samples", gaze.Length), Cell("missing", axes[0].Summary.Missing),
                .. axes.SelectMany(axis => new[] { Cell($"mean_{axis.Name}", axis.Summary.Mean), Cell($"trend_{axis.Name}", axis.Summary.Trend) })]));
        }
    }
}

/// <summary>One step: its settings, its files' hashes and its results.</summary>
internal sealed record StepFindings(
    string Name,
    string Use,
    int Version,
    IReadOnlyDictionary<string, string> Parameters,
    IReadOnlyList<string> Reads,
    IReadOnlyDictionary<string, string> Files,
    IReadOnlyList<TableFindings> Results);
