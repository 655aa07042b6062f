using System.Text.RegularExpressions;

namespace FixPipe.Reports;

/// <summary>Headings, prose and tables as Markdown that GitHub and Pandoc read alike.</summary>
internal static partial class Markdown
{
    /// <summary>Figures are links to their files, which have the extension <paramref name="pictures"/>.</summary>
    public static string Of(IEnumerable<Block> blocks, string pictures = "png") => Join(blocks.Select(block => Of(block, pictures))) + "\n";

    public static string Escape(string text) => Special().Replace(PlainText.Clean(text), @"\$0");

    private static string Of(Block block, string pictures = "") => block switch
    {
        Heading heading => $"{new string('#', Math.Max(1, heading.Level))} {Inline(heading.Text)}",
        Paragraph paragraph => ListMarker().Replace(Inline(paragraph.Text).TrimStart(' '), @"$1\$2"),
        Notice notice => string.Join("\n>\n", notice.Paragraphs.Select(paragraph => "> " + Of(paragraph))),
        FigureBlock figure => Join(Links(figure, pictures), Caption(figure), Warnings(figure)),
        TableBlock table => Join(Caption(table), table.RowCount == 0 ? "" : Grid(table), Warnings(table)),
        _ => throw new ArgumentException($"{block.GetType().Name} has no form in Markdown.", nameof(block)),
    };

    private static string Join(params IEnumerable<string> parts) => string.Join("\n\n", parts.Where(part => part.Length > 0));

    private static string Inline(RichText text)
    {
        return string.Concat(text.Phrases.Select((phrase, i) =>
        {
            var whole = phrase is { Quiet: true, Text: ['[', .. var aside, ']'] } ? $"[{Escape(aside)}]" : Escape(phrase.Text);
            var core = whole.Trim();
            var (before, after) = (whole[..(whole.Length - whole.TrimStart().Length)], core.Length == 0 ? "" : whole[whole.TrimEnd().Length..]);

            // Stars count only at the edge of a word, and GitHub has no marks for the levels. Tags work everywhere.
            var loose = (before.Length > 0 || IsEdge(text, i - 1, ^1)) && (after.Length > 0 || IsEdge(text, i + 1, 0));
            string Styled(string inner, Face face, string stars, string tag) =>
                !phrase.Face.HasFlag(face) ? inner : loose ? stars + inner + stars : $"<{tag}>{inner}</{tag}>";
            var styled = Styled(Styled(core, Face.Italic, "*", "i"), Face.Bold, "**", "b");
            var level = phrase.Level switch { Level.Subscript => $"<sub>{styled}</sub>", Level.Superscript => $"<sup>{styled}</sup>", _ => styled };
            return core.Length == 0 ? whole : before + level + after;
        }));
    }

    private static bool IsEdge(RichText text, int neighbour, Index side) => text.Phrases.ElementAtOrDefault(neighbour) is not { } phrase
        || phrase.Level != Level.Baseline || char.IsWhiteSpace(phrase.Text[side]) || (phrase.Face == Face.Regular && char.IsPunctuation(phrase.Text[side]));

    private static string Links(FigureBlock figure, string extension) =>
        Join(figure.Sheets.Select((_, i) => $"![](../figures/{Uri.EscapeDataString(figure.FileStem(i))}.{extension})"));

    private static string Caption(Exhibit exhibit) => Inline(RichText.Bold($"{exhibit.Label}. ") + exhibit.Caption);

    private static string Warnings(Exhibit exhibit) => exhibit.Warnings is { } warnings ? Of(warnings) : "";

    private static string Grid(TableBlock table)
    {
        string Row(Func<TextColumn, string> cell) => $"| {string.Join(" | ", table.Columns.Select(cell))} |";
        var rows = Enumerable.Range(0, table.RowCount).Select(row => Row(column => Escape(column.Cells[row])));
        return string.Join('\n', [Row(column => Inline(column.Title)), Row(column => column.Numeric ? "---:" : ":---"), .. rows]);
    }

    // An underscore within a word, and < or & before a space, mean nothing in Markdown and are left readable.
    [GeneratedRegex(@"[\\`*\[\]|#$~^>@]|[<&](?!\s)|(?<![\p{L}\d])_|_(?![\p{L}\d])")]
    private static partial Regex Special();

    [GeneratedRegex(@"\A(\d+(?=[.)]\s)|(?=[-+=:]))(.)")]
    private static partial Regex ListMarker();
}
