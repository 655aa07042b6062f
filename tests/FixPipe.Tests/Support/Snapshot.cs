using System.Text;

namespace FixPipe.Tests.Support;

/// <summary>A run's numbers as text for Verify: a few rows of each table and its columns' sums, to seven digits.</summary>
internal static class Snapshot
{
    private const int Digits = 7, MostRows = 8;

    public static string Of(RunRecord run)
    {
        var text = new StringBuilder();
        foreach (var step in run.Steps)
        {
            foreach (var output in step.Result.Step.Outputs)
            {
                text.Append($"== {new Reference(step.Name, output.Name)}: ").Append(Of(step.Result[output.Name]));
            }
        }

        text.AppendJoin("", run.Notes.Select(note => $"{note.Kind}: {note}\n"));
        return text.AppendJoin("", run.Claims.Select(claim => $"{(claim.Holds ? "Holds" : "Fails")}: {claim.Statement} {claim.Found}\n")).ToString();
    }

    public static string Of(Result result)
    {
        if (result.Kind != Kind.Gaze)
        {
            return Of(result.Table);
        }

        var axes = result.Items.SelectMany(item => item.Load<Gaze>().Traces).SelectMany(trace => trace.Axes).Select(axis => axis.Samples).ToList();
        return $"{result.Items.Count} items, {axes.Sum(a => a.Length)} values, {axes.Sum(a => a.Count(double.IsNaN))} missing, "
            + $"sum of sizes {Sum(axes.SelectMany(a => a))}\n";
    }

    public static string Of(Table table)
    {
        var shown = Math.Min(table.RowCount, MostRows);
        var rows = Enumerable.Range(0, shown).Select(i => (int)((long)i * (table.RowCount - 1) / Math.Max(shown - 1, 1)))
            .Select(row => table.Columns.Select(c => c.IsText ? c.Texts[row] : Short(c.Numbers[row])));
        var sums = table.Columns.Select(c => c.IsText ? $"({c.Texts.Distinct().Count()} values)" : $"Σ{Sum(c.Numbers)}");
        var lines = rows.Prepend(table.Columns.Select(c => c.Name)).Concat(table.RowCount > shown ? [sums] : []);
        return $"{table.RowCount} rows\n" + string.Concat(lines.Select(cells => string.Join('\t', cells).TrimEnd() + "\n"));
    }

    // Rounding noise about zero differs between systems' libraries.
    private static string Short(double value) => Number.Short(Math.Abs(value) < 1e-13 ? 0 : value, Digits);

    private static string Sum(IEnumerable<double> values) => Short(values.Where(double.IsFinite).Sum(Math.Abs));
}
