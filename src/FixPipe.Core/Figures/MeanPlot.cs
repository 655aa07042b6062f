namespace FixPipe.Core;

/// <summary>
/// Means of the column Y over subjects, along X. Keys that are named nowhere here are pooled. Levels keep the table's
/// order, so that each has one colour in all figures. The figure's remark says what is drawn.
/// </summary>
internal abstract record MeanPlot(Table Table, string? X, string Y)
{
    /// <summary>The keys that tell observations apart, such as subject. Rows of one are averaged first; with none, each row counts.</summary>
    public IReadOnlyList<string> Units { get; init; } = [];

    /// <summary>The keys told apart by colour.</summary>
    public IReadOnlyList<string> Colours { get; init; } = [];

    /// <summary>The keys that get a panel for each value.</summary>
    public IReadOnlyList<string> Panels { get; init; } = [];

    public ErrorBar Spread { get; init; }

    /// <summary>Whether errors leave out the differences between subjects. It has effect only if they are <see cref="Repeated"/>.</summary>
    public bool Within { get; init; }

    /// <summary>Whether some unit has several of the conditions of a panel.</summary>
    public bool Repeated => Units.Count > 0 && Rows.GroupBy(row => KeysAt(row, [.. Panels, .. Units]))
        .Any(unit => unit.DistinctBy(row => KeysAt(row, ConditionKeys)).Skip(1).Any());

    /// <summary>The keys of the conditions that are compared in a panel.</summary>
    protected abstract IReadOnlyList<string> ConditionKeys { get; }

    protected IEnumerable<int> Rows => Enumerable.Range(0, Table.RowCount);

    /// <summary>
    /// The keys that describe a subject, such as age and sex, and that a figure pools unless they are named. A lone one is
    /// taken for the groups of the study, and stays apart.
    /// </summary>
    public static List<string> Traits(Table table, string unit)
    {
        var units = table[unit].Texts;
        bool Describes(Column key) => Subjects.Count(key) > 1 && units.Zip(key.Texts).Distinct().Count() == units.Distinct().Count();
        var traits = table.Columns.Where(c => c.Field.Role == KeyRole.Group && c.Name != unit && Describes(c)).Select(c => c.Name).ToList();
        return traits.Count > 1 ? traits : [];
    }

    public Figure Draw()
    {
        var averages = new Averages(Table[Y].Field, Spread, Within && Repeated);
        Dictionary<Keys, int> known = [];
        int UnitOf(Keys keys) => known.TryGetValue(keys, out var unit) ? unit : known[keys] = known.Count;
        var observations = Table.Numbers(Y).Select((value, row) => (Unit: Units.Count == 0 ? row : UnitOf(KeysAt(row, Units)), value)).ToArray();
        List<int> counts = [];
        var pooled = false;
        Average[] Describe(IEnumerable<IEnumerable<int>> conditions)
        {
            var given = conditions.Select(rows => rows.Select(row => observations[row]).ToList()).ToList();
            var found = averages.Of(given);
            pooled |= given.Exists(rows => rows.DistinctBy(row => row.Unit).Count() < rows.Count);
            counts.AddRange(found.Select(average => average.Values.Count).Where(count => count > 0));
            return found;
        }

        var parts = Rows.GroupBy(row => KeysAt(row, Panels)).ToList();
        var varying = Plot.Varying(parts.Select(part => part.Key));
        Panel[] panels = [.. parts.Select(part =>
            DrawPanel([.. part], Describe) with { Title = Plot.Label(part.Key.Filter(k => varying.Contains(k.Name))), Keys = part.Key })];
        var means = $"{(averages.Field.IsCircular ? "circular " : "")}means of {Counted(counts)}{(pooled ? " (each averaged first)" : "")}";
        var remark = counts.Count == 0 ? "" : Remark(means, Spread == ErrorBar.None || counts.Max() < 2 ? null : averages.Span, panels);
        return new Figure(panels) { Remark = remark, Caveats = [.. Caveats().Where(caveat => caveat.Length > 0)] }.Showing(Table[Y].Field);
    }

    /// <summary>What one observation is called.</summary>
    protected string Noun => Units is [var only] ? Plot.Spaced(only) : "value";

    protected Keys KeysAt(int row, IEnumerable<string> names) => Plot.KeysAt(Table, row, names);

    /// <summary>Draws these rows. <paramref name="describe"/> takes the rows of conditions that are compared with each other.</summary>
    protected abstract Panel DrawPanel(int[] rows, Func<IEnumerable<IEnumerable<int>>, Average[]> describe);

    /// <summary>The caption's sentence, from "means of 12 subjects" and what the errors span, if any are drawn.</summary>
    protected abstract string Remark(string means, string? span, IReadOnlyList<Panel> panels);

    private IEnumerable<string> Caveats()
    {
        yield return MixedRates.Warning(Table[Y]) ?? "";
        if (Spread is ErrorBar.Sem or ErrorBar.Ci && !(Units is [var only] && Subjects.IsName(only)))
        {
            yield return Subjects.ErrorCaveat(Table, Y, [.. Panels.Concat(Colours).Append(X).OfType<string>().Select(name => Table[name])]);
        }
    }

    private string Counted(List<int> counts)
    {
        var (fewest, most) = (counts.DefaultIfEmpty().Min(), counts.DefaultIfEmpty().Max());
        return (fewest < most ? $"{fewest} to " : "") + Prose.Count(most, Noun);
    }
}
