namespace FixPipe.Steps.Formulas;

/// <summary>
/// Gives events their new columns, and splits each item by the keys that differ between its events. An item is made for every
/// value that it could have had, since a rate that left out the time without such events would be too high.
/// </summary>
internal sealed class EventSplit(Frame frame, List<Computed> results)
{
    private const int MostValues = 1000, MostItems = 1_000_000;

    private readonly List<Computed> splitting = results.FindAll(result => result.Column.Field.IsKey && result.PerEvent);

    public void Emit(StepContext context)
    {
        Column[] columns = [.. results.Where(r => !r.Column.Field.IsKey).Select(r => r.PerEvent ? r.Column : r.Column.Take(frame.Owners))];
        var possible = splitting.ConvertAll(key => Frame.Guard(key.Term.Source, () => Possible(key)));
        long first = 0, made = 0, placed = 0, lost = 0;
        foreach (var (unit, events) in frame.Events.Index())
        {
            int[] rows = [.. Enumerable.Range((int)first, events.Count)];
            var own = new Table(events.Table.Columns.Where(column => !results.Exists(r => r.Column.Field.IsKey && r.Column.Name == column.Name)));
            var table = columns.Aggregate(own, (sofar, column) => sofar.With(column.Take(rows)));
            var keys = results.Where(r => r.Column.Field.IsKey && !r.PerEvent).Aggregate(frame.Items[unit].Keys, (sofar, r) => sofar.With(r.KeyAt(unit)));
            var parts = Enumerable.Range(0, rows.Length).ToLookup(i => new Keys(splitting.Select(key => key.KeyAt(rows[i]))));
            var before = made;
            foreach (var values in Combinations(possible, unit))
            {
                if (++made > MostItems)
                {
                    throw new StepException($"The new keys would make more than {MostItems:N0} items. Use fewer values, or columns in place of keys.");
                }

                int[] chosen = [.. parts[values]];
                placed += chosen.Length;
                context.Emit(new Events(table.Take(chosen), events.Spans), values.Aggregate(keys, (sofar, key) => sofar.With(key)));
            }

            (first, lost) = (first + events.Count, lost + (made == before ? 1 : 0));
        }

        if (placed < first || lost > 0)
        {
            var whole = lost > 0 ? $", and {Prose.Count(lost, frame.Noun)} with their time" : "";
            context.Exclude($"Left out {first - placed} of {Prose.Count(first, "event")}{whole}, since {Prose.List(splitting.Select(key => key.Column.Name), "or")} "
                + "has no value there. To keep them, test for missing() in the formula.");
        }
    }

    private IEnumerable<Keys> Combinations(List<Func<int, IEnumerable<string>>> possible, int unit) => splitting.Index().Aggregate(
        (IEnumerable<Keys>)[Keys.None],
        (sofar, key) => sofar.SelectMany(keys => possible[key.Index](unit).Select(value => keys.With(key.Item.Column.Field.Key(value)))));

    /// <summary>The values that an item's events could take.</summary>
    private Func<int, IEnumerable<string>> Possible(Computed key)
    {
        var (outcomes, cells) = (Outcomes(key.Term, key), key.Column.Texts);
        var found = Enumerable.Range(0, cells.Length).Where(row => cells[row].Length > 0).ToLookup(row => frame.Owners[row], row => cells[row]);

        // Where the item itself lacks what the formula needs, such as its cue's side, no event could have had a value.
        List<Operand> needed = key.Term.FirstCall("missing") is not null ? []
            : [.. key.Term.Names.Where(name => !frame.IsPerEvent(name)).Select(frame.Evaluator(perEvent: false).Evaluate)];
        return unit => !found.Contains(unit) && needed.Exists(value => value.IsMissing(unit))
            ? []
            : outcomes(unit).Union(found[unit]).Where(value => value.Length > 0).Order(NaturalOrder.Instance);
    }

    // The branches of an if are known even where no event takes them. Other values are those that any event of the step has.
    private Func<int, IEnumerable<string>> Outcomes(Term term, Computed key)
    {
        if (!frame.IsPerEvent(term))
        {
            var value = frame.Evaluator(perEvent: false).Evaluate(term);
            return unit => [value.Text(unit)];
        }

        if (term is Call { Function: "if", Parts: [var condition, var first, var second] })
        {
            var (then, otherwise) = (Outcomes(first, key), Outcomes(second, key));
            var fixedParts = condition.Conjuncts.Where(part => !frame.IsPerEvent(part)).Select(frame.Evaluator(perEvent: false).Condition).ToList();
            var varies = frame.IsPerEvent(condition);
            return unit => fixedParts.Exists(part => part[unit] == 0) ? otherwise(unit) : varies ? then(unit).Concat(otherwise(unit)) : then(unit);
        }

        var cells = frame.Evaluator(perEvent: true).Evaluate(term);
        string[] seen = cells.Sort == Sort.Truth ? ["0", "1"] : [.. Enumerable.Range(0, key.Column.Count).Select(cells.Text).Intersect(key.Column.Texts)];
        return seen.Length <= MostValues ? _ => seen
            : throw term.Mistake($"{key.Column.Name} would have {seen.Length} values, past the limit of {MostValues}. Round it, or make it a column.");
    }
}
