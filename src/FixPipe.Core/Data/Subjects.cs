namespace FixPipe.Core;

/// <summary>Knows who the subject is. Rows of one subject resemble each other, so a test or standard error must count subjects.</summary>
internal static class Subjects
{
    private static readonly string[] Nouns = ["subject", "participant", "observer", "sub", "subj", "sbj", "person", "vp", "pp", "ppt"];
    private static readonly string[] Endings = ["", "s", "id", "nr", "no", "num", "number", "code", "name", "label"];

    // "patient" alone may say whether someone is one.
    private static readonly HashSet<string> Names = [.. Nouns.SelectMany(noun => Endings.Select(ending => noun + ending)), "patientid", "pid", "sid"];

    /// <summary>Whether a key names the subject: in any case and spacing, and also when led by its step, as in <c>gaze.subject</c>.</summary>
    public static bool IsName(string name) => Names.Contains(Letters(name)) || Names.Contains(Letters(name[(name.LastIndexOf('.') + 1)..]));

    /// <summary>The key that names the subject, else such a column, else a key such as <c>id</c> with several values, else null.</summary>
    public static Column? In(Table table) => table.Find("subject") ?? table.Columns.FirstOrDefault(column => IsName(column.Name))
        ?? table.Columns.FirstOrDefault(column => column.Field.IsKey && Letters(column.Name) is "id" or "patient" && Count(column) > 2);

    /// <summary>
    /// Says which subject gives one sample several rows: "subject 01 gives 5 rows, which differ in run". Null if none does,
    /// or if all rows are of one subject, whose trials may well be analysed.
    /// </summary>
    /// <param name="table">The rows that enter the analysis.</param>
    /// <param name="apart">The columns that tell samples, or points of a curve, apart.</param>
    public static string? Repeated(Table table, params IReadOnlyList<Column> apart)
    {
        if (In(table) is not { } subject || apart.Any(column => column.Name == subject.Name) || Count(subject) < 2)
        {
            return null;
        }

        var most = RowsBy([subject, .. apart]).Where(rows => subject.Texts[rows[0]].Length > 0).MaxBy(rows => rows.Count);
        if (most is not { Count: > 1 })
        {
            return null;
        }

        var keys = table.Columns.Where(column => column.Field.IsKey && most.Exists(row => column.Texts[row] != column.Texts[most[0]]));
        var how = Prose.List(keys.Select(key => key.Name));
        return $"{subject.Name} {subject.Texts[most[0]]} gives {most.Count} rows{(how.Length > 0 ? $", which differ in {how}" : "")}";
    }

    /// <summary>The warning due for a standard error over these rows; empty if there is none.</summary>
    public static string ErrorCaveat(Table table, string column, params IReadOnlyList<Column> apart) => Repeated(table, apart) is { } repeated
        ? $"The standard error of {column} counts rows, not subjects, and is likely too small: {repeated}. {AverageFirst(table, [])}"
        : "";

    /// <summary>The cure for <see cref="Repeated"/>, keeping the named keys apart.</summary>
    public static string AverageFirst(Table table, IEnumerable<string> kept)
    {
        string[] by = [In(table)?.Name ?? "subject", .. kept];
        string[] unlike = [.. table.Columns.Where(c => c.Field.Role == KeyRole.Distinct && !by.Contains(c.Name) && Count(c) > 1).Select(c => c.Name)];
        var pool = unlike.Length > 0 ? $" and pool: [{string.Join(", ", unlike)}]" : "";
        return $"Average each subject's rows first, by table.summarize with by: [{string.Join(", ", by)}]{pool}.";
    }

    /// <summary>The number of different values, missing ones aside.</summary>
    public static int Count(Column column) => column.Texts.Where(text => text.Length > 0).Distinct().Count();

    /// <summary>The rows that agree in all these columns, in order of first appearance.</summary>
    public static IReadOnlyList<List<int>> RowsBy(IReadOnlyList<Column> columns)
    {
        var groups = new OrderedDictionary<string, List<int>>();
        for (var row = 0; row < columns[0].Count; row++)
        {
            var label = string.Join('\t', columns.Select(column => column.Texts[row]));
            (groups.TryGetValue(label, out var rows) ? rows : groups[label] = []).Add(row);
        }

        return groups.Values;
    }

    private static string Letters(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();
}
