namespace FixPipe.Core;

/// <summary>
/// Marks the outcome of a test on a figure of its data. It goes by the test's columns: a secondary <c>clusters</c>, or p along a
/// curve, gives bars beneath the curves; <c>first</c>, <c>second</c> and <c>p</c> give brackets.
/// </summary>
internal static class TestMarks
{
    private const double Alpha = 0.05;

    /// <summary>Throws a <see cref="StepException"/> if the test is not of what the figure shows, or not of the key named.</summary>
    public static Figure On(Figure figure, StepResult test, string? between = null)
    {
        var table = test.Main.Table;
        if (table.RowCount == 0 || figure.Panels.Count == 0)
        {
            return figure;
        }

        var clusters = test.Step.Outputs.Any(output => output.Name == "clusters") ? test["clusters"].Table : null;
        return figure.Panels.Any(panel => panel.Conditions.Count > 0)
            ? Brackets(figure, table, test.Name, between)
            : Underlines(figure, table, clusters, test.Name);
    }

    /// <summary>Stars for p below 0.05, 0.01 and 0.001.</summary>
    public static string Stars(double p) => p < 0.001 ? "***" : p < 0.01 ? "**" : p < Alpha ? "*" : "n.s.";

    private static Column POf(Table test) => test.Find("p_adjusted") ?? test["p"];

    private static Figure Brackets(Figure figure, Table test, string name, string? between)
    {
        if (test.Find("first") is not { } first || test.Find("second") is not { } second)
        {
            throw new StepException(
                $"{name} does not compare two levels, so it gives no bracket. Name a test with between, or quote this one in the caption.");
        }

        var p = POf(test);
        var found = Enumerable.Range(0, test.RowCount).Where(row => !double.IsNaN(p.Numbers[row]))
            .SelectMany(row => Pairs(figure, test.KeysAt(row), between, first.Texts[row], second.Texts[row]).Select(pair => (Row: row, Pair: pair))).ToList();
        if (found.DistinctBy(f => f.Row).Count() < found.Count || found.DistinctBy(f => f.Pair).Count() < found.Count)
        {
            throw new StepException($"{name} and the figure split the data differently, so a bracket would claim a test that was not made. "
                + "Give the test the figure's keys with by, and no column to go along.");
        }

        if (found.Count == 0)
        {
            return p.Numbers.All(double.IsNaN) ? figure : throw new StepException(
                $"{name} compares {first.Texts[0]} and {second.Texts[0]}, which no panel shows side by side. Put their key into x or series.");
        }

        IEnumerable<Series> Marks(int panel) => found.Where(f => f.Pair.Panel == panel)
            .Select(f => new Bracket(f.Pair.From, f.Pair.To, Stars(p.Numbers[f.Row])) { Tone = Tone.Ink });
        return (figure with { Panels = [.. figure.Panels.Select((panel, i) => panel with { Series = [.. panel.Series, .. Marks(i)] })] })
            .Noting($"Stars mark {(p.Name == "p" ? "" : "adjusted ")}p < 0.05 (*), 0.01 (**) and 0.001 (***); n.s., not significant.")
            .Showing(p.Field);
    }

    /// <summary>The conditions that differ only in one key, which has the two levels.</summary>
    private static IEnumerable<(int Panel, double From, double To)> Pairs(Figure figure, Keys group, string? between, string first, string second) =>
        from panel in figure.Panels.Index()
        where panel.Item.Keys.Matches(@group)
        from one in panel.Item.Conditions
        where one.Keys.Matches(@group)
        from key in one.Keys
        where key.Value == first && KeySpelling.SameName(key.Name, between ?? key.Name) && @group[key.Name] is null
        from other in panel.Item.Conditions
        where other.Keys.Equals(one.Keys.With(key with { Value = second }))
        select (panel.Index, Math.Min(one.At, other.At), Math.Max(one.At, other.At));

    private static Figure Underlines(Figure figure, Table test, Table? clusters, string name)
    {
        var along = test.Columns.First(column => !column.Field.IsKey);
        var groups = test.GroupBy(field => field.IsKey);
        var unit = along.Field.Unit.Length == 0 ? "" : $"({along.Field.Unit})";
        var sameUnit = figure.Panels.Any(panel => panel.X.Title.EndsWith(unit, StringComparison.Ordinal));
        if (along.IsText || groups.All(group => group.Table.RowCount < 2) || !sameUnit)
        {
            throw new StepException($"{name} does not test along the figure's horizontal axis. Give it along, or draw conditions with style: bars.");
        }

        var varying = Plot.Varying(groups.Select(group => group.Keys));
        Series Mark(Panel panel, Keys keys, Table curve)
        {
            double[] xs = curve.Numbers(along.Name);
            var stretches = (clusters is null ? Runs(xs, POf(curve).Numbers) : Significant(clusters, keys))
                .Select(stretch => Widened(stretch, xs, along.Name == Plot.Centre ? 0 : panel.X.HalfBin));
            var own = keys.Filter(key => varying.Contains(key.Name) && panel.Keys[key.Name] is null);
            var label = Plot.Label(own);
            return new Underline([.. stretches])
            {
                Keys = own,
                Tone = own.Count == 0 ? Tone.Ink : Tone.Colour,
                Label = panel.Series.Any(series => series.Label == label) ? "" : label,
                ColourOf = label,
            };
        }

        var marked = figure.Adding(panel => groups.Where(g => g.Keys.Matches(panel.Keys)).Select(g => Mark(panel, g.Keys, g.Table)));
        var (what, how) = clusters is not null ? ("cluster", "") : ("point", POf(test).Name == "p" ? ", not adjusted" : " after adjustment");
        var any = marked.Panels.SelectMany(panel => panel.Series).OfType<Underline>().Any(mark => mark.Stretches.Count > 0);
        return marked.Noting($"{(any ? $"Bars beneath mark {what}s with" : $"No {what} has")} p < 0.05{how}.");
    }

    private static IEnumerable<Interval> Significant(Table clusters, Keys keys) => Enumerable.Range(0, clusters.RowCount)
        .Where(row => clusters["p"].Numbers[row] < Alpha && clusters.KeysAt(row).Matches(keys))
        .Select(row => new Interval(clusters["start"].Numbers[row], clusters["end"].Numbers[row]));

    private static List<Interval> Runs(double[] xs, double[] ps)
    {
        List<Interval> runs = [];
        for (var i = 0; i < xs.Length; i++)
        {
            if (ps[i] < Alpha && i > 0 && ps[i - 1] < Alpha)
            {
                runs[^1] = new(runs[^1].Start, xs[i]);
            }
            else if (ps[i] < Alpha)
            {
                runs.Add(new(xs[i], xs[i]));
            }
        }

        return runs;
    }

    // A point stands for the stretch halfway to its neighbours.
    private static Interval Widened(Interval stretch, double[] xs, double shift) => new(
        shift + ((stretch.Start + xs.Where(x => x < stretch.Start).DefaultIfEmpty(stretch.Start).Max()) / 2),
        shift + ((stretch.End + xs.Where(x => x > stretch.End).DefaultIfEmpty(stretch.End).Min()) / 2));
}
