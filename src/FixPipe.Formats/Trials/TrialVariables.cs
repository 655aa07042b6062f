namespace FixPipe.Formats;

/// <summary>The values that an experiment logs for each trial: Data Viewer's <c>!V TRIAL_VAR</c> messages, and OpenSesame's <c>var</c>.</summary>
internal static class TrialVariables
{
    private const int MostVariables = 10_000;

    /// <param name="trials">The trials of a file.</param>
    /// <param name="taken">The names of the keys that the file's path gives.</param>
    public static Table TableOf(List<Trial> trials, IEnumerable<string> taken)
    {
        List<OrderedDictionary<string, string>> values = [.. trials.GroupBy(trial => trial.Log).SelectMany(recording => Values([.. recording]))];
        var names = values.SelectMany(trial => trial.Keys).Distinct().ToList();
        if (names.Count > MostVariables)
        {
            throw new StepException($"The trials have {names.Count} different variables, past the limit of 10,000.");
        }

        MemoryBudget.Numbers((double)names.Count * trials.Count, "The trial variables");
        var keys = trials.ConvertAll(trial => trial.Recording.With(trial.Keys));
        List<Column> columns = [.. keys[0].Select(key => Field.ForKey(key.Name).Of([.. keys.Select(own => own[key.Name] ?? "")]))];
        var reserved = columns.Select(column => column.Name).Concat(taken).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var used = names.ToHashSet();
        foreach (var name in names)
        {
            var free = name;
            while (reserved.Contains(free) || (free != name && !used.Add(free)))
            {
                free += "_var";
            }

            columns.Add(Typed(new(free, free), [.. values.Select(trial => trial.GetValueOrDefault(name, ""))]));
        }

        return new(columns);
    }

    /// <summary>The names and values that a message sets. <paramref name="labels"/> keeps the names of the older, positional form.</summary>
    public static IEnumerable<(string Name, string Value)> In(string message, List<string> labels)
    {
        if (!message.StartsWith("var ", StringComparison.Ordinal) && !message.Contains("TRIAL_VAR", StringComparison.Ordinal))
        {
            return [];
        }

        var text = message.StartsWith("!V", StringComparison.Ordinal) ? message[2..] : message;
        static string[] Words(string text, int most = int.MaxValue) =>
            text.Split([' ', '\t'], most, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        switch (Words(text, 3))
        {
            case ["TRIAL_VAR" or "var", var name, .. var value]:
                return [(name, value.FirstOrDefault(""))];
            case ["TRIAL_VAR_LABELS", ..]:
                labels.Clear();
                labels.AddRange(Words(text).Skip(1));
                return [];
            case ["TRIAL_VAR_DATA", ..]:
                return labels.Zip(Words(text).Skip(1));
            default:
                return [];
        }
    }

    // Variables are often sent outside the part of a trial that is analysed, so each trial gets a wider section of the log.
    private static IEnumerable<OrderedDictionary<string, string>> Values(List<Trial> trials)
    {
        List<string> labels = [];
        var set = trials[0].Log.Select(message => In(message.Plain.Text, labels).ToList()).ToList();
        var sentAhead = set.Take(trials[0].Lines.Start.Value).Any(line => line.Count > 0) && !set.Skip(trials[^1].Lines.End.Value).Any(line => line.Count > 0)
            && trials.Zip(trials.Skip(1)).Any(pair => set.Take(pair.First.Lines.End..pair.Second.Lines.Start).Any(line => line.Count > 0));
        var ids = trials[0].Log.Select(message => message.Plain.Text.StartsWith("TRIALID", StringComparison.Ordinal)).ToList();
        foreach (var (i, trial) in trials.Index())
        {
            int start = trial.Lines.Start.Value, end = trial.Lines.End.Value;
            int before = i == 0 ? 0 : trials[i - 1].Lines.Start.Value + 1, after = i + 1 < trials.Count ? trials[i + 1].Lines.Start.Value : set.Count;
            int ownId = ids.LastIndexOf(true, start, start - before + 1), nextId = ids.IndexOf(true, start + 1, after - start - 1);
            var section = ownId >= 0 ? ownId..(nextId >= 0 ? nextId : after)
                : sentAhead ? (i == 0 ? 0 : trials[i - 1].Lines.End.Value)..end
                : start..(nextId >= 0 ? nextId : after);
            OrderedDictionary<string, string> values = [];
            foreach (var (name, value) in set[section].SelectMany(line => line))
            {
                values[name] = Accents.Compose(value);
            }

            yield return values;
        }
    }

    // Experiment Builder writes UNDEFINED for a variable that has no value yet.
    private static Column Typed(Field field, string[] cells)
    {
        static bool IsMissing(string cell) => NumberParser.IsMissing(cell) || cell.StartsWith("UNDEFINED", StringComparison.Ordinal);
        static double? Parse(string cell) => IsMissing(cell) ? double.NaN : !Cells.HasLeadingZero(cell) && Number.TryParse(cell, out var n) ? n : null;
        var numbers = Array.ConvertAll(cells, Parse);
        return numbers.Contains(null) ? field.Of(cells) : field.Of(Array.ConvertAll(numbers, number => number ?? double.NaN));
    }
}
