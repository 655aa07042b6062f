using System.Text;

namespace FixPipe.Reports;

/// <summary>Finds the characters of a report that would not print as their author meant.</summary>
internal static class GlyphCheck
{
    public static IEnumerable<Note> Of(IEnumerable<Block> blocks)
    {
        var used = blocks.SelectMany(Phrases).Where(phrase => !Ascii.IsValid(phrase.Text))
            .SelectMany(phrase => PlainText.Clean(phrase.Text).EnumerateRunes().Select(rune => (Rune: rune, phrase.Face))).Distinct().ToList();
        var lacking = used.Where(glyph => !Fonts.Has(glyph.Rune, glyph.Face)).Select(glyph => $"{glyph.Rune} (U+{glyph.Rune.Value:X4})").Distinct().ToList();
        if (lacking.Count > 0)
        {
            yield return Warning($"The font, DejaVu Sans, has no glyph for {Prose.Some(lacking, 8)}. The PDF shows \uFFFD instead; use other characters.");
        }

        if (used.Exists(glyph => glyph.Rune.Value is >= 0x590 and < 0x900))
        {
            yield return Warning("Hebrew and Arabic letters are printed from left to right and unjoined. Use a transliteration.");
        }
    }

    private static Note Warning(string message) => new(NoteKind.Warning, "report", "", message);

    private static IEnumerable<Phrase> Phrases(Block block) => block switch
    {
        Heading heading => heading.Text.With(Face.Bold).Phrases,
        Byline byline => [new(byline.Authors)],
        Paragraph paragraph => paragraph.Text.Phrases,
        Notice notice => notice.Paragraphs.SelectMany(Phrases),
        FigureBlock figure =>
        [
            .. figure.Caption.Phrases,
            .. figure.Sheets.SelectMany(sheet => sheet.AllWords()).Select(words => new Phrase(words.Text, words.Lettering.Face)),
        ],
        TableBlock table =>
        [
            .. table.Caption.Phrases,
            .. table.Columns.SelectMany(c => c.Cells.Select(cell => new Phrase(cell)).Concat(c.Title.With(Face.Bold).Phrases)),
        ],
        _ => [],
    };
}
