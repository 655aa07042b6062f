namespace FixPipe.Reports;

/// <summary>Heat maps from tables that have a row for each cell, and contours on any map.</summary>
internal static class TableMap
{
    public static Figure Of(Table table, ReportLayer layer)
    {
        Field x = table[layer.X ?? ""].Field, y = table[layer.Y[0]].Field, z = table[layer.Z ?? ""].Field;
        var parts = table.GroupBy(field => field != x && field != y && (field.IsKey || layer.Facets?.Contains(field.Name) == true));
        return Plot.Facet(parts, Plot.Along(table, x), Plot.AxisOf(y), (_, part) => [Map(part, x.Name, y.Name, z)], mostSeries: 1).Showing(z);
    }

    public static Figure WithContours(Figure figure, IReadOnlyList<double> levels)
    {
        if (figure.Panels.Count > 0 && !figure.Panels.Any(panel => panel.Series.OfType<HeatMap>().Any()))
        {
            throw new StepException("contours are drawn on a map, and this figure has none.");
        }

        IEnumerable<Series> Lines(Panel panel) => panel.Series.OfType<HeatMap>().SelectMany(map => levels.Select(level => Contour.Of(map, level)));
        return figure.Noting($"Contours are at {Prose.List(levels.Select(level => Number.Short(level, 6)))}.").Adding(Lines);
    }

    private static HeatMap Map(Table rows, string x, string y, Field z)
    {
        var (across, up) = (new Grid(x, Plot.Places(rows, x)), new Grid(y, rows.Numbers(y)));
        var values = new double[across.Count, up.Count];
        var numbers = rows.Numbers(z.Name);
        var cells = Enumerable.Range(0, rows.RowCount).ToLookup(row => (across.Cell(row), up.Cell(row)), row => numbers[row]);
        if (cells.Count < rows.RowCount)
        {
            throw new StepException($"Several rows have the same {x} and {y}, so a cell of the map has no single value. Summarise them first.");
        }

        for (var i = 0; i < across.Count; i++)
        {
            for (var j = 0; j < up.Count; j++)
            {
                values[i, j] = cells[(i, j)].DefaultIfEmpty(double.NaN).First();
            }
        }

        return new(values, across.Edges, up.Edges, Plot.AxisOf(z).Title);
    }

    /// <summary>Evenly spaced values, of which some may be lacking.</summary>
    private sealed class Grid
    {
        private const int MostCells = 4000;

        private readonly double[] values;
        private readonly double first, step;

        public Grid(string name, double[] values)
        {
            double[] sorted = [.. values.Select(value => Number.Round(value, 12)).Distinct().Order()];
            (this.values, first) = (values, sorted[0]);
            step = sorted.Length == 1 ? 1 : sorted.Zip(sorted.Skip(1), (below, above) => above - below).Min();
            var places = Array.ConvertAll(sorted, value => (value - first) / step);
            Count = Array.TrueForAll(places, place => Math.Abs(place - Math.Round(place)) < 0.05 && place < MostCells) ? (int)Math.Round(places[^1]) + 1
                : throw new StepException($"A map needs evenly spaced values of {name}, at most {MostCells} and none missing. Use style: points.");
        }

        public int Count { get; }

        public Interval Edges => new(first - (step / 2), first + ((Count - 0.5) * step));

        public int Cell(int row) => (int)Math.Round((values[row] - first) / step);
    }
}
