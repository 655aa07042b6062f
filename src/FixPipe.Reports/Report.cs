namespace FixPipe.Reports;

/// <summary>Writes the report of a run. The files depend on the results alone, and calls may run side by side.</summary>
public static class Report
{
    /// <summary>Writes <c>report.pdf</c>, <c>methods.md</c>, <c>figures/</c> and <c>manuscript/</c> into the folder.</summary>
    /// <returns>The report's own warnings, and a failure for each value or entry that could not be shown.</returns>
    public static IReadOnlyList<Note> Write(RunRecord run, string folder) => Write(run, folder, new FlowLayout());

    /// <summary>Writes only <c>methods.md</c>, without loading fonts or the libraries for PDF and plots.</summary>
    public static void WriteMethods(RunRecord run, string folder) => Save(folder, "methods.md", Markdown.Of(MethodsText.Of(run)));

    internal static IReadOnlyList<Note> Write(RunRecord run, string folder, IPageLayout layout)
    {
        var document = run.Title.Trim().Length > 0 ? run.Document : run.Document with { Title = Path.GetFileNameWithoutExtension(run.FileName) };
        var results = new Results(run);
        List<Note> notes = [.. results.Notes, .. GlyphCheck.Of(Contents(run, document, results, results.Notes))];
        WriteMethods(run, folder);
        File.WriteAllBytes(Path.Combine(folder, "report.pdf"), layout.Typeset(document, Contents(run, document, results, notes)));
        WriteFigures(results, Path.Combine(folder, "figures"));
        WriteManuscript(run, results, Path.Combine(folder, "manuscript"));
        return notes;
    }

    private static List<Block> Contents(RunRecord run, Document document, Results results, IEnumerable<Note> own)
    {
        List<Note> notes = [.. run.Notes, .. own];
        return
        [
            new Heading(document.Title, 0),
            .. document.Authors.Count > 0 ? [new Paragraph(Prose.List(document.Authors))] : Array.Empty<Block>(),
            .. Remarks.Notices(run, notes),
            .. document.Report is null ? [new Heading("Results")] : Array.Empty<Block>(),
            .. results.Blocks,
            .. Remarks.Claims(run.Claims),
            .. Remarks.Notes(run, notes, results.Trials?.Printed),
            .. MethodsText.Of(run),
            .. Provenance.Of(run),
        ];
    }

    private static void WriteFigures(Results results, string folder)
    {
        foreach (var figure in results.Blocks.OfType<FigureBlock>())
        {
            foreach (var (i, sheet) in figure.Sheets.Index())
            {
                Save(folder, $"{figure.FileStem(i)}.svg", SvgFile.Of(sheet));
            }

            File.WriteAllBytes(Path.Combine(folder, $"{figure.Name}.pdf"), PdfFile.Of(figure.Sheets, figure.Name));
        }
    }

    private static void WriteManuscript(RunRecord run, Results results, string folder)
    {
        Save(folder, "results.md", Markdown.Of(results.Blocks, "svg"));
        Save(folder, "values.tex", Latex.Values(results.Values));
        Save(folder, "references.bib", Bibtex.Of(MethodsText.Citations(run)));
        foreach (var table in results.Blocks.OfType<TableBlock>())
        {
            Save(Path.Combine(folder, "tables"), $"{table.Name}.tex", LatexTable.Of(table));
            Save(Path.Combine(folder, "tables"), $"{table.Name}.md", Markdown.Of([table]));
        }
    }

    private static void Save(string folder, string name, string text)
    {
        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Combine(folder, name), text);
    }
}
