using DocumentFormat.OpenXml;
using W = DocumentFormat.OpenXml.Wordprocessing;

namespace FixPipe.Reports;

/// <summary>Paragraphs and captions for Word. Text goes only into text elements, so none of it can become a field.</summary>
/// <param name="labels">Those of the figures and tables in the file, to which references can lead.</param>
internal sealed class WordText(IReadOnlyList<string> labels)
{
    public static W.Paragraph Styled(string style, IEnumerable<OpenXmlElement> content) =>
        new([new W.ParagraphProperties(new W.ParagraphStyleId { Val = style }), .. content]);

    public static IEnumerable<W.Run> Field(string code, Phrase shown)
    {
        W.Run Part(OpenXmlElement content) => Run(shown, content);
        return
        [
            Part(new W.FieldChar { FieldCharType = W.FieldCharValues.Begin }),
            Part(new W.FieldCode($" {code} ") { Space = SpaceProcessingModeValues.Preserve }),
            Part(new W.FieldChar { FieldCharType = W.FieldCharValues.Separate }),
            Run(shown),
            Part(new W.FieldChar { FieldCharType = W.FieldCharValues.End }),
        ];
    }

    public W.Paragraph Paragraph(string style, RichText text) => Styled(style, Runs(text));

    /// <summary>The number is a field that Word counts, under a bookmark that references follow.</summary>
    public W.Paragraph Caption(string style, Exhibit exhibit)
    {
        var (parts, id) = (exhibit.Label.Split('\u00A0'), $"{NumberOf(exhibit.Label)}");
        return Styled(style,
        [
            new W.BookmarkStart { Id = id, Name = Bookmark(exhibit.Label) },
            Run(new($"{parts[0]}\u00A0", Face.Bold)),
            .. Field($@"SEQ {parts[0]} \* ARABIC", new(parts[1], Face.Bold)),
            new W.BookmarkEnd { Id = id },
            .. Runs(RichText.Bold(". ") + exhibit.Caption),
        ]);
    }

    public W.Paragraph Continued(string style, Exhibit exhibit) => Paragraph(style, (Results.Reference(exhibit.Label) + ". ").With(Face.Bold) + "Continued.");

    private static W.Run Run(Phrase phrase) => Run(phrase, new W.Text(PlainText.Clean(phrase.Text)) { Space = SpaceProcessingModeValues.Preserve });

    private static W.Run Run(Phrase phrase, OpenXmlElement content)
    {
        var look = new W.RunProperties();
        if (phrase.Face != Face.Regular)
        {
            look.RunStyle = new() { Val = phrase.Face == Face.Italic ? "Emphasis" : "Strong" };
            look.Italic = phrase.Face == (Face.Bold | Face.Italic) ? new() : null;
        }

        if (phrase.Level != Level.Baseline)
        {
            var position = phrase.Level == Level.Subscript ? W.VerticalPositionValues.Subscript : W.VerticalPositionValues.Superscript;
            look.VerticalTextAlignment = new() { Val = position };
        }

        return look.HasChildren ? new(look, content) : new(content);
    }

    private int NumberOf(string label) => labels.TakeWhile(other => other != label).Count() + 1;

    private string Bookmark(string label) => $"_Ref{100_000_000 + NumberOf(label)}";

    // Without CHARFORMAT an updated reference would take on the caption's bold.
    private IEnumerable<W.Run> Runs(RichText text) => text.Phrases.SelectMany(phrase =>
        phrase.IsReference && labels.Contains(phrase.Text) ? Field($@"REF {Bookmark(phrase.Text)} \h \* CHARFORMAT", phrase) : [Run(phrase)]);
}
