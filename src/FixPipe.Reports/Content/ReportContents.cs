namespace FixPipe.Reports;

/// <summary>What the report and the manuscript hold, in order.</summary>
internal sealed class ReportContents
{
    private readonly RunRecord run;

    public ReportContents(RunRecord run)
    {
        (this.run, Results) = (run, new Results(run));
        Document = run.Title.Trim().Length > 0 ? run.Document : run.Document with { Title = Path.GetFileNameWithoutExtension(run.FileName) };
        Methods = ManuscriptMethods.Of(run, Results.Selections, Results.Trials?.Printed.Label ?? "");
        References = MethodsText.References(run);
    }

    public Document Document { get; }

    public Results Results { get; }

    public IReadOnlyList<Block> Methods { get; }

    public IReadOnlyList<Block> References { get; }

    /// <summary>The results, with the table of trials at their end.</summary>
    public IReadOnlyList<Block> OfResults => Results.Trials is { } trials ? [.. Results.Blocks, trials.Printed] : Results.Blocks;

    /// <param name="own">The notes that arose in making the report.</param>
    public List<Block> OfReport(IEnumerable<Note> own)
    {
        List<Note> notes = [.. run.Notes, .. own];
        return
        [
            .. Opening(notes),
            .. Results.Blocks,
            .. Remarks.Claims(run.Claims),
            .. Remarks.Notes(run, notes, Results.Trials?.Printed),
            .. Methods,
            .. References,
            .. Provenance.Of(run),
        ];
    }

    public List<Block> OfManuscript(IEnumerable<Note> own) => [.. Opening([.. run.Notes, .. own]), .. OfResults, .. Methods, .. References];

    private List<Block> Opening(List<Note> notes) =>
    [
        new Heading(Document.Title, 0),
        .. Document.Authors.Count > 0 ? [new Byline(Prose.List(Document.Authors))] : Array.Empty<Block>(),
        .. Remarks.Notices(run, notes),
        .. Document.Report is null ? [new Heading("Results")] : Array.Empty<Block>(),
    ];
}
