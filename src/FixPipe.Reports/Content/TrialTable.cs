namespace FixPipe.Reports;

/// <summary>The table of trials kept and lost, by subject and reason.</summary>
internal sealed class TrialTable
{
    private const int MostRows = 60;
    private const string Total = "All";

    private readonly List<Sieve> sieves;
    private readonly List<string> reasons;

    public TrialTable(IReadOnlyList<Sieve> selections, string name, string label)
    {
        // The same exclusions made on two copies of the data, such as gaze and its messages, are one.
        static string Outcome(Sieve sieve) => string.Join(';', sieve.Fates.Select(fate => $"{fate.Subject} {fate.Reason} {sieve.Keeps(fate)}"));
        sieves = [.. selections.DistinctBy(sieve => $"{sieve.Variant} {sieve.Noun} {Outcome(sieve)}")];
        reasons = [.. sieves.SelectMany(sieve => sieve.Reasons).Distinct()];
        var rows = sieves.SelectMany(RowsOf).ToList();
        var printed = rows.Count <= MostRows ? rows : rows.FindAll(row => row.IsTotal || ReferenceEquals(row.Sieve, sieves[0]));
        var caption = PlainText.Join(
            $"{Noun} kept and lost, by {(rows.Exists(row => !row.IsTotal) ? "subject and " : "")}reason.",
            reasons.Count > 1 ? "Each counts once, under the first reason that applied." : "",
            sieves.Count > 1 ? "Each selection is counted on its own." : "",
            printed.Count < rows.Count ? $"Every row is in manuscript/tables/{name}.csv." : "",
            sieves.TrueForAll(sieve => sieve.Steps[^1].Simulated) ? "Simulated data." : "",
            sieves.TrueForAll(sieve => sieve.Steps[^1].Complete) ? "" : "INCOMPLETE: some could not be judged.");
        (Printed, Whole) = (new(Columns(printed)) { Name = name, Label = label, Caption = caption }, new(Columns(rows)) { Name = name });
    }

    /// <summary>Where there are many rows, selections other than the main one give only their totals.</summary>
    public TableBlock Printed { get; }

    public TableBlock Whole { get; }

    private string Noun => PlainText.Capital(sieves.TrueForAll(sieve => sieve.Noun == sieves[0].Noun) ? sieves[0].Noun : "item") + "s";

    private static IEnumerable<Row> RowsOf(Sieve sieve)
    {
        var subjects = sieve.Fates.GroupBy(fate => fate.Subject).OrderBy(subject => subject.Key, NaturalOrder.Instance).ToList();
        var each = subjects.Count > 1 ? subjects.Select(subject => new Row(sieve, subject.Key, [.. subject], IsTotal: false)) : [];
        return each.Append(new(sieve, subjects is [{ Key: { Length: > 0 } only }] ? only : Total, sieve.Fates, IsTotal: true));
    }

    private List<TextColumn> Columns(List<Row> rows)
    {
        TextColumn Counts(string header, Func<Row, Fate, bool> counted) =>
            new(header, [.. rows.Select(row => $"{row.Fates.Count(fate => counted(row, fate))}")]) { Numeric = true };
        string Named(Sieve sieve) => string.Join(", ", new[] { sieve.Steps[^1].Name, Plot.Label(sieve.Variant), Noun == "Items" ? sieve.Noun + "s" : "" }
            .Where(part => part.Length > 0));

        // Between two selections, another step may drop items or choose among them.
        var others = Counts("Left out otherwise", (row, fate) => fate.Reason is null && !row.Sieve.Keeps(fate));
        var shares = rows.Select(row => Numerals.Fixed(100.0 * row.Fates.Count(row.Sieve.Keeps) / row.Fates.Count, 1));
        return
        [
            .. sieves.Count > 1 ? [new("Selection", [.. rows.Select(row => Named(row.Sieve))]) { IsKey = true }] : Array.Empty<TextColumn>(),
            new("Subject", [.. rows.Select(row => row.Subject)]) { IsKey = true },
            Counts(Noun, (_, _) => true),
            .. reasons.Select(reason => Counts(PlainText.Capital(reason), (_, fate) => fate.Reason == reason)),
            .. others.Cells.Any(cell => cell != "0") ? [others] : Array.Empty<TextColumn>(),
            Counts("Kept", (row, fate) => row.Sieve.Keeps(fate)),
            new("Kept", [.. shares]) { Unit = "%", Numeric = true },
        ];
    }

    private sealed record Row(Sieve Sieve, string Subject, IReadOnlyList<Fate> Fates, bool IsTotal);
}
