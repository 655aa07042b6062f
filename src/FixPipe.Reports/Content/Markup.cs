using System.Text;
using System.Text.RegularExpressions;

namespace FixPipe.Reports;

/// <summary>
/// An author's *italics*, **bold**, ~subscripts~ and ^superscripts^, spelt as in Pandoc's Markdown. Values are put in
/// after the markup is read, so nothing in them is taken for it.
/// </summary>
internal static partial class Markup
{
    private const char Slot = '\uFFFC';

    public static RichText Read(string text) => Fill(text, marked: true, name => $"{{{name}}}");

    /// <summary>The text with a value for each <c>{name}</c>. A value takes on the style around it.</summary>
    public static RichText Fill(string text, bool marked, Func<string, RichText> valueOf)
    {
        var (skeleton, values) = (new StringBuilder(), new Queue<RichText>());
        foreach (var (piece, name) in Placeholder.Pieces(text))
        {
            skeleton.Append(name is null ? piece.Replace(Slot, '\uFFFD') : Slot);
            if (name is not null)
            {
                values.Enqueue(valueOf(name));
            }
        }

        var whole = new Phrase(skeleton.ToString());
        List<Phrase> phrases = [];
        foreach (var phrase in marked ? Styled(whole) : [whole])
        {
            foreach (var (i, between) in phrase.Text.Split(Slot).Index())
            {
                phrases.AddRange(i == 0 ? [] : values.Dequeue().Phrases.Select(inner => Within(phrase, inner)));
                phrases.Add(phrase with { Text = between });
            }
        }

        return new(phrases);
    }

    private static Phrase Within(Phrase outer, Phrase inner) =>
        inner with { Face = inner.Face | outer.Face, Level = inner.Level == Level.Baseline ? outer.Level : inner.Level };

    private static IEnumerable<Phrase> Styled(Phrase outer)
    {
        var at = 0;
        foreach (Match match in Span().Matches(outer.Text))
        {
            var inner = outer with { Text = match.Groups["text"].Value };
            yield return outer with { Text = outer.Text[at..match.Index] };
            var parts = match.Groups["mark"].Value switch
            {
                "*" => Styled(inner with { Face = outer.Face | Face.Italic }),
                "**" => Styled(inner with { Face = outer.Face | Face.Bold }),
                "***" => Styled(inner with { Face = Face.Bold | Face.Italic }),
                "~" => Styled(inner with { Level = Level.Subscript }),
                "^" => Styled(inner with { Level = Level.Superscript }),
                _ => [inner],
            };
            foreach (var part in parts)
            {
                yield return part;
            }

            at = match.Index + match.Length;
        }

        yield return outer with { Text = outer.Text[at..] };
    }

    // An escaped character, or a pair of marks. Stars hug their text, and a subscript or superscript holds no space,
    // so "2 * 3", "* p < .05" and "~5 ms" are no markup. The bound keeps the search linear.
    [GeneratedRegex(
        """
        \\(?<text>[\\*~^])
        | (?<mark>\*\*\*|\*\*)(?![\s*])(?<text>(?>\\.|.){1,2000}?)(?<!\s)\k<mark>(?!\*)
        | (?<mark>\*)(?![\s*])(?<text>(?>\\.|\*\*[^*]{1,200}\*\*|[^*]){1,2000}?)(?<!\s)\*
        | (?<mark>[~^])(?<text>(?>\\.|[^\s\\]){1,100}?)\k<mark>
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline)]
    private static partial Regex Span();
}
