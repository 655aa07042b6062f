namespace FixPipe.Reports;

/// <summary>The results part of the report: the author's entries with their values filled in, or every step's natural figure or table.</summary>
internal sealed class Results
{
    private readonly RunRecord run;
    private readonly Composer composer;
    private readonly Dictionary<string, string> quotable;
    private readonly HashSet<string> fileNames = new(StringComparer.OrdinalIgnoreCase);

    public Results(RunRecord run)
    {
        (this.run, composer) = (run, new Composer(run));
        Values = [.. run.Document.Values.Select(value => (value.Key, Evaluate(value.Key, value.Value)))];
        quotable = Values.ToDictionary(value => value.Name, value => value.Text);
        var entries = run.Document.Report ?? NaturalReport.Of(run, composer);
        fileNames.UnionWith(entries.Where(entry => entry.Name is not null).Select(entry => FileKey(entry, entry.Name)));

        // Numbers are given first, since text may refer to a figure further down.
        var labels = Labels(entries);
        foreach (var (entry, label) in entries.Zip(labels))
        {
            Add(entry, label);
        }
    }

    public List<Block> Blocks { get; } = [];

    public List<Note> Notes { get; } = [];

    public IReadOnlyList<(string Name, string Text)> Values { get; }

    private bool Automatic => run.Document.Report is null;

    private static IEnumerable<(Reference Source, IReadOnlyDictionary<string, Condition> Where)> Layers(ReportEntry entry)
    {
        foreach (var layer in (entry.Panels ?? [entry]).SelectMany(panel => panel.Overlay.Prepend(panel)))
        {
            if ((layer.Figure ?? layer.Plot ?? entry.Table) is { } source)
            {
                yield return (source, layer.Where);
            }
        }
    }

    private static IEnumerable<Reference> Sources(ReportEntry entry) => Layers(entry).Select(layer => layer.Source);

    private string Evaluate(string name, QuotedValue quote)
    {
        void Tell(NoteKind kind, string message) => Notes.Add(new(kind, quote.Step.Step, $"value {name}", message));
        try
        {
            var text = new Quote(quote, run[quote.Step].Table, message => Tell(NoteKind.Warning, message)).Text();
            if (!RecordOf(quote.Step).Complete)
            {
                Tell(NoteKind.Warning, "The step is incomplete, so the value rests on part of the data.");
            }

            return text;
        }
        catch (StepException fault)
        {
            Tell(NoteKind.Failure, fault.Message);
            return Quote.Unknown;
        }
    }

    private StepRecord RecordOf(Reference reference) => run.Steps.First(step => step.Name == reference.Step);

    /// <summary>The table that an entry prints. That is also what <c>figure</c> gives for a table without a drawing.</summary>
    private Reference? TableOf(ReportEntry entry) => entry is { Figure: { } step, Overlay.Count: 0 } && composer.DrawingOf(step) is null ? step : entry.Table;

    private List<string> Labels(IReadOnlyList<ReportEntry> entries)
    {
        int figures = 0, tables = 0;
        List<string> labels = [];
        foreach (var entry in entries)
        {
            labels.Add(TableOf(entry) is not null ? $"Table\u00A0{++tables}" : Sources(entry).Any() ? $"Figure\u00A0{++figures}" : "");
            if (entry.Name is { } name)
            {
                quotable[name] = labels[^1];
            }
        }

        return labels;
    }

    private string Fill(string text) => Placeholder.Fill(text, name => quotable.GetValueOrDefault(name, Quote.Unknown));

