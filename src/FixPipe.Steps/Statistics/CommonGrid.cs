namespace FixPipe.Steps.Statistics;

/// <summary>Brings the times, lags or frequencies of curves to the same values where only clock error sets them apart.</summary>
internal static class CommonGrid
{
    // After the clock is corrected, a point must lie this close to its partner, as a share of the spacing.
    private const double Slack = 0.02;

    public static Column Of(Table table, Column along)
    {
        var clocked = along.Field.Unit is "s" or "ms" or "Hz" || along is { Field.Unit: "", Name: "lag" or "time" or "frequency" };
        Column[] keys = [.. table.Columns.Where(column => column.Field.IsKey)];
        if (!clocked || along.IsText || keys.Length == 0)
        {
            return along;
        }

        var curves = Subjects.RowsBy(keys).Select(rows => new Curve(rows, along.Numbers)).Where(curve => curve.Points.Length > 1).ToList();
        if (curves.Count < 2 || curves.Max(curve => curve.Points.Length) == along.Numbers.Where(double.IsFinite).Distinct().Count())
        {
            return along;
        }

        // The finest grid leads, whatever the order of the rows.
        double[] values = [.. along.Numbers];
        List<Grid> grids = [];
        foreach (var curve in curves.OrderBy(curve => curve.Step).ThenBy(curve => curve.Points[0]))
        {
            var moved = grids.Select(grid => grid.Take(curve, 0) ?? grid.Take(curve, curve.Points[0])).FirstOrDefault(points => points is not null);
            if (moved is null)
            {
                grids.Add(new([.. curve.Points], curve.Step));
                continue;
            }

            foreach (var row in curve.Rows.Where(row => double.IsFinite(values[row])))
            {
                values[row] = moved[Array.BinarySearch(curve.Points, values[row])];
            }
        }

        return along.Field.Of(values);
    }

    private sealed class Curve
    {
        public Curve(List<int> rows, double[] values)
        {
            (Rows, Points) = (rows, [.. rows.Select(row => values[row]).Where(double.IsFinite).Distinct().Order()]);
            Step = Points.Skip(1).Zip(Points, (next, point) => next - point).DefaultIfEmpty().Min();
        }

        public List<int> Rows { get; }

        public double[] Points { get; }

        public double Step { get; }
    }

    private sealed class Grid(List<double> points, double step)
    {
        /// <summary>The curve's points on this grid, if stretching them about the origin by a clock's error puts them there.</summary>
        public double[]? Take(Curve curve, double origin)
        {
            var scale = step * Math.Round(curve.Step / step) / curve.Step;
            if (!SamplingRate.Same(scale, 1))
            {
                return null;
            }

            var (moved, met) = (new double[curve.Points.Length], 0);
            for (var i = 0; i < moved.Length; i++)
            {
                moved[i] = origin + ((curve.Points[i] - origin) * scale);
                var index = points.BinarySearch(moved[i] - (Slack * step));
                index = index < 0 ? ~index : index;
                if (index < points.Count && points[index] <= moved[i] + (Slack * step))
                {
                    (moved[i], met) = (points[index], met + 1);
                }
                else if (index > 0 && index < points.Count)
                {
                    return null;
                }
            }

            if (met < 2)
            {
                return null;
            }

            // Points beyond the ends extend the grid, so that further long curves meet there too.
            points.InsertRange(0, Array.FindAll(moved, point => point < points[0]));
            points.AddRange(Array.FindAll(moved, point => point > points[^1]));
            return moved;
        }
    }
}
