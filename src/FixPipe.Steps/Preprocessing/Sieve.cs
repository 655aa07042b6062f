using FixPipe.Steps.Formulas;

namespace FixPipe.Steps.Preprocessing;

/// <summary>Keeps count of which units and events a selection drops, and why. The first reason counts.</summary>
internal sealed class Sieve(Frame frame, string? stepReason)
{
    private readonly bool[] dropped = new bool[frame.Count];
    private readonly string?[] reasons = new string?[frame.Count];
    private bool[]? droppedEvents;

    /// <summary>The step's own reason. Without one, what it drops is merely not chosen.</summary>
    public string? Reason => stepReason;

    /// <summary>Whether the report counts the units kept and lost.</summary>
    public bool Excludes { get; set; }

    public IEnumerable<int> Kept => Enumerable.Range(0, frame.Count).Where(unit => !dropped[unit]);

    public void Keep(Func<int, bool> holds, bool perEvent = false, string? reason = null)
    {
        Excludes |= !perEvent && stepReason is not null;
        for (var row = 0; perEvent && row < frame.Owners.Length; row++)
        {
            (droppedEvents ??= new bool[frame.Owners.Length])[row] |= !holds(row);
        }

        foreach (var unit in perEvent ? [] : Kept.Where(unit => !holds(unit)))
        {
            Drop(unit, reason);
        }
    }

    public void Drop(int unit, string? reason)
    {
        if (!dropped[unit])
        {
            (dropped[unit], reasons[unit]) = (true, reason ?? stepReason);
        }
    }

    /// <summary>Emits what is left, each item of gaze as the function changes it.</summary>
    public void Emit(StepContext context, Func<Item, Item> change)
    {
        Account(context);
        if (frame.Kind == Kind.Table)
        {
            int[] rows = [.. Kept];
            if (rows.Length > 0 || frame.Count == 0)
            {
                context.Emit(rows.Length == frame.Count ? frame.Items[0] : new Item(Keys.None, frame.Units.Take(rows)));
            }
        }
        else if (droppedEvents is null)
        {
            Kept.ToList().ForEach(unit => context.Emit(change(frame.Items[unit])));
        }
        else
        {
            EmitEvents(context, droppedEvents);
        }
    }

    private void EmitEvents(StepContext context, bool[] unwanted)
    {
        int first = 0, offered = 0, kept = 0;
        foreach (var (unit, events) in frame.Events.Index())
        {
            if (!dropped[unit])
            {
                var table = events.Table.Where(row => !unwanted[first + row]);
                context.Emit(table.RowCount == events.Count ? frame.Items[unit] : new Item(frame.Items[unit].Keys, new Events(table, events.Spans)));
                (offered, kept) = (offered + events.Count, kept + table.RowCount);
            }

            first += events.Count;
        }

        if (stepReason is not null && kept < offered)
        {
            context.Exclude($"Left out {offered - kept} of {Prose.Count(offered, "event")} ({stepReason}).");
        }
    }

    // Items are counted in the report's table, from the facts. Rows get one line for the step.
    private void Account(StepContext context)
    {
        var counts = reasons.OfType<string>().CountBy(reason => reason).ToList();
        if (counts.Count > 0 && frame.Kind == Kind.Table)
        {
            var lost = counts.Sum(count => count.Value);
            var why = counts is [var only] ? only.Key : Prose.Some(counts.Select(count => $"{count.Key}: {count.Value}"), 6, "; ");
            context.Exclude($"Left out {lost} of {Prose.Count(lost + Kept.Count(), frame.Noun)} ({why}).");
        }

        for (var unit = 0; Excludes && frame.Kind != Kind.Table && unit < frame.Count; unit++)
        {
            if (!dropped[unit] || reasons[unit] is not null)
            {
                context.State(dropped[unit] ? Fact.Lost : Fact.Kept, reasons[unit] ?? "", frame.Items[unit].Keys);
            }
        }
    }
}