    private void Add(ReportEntry entry, string label)
    {
        if (entry.Section is { } section)
        {
            Blocks.Add(new Heading(Fill(section), Automatic ? 2 : 1));
        }

        var paragraphs = Fill(entry.Text ?? "").ReplaceLineEndings("\n")
            .Split("\n\n", StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        Blocks.AddRange(paragraphs.Select(text => new Paragraph(text)));
        if (label.Length == 0)
        {
            return;
        }

        try
        {
            Blocks.Add(TableOf(entry) is { } table ? Print(entry, table, label) : Draw(entry, label));
        }
        catch (Exception fault) when (fault is not (OutOfMemoryException or OperationCanceledException))
        {
            // A mistake in the entry is the author's to mend. A fault in a step's drawing must not cost the rest of the report.
            var kind = fault is StepException && !Automatic ? NoteKind.Failure : NoteKind.Warning;
            var what = label.Replace('\u00A0', ' ');
            Notes.Add(new(kind, Sources(entry).First().Step, what, $"Cannot be shown. {fault.Message}"));
            Blocks.Add(new Notice(Grave: true, [new(new Phrase($"{what} cannot be shown. ", Face.Bold), fault.Message)]));
        }
    }

    private TableBlock Print(ReportEntry entry, Reference source, string label)
    {
        var view = TableView.Of(run[source].Table, entry, NaturalReport.WhereToFind(RecordOf(source), source));
        var step = RecordOf(source).Result.Step;
        var help = step.Outputs.FirstOrDefault(output => output.Name == source.Output)?.Help ?? "";
        var natural = help.Length > 0 && source.Output.Length > 0 ? $"{source}: {help}" : $"The result of {source}";
        return view with { Name = FileName(entry), Label = label, Caption = Caption(entry, natural, view.Caption) };
    }

    private FigureBlock Draw(ReportEntry entry, string label)
    {
        var (figure, natural) = composer.Compose(entry);
        var (count, most) = (figure.Panels.Count, Automatic ? 12 : 60);
        var cut = count > most ? $"The first {most} of {count} panels are shown; a report entry with where chooses others." : "";
        var sheets = FigureLayout.Of(figure with { Panels = [.. figure.Panels.Take(most)] }, entry.Width * 1000 * Sheet.PointsPerMillimetre);
        var chosen = entry is { Caption: null, Where.Count: > 0 } && entry.Overlay.All(layer => layer.Where.Count == 0)
            ? $"Only where {Condition.Show(entry.Where)}." : "";
        var rows = Automatic && entry.Figure is { } source && run[source].Kind != Kind.Gaze ? NaturalReport.WhereToFind(RecordOf(source), source) : "";
        return new(FileName(entry), label, Caption(entry, natural, PlainText.Join(chosen, figure.Remark, cut, rows)), sheets);
    }

    private string Caption(ReportEntry entry, string natural, string remark)
    {
        var caption = PlainText.Sentence(entry.Caption is { } given ? Fill(given) : natural);
        List<string> lacking = [.. Sources(entry).Select(RecordOf).Where(step => !step.Complete).Select(step => step.Name).Distinct()];

        // A caption that only mentions a simulation does not say that the rest is simulated too.
        var told = caption.StartsWith("Simulated ", StringComparison.Ordinal) || caption.Contains("simulated data", StringComparison.OrdinalIgnoreCase);
        var incomplete = lacking.Count > 0 ? $"INCOMPLETE: part of {Prose.List(lacking)} could not be computed." : "";
        return PlainText.Join(caption, remark, told ? "" : Simulation(entry), incomplete);
    }

    private string Simulation(ReportEntry entry)
    {
        var shown = Layers(entry).Select(layer => (layer.Source.Step, Origin: Origin.Of(run, layer.Source.Step, layer.Where))).ToList();
        List<string> simulated = [.. shown.Where(s => s.Origin.Simulated).Select(s => s.Step).Distinct()];
        return simulated.Count == 0 ? ""
            : shown.Exists(s => !simulated.Contains(s.Step)) ? $"Simulated: {Prose.List(simulated)}."
            : shown.Exists(s => s.Origin.Recorded) ? "Partly simulated data." : "Simulated data.";
    }

    private string FileName(ReportEntry entry)
    {
        var stem = $"{Sources(entry).First()}";
        return entry.Name ?? Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? stem : $"{stem}-{n}").First(name => fileNames.Add(FileKey(entry, name)));
    }

    private string FileKey(ReportEntry entry, string? name) => $"{(TableOf(entry) is null ? "figures" : "tables")}/{name}";
}
