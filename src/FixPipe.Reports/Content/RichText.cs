namespace FixPipe.Reports;

/// <summary>Text with italics, bold, subscripts and superscripts. A string that becomes part of one stays text, whatever it holds.</summary>
internal sealed class RichText : IEquatable<RichText>
{
    public RichText(params IEnumerable<Phrase> phrases)
    {
        // Neighbours that look alike are one phrase, so that no format has to close a style and open it again.
        List<Phrase> joined = [];
        foreach (var phrase in phrases.Where(phrase => phrase.Text.Length > 0))
        {
            if (joined is [.., { IsReference: false } last] && last with { Text = phrase.Text } == phrase)
            {
                joined[^1] = last with { Text = last.Text + phrase.Text };
            }
            else
            {
                joined.Add(phrase);
            }
        }

        Phrases = joined;
    }

    public IReadOnlyList<Phrase> Phrases { get; }

    public static implicit operator RichText(string text) => new(new Phrase(text));

    public static RichText operator +(RichText first, RichText second) => new([.. first.Phrases, .. second.Phrases]);

    // Without these two, C# would add a string by way of ToString, and the styles would be lost.
    public static RichText operator +(RichText first, string second) => first + (RichText)second;

    public static RichText operator +(string first, RichText second) => (RichText)first + second;

    public static RichText Italic(string text) => new(new Phrase(text, Face.Italic));

    public static RichText Bold(string text) => new(new Phrase(text, Face.Bold));

    public static RichText Subscript(string text) => new(new Phrase(text, Level: Level.Subscript));

    public static RichText Superscript(string text) => new(new Phrase(text, Level: Level.Superscript));

    /// <summary>Reads <see cref="Markup"/>. Not for keys or data.</summary>
    public static RichText Parse(string markup) => Markup.Read(markup);

    public RichText With(Face face) => new(Phrases.Select(phrase => phrase with { Face = phrase.Face | face }));

    public bool Equals(RichText? other) => other is not null && Phrases.SequenceEqual(other.Phrases);

    public override bool Equals(object? obj) => Equals(obj as RichText);

    public override int GetHashCode() => ToString().GetHashCode(StringComparison.Ordinal);

    /// <summary>The text without its styles.</summary>
    public override string ToString() => string.Concat(Phrases.Select(phrase => phrase.Text));
}
