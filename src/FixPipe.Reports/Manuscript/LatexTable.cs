using System.Globalization;

namespace FixPipe.Reports;

/// <summary>
/// A table for a LaTeX manuscript, which needs no package but longtable beyond a page. To fit the text of a plain
/// article, a wide one gets headers of several lines, then smaller type, and is at last cut into parts that repeat its keys.
/// </summary>
internal sealed class LatexTable
{
    private const int MostFloatingRows = 35;
    private const double TextWidth = 345;
    private const double WidestText = 130;

    // Computer Modern is narrower than the report's font, in which the text is measured.
    private const double Narrower = 0.9;
    private const double Slack = 2;

    private static readonly LatexTable[] Sizes = [new("", 10, 6), new(@"\small", 9, 4), new(@"\footnotesize", 8, 3), new(@"\scriptsize", 7.5, 3)];

    private readonly string command;
    private readonly Lettering type;
    private readonly int padding;

    private LatexTable(string command, double size, int padding) => (this.command, type, this.padding) = (command, new(size * Narrower), padding);

    public static string Of(TableBlock table)
    {
        var label = string.Concat(table.Name.Select(c => char.IsAscii(c) ? $"{c}" : $"u{(int)c:x4}"));
        var caption = $@"\caption{{{Latex.Of(table.Caption)}}}\label{{tab:{label}}}";
        var warnings = (table.Warnings?.Paragraphs ?? []).Select(paragraph => $"% {PlainText.Clean($"{paragraph.Text}")}");
        var lines = table.RowCount == 0 ? Floating(caption, [])
            : (Sizes.FirstOrDefault(size => size.Fits(table.Columns)) ?? Sizes[^2]).Lines(table, caption);
        return string.Join('\n', [.. warnings, .. lines]) + "\n";
    }

    private static IEnumerable<string> Floating(string caption, IEnumerable<string> body) =>
        [@"\begin{table}[htbp]", @"\centering", caption, .. body, @"\end{table}"];

    private static string Points(double width) => string.Create(CultureInfo.InvariantCulture, $"{Math.Ceiling(width)}pt");

    private double Widest(TextColumn column) => column.Cells.Max(cell => type.Width(PlainText.Clean(cell)));

    /// <summary>The width of a column whose header and long texts are wrapped.</summary>
    private double Least(TextColumn column)
    {
        var title = PlainText.Clean($"{column.Title}");
        var header = Math.Max(title.Split(' ').Max(type.Width), type.Width(title) / 3) + Slack;
        return Math.Max(Math.Min(header, WidestText), column.Numeric ? Widest(column) : Math.Min(Widest(column), WidestText));
    }

    private double Total(IEnumerable<TextColumn> columns, Func<TextColumn, double> width) => columns.Sum(column => width(column) + (2 * padding));

    private bool Fits(IEnumerable<TextColumn> columns) => Total(columns, Least) <= TextWidth;

    private IEnumerable<string> Lines(TableBlock table, string caption)
    {
        string[] setting = command.Length == 0 ? [] : [$@"{command}\setlength{{\tabcolsep}}{{{padding}pt}}"];
        var parts = TableParts.Of(table.Columns, Fits, keys => Total(keys, Least) <= 0.6 * TextWidth).ToList();
        if (table.RowCount * parts.Count <= MostFloatingRows)
        {
            var grids = parts.SelectMany(IEnumerable<string> (part, i) =>
                [(i > 0 ? @"\par\medskip" : "") + $@"\begin{{tabular}}{{{Format(part)}}}", .. Header(part), .. Rows(part), @"\end{tabular}"]);
            return Floating(caption, [.. setting, .. grids]);
        }

        // Each longtable steps the counter of tables, though the parts are one.
        var longs = parts.SelectMany(IEnumerable<string> (part, i) =>
        [
            (i > 0 ? @"\addtocounter{table}{-1}" : "") + $@"\begin{{longtable}}{{{Format(part)}}}",
            (i > 0 ? @"\caption[]{Continued.}" : caption) + @" \\",
            .. Header(part), @"\endfirsthead", .. Header(part), @"\endhead", .. Rows(part), @"\end{longtable}",
        ]);
        return [@"% Needs \usepackage{longtable}.", @"\begingroup", .. setting, .. longs, @"\endgroup"];
    }

    private string Format(List<TextColumn> columns) =>
        string.Concat(columns.Select(column => column.Numeric ? "r" : Widest(column) > WidestText ? $"p{{{Points(WidestText)}}}" : "l"));

    private string[] Header(List<TextColumn> columns)
    {
        var roomy = Total(columns, column => Math.Max(Least(column), type.Width($"{column.Title}"))) <= TextWidth;
        string Title(TextColumn column) => roomy || type.Width($"{column.Title}") <= Least(column) ? Latex.Of(column.Title)
            : $@"\parbox[b]{{{Points(Least(column))}}}{{\{(column.Numeric ? "raggedleft" : "raggedright")}\strut {Latex.Of(column.Title)}\strut}}";
        return [@"\hline", string.Join(" & ", columns.Select(Title)) + @" \\", @"\hline"];
    }

    private static IEnumerable<string> Rows(List<TextColumn> columns) => Enumerable.Range(0, columns[0].Cells.Count)
        .Select(row => string.Join(" & ", columns.Select(column => Latex.Escape(column.Cells[row]))) + @" \\").Append(@"\hline");
}
