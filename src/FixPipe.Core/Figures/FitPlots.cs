namespace FixPipe.Core;

/// <summary>Figures of fitted lines and of estimates.</summary>
internal static class FitPlots
{
    private const int LinePoints = 40;

    /// <summary>Y against x with the fitted line, in a panel for each value of the keys named.</summary>
    public static Figure Scatter(Table table, string x, string y, IReadOnlyList<string> panels) =>
        Explained(Plot.Facet(
            table.GroupBy(field => panels.Contains(field.Name) && field.Name != x && field.Name != y),
            Plot.AxisOf(table[x].Field),
            Plot.AxisOf(table[y].Field),
            (_, part) => [new Points(part.Numbers(x), part.Numbers(y)), Fitted(part.Numbers(x), part.Numbers(y))],
            mostSeries: 1), table, y, panels);

    /// <summary>Says what fitted lines are, and whether their bands count a subject twice. Each value of the keys named has its own line.</summary>
    public static Figure Explained(Figure figure, Table table, string y, IEnumerable<string> apart) => figure
        .Noting("Lines are least-squares fits, with their 95 % confidence bands.")
        .Showing(table[y].Field with { Caveat = Subjects.ErrorCaveat(table, table[y].Name, [.. apart.Select(name => table[name])]) });

    /// <summary>The least-squares line over the range of x, with the 95 % confidence band of its mean.</summary>
    public static Line Fitted(double[] allX, double[] allY)
    {
        int[] rows = [.. Enumerable.Range(0, allX.Length).Where(i => double.IsFinite(allX[i] + allY[i]))];
        double[] x = [.. rows.Select(i => allX[i])], y = [.. rows.Select(i => allY[i])];
        var fit = LineFit.Of(x, y);
        if (double.IsNaN(fit.Slope))
        {
            return new([], []) { Tone = Tone.Ink };
        }

        var (n, low, high, middle) = (x.Length, x.Min(), x.Max(), Descriptive.Mean(x));
        double residual = x.Zip(y, (at, value) => (value - fit.At(at)) * (value - fit.At(at))).Sum() / (n - 2), spread = Descriptive.Variance(x) * (n - 1);
        double Reach(double at) => StudentInterval.Reach(n - 2) * Math.Sqrt(residual * ((1.0 / n) + ((at - middle) * (at - middle) / spread)));
        double[] grid = [.. Enumerable.Range(0, LinePoints + 1).Select(i => low + ((high - low) * i / LinePoints))];
        return new(grid, [.. grid.Select(fit.At)])
        {
            Lower = [.. grid.Select(at => fit.At(at) - Reach(at))],
            Upper = [.. grid.Select(at => fit.At(at) + Reach(at))],
            Tone = Tone.Ink,
        };
    }

    /// <summary>A row for each value of the key <paramref name="name"/>, with its estimate and interval beside a line at 0.</summary>
    public static Figure Estimates(Table table, string name, string estimate, string lower, string upper)
    {
        List<string> names = [.. table[name].Texts.Distinct()];
        IEnumerable<Series> Marks(Keys keys, Table part) =>
        [
            new Rule(0) { Vertical = true, Dashed = true, Tone = Tone.Muted },
            new Points(part.Numbers(estimate), [.. part[name].Texts.Select(text => (double)names.IndexOf(text))])
            { Lower = part.Numbers(lower), Upper = part.Numbers(upper), Sideways = true },
        ];

        var rows = new Axis("") { Categories = [.. names.Select(text => Plot.Level(table[name].Field.Key(text)))] };
        var figure = Plot.Facet(table.GroupBy(f => f.IsKey && f.Name != name), Plot.AxisOf(table[estimate].Field), rows, Marks, mostSeries: 1);
        return figure.Showing(table[lower].Field) with { Aspect = Math.Clamp(0.4 + (0.06 * names.Count), 0.5, 2) };
    }
}
