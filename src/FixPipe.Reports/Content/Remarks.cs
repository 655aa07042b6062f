namespace FixPipe.Reports;

/// <summary>What the report says about the run: failures, claims, exclusions and warnings.</summary>
internal static class Remarks
{
    private const int MostKindsPerStep = 10;
    private const int MostListedSingly = 6;
    private const int MostCharacters = 800;

    /// <summary>The boxes under the title, for what changes how every result must be read.</summary>
    public static IEnumerable<Block> Notices(RunRecord run, IReadOnlyList<Note> notes)
    {
        static Paragraph Lead(string lead, string text) => new(RichText.Bold(lead + " ") + text);
        var failures = Grouped(notes.Where(note => note.Kind == NoteKind.Failure));
        var lacking = run.Steps.Where(step => !step.Complete).Select(step => step.Name).ToList();
        if (failures.Count > 0 || lacking.Count > 0)
        {
            var more = failures.Count > 4 ? " The PDF report lists the other failures after the results." : "";
            var what = lacking.Count > 0 ? $"These steps lack results, in part or wholly: {Prose.Some(lacking, 20)}." : "Part of it could not be made.";
            yield return new Notice(Gravity.Failure, [Lead("This report is incomplete.", what + more), .. failures.Take(4)]);
        }

        if (run.Claims.Count(claim => !claim.Holds) is > 0 and var broken)
        {
            var tally = $"{broken} of {Prose.Count(run.Claims.Count, "expectation")} did not hold.";
            yield return new Notice(Gravity.Failure, [Lead(tally, "The PDF report lists them after the results.")]);
        }

        if (MethodsText.Simulation(run) is { Length: > 0 } simulation)
        {
            yield return new Notice(Gravity.Remark, [Lead("Simulated data.", simulation)]);
        }
    }

    public static IEnumerable<Block> Claims(IReadOnlyList<Claim> claims) => claims.Count == 0 ? [] :
    [
        new Heading("Expectations"),
        new TableBlock(
        [
            new("Claim", [.. claims.Select(claim => claim.Statement)]),
            new("Found", [.. claims.Select(claim => claim.Found)]),
            new("Held", [.. claims.Select(claim => claim.Holds ? "✓ yes" : "✗ NO")]),
        ]),
    ];

    public static IEnumerable<Block> Notes(RunRecord run, IReadOnlyList<Note> notes, TableBlock? trials)
    {
        IEnumerable<Block> Part(NoteKind kind, string heading) => notes.Where(note => note.Kind == kind).ToList() is { Count: > 0 } some
            ? [new Heading($"{heading} ({some.Count})", 2), .. Grouped(some)]
            : [];
        List<Block> others = [.. OtherExclusions.Of(run)];
        List<Block> blocks =
        [
            .. Part(NoteKind.Failure, "Failures"),
            .. trials is null ? [] : new[] { trials },
            .. others.Count == 0 ? others : [new Heading(trials is null ? "Exclusions" : "Other exclusions", 2), .. others],
            .. Part(NoteKind.Warning, "Warnings"),
            .. notes.Count > MostListedSingly ? [new Paragraph("run.json lists each exclusion and warning in full.") { Listed = true }] : Array.Empty<Block>(),
        ];
        return [new Heading("Exclusions and warnings"), .. blocks.DefaultIfEmpty(new Paragraph("No step reported an exclusion or a warning."))];
    }

    private static List<Paragraph> Grouped(IEnumerable<Note> notes) => [.. Alike.Of(notes).GroupBy(alike => alike.Step).SelectMany(kinds =>
    {
        var rest = kinds.Skip(MostKindsPerStep).Sum(kind => kind.Notes.Count);
        var texts = kinds.Take(MostKindsPerStep).SelectMany(kind => Tell([.. kind.Notes])).Concat(rest > 0 ? [$"{rest} more, of other kinds."] : []);
        return texts.Select(text => new Paragraph(RichText.Bold(kinds.Key + ": ") + text) { Listed = true });
    })];

    private static IEnumerable<string> Tell(List<Note> alike)
    {
        static string One(Note note) => Alike.Tell(note, MostCharacters);

        // The keys that all the items share are told with the first.
        var items = alike.ConvertAll(note => note.Subject.Split(", "));
        var shared = items[0].Where(key => items.TrueForAll(item => item.Contains(key))).ToList();
        var others = items.Skip(1).Select(item => string.Join(", ", item.Except(shared))).Where(item => item.Length > 0).Distinct().ToList();
        var same = alike.TrueForAll(note => note.Message == alike[0].Message);
        return alike.Count == 1 || (!same && alike.Count <= MostListedSingly) ? alike.Select(One)
            : [$"{One(alike[0])} {(same ? "The same" : "Likewise, with other numbers,")} {Prose.Count(alike.Count - 1, "more time")}"
                + (others.Count > 0 ? $": {Prose.Some(others, 16, "; ")}." : ".")];
    }
}
