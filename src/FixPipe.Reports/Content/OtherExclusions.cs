using System.Text.RegularExpressions;

namespace FixPipe.Reports;

/// <summary>What steps left out on the way, such as events or windows, summed by reason and subject.</summary>
internal static partial class OtherExclusions
{
    private const int MostSubjects = 40;

    /// <summary>Items that the table of trials counts are not told again.</summary>
    public static IEnumerable<Block> Of(RunRecord run)
    {
        var counted = run.Steps.SelectMany(step => step.Result.Facts.Where(fact => fact.Name == Fact.Lost).Select(fact => Item(step.Name, $"{fact.Keys}")))
            .ToHashSet();
        var kinds = Alike.Of(run.Notes.Where(note => note.Kind == NoteKind.Exclusion && !counted.Contains(Item(note.Step, note.Subject)))).ToList();
        return kinds.Count == 0 ? [] :
        [
            new TableBlock(
            [
                new("Step", [.. kinds.Select(kind => kind.Step)]),
                new("What was left out, and why", [.. kinds.Select(Summed)]),
                new("By subject", [.. kinds.Select(BySubject)]),
            ]),
        ];
    }

    private static string Item(string step, string keys) => $"{step}: {string.Join(", ", keys.Split(", ").Order(StringComparer.Ordinal))}";

    /// <summary>The count or time that a message starts with, as in "Left out 3 of 20 events"; otherwise it is about its whole item.</summary>
    private static double Amount(Note note) => Counts().Match(note.Message) is { Success: true } match ? Parse(match.Groups["part"]) : 1;

    private static double Parse(Group digits) => Number.TryParse(digits.ValueSpan, out var number) ? number : 0;

    private static string Show(double sum) => Number.Short(sum, 12);

    private static string Summed(Alike kind)
    {
        var (notes, items) = (kind.Notes, Prose.Count(kind.Notes.Count, "item"));

        // The largest count has its noun in the plural.
        var example = notes.MaxBy(Amount) ?? notes[0];
        var same = notes.All(note => Rest(note) == Rest(example));
        if (notes.Count == 1 || Counts().Match(example.Message) is not { Success: true } match)
        {
            return notes.Count == 1 ? Alike.Tell(example, 400) : same ? $"{items}: {example.Message}" : $"{items}, such as {Alike.Tell(example, 400)}";
        }

        var (part, whole) = (notes.Sum(Amount), notes.Sum(note => Parse(Counts().Match(note.Message).Groups["whole"])));
        var noun = match.Groups["noun"].Value is var word && word.EndsWith('s') ? word : word + "s";
        var sum = $"Left out {Show(part)}{(whole > 0 ? $" of {Show(whole)}" : "")} {noun}";
        return same ? $"In {items}: {sum}{Rest(example)}" : $"In {items}: {sum}, as in {Alike.Tell(example, 400)}";
    }

    private static string Rest(Note note) => Counts().Replace(note.Message, "");

    private static string BySubject(Alike kind)
    {
        var subjects = kind.Notes.GroupBy(note => Subject().Match(note.Subject).Groups[1].Value).Where(subject => subject.Key.Length > 0)
            .OrderBy(subject => subject.Key, NaturalOrder.Instance).Select(subject => $"{subject.Key}:\u00A0{Show(subject.Sum(Amount))}").ToList();
        return subjects.Count == 0 ? Numerals.Missing : Prose.Some(subjects, MostSubjects, "; ");
    }

    [GeneratedRegex(@"\A(?:Left out )?(?<part>[0-9]{1,12}(?:\.[0-9]+)?)(?: of (?:the )?(?<whole>[0-9]{1,12}))? (?<noun>[a-z]{3,}|s)\b")]
    private static partial Regex Counts();

    [GeneratedRegex($@"(?:\A|[ (\[]){Sieve.SubjectKey}=([^,\])]*)")]
    private static partial Regex Subject();
}
