namespace FixPipe.Reports;

/// <summary>
/// Puts warnings beside what they affect. Each is told at the first such place; later places only name its step, so
/// that one faulty file does not bury every page.
/// </summary>
internal sealed class Cautions(RunRecord run)
{
    private const int MostInOnePlace = 3;
    private const int MostCharacters = 450;

    private readonly ILookup<string, Alike> ofStep = Alike.Of(run.Notes.Where(note => note.Kind == NoteKind.Warning)).ToLookup(alike => alike.Step);
    private readonly HashSet<string> told = [];

    /// <param name="steps">The steps shown or quoted. The warnings of the steps upstream count too, the nearest first.</param>
    /// <param name="own">Warnings that arose in showing them.</param>
    public Notice? Beside(IReadOnlyList<string> steps, IEnumerable<Note> own)
    {
        List<Alike> due = [.. Alike.Of(own), .. run.Upstream(steps).Reverse().SelectMany(step => ofStep[step.Name])];
        var fresh = due.Where(alike => !told.Contains(alike.Id)).Take(MostInOnePlace).ToList();
        told.UnionWith(fresh.Select(alike => alike.Id));
        var paragraphs = fresh.ConvertAll(alike => new Paragraph(RichText.Bold($"Warning ({alike.Step}): ") + Brief(alike)));
        if (due.Except(fresh).ToList() is { Count: > 0 } others)
        {
            var names = Prose.Some(others.Select(alike => alike.Step).Distinct(), 8);
            var (lead, verb) = others.Count == 1 ? ("warning", "applies") : ("warnings", "apply");
            paragraphs.Add(new($"Caution: the {(fresh.Count > 0 ? "other " : "")}{lead} on {names} {verb} here too."
                + (others.TrueForAll(alike => told.Contains(alike.Id)) ? "" : " The PDF report lists them all after the results.")));
        }

        return paragraphs.Count == 0 ? null : new(fresh.Count > 0 ? Gravity.Warning : Gravity.Reminder, paragraphs);
    }

    private static string Brief(Alike alike) => Alike.Tell(alike.Notes[0], MostCharacters)
        + (alike.Notes.Count > 1 ? $" Likewise {Prose.Count(alike.Notes.Count - 1, "more time")}." : "");
}
