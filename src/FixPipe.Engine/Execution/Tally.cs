namespace FixPipe.Engine;

/// <summary>Gathers what a step's tasks gave into its result.</summary>
internal static class Tally
{
    public static Memo Of(StepDefinition step, StepPlan plan, IReadOnlyList<Work> tasks)
    {
        var flows = new Collector(step, plan, tasks).Collect();
        List<Note> notes = [.. tasks.SelectMany(NotesOf), .. plan.Notes];
        if (flows[""] is { Items.Count: 0, Holes.Count: 0 })
        {
            // Secondary outputs stay, since they may say what became of the items.
            flows[""] = flows[""] with { Holes = [Keys.None] };
            notes.Add(new Note(NoteKind.Failure, step.Name, "", NothingLeft(plan)));
        }

        var passedOn = flows.Values.SelectMany(flow => flow.Items).Select(item => (item.Handle as StoredValue)?.Pack);
        return new Memo
        {
            Flows = flows,
            Notes = notes,
            Facts = new([.. tasks.SelectMany(FactsOf)]),
            Kept = plan.Tasks.Count > 0 ? [.. plan.Tasks[0].Inputs.Keys.Select(key => key.Name)] : [],
            Incoming = [.. plan.Incoming.Select(field => field.Name)],
            Tasks = tasks.Count(work => work.Outcome is not null),
            Packs = [.. tasks.Select(work => work.Pack).Concat(passedOn).OfType<Pack>().Distinct().Select(pack => pack.Name).Distinct()],
        };
    }

    /// <summary>For each item of an output, in order, where it came from.</summary>
    public static List<Provenance> ProvenanceOf(Output output, IReadOnlyList<Work> tasks)
    {
        List<Provenance> all = [];
        for (var task = 0; task < tasks.Count; task++)
        {
            foreach (var emission in tasks[task].Outcome?.Emissions ?? [])
            {
                if (emission.Output == output.Name)
                {
                    all.Add(emission.From with { Task = task });
                }
            }
        }

        return all;
    }

    private static IEnumerable<Fact> FactsOf(Work work) => work.Outcome?.Facts.Select(fact => fact with { Keys = work.Task.Keys.With(fact.Keys) }) ?? [];

    private static IEnumerable<Note> NotesOf(Work work) => work.Failure is { } failure
        ? [new Note(NoteKind.Failure, work.Task.Step.Name, work.Subject(Keys.None, failure.Line), failure.Message)]
        : work.Outcome?.Remarks.Select(r => new Note(r.Kind, work.Task.Step.Name, work.Subject(r.Keys), r.Message)) ?? [];

    private static string NothingLeft(StepPlan plan)
    {
        static IEnumerable<Key> Given(TaskInputs inputs) => inputs.Keys.Concat(inputs.Slots.Take(1).SelectMany(items => items).SelectMany(item => item.Keys));
        var keys = plan.Tasks.SelectMany(task => Given(task.Inputs)).GroupBy(key => key.Name)
            .Select(named => $"{named.Key}: {Prose.Some(named.Select(key => key.Value).Distinct(), 6)}").ToList();
        return "no item is left. Check the step's parameters and its warnings." + (keys.Count == 0 ? "" : $" Its input has {string.Join("; ", keys)}.");
    }
}
