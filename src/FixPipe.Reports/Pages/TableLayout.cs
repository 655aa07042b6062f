using OxyPlot;

namespace FixPipe.Reports;

/// <summary>Sets a table with three rules and no grid. A wide one gets smaller type, then is cut into parts that repeat its keys.</summary>
internal sealed class TableLayout
{
    // A taller table may break, or it would leave a large hole at the foot of a page.
    private const double TallestUnbroken = 125;

    private const int MostCellLines = 12;
    private static readonly double[] Sizes = [8, 7.5, 7, 6.5];

    private readonly Lettering body;
    private readonly Lettering head;

    private TableLayout(double size) => (body, head) = (new(size), new(size, Face.Bold));

    private double Gap => body.Size * 1.3;

    public static IEnumerable<Strip> Strips(TableBlock table)
    {
        var caption = table.Label.Length > 0 ? TextFlow.Caption(table.Label, table.Caption, 14) : [];
        if (table.RowCount == 0)
        {
            return caption;
        }

        var layout = For(table);
        var continued = table.Label.Length > 0 ? TextFlow.Caption(table.Label, "Continued.", 10) : [];
        return layout.Parts(table.Columns).SelectMany((part, i) => TextFlow.Kept(i == 0 ? caption : continued).Concat(layout.Part(part, continued)));
    }

    /// <summary>The parts of a table, with the width of each column and the space beside it.</summary>
    public static IEnumerable<(List<TextColumn> Columns, double[] Widths)> Arrangement(TableBlock table)
    {
        if (table.RowCount == 0)
        {
            yield break;
        }

        var layout = For(table);
        foreach (var part in layout.Parts(table.Columns))
        {
            var widths = layout.Widths(part);
            var gap = Math.Min(2 * layout.Gap, (Strip.Width - widths.Sum()) / part.Count);
            yield return (part, [.. widths.Select(width => width + gap)]);
        }
    }

    // Tables of the run's own record are small print.
    private static TableLayout For(TableBlock table) =>
        Sizes.Skip(table.Label.Length > 0 ? 0 : 2).Select(size => new TableLayout(size)).FirstOrDefault(layout => layout.Fits(table.Columns)) ?? new(7);

    private bool Fits(IEnumerable<TextColumn> columns) => columns.Sum(column => Least(column) + Gap) - Gap <= Strip.Width;

    private double Widest(TextColumn column) => column.Cells.Max(cell => body.Width(PlainText.Clean(cell)));

    /// <summary>The narrowest that a column can be without breaking a number or a word of ordinary length.</summary>
    private double Least(TextColumn column)
    {
        static double LongestWord(IEnumerable<string> texts, Lettering type) => texts.SelectMany(text => PlainText.Clean(text).Split(' ')).Max(type.Width);
        var header = Math.Max(LongestWord([$"{column.Header}", $"({column.Unit})"], head), head.Width(PlainText.Clean($"{column.Header}")) / 3);
        var cells = column.Numeric ? Widest(column) : Math.Max(LongestWord(column.Cells, body), Math.Min(Widest(column), 70));
        return Math.Max(Math.Min(header, 110), column.Numeric ? cells : Math.Min(cells, 150));
    }

    private IEnumerable<List<TextColumn>> Parts(IReadOnlyList<TextColumn> columns) =>
        TableParts.Of(columns, Fits, keys => keys.Sum(key => Least(key) + Gap) <= 0.6 * Strip.Width);

    /// <summary>Spare room goes first to cells that would wrap, the shortest first, and then to headers.</summary>
    private double[] Widths(List<TextColumn> columns)
    {
        double[] widths = [.. columns.Select(Least)];
        void Grow(Func<TextColumn, double> wish)
        {
            var wants = columns.Select((column, i) => (Index: i, Want: wish(column) - widths[i])).Where(w => w.Want > 0).OrderBy(w => w.Want).ToList();
            foreach (var (done, (index, want)) in wants.Index())
            {
                widths[index] += Math.Clamp((Strip.Width + Gap - widths.Sum(width => width + Gap)) / (wants.Count - done), 0, want);
            }
        }

        Grow(Widest);
        Grow(column => Math.Min(head.Width(PlainText.Clean($"{column.Title}")), 90));
        return widths;
    }

    private IEnumerable<Strip> Part(List<TextColumn> columns, List<Strip> continued)
    {
        var widths = Widths(columns);
        var gap = Math.Clamp((Strip.Width - widths.Sum()) / Math.Max(1, columns.Count - 1), Gap, 2 * Gap);
        var right = widths.Sum() + (gap * (columns.Count - 1));
        Strip Rule(double weight) => new(4, [Stroke.Level(0, right, 2, OxyColors.Black, weight)]) { KeepWithNext = true };
        Strip Row(List<List<Words>>[] cells, bool alignBottom)
        {
            var (lines, x, marks) = (Math.Max(1, cells.Max(cell => cell.Count)), 0.0, new List<Mark>());
            foreach (var (c, cell) in cells.Index())
            {
                foreach (var (i, line) in cell.Index())
                {
                    var left = columns[c].Numeric ? x + widths[c] - TextFlow.End(line) : x;
                    var top = 0.6 + ((alignBottom ? i + lines - cell.Count : i) * body.Leading);
                    marks.AddRange(line.Select(words => words with { X = left + words.X, Y = top + words.Y }));
                }

                x += widths[c] + gap;
            }

            return new((lines * body.Leading) + 2, marks);
        }

        List<List<Words>>[] Cells(int row) => [.. columns.Select((c, i) =>
            body.Wrap(c.Cells[row], widths[i], MostCellLines).ConvertAll<List<Words>>(line => [new(0, body.Size, line, body)]))];
        List<List<Words>> Title(TextColumn column, int i) => [.. TextFlow.Wrap(column.Title.With(Face.Bold), head.Size, 0, widths[i]).Take(MostCellLines)];
        var titleRow = Row([.. columns.Select(Title)], alignBottom: true) with { KeepWithNext = true };
        Strip[] header = [Rule(0.8) with { Before = continued.Count > 0 ? 3 : 8 }, titleRow, Rule(0.4)];
        var count = columns[0].Cells.Count;
        var strips = Enumerable.Range(0, count).Select(row => Row(Cells(row), alignBottom: false)).ToList();
        var whole = strips.Sum(row => row.Height) <= TallestUnbroken;
        var rows = strips.Select((row, i) => row with { KeepWithNext = whole || i < 2 || i >= count - 3, Reprise = [.. continued, .. header] });
        return [.. header, .. rows, Rule(0.8) with { KeepWithNext = false, Height = 8 }];
    }
}
