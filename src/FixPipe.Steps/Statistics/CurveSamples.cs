namespace FixPipe.Steps.Statistics;

/// <summary>Turns rows into whole curves, one for each combination of keys, with NaN where a curve lacks a point.</summary>
internal static class CurveSamples
{
    /// <summary>One sample of curves, the differences within pairs, or two independent samples.</summary>
    public static (double[][] First, double[][]? Second) Of(Table table, string column, int[][] points, string? between, string[] levels, bool paired)
    {
        var key = between is null ? null : table[between];
        var first = Curves(table, column, points, key, levels.ElementAtOrDefault(0));
        if (key is null)
        {
            return ([.. first.Values], null);
        }

        var second = Curves(table, column, points, key, levels[1]);
        return paired
            ? ([.. first.Keys.Where(second.ContainsKey).Select(pair => first[pair].Zip(second[pair], (a, b) => a - b).ToArray())], null)
            : ([.. first.Values], [.. second.Values]);
    }

    // Sorted, so that random arrangements do not depend on the order of the rows.
    private static SortedDictionary<Keys, double[]> Curves(Table table, string column, int[][] points, Column? key, string? level)
    {
        var curves = new SortedDictionary<Keys, double[]>(NaturalOrder.Instance);
        var values = table.Numbers(column);
        var subject = Subjects.In(table) is { Field.IsKey: false } plain ? plain : null;
        for (var point = 0; point < points.Length; point++)
        {
            foreach (var row in points[point].Where(row => double.IsFinite(values[row]) && (key is null || (level != "" && key.Texts[row] == level))))
            {
                var keys = table.KeysAt(row).Without(key?.Name ?? "");
                keys = subject is null ? keys : keys.With(subject.Name, subject.Texts[row]);
                var curve = curves.TryGetValue(keys, out var known) ? known : curves[keys] = [.. Enumerable.Repeat(double.NaN, points.Length)];
                curve[point] = double.IsNaN(curve[point]) ? values[row] : throw new StepException(
                    $"Several rows{(keys.Count > 0 ? $" of {keys}" : "")} lie at one point, so it is unclear which make a curve. "
                        + "Reduce them to one with table.summarize and along, or add the key that tells them apart.");
            }
        }

        return curves;
    }
}
