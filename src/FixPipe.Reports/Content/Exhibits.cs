namespace FixPipe.Reports;

/// <summary>Makes the figure or table of a report entry, with its caption and the name of its files.</summary>
internal sealed class Exhibits
{
    private readonly RunRecord run;
    private readonly Composer composer;
    private readonly Func<string, RichText> fill;
    private readonly HashSet<string> files = new(StringComparer.OrdinalIgnoreCase);

    public Exhibits(RunRecord run, Composer composer, IEnumerable<ReportEntry> entries, Func<string, RichText> fill)
    {
        (this.run, this.composer, this.fill) = (run, composer, fill);
        files.UnionWith(entries.Where(entry => entry.Name is not null).Select(entry => FileKey(entry.Name, IsTable(entry))));
    }

    private bool Automatic => run.Document.Report is null;

    public static IEnumerable<Reference> Sources(ReportEntry entry) => Layers(entry).Select(layer => layer.Source);

    /// <summary>The steps that an entry shows, and those that it takes tests or events from.</summary>
    public static List<string> Steps(ReportEntry entry) =>
        [.. Sources(entry).Concat(Parts(entry).SelectMany(layer => layer.Consulted)).Select(source => source.Step).Distinct()];

    public bool IsTable(ReportEntry entry) => TableOf(entry) is not null;

    /// <summary>The figure or table, and the <see cref="Field.Caveat"/> of each column that it shows.</summary>
    public (Exhibit Exhibit, IEnumerable<string> Caveats) Of(ReportEntry entry) => TableOf(entry) is { } table ? Print(entry, table) : Draw(entry);

    /// <summary>Takes the name, or if another figure or table has it, the name with a number.</summary>
    public string FreeName(string stem, bool table) =>
        Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? stem : $"{stem}-{n}").First(name => files.Add(FileKey(name, table)));

    private static string FileKey(string? name, bool table) => $"{(table ? "tables" : "figures")}/{name}";

    private static IEnumerable<ReportLayer> Parts(ReportEntry entry) => (entry.Panels ?? [entry]).SelectMany(panel => panel.Overlay.Prepend(panel));

    private static IEnumerable<(Reference Source, IReadOnlyDictionary<string, Condition> Where)> Layers(ReportEntry entry)
    {
        foreach (var layer in Parts(entry))
        {
            if ((layer.Figure ?? layer.Plot ?? entry.Table) is { } source)
            {
                yield return (source, layer.Where);
            }
        }
    }

    /// <summary>The table that an entry prints. That is also what <c>figure</c> gives for a table without a drawing.</summary>
    private Reference? TableOf(ReportEntry entry) => entry is { Figure: { } step, Overlay.Count: 0 } && composer.DrawingOf(step) is null ? step : entry.Table;

    private (Exhibit, IEnumerable<string>) Print(ReportEntry entry, Reference source)
    {
        var (table, step) = (run[source].Table, run.RecordOf(source.Step));
        var view = new TableView(entry, run.Document.Markup).Of(table, NaturalReport.WhereToFind(step, source));
        var help = step.Result.Step.Outputs.FirstOrDefault(output => output.Name == source.Output)?.Help ?? "";
        var natural = help.Length > 0 && source.Output.Length > 0 ? $"{source}: {help}" : $"The result of {source}";
        var shown = view.RowCount == 0 ? [] : entry.Columns?.Select(name => table[name]) ?? table.Columns;
        return (
            view with { Name = FileName(entry), Caption = Caption(entry, natural, $"{view.Caption}") },
            shown.Select(column => column.Field.Caveat).Where(caveat => caveat.Length > 0));
    }

    private (Exhibit, IEnumerable<string>) Draw(ReportEntry entry)
    {
        var (figure, natural) = composer.Compose(entry);
        var (count, most) = (figure.Panels.Count, Automatic ? 12 : Parts(entry).Any(layer => layer.Items is not null) ? int.MaxValue : 60);
        var cut = count > most ? $"The first {most} of {count} panels are shown; a report entry with where chooses others." : "";
        var sheets = FigureLayout.Of(figure with { Panels = [.. figure.Panels.Take(most)] }, entry.Width * 1000 * Sheet.PointsPerMillimetre);
        var chosen = entry is { Caption: null, Where.Count: > 0 } && entry.Overlay.All(layer => layer.Where.Count == 0)
            ? $"Only where {Condition.Show(entry.Where)}." : "";
        var rows = Automatic && entry.Figure is { } source && run[source].Kind != Kind.Gaze ? NaturalReport.WhereToFind(run.RecordOf(source.Step), source) : "";
        var caption = Caption(entry, natural, PlainText.Join(chosen, figure.Remark, cut, rows));
        return (new FigureBlock(sheets) { Name = FileName(entry), Caption = caption }, figure.Caveats.Where(caveat => caveat.Length > 0));
    }

    private RichText Caption(ReportEntry entry, string natural, string remark)
    {
        var caption = entry.Caption is { } given ? fill(given.Trim()) : natural.Trim();
        var plain = caption.ToString();
        List<string> lacking = [.. Steps(entry).Where(step => !run.RecordOf(step).Complete)];

        // A caption that only mentions a simulation does not say that the rest is simulated too.
        var told = plain.StartsWith("Simulated ", StringComparison.Ordinal) || plain.Contains("simulated data", StringComparison.OrdinalIgnoreCase);
        var incomplete = lacking.Count > 0 ? $"INCOMPLETE: part of {Prose.List(lacking)} could not be computed." : "";
        return caption + PlainText.Join(PlainText.Sentence(plain), remark, told ? "" : Simulation(entry), incomplete)[plain.Trim().Length..];
    }

    private string Simulation(ReportEntry entry)
    {
        var shown = Layers(entry).Select(layer => (layer.Source.Step, Origin: Origin.Of(run, layer.Source.Step, layer.Where))).ToList();
        List<string> simulated = [.. shown.Where(s => s.Origin.Simulated).Select(s => s.Step).Distinct()];
        return simulated.Count == 0 ? ""
            : shown.Exists(s => !simulated.Contains(s.Step)) ? $"Simulated: {Prose.List(simulated)}."
            : shown.Exists(s => s.Origin.Recorded) ? "Partly simulated data." : "Simulated data.";
    }

    private string FileName(ReportEntry entry) => entry.Name ?? FreeName($"{Sources(entry).First()}", IsTable(entry));
}
