namespace FixPipe.Reports;

[Flags]
internal enum Face
{
    Regular = 0,
    Bold = 1,
    Italic = 2,
}

internal enum Level
{
    Baseline,
    Subscript,
    Superscript,
}

/// <summary>Text of one face and level. It is never read as markup.</summary>
internal sealed record Phrase(string Text, Face Face = Face.Regular, Level Level = Level.Baseline)
{
    /// <summary>Whether the text is an aside, printed in grey.</summary>
    public bool Quiet { get; init; }

    /// <summary>Whether the text is the label of a figure or table, which a word processor keeps up to date.</summary>
    public bool IsReference { get; init; }
}
