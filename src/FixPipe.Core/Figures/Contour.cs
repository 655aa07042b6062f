namespace FixPipe.Core;

/// <summary>Lines of equal value on a map, by marching squares between the centres of its cells.</summary>
internal static class Contour
{
    /// <summary>The contour at one level, as a black line that is broken between its pieces.</summary>
    public static Line Of(HeatMap map, double level)
    {
        var links = Links(map.Values, level);
        List<double> xs = [], ys = [];
        HashSet<Edge> done = [];

        // Open pieces are followed from an end, so that each is one line.
        foreach (var start in links.OrderBy(link => link.Count()).Select(link => link.Key).Where(edge => !done.Contains(edge)))
        {
            List<Edge> piece = [];
            for (var edge = start; edge is not null; edge = links[edge].FirstOrDefault(next => !done.Contains(next)))
            {
                done.Add(edge);
                piece.Add(edge);
            }

            foreach (var edge in links[start].Count() > 1 ? piece.Append(start) : piece)
            {
                var (from, to) = edge.Ends(map.Values);
                var share = (level - from) / (to - from);
                xs.Add(map.X.Start + (map.X.Length * (edge.I + 0.5 + (edge.Upright ? 0 : share)) / map.Values.GetLength(0)));
                ys.Add(map.Y.Start + (map.Y.Length * (edge.J + 0.5 + (edge.Upright ? share : 0)) / map.Values.GetLength(1)));
            }

            xs.Add(double.NaN);
            ys.Add(double.NaN);
        }

        return new([.. xs], [.. ys]) { Tone = Tone.Ink };
    }

    /// <summary>For each edge that the contour crosses, the edges to which it goes on.</summary>
    private static ILookup<Edge, Edge> Links(double[,] values, double level)
    {
        List<(Edge From, Edge To)> links = [];
        for (var i = 0; i + 1 < values.GetLength(0); i++)
        {
            for (var j = 0; j + 1 < values.GetLength(1); j++)
            {
                double a = values[i, j], b = values[i + 1, j], c = values[i + 1, j + 1], d = values[i, j + 1], mean = (a + b + c + d) / 4;
                if (!double.IsFinite(mean) || Math.Min(Math.Min(a, b), Math.Min(c, d)) >= level || Math.Max(Math.Max(a, b), Math.Max(c, d)) < level)
                {
                    continue;
                }

                Edge[] around = [new(i, j, false), new(i + 1, j, true), new(i, j + 1, false), new(i, j, true)];
                Edge[] crossed = [.. around.Where(edge => edge.Ends(values) is var (from, to) && (from >= level) != (to >= level))];

                // At a saddle, the mean of the corners decides which of them are connected.
                var turn = crossed.Length == 4 && (mean >= level) != (a >= level) ? 1 : 0;
                for (var k = turn; k < crossed.Length; k += 2)
                {
                    var (one, other) = (crossed[k], crossed[(k + 1) % crossed.Length]);
                    links.AddRange([(one, other), (other, one)]);
                }
            }
        }

        return links.ToLookup(link => link.From, link => link.To);
    }

    /// <summary>From the cell (I, J) to its neighbour above, or to the right.</summary>
    private sealed record Edge(int I, int J, bool Upright)
    {
        public (double From, double To) Ends(double[,] values) => (values[I, J], Upright ? values[I, J + 1] : values[I + 1, J]);
    }
}
