namespace FixPipe.Core;

/// <summary>When two spellings mean the same key. Conditions, formulas, joins and the matching of inputs all ask here.</summary>
internal static class KeySpelling
{
    /// <summary>
    /// For each of their values that meets one of ours, our spelling. Accents may be composed or not. Spreadsheets drop leading
    /// zeros, so 1 meets 01, unless one side holds both.
    /// </summary>
    public static Dictionary<string, string> Match(IEnumerable<string> ours, IEnumerable<string> theirs)
    {
        ILookup<string, string> own = ours.Distinct().ToLookup(Plain), others = theirs.Distinct().ToLookup(Plain);
        Dictionary<string, string> met = [];
        foreach (var alike in others.Where(alike => own.Contains(alike.Key)))
        {
            var candidates = own[alike.Key];
            var heldApart = IsDigits(alike.Key) && (alike.Count() > 1 || candidates.Count() > 1);
            foreach (var value in alike)
            {
                if ((candidates.Contains(value) ? value : heldApart ? null : candidates.First()) is { } spelling)
                {
                    met[value] = spelling;
                }
            }
        }

        return met;
    }

    /// <summary>What is the same in all spellings that can meet.</summary>
    public static string Plain(string value) =>
        value is ['0', _, ..] && IsDigits(value) ? value.TrimStart('0').PadLeft(1, '0') : Accents.Compose(value);

    /// <summary>What is the same in values that differ only in case or spacing. They never meet, but were likely meant to.</summary>
    public static string Folded(string value) => string.Concat(Accents.Compose(value).Where(c => !char.IsWhiteSpace(c))).ToUpperInvariant();

    public static bool IsDigits(string value) => value.Length > 0 && !value.AsSpan().ContainsAnyExceptInRange('0', '9');

    /// <summary>Whether two names of columns or keys are the same but for case.</summary>
    public static bool SameName(string a, string b) => Accents.Compose(a).Equals(Accents.Compose(b), StringComparison.OrdinalIgnoreCase);

    /// <summary>The name as it stands among these, or else the only one that differs in case alone, or that adds a unit: <c>rt [ms]</c>.</summary>
    public static string? FindName(IEnumerable<string> names, string wanted)
    {
        bool AddsUnit(string name) => name is [.., ']' or ')'] && name.LastIndexOfAny(['[', '(']) is > 0 and var at && SameName(name[..at].TrimEnd(), wanted);
        string[] all = [.. names.Distinct()];
        var alike = Array.FindAll(all, name => SameName(name, wanted)) is { Length: > 0 } same ? same : Array.FindAll(all, AddsUnit);
        return alike.Contains(wanted) ? wanted : alike is [var only] ? only : null;
    }

    /// <summary>The warning for cells of text that miss a listed value by case or spacing alone, or null. Keys are warned of where they are made.</summary>
    public static string? NearMiss(Column column, IReadOnlyList<string> listed)
    {
        if (!column.IsText || column.Field.IsKey)
        {
            return null;
        }

        var (wanted, met) = (listed.Select(Folded).ToHashSet(), Match(listed, column.Texts));
        var missed = column.Texts.Distinct().Where(cell => !met.ContainsKey(cell) && wanted.Contains(Folded(cell))).Select(cell => $"\"{cell}\"").ToList();
        return missed.Count == 0 ? null
            : $"{column.Name} also holds {Prose.Some(missed, 3)}, which differs in case or spacing and so does not match. Spell them alike, or list each.";
    }

    /// <summary>The warning for listed values that meet none of a column's.</summary>
    public static string Absent(string name, IReadOnlyList<string> listed, IEnumerable<string> present)
    {
        string[] values = [.. present.Where(value => value.Length > 0).Distinct().Order(NaturalOrder.Instance)];
        var meant = listed is [var only] && !Number.TryParse(only, out _) ? Suggestion.Nearest(only, values) : null;
        var cure = meant is not null ? $"Did you mean {meant}?"
            : values.Length == 0 ? "It has no values at all."
            : $"Its values are {Prose.Some(values, 12)}. Correct or remove what is listed.";
        return $"No {name} is {Prose.Some(listed, 12, " or ")}. {cure}";
    }
}
