namespace FixPipe.Engine;

/// <summary>Plans one step, has its missing tasks computed, and collects its outputs.</summary>
internal sealed class StepRun(StepDefinition step, IReadOnlyList<StepDefinition> pipeline, Func<Reference, Flow> flowOf, RunScope scope)
{
    private readonly Lock gate = new();
    private double done;

    public StepDefinition Step => step;

    public StepPlan Plan { get; private set; } = new([], [], [], []);

    public IReadOnlyList<Work> Work { get; private set; } = [];

    public Dictionary<string, Flow> Flows { get; } = [];

    public List<Note> Notes { get; } = [];

    public bool Complete => Flows.Values.All(flow => flow.Holes.Count == 0);

    public IEnumerable<Fact> Facts =>
        Work.SelectMany(work => work.Outcome?.Facts.Select(fact => fact with { Keys = work.Task.Keys.With(fact.Keys) }) ?? []);

    public IEnumerable<InputFile> Files => Work.GroupBy(work => work.Task.Variant).SelectMany(variant =>
    {
        var name = SourceFinder.Namer(variant.Key.Step);
        return variant.SelectMany(work => work.Files).Select(file => new InputFile(step.Name, name(file.Path), file.Path, file.Size, file.Sha256));
    }).DistinctBy(file => file.FullPath);

    public async Task RunAsync(ITaskExecutor executor, Func<int, long> countTasks)
    {
        Guard(() =>
        {
            Plan = Learning.Plan(step, pipeline, flowOf);
            if (countTasks(Plan.Tasks.Count) is > Limits.Tasks and var total)
            {
                throw new StepException(TaskBudget.Message(step.Name, total));
            }
        });
        Work = [.. Plan.Tasks.Select(task => new Work(task, scope, Advance))];
        await scope.Workers.RunAsync(Work.Count, i => Work[i].Prepare(), scope.Cancellation).ConfigureAwait(false);
        if (Work.Where(work => work.IsPending).ToList() is { Count: > 0 } missing)
        {
            scope.Observer.Started(step.Name, missing.Count);
            await executor.RunAsync(missing, scope).ConfigureAwait(false);
        }

        if (!Guard(() => Collect([.. Work.Select(work => work.Outcome is { } outcome ? new Finished(work.Task, outcome) : null).OfType<Finished>()])))
        {
            Collect([]);
        }

        Notes.AddRange([.. Work.SelectMany(NotesOf), .. Plan.Notes, .. KeyReview.Of(step, flowOf)]);
    }

    private static IEnumerable<Note> NotesOf(Work work) => work.Failure is { } failure
        ? [new Note(NoteKind.Failure, work.Task.Step.Name, work.Subject(Keys.None, failure.Line), failure.Message)]
        : work.Outcome?.Remarks.Select(r => new Note(r.Kind, work.Task.Step.Name, work.Subject(r.Keys), r.Message)) ?? [];

    private void Collect(IReadOnlyList<Finished> finished)
    {
        var collector = new Collector(step, Plan, finished);
        foreach (var output in step.Outputs)
        {
            Flows[output.Name] = collector.Collect(output, Plan.Holes);
        }

        if (Flows[""] is { Items.Count: 0, Holes.Count: 0 })
        {
            // Secondary outputs stay, since they may say what became of the items.
            Flows[""] = Flows[""] with { Holes = [Keys.None] };
            Plan = Plan with { Notes = [.. Plan.Notes, new Note(NoteKind.Failure, step.Name, "", NothingLeft())] };
        }
    }

    private string NothingLeft()
    {
        static IEnumerable<Key> Given(TaskInputs inputs) => inputs.Keys.Concat(inputs.Slots.Take(1).SelectMany(items => items).SelectMany(item => item.Keys));
        var keys = Plan.Tasks.SelectMany(task => Given(task.Inputs)).GroupBy(key => key.Name)
            .Select(named => $"{named.Key}: {Prose.Some(named.Select(key => key.Value).Distinct(), 6)}").ToList();
        return "no item is left. Check the step's parameters and its warnings." + (keys.Count == 0 ? "" : $" Its input has {string.Join("; ", keys)}.");
    }

    private bool Guard(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception error) when (error is not (OperationCanceledException or StoreException))
        {
            Plan = StepPlan.Failed(step, Faults.Explain(error, step.Name, scope.Observer));
            return false;
        }
    }

    private void Advance(double by, string detail)
    {
        lock (gate)
        {
            scope.Observer.Advanced(step.Name, done += by, detail);
        }
    }
}
