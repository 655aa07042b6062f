namespace FixPipe.Engine;

/// <summary>Says which numbers of one table moved, and by how much.</summary>
internal sealed class TableComparison(TableFindings before, TableFindings now, Tolerance tolerance)
{
    /// <summary>A line for each kind of difference; none if the tables agree.</summary>
    public IEnumerable<string> Differences()
    {
        if (before.RowCount != now.RowCount)
        {
            yield return $"rows: {before.RowCount} → {now.RowCount}";
        }

        // A later release may add columns, so only one that is gone is a difference.
        if (before.Columns.Except(now.Columns).ToList() is { Count: > 0 } gone)
        {
            yield return $"columns gone: {string.Join(", ", gone)}";
        }

        var known = now.Rows.DistinctBy(now.Identity).ToDictionary(now.Identity);
        var unmatched = now.Covers ? before.Rows.Select(before.Identity).Where(identity => !known.ContainsKey(identity)).ToList() : [];
        if (unmatched.Count > 0)
        {
            yield return $"rows gone: {Prose.Some(unmatched, 2, "; ")}";
        }

        var pairs = before.Rows.Where(row => known.ContainsKey(before.Identity(row))).Select(row => (Before: row, Now: known[before.Identity(row)])).ToList();
        foreach (var column in before.Columns.Skip(before.KeyCount).Intersect(now.Columns))
        {
            if ((Cells(column, pairs) ?? Moments(column)) is { } line)
            {
                yield return $"{column}: {line}";
            }
        }
    }

    private static string Move(double a, double b, bool circular = false)
    {
        var change = Change(a, b, circular);
        var share = a == 0 || circular ? "" : $", {Number.Short(100 * Math.Abs((b - a) / a), 3)} %";
        return $"{Number.Short(a, 10)} → {Number.Short(b, 10)} ({(change > 0 ? "+" : "")}{Number.Short(change, 3)}{share})";
    }

    private static double Change(double a, double b, bool circular) => circular ? Directions.Turn(a, b) : b - a;

    private bool IsCircular(string column) => before.Directions.Contains(column) || now.Directions.Contains(column);

    private string? Cells(string column, List<(FoundRow Before, FoundRow Now)> pairs)
    {
        int from = before.Columns.ToList().IndexOf(column), to = now.Columns.ToList().IndexOf(column);
        var circular = IsCircular(column);
        bool Agree(double a, double b) => tolerance.Agree(a, circular ? a + Directions.Turn(a, b) : b);
        var moved = pairs.Select(pair => (Row: pair.Before, A: pair.Before.Cells[from], B: pair.Now.Cells[to]))
            .Where(cell => !(cell is { A: double a, B: double b } ? Agree(a, b) : TableFindings.Show(cell.A) == TableFindings.Show(cell.B))).ToList();
        if (moved.Count == 0)
        {
            return null;
        }

        static string Show(object? cell) => cell is null ? "empty" : TableFindings.Show(cell);
        var most = moved.MaxBy(cell => cell is { A: double a, B: double b } ? Math.Abs(Change(a, b, circular)) : double.MaxValue);
        var move = most is { A: double x, B: double y } ? Move(x, y, circular) : $"{Show(most.A)} → {Show(most.B)}";
        return $"{moved.Count} of {pairs.Count} {(before.IsWhole && now.IsWhole ? "" : "recorded ")}values moved, most at {before.Identity(most.Row)}: {move}";
    }

    private string? Moments(string column)
    {
        if ((before.IsWhole && now.IsWhole) || !before.Summaries.TryGetValue(column, out var a) || !now.Summaries.TryGetValue(column, out var b))
        {
            return null;
        }

        // A direction that passes from 180 to −180 deg moves the plain mean by its share of a turn, and the trend by an unknown one.
        var turn = 360.0 / Math.Max(1, now.RowCount - b.Missing);
        if (IsCircular(column) && Math.Round((b.Mean - a.Mean) / turn) is var turns and not 0 && tolerance.Agree(a.Mean, b.Mean - (turns * turn), a.Size))
        {
            b = b with { Mean = a.Mean, Trend = a.Trend };
        }

        string? Moved(string what, double was, double found) => tolerance.Agree(was, found, a.Size) ? null : $"its {what} moved: {Move(was, found)}";
        return a.Missing != b.Missing
            ? $"empty cells: {a.Missing} → {b.Missing}"
            : Moved("mean", a.Mean, b.Mean) ?? Moved("mean size", a.Size, b.Size) ?? Moved("mean weighted by row", a.Trend, b.Trend);
    }
}
