namespace FixPipe.Steps.Editing;

/// <summary>Finds the trials that the rows of an edits file mean.</summary>
internal sealed class TrialIndex(IReadOnlyList<Trial> trials)
{
    private readonly string[] names = [.. trials.SelectMany(trial => trial.Keys).Select(key => key.Name).Distinct()];
    private readonly Dictionary<string, ILookup<string, string>> spellings = [];
    private readonly Dictionary<string, ILookup<Keys, Trial>> byNames = [];

    /// <summary>Each trial's rows, in the file's order. A row that means no trial is refused with the reason.</summary>
    public ILookup<Trial, EditsFile.Line> Assign(EditsFile file, Action<EditsFile.Line, string> refuse)
    {
        List<KeyValuePair<Trial, EditsFile.Line>> assigned = [];
        foreach (var line in file.Lines)
        {
            // A key that was passed over would widen the row, from one trial to the whole subject.
            var keys = line.Row.Keys.With(file.Further(line).Filter(key =>
                Key.RoleOf(key.Name.ToLowerInvariant()) != KeyRole.Group || NameOf(key) is not null || Suggestion.Nearest(key.Name, names) is not null));
            var meant = keys.Any(key => NameOf(key) is null) ? [] : Named(keys);
            var fitting = line.Row.Action == EditAction.Exclude ? meant : meant.FindAll(trial => trial.Extent is { } time && line.Row.Overlaps(time));
            if (Objection(line.Row, keys, meant, fitting) is { } objection)
            {
                refuse(line, objection);
                continue;
            }

            assigned.AddRange(fitting.Select(trial => KeyValuePair.Create(trial, line)));
        }

        return assigned.ToLookup(pair => pair.Key, pair => pair.Value);
    }

    // A spreadsheet drops leading zeros, and may write a number with a comma.
    private static string Plain(string value) =>
        !KeySpelling.IsDigits(value) && Number.TryParse(value.Replace(',', '.'), out var number) ? Number.Exact(number) : KeySpelling.Plain(value.Trim());

    private string? Objection(EditRow row, Keys keys, List<Trial> meant, List<Trial> fitting)
    {
        if (keys.FirstOrDefault(key => NameOf(key) is null) is { } unknown)
        {
            return $"{unknown.Name} is no key of the data ({(names.Length == 0 ? "they have none" : $"they have {Prose.List(names)}")})";
        }

        var several = fitting.Exists(trial => !trial.Recording.Equals(fitting[0].Recording));
        return meant.Count == 0 ? "no item has these keys"
            : fitting.Count == 0 ? "that time lies outside the recording"
            : several && (keys.Count == 0 || row is { Action: not EditAction.Exclude, Time: not null }) ? "its keys fit several recordings"
            : null;
    }

    private string? NameOf(Key key) => names.Contains(key.Name) ? key.Name : KeySpelling.FindName(names, key.Name);

    private List<Trial> Named(Keys written)
    {
        var keys = new Keys(written.Select(key => Spelt(NameOf(key) ?? key.Name, key.Value)));
        var pattern = string.Join('\n', keys.Select(key => key.Name));
        if (!byNames.TryGetValue(pattern, out var index))
        {
            byNames[pattern] = index = trials.ToLookup(trial => trial.Keys.Filter(key => keys[key.Name] is not null));
        }

        return [.. index[keys]];
    }

    // Each cell is matched alone, since rows that a spreadsheet has saved stand beside newer ones that it has not.
    private Key Spelt(string name, string value)
    {
        if (!spellings.TryGetValue(name, out var known))
        {
            spellings[name] = known = trials.Select(trial => trial.Keys[name]).OfType<string>().Distinct().ToLookup(Plain);
        }

        return new(name, known[Plain(value)].ToList() is [var only] ? only : value);
    }
}
