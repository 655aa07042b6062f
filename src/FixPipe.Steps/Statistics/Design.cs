namespace FixPipe.Steps.Statistics;

/// <summary>What an analysis takes its rows for, and where the data contradict that.</summary>
internal sealed record Design(Table Table, IReadOnlyList<string> Measures)
{
    // Below these numbers of different values, counts and ratings come in pairs by chance.
    private const int FewestEquallyOften = 4, FewestInPairs = 10;

    /// <summary>The keys that tell samples apart.</summary>
    public IReadOnlyList<string> Samples { get; init; } = [];

    /// <summary>The key that tells subjects apart, where it has no usual name.</summary>
    public string? Subject { get; init; }

    /// <summary>The column whose values are analysed apart.</summary>
    public string? Along { get; init; }

    /// <summary>Whether a subject is meant to stand in several samples.</summary>
    public bool Paired { get; init; }

    /// <summary>Whether a subject's rows in one sample are averaged.</summary>
    public bool Averaged { get; init; }

    /// <summary>Whether a model accounts for a subject's rows being alike.</summary>
    public bool Modelled { get; init; }

    /// <summary>How to analyse samples that share subjects.</summary>
    public string PairingCure { get; init; } = "";

    /// <summary>What to do about several rows of a subject, where averaging them is not the cure.</summary>
    public string? RepeatCure { get; init; }

    /// <summary>A reason, found by the step, why the rows are not independent. It replaces the general ones.</summary>
    public string? Dependence { get; init; }

    /// <summary>The rows that enter.</summary>
    public Table Rows { get; } = Statistics.Rows.Finite(Table, Measures);

    /// <summary>What n counts: "the subject".</summary>
    public string Unit
    {
        get
        {
            var subject = Subjects.In(Rows);
            if (Averaged || (subject is not null && Subjects.RowsBy([subject, .. Apart]).Count == Rows.RowCount))
            {
                return "the subject";
            }

            var keys = Rows.Columns.Where(c => c.Field.IsKey && !Apart.Contains(c) && Subjects.Count(c) > 1).ToList();
            return Rows.Find(Events.Onset.Name) is not null ? "the single event"
                : keys.Count == 0 || Subjects.RowsBy([.. keys, .. Apart]).Count < Rows.RowCount ? Paired ? "the pair" : "the single value"
                : $"one {(Paired ? "pair" : "value")} for each {Prose.List(keys.Select(key => Plot.Spaced(key.Name)))}";
        }
    }

    private Column[] Apart => Named(Along is null ? Samples : [.. Samples, Along]);

    public IEnumerable<string> Warnings()
    {
        string?[] doubts = Dependence is null ? [Repeats() ?? Doubles(), SharedSubjects()] : [Dependence];
        return Named(Measures).Select(MixedRates.Warning).Concat(doubts).OfType<string>();
    }

    private Column[] Named(IEnumerable<string> names) => [.. names.Select(name => Rows[name])];

    private string? Repeats() => !Averaged && !Modelled && Subjects.Repeated(Rows, Apart) is { } repeated
        ? $"Rows count as independent, but {repeated}, so p and errors are likely too small. {RepeatCure ?? Subjects.AverageFirst(Rows, Samples)}"
        : null;

    private string? SharedSubjects()
    {
        var samples = Named(Samples);
        if (Paired || samples.Length == 0 || (Subject is null ? Subjects.In(Rows) : Rows[Subject]) is not { } subject
            || samples.Contains(subject) || Subjects.Count(subject) < 2)
        {
            return null;
        }

        var shared = Subjects.RowsBy([subject, .. samples]).CountBy(rows => subject.Texts[rows[0]]).FirstOrDefault(s => s is { Key.Length: > 0, Value: > 1 });
        return shared.Key is null ? null
            : $"The samples count as independent, but {subject.Name} {shared.Key} stands in {shared.Value} of them ({Prose.List(Samples)}). "
                + $"{PairingCure} If the numbers start again in each group, tell the people apart first, by compute with "
                + $"keys: {{{subject.Name}: \"if({samples[0].Name} == '{samples[0].Texts[0]}', {subject.Name} + 1000, {subject.Name})\"}}.";
    }

    private string? Doubles()
    {
        if (Averaged || Rows.RowCount < 2)
        {
            return null;
        }

        // With a trial or an onset, equal rows are one observation. Without, only all values coming twice gives it away.
        var identified = Rows.Columns.Any(column => column.Field.Role == KeyRole.Replicate || column.Name == Events.Onset.Name);
        var copies = identified ? Subjects.RowsBy(Rows.Columns).Where(rows => rows.Count > 1).ToList() : [];
        var values = Subjects.RowsBy([.. Named(Measures), .. Apart]);
        var different = Subjects.RowsBy(Named(Measures)).Count;
        var twice = (different >= FewestEquallyOften && values.All(rows => rows.Count > 1 && rows.Count == values[0].Count))
            || (different >= FewestInPairs && values.All(rows => rows.Count % 2 == 0));
        var what = copies.Count > 0 ? $"{Prose.Count(copies.Sum(rows => rows.Count - 1), "row is a copy", "rows are copies")} of others"
            : twice ? $"Every value of {Prose.List(Measures)} comes more than once"
            : null;
        return what is null ? null : $"{what}. If data were entered twice, p and errors are too small: remove the copies, or the file that is read twice.";
    }
}
