namespace FixPipe.Reports;

/// <summary>The results part of the report: the author's entries with their values filled in, or every step's natural figure or table.</summary>
internal sealed class Results
{
    private readonly RunRecord run;
    private readonly Exhibits exhibits;
    private readonly Cautions cautions;
    private readonly Dictionary<string, RichText> quotable;

    public Results(RunRecord run)
    {
        var composer = new Composer(run);
        var entries = run.Document.Report ?? NaturalReport.Of(run, composer);
        (this.run, exhibits, cautions) = (run, new Exhibits(run, composer, entries, Fill), new Cautions(run));
        Values = [.. run.Document.Values.Select(value => (value.Key, Evaluate(value.Key, value.Value)))];
        quotable = Values.ToDictionary(value => value.Name, value => value.Text);

        // Numbers are given first, since text may refer to a figure further down.
        var labels = Labels(entries);
        Selections = Sieve.All(run);
        if (Selections.Count > 0)
        {
            var label = $"Table\u00A0{entries.Count(exhibits.IsTable) + 1}";
            Trials = new(Selections, exhibits.FreeName(Document.Exclusions, table: true), label);
            quotable.TryAdd(Document.Exclusions, Reference(label));
        }

        foreach (var (entry, label) in entries.Zip(labels))
        {
            AddProse(entry);
            AddExhibit(entry, label);
        }
    }

    public List<Block> Blocks { get; } = [];

    public List<Note> Notes { get; } = [];

    public IReadOnlyList<(string Name, RichText Text)> Values { get; }

    public IReadOnlyList<Sieve> Selections { get; }

    /// <summary>Null unless some step says which items it kept and lost.</summary>
    public TrialTable? Trials { get; }

    private bool Automatic => run.Document.Report is null;

    public static RichText Reference(string label) => new(new Phrase(label) { IsReference = true });

    private static string SubjectOf(string value) => $"value {value}";

    private RichText Evaluate(string name, QuotedValue quote)
    {
        void Tell(NoteKind kind, string message) => Notes.Add(new(kind, quote.Step.Step, SubjectOf(name), message));
        try
        {
            RichText text = new Quote(quote, run[quote.Step].Table, message => Tell(NoteKind.Warning, message)).Text();
            if (!run.RecordOf(quote.Step.Step).Complete)
            {
                Tell(NoteKind.Warning, "The step is incomplete, so the value rests on part of the data.");
            }

            return run.Document.Markup && quote.Format == QuoteFormat.P && text.Phrases is [{ Text: ['p', .. var rest] }]
                ? RichText.Italic("p") + rest
                : text;
        }
        catch (StepException fault)
        {
            Tell(NoteKind.Failure, fault.Message);
            return Quote.Unknown;
        }
    }

    private List<string> Labels(IReadOnlyList<ReportEntry> entries)
    {
        int figures = 0, tables = 0;
        List<string> labels = [];
        foreach (var entry in entries)
        {
            labels.Add(exhibits.IsTable(entry) ? $"Table\u00A0{++tables}" : Exhibits.Sources(entry).Any() ? $"Figure\u00A0{++figures}" : "");
            if (entry.Name is { } name)
            {
                quotable[name] = Reference(labels[^1]);
            }
        }

        return labels;
    }

    private RichText Fill(string text) => Markup.Fill(text, run.Document.Markup, name =>
    {
        if (quotable.TryGetValue(name, out var value))
        {
            return value;
        }

        Notes.Add(new(NoteKind.Failure, "report", SubjectOf(name),
            "There is no table of trials kept and lost, as no step excludes any. Give a selection a reason, or drop the reference."));
        return quotable[name] = Quote.Unknown;
    });

    private void AddProse(ReportEntry entry)
    {
        if (entry.Section is { } section)
        {
            Blocks.Add(new Heading(Fill(section), Automatic ? 2 : 1));
        }

        var paragraphs = (entry.Text ?? "").ReplaceLineEndings("\n").Split("\n\n", StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        Blocks.AddRange(paragraphs.Select(text => new Paragraph(Fill(text))));
        if (WarningsOf($"{entry.Section} {entry.Text}", [], []) is { } warnings)
        {
            Blocks.Add(warnings);
        }
    }

    private void AddExhibit(ReportEntry entry, string label)
    {
        if (label.Length == 0)
        {
            return;
        }

        var (what, steps) = (label.Replace('\u00A0', ' '), Exhibits.Steps(entry));
        try
        {
            var (exhibit, caveats) = exhibits.Of(entry);
            var own = caveats.Distinct().Select(caveat => new Note(NoteKind.Warning, steps[0], what, caveat)).ToList();
            Notes.AddRange([.. own.Where(note => !Notes.Exists(told => told.Step == note.Step && told.Message == note.Message))]);
            Blocks.Add(exhibit with { Label = label, Warnings = WarningsOf(entry.Caption ?? "", steps, own) });
        }
        catch (Exception fault) when (fault is not (OutOfMemoryException or OperationCanceledException))
        {
            // A mistake in the entry is the author's to mend. A fault in a step's drawing must not cost the rest of the report.
            var kind = fault is StepException && !Automatic ? NoteKind.Failure : NoteKind.Warning;
            Notes.Add(new(kind, steps[0], what, $"Cannot be shown. {fault.Message}"));
            Blocks.Add(new Notice(Gravity.Failure, [new(RichText.Bold($"{what} cannot be shown. ") + fault.Message)]));
        }
    }

    /// <summary>The warnings of the steps shown, and of the values that the text quotes.</summary>
    private Notice? WarningsOf(string text, IEnumerable<string> shown, IEnumerable<Note> own)
    {
        var quoted = Placeholder.Names(text).Where(run.Document.Values.ContainsKey).ToList();
        var ofValues = Notes.Where(note => note.Kind == NoteKind.Warning && quoted.Exists(name => note.Subject == SubjectOf(name)));
        return cautions.Beside([.. shown, .. quoted.Select(name => run.Document.Values[name].Step.Step)], [.. own, .. ofValues]);
    }
}
