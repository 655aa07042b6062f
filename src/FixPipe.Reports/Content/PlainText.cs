using System.Text;

namespace FixPipe.Reports;

internal static class PlainText
{
    /// <summary>One line that any format can hold: white space becomes a space, and a control character is spelled out as U+0007.</summary>
    public static string Clean(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text;
        }

        var clean = new StringBuilder();
        foreach (var rune in text.EnumerateRunes())
        {
            clean.Append(rune.Value switch
            {
                '\t' or '\n' or '\r' or 0x85 or 0x2028 or 0x2029 => " ",
                0xAD or 0xFEFF => "",
                < 0x20 or (>= 0x7F and < 0xA0) or (>= 0x202A and <= 0x202E) or (>= 0x2066 and <= 0x2069) or 0xFFFE or 0xFFFF => $"U+{rune.Value:X4}",
                _ => rune.ToString(),
            });
        }

        return clean.ToString();
    }

    /// <summary>The text with a full stop, unless it is empty or ends a sentence already.</summary>
    public static string Sentence(string text) =>
        text.Trim() is { Length: > 0 } trimmed && trimmed[^1] is not ('.' or '!' or '?') ? trimmed + "." : text.Trim();

    /// <summary>Leaves a word alone that has capitals of its own or is a symbol, such as "pH" or "p".</summary>
    public static string Capital(string text) => text is [>= 'a' and <= 'z', >= 'a' and <= 'z', ..] ? char.ToUpperInvariant(text[0]) + text[1..] : text;

    /// <summary>The sentence after some leading words, such as "For some analyses, ".</summary>
    public static string Led(string lead, string sentence) =>
        sentence is [var first, >= 'a' and <= 'z', ..] ? lead + char.ToLowerInvariant(first) + sentence[1..] : lead + sentence;

    public static string Join(params IEnumerable<string> sentences) => string.Join(' ', sentences.Where(sentence => sentence.Length > 0));
}
