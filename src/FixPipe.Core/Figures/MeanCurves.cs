namespace FixPipe.Core;

/// <summary>Mean curves, each with a band over subjects.</summary>
internal sealed record MeanCurves(Table Table, string Along, string Y) : MeanPlot(Table, Along, Y)
{
    /// <summary>Whether each subject's own curve is drawn faintly behind.</summary>
    public bool Individuals { get; init; }

    protected override IReadOnlyList<string> ConditionKeys => Colours;

    protected override Panel DrawPanel(int[] rows, Func<IEnumerable<IEnumerable<int>>, Average[]> describe)
    {
        var places = Plot.Places(Table, Along);
        var curves = rows.Where(row => double.IsFinite(places[row])).GroupBy(row => KeysAt(row, Colours))
            .Select(curve => (Keys: curve.Key, Points: curve.ToLookup(row => Number.Round(places[row], 12)))).ToList();
        double[] grid = [.. curves.SelectMany(curve => curve.Points.Select(point => point.Key)).Distinct().Order()];
        var averages = grid.ToDictionary(x => x, x => describe(curves.Select(curve => curve.Points[x])));
        List<Series> series = [];
        foreach (var (i, (keys, points)) in curves.Index())
        {
            double[] xs = [.. grid.Where(points.Contains)];
            Average[] own = [.. xs.Select(x => averages[x][i])];
            if (Individuals)
            {
                series.AddRange(own.Zip(xs).SelectMany(p => p.First.Values.Select(v => (v.Unit, X: p.Second, v.Value))).GroupBy(v => v.Unit)
                    .Select(unit => new Line([.. unit.Select(v => v.X)], [.. unit.Select(v => v.Value)])
                    { Faint = true, ColourOf = Plot.Label(keys), Keys = keys }));
            }

            series.Add(new Line(xs, [.. own.Select(a => a.Mean)])
            {
                Lower = Spread == ErrorBar.None ? null : [.. own.Select(a => a.Mean - a.Error)],
                Upper = Spread == ErrorBar.None ? null : [.. own.Select(a => a.Mean + a.Error)],
                Label = Plot.Label(keys),
                Keys = keys,
            });
        }

        return new("", Plot.Along(Table, Table[Along].Field), Plot.AxisOf(Table[Y].Field), series);
    }

    protected override string Remark(string means, string? span, IReadOnlyList<Panel> panels) =>
        $"Lines are {means}{(span is null ? "" : $", and bands span {span}")}.{(Individuals ? $" Thin lines are single {Noun}s." : "")}";
}
