using FixPipe.Steps.Formulas;

namespace FixPipe.Steps.Preprocessing;

/// <summary>Drops the units that the rows of a table name. An empty cell stands for any value.</summary>
internal static class ExclusionList
{
    private static readonly string[] Remarks = ["reason", "note", "notes", "comment", "comments"];

    public static void Apply(Table list, Frame frame, Sieve sieve, string? stepReason)
    {
        var (on, reasons) = (KeysOf(list, frame), list.Lookup("reason")?.Texts);
        var rows = Enumerable.Range(0, list.RowCount);
        string Describe(int row) => string.Join(", ", on.Where(column => column.Texts[row].Length > 0).Select(column => $"{column.Name}={column.Texts[row]}"));
        HashSet<List<int>> used = [];
        sieve.Excludes = true;

        // Rows that leave the same cells empty share one index.
        foreach (var alike in rows.GroupBy(row => string.Concat(on.Select(column => column.Texts[row].Length > 0 ? '1' : '0'))).Where(g => g.Key.Contains('1')))
        {
            foreach (var (unit, own) in Lender.Match(frame, [.. on.Where((_, i) => alike.Key[i] == '1')], alike).Index())
            {
                if (own is not null)
                {
                    used.Add(own);
                    sieve.Drop(unit, reasons?[own[0]].Trim() is { Length: > 0 } reason ? reason : stepReason ?? "listed for exclusion");
                }
            }
        }

        var unused = rows.Except(used.SelectMany(own => own)).Select(Describe).Select(text => text.Length > 0 ? text : "a row without keys").ToList();
        if (unused.Count > 0)
        {
            frame.Warn($"In the table of except, nothing matches {Prose.Some(unused, 6, "; ")}. Correct or remove each such row.");
        }
    }

    // A column that is passed over would widen each row, from one trial to the whole subject.
    private static Column[] KeysOf(Table list, Frame frame)
    {
        string[] keys = [.. frame.Units.Columns.Where(column => column.Field.IsKey).Select(column => column.Name)];
        var on = list.Columns.Where(column => frame.Units.Lookup(column.Name) is { } own && (own.Field.IsKey || column.Field.IsKey
            || Key.RoleOf(own.Name.ToLowerInvariant()) == KeyRole.Replicate || KeySpelling.SameName(own.Name, "subject"))).ToList();
        var has = keys.Length == 0 ? "The data have no keys." : $"The data's keys are {Prose.List(keys)}.";
        var others = list.Columns.Except(on).Where(column => !Remarks.Contains(column.Name, StringComparer.OrdinalIgnoreCase));
        foreach (var other in others.Where(column => column.Texts.Any(cell => cell.Length > 0)))
        {
            if (other.Field.IsKey || Key.RoleOf(other.Name.ToLowerInvariant()) == KeyRole.Replicate || Suggestion.Nearest(other.Name, keys) is not null)
            {
                throw new StepException($"The table of except lists {other.Name}, which is no key of the data. {has} "
                    + "Rename the column, or exclude at a step that still has that key.");
            }

            frame.Warn($"In the table of except, {other.Name} is no key of the data and was passed over. {has} Rename the column; call it note if it is one.");
        }

        return on.Count > 0
            ? [.. on]
            : throw new StepException($"No column of the table of except ({Prose.Some(list.Columns.Select(c => c.Name), 6)}) names a key. {has}");
    }
}
