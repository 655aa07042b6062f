using OxyPlot;

namespace FixPipe.Reports;

/// <summary>One column of text, figures and tables, in which figures float, with a running title and page numbers.</summary>
internal sealed class FlowLayout : IPageLayout
{
    private const double TopMargin = 54;
    private const double BottomMargin = 62;

    public byte[] Typeset(Document document, IReadOnlyList<Block> blocks)
    {
        var (width, height) = document.Paper == Paper.Letter ? (612, 792) : (595.28, 841.89);
        var passages = blocks.Select((block, i) => new Passage([.. Strips(block)], PlacementAt(blocks, i)));
        var pages = Paginator.Fill(passages, height - TopMargin - BottomMargin);
        var (left, foot) = ((width - Strip.Width) / 2, new Lettering(7.5) { Colour = TextFlow.Grey });
        var running = foot.Shorten(PlainText.Clean(document.Title), Strip.Width - 70);
        var sheets = pages.Select((page, i) => new Sheet(width, height,
        [
            .. page.Select(placed => new Cluster(placed.Strip.Marks, left, TopMargin + placed.Y)),
            new Words(left, height - 36, running, foot),
            new Words(left + Strip.Width, height - 36, $"{i + 1} of {pages.Count}", foot, Anchor.End),
        ])
        { Bookmarks = [.. page.Select(placed => placed.Strip.Bookmark).OfType<string>()] });
        return PdfFile.Of(sheets, document.Title, string.Join("; ", document.Authors));
    }

    private static Placement PlacementAt(IReadOnlyList<Block> blocks, int i)
    {
        // A figure that is all there is under a heading cannot leave it. Subheadings are those of single steps, whose order matters little.
        var alone = blocks.Skip(i).FirstOrDefault(block => block is not FigureBlock) is null or Heading;
        return (blocks.ElementAtOrDefault(i - 1), blocks[i]) switch
        {
            (Heading { Level: 2 }, FigureBlock) when alone => Placement.FloatingWithHeading,
            (Heading, FigureBlock) when alone => Placement.AfterFloats,
            (_, FigureBlock) => Placement.Floating,
            (_, Heading { Level: 1 }) when blocks.Take(i).LastOrDefault(block => block is Heading) is Heading { Level: 2 } => Placement.AfterFloats,
            _ => Placement.InText,
        };
    }

    private static IEnumerable<Strip> Strips(Block block) => block switch
    {
        Heading heading => Strips(heading),
        Byline byline => TextFlow.Lines(byline.Authors, 9, 6),
        Paragraph { Small: true } small => TextFlow.Lines(small.Text, 7, 4),
        Paragraph { Listed: true } entry => TextFlow.Lines(entry.Text, 8, 3, hanging: 12),
        Paragraph paragraph => TextFlow.Lines(paragraph.Text, 9, 6),
        Notice notice => Strips(notice),
        FigureBlock figure => figure.Sheets.SelectMany((sheet, i) => i == 0
            ? Warned(Strips(sheet, figure.Label, figure.Caption), figure.Warnings)
            : Strips(sheet, figure.Label, "Continued.")),
        TableBlock table => Warned(TableLayout.Strips(table), table.Warnings),
        _ => throw new ArgumentException($"{block.GetType().Name} has no layout.", nameof(block)),
    };

    private static List<Strip> Warned(IEnumerable<Strip> strips, Notice? warnings)
    {
        List<Strip> all = [.. strips];
        return warnings is null ? all : [.. all[..^1], all[^1] with { KeepWithNext = true, Height = all[^1].Height - 3 }, .. Strips(warnings)];
    }

    private static IEnumerable<Strip> Strips(Heading heading)
    {
        var (size, before) = heading.Level switch { 0 => (17, 0), 1 => (12, 18), _ => (9.5, 12) };
        return TextFlow.Kept(TextFlow.Lines(heading.Text.With(Face.Bold), size, before))
            .Select((line, i) => i == 0 && heading.Level > 0 ? line with { Bookmark = PlainText.Clean($"{heading.Text}") } : line);
    }

    private static IEnumerable<Strip> Strips(Notice notice)
    {
        if (notice.Gravity == Gravity.Reminder)
        {
            return notice.Paragraphs.SelectMany(p => TextFlow.Lines(new(p.Text.Phrases.Select(phrase => phrase with { Quiet = true })), 7, 0));
        }

        var (bar, tint) = (OxyColor.Parse(notice.Colours.Bar), OxyColor.Parse(notice.Colours.Tint));
        var slight = notice.Gravity == Gravity.Warning;
        var lines = notice.Paragraphs.SelectMany(p => TextFlow.Lines(p.Text, slight ? 7 : p.Listed ? 8 : 8.5, slight ? 1 : 3, left: 10));

        // The tint reaches a little under the next strip, so that no seam shows.
        Strip Tinted(Strip line) => new(line.Before + line.Height,
        [
            Patch.Of(new(0, 0, Strip.Width, line.Before + line.Height + 0.8), tint),
            Patch.Of(new(0, 0, 2.5, line.Before + line.Height + 0.8), bar),
            new Cluster(line.Marks, Y: line.Before),
        ]);
        var top = Tinted(new(2, [])) with { Before = slight ? 3 : 9 };
        return [.. TextFlow.Kept(lines.Select(Tinted).Prepend(top)), Tinted(new(slight ? 1 : 3, [])) with { Height = 6 }];
    }

    private static IEnumerable<Strip> Strips(Sheet sheet, string label, RichText caption)
    {
        var scale = Math.Min(1, Strip.Width / sheet.Width);
        var lines = TextFlow.Caption(label, caption, 4);
        var centred = new Cluster(sheet.Marks, (Strip.Width - (sheet.Width * scale)) / 2, 0, scale);
        var figure = new Strip(sheet.Height * scale, [centred]) { Before = 10, Give = 0.15 * sheet.Height * scale };
        return [.. TextFlow.Kept(lines.SkipLast(1).Prepend(figure)), lines[^1] with { Height = lines[^1].Height + 6 }];
    }
}
