using System.Text.RegularExpressions;

namespace FixPipe.Reports;

/// <summary>Notes of one step that differ only in their items and numbers, and so are told once.</summary>
internal sealed partial record Alike(string Step, string Pattern, IReadOnlyList<Note> Notes)
{
    public string Id => $"{Step}: {Pattern}";

    public static IEnumerable<Alike> Of(IEnumerable<Note> notes) => notes.GroupBy(note => note.Step).SelectMany(step => step
        .GroupBy(note => Particulars().Replace(note.Message, "#$1")).Select(kind => new Alike(step.Key, kind.Key, [.. kind])));

    public static string Tell(Note note, int mostCharacters) => (note.Subject.Length > 0 ? $"[{note.Subject}] " : "")
        + PlainText.Sentence(note.Message.Length > mostCharacters ? note.Message[..mostCharacters] + "…" : note.Message);

    // A number takes the plural of its noun along, so that "1 event" is like "2 events".
    [GeneratedRegex("""-?\d+(?:\.\d+)?(?:e[-+]?\d+)?(?:(\ (?!of\b)[a-z]{3,}?)s?\b)?|"[^"]*" """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Particulars();
}
