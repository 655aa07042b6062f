namespace FixPipe.Steps.Statistics;

/// <summary>Labels at the start of a phrase and within one.</summary>
internal static class Wording
{
    public static string Capital(string label) => label is [>= 'a' and <= 'z', _, ..] ? char.ToUpperInvariant(label[0]) + label[1..] : label;

    /// <summary>"Peak velocity" loses its capital; "MSD" and "D" keep theirs.</summary>
    public static string Within(string label) => label is [>= 'A' and <= 'Z', >= 'a' and <= 'z', ..] ? char.ToLowerInvariant(label[0]) + label[1..] : label;
}
