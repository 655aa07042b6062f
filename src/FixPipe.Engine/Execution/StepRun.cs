namespace FixPipe.Engine;

/// <summary>Gets one step's result: from its memo, or from the tasks of the chain that it heads or follows.</summary>
/// <param name="step">The step.</param>
/// <param name="runOf">The run of an earlier step, by name.</param>
/// <param name="scope">What the steps share.</param>
internal sealed class StepRun(StepDefinition step, Func<string, StepRun> runOf, RunScope scope)
{
    private List<Note> unmet = [];

    public StepDefinition Step => step;

    /// <summary>Null if a file cannot be read, or an input is lacking something.</summary>
    public Checksum? Key { get; private set; }

    public string MemoName => $"{Checksum.Of($"{scope.Name} {step.Name}")}";

    public Memo Memo { get; private set; } = new() { Flows = new Dictionary<string, Flow>() };

    /// <summary>How many of its tasks are known, but neither finished nor failed.</summary>
    public int Pending { get; private set; }

    /// <summary>The writing of its memo, for which later steps need not wait.</summary>
    public Task Saved { get; private set; } = Task.CompletedTask;

    public IReadOnlyList<InputFile> Files { get; private set; } = [];

    public IEnumerable<Note> Notes => Memo.Notes.Concat(unmet);

    public bool Complete => Memo.Flows.Values.All(flow => flow.Holes.Count == 0);

    public int Computed => scope.Runners.GetValueOrDefault(step.Name)?.Computed ?? 0;

    public StepResult Result => new(step.Name, step.Step, Memo.Flows.ToDictionary(flow => flow.Key, flow => flow.Value.Result), Inputs) { Stated = Memo.Facts };

    private Dictionary<Reference, Result> Inputs =>
        step.Slots.SelectMany(slot => slot.References.Zip(slot.Targets)).ToDictionary(input => input.First, input => FlowOf(input.Second).Result);

    public async Task RunAsync()
    {
        WorkOutKey();
        try
        {
            if (!scope.TakenAlong.TryRemove(step.Name, out var chain) && Recall() is { } memo)
            {
                Memo = memo;
                scope.CountTasks(memo.Tasks);
            }
            else
            {
                await RunTasksAsync(chain).ConfigureAwait(false);
            }

            unmet = [.. KeyReview.Unmet(step, FlowOf)];
        }
        catch (NotCachedException)
        {
            (Memo, Pending) = (Tally.Of(step, new StepPlan([], [Keys.None], [], []), []), 1);
        }
    }

    private Memo? Recall() => Key is { } key && !scope.Executor.IsSentFor(step)
        ? Memo.Decode(scope.Store.ReadRecord(Store.Memos, MemoName), key, step, scope.Store, new MemoRestorer(Revive, Forget))
        : null;

    private Flow FlowOf(Reference reference) => runOf(reference.Step).Memo.Flows[reference.Output];

    private void WorkOutKey()
    {
        string[] paths = [.. SourceFinder.FilesOf([step])];
        var read = paths.Select(scope.Fingerprints.TryOf).OfType<Fingerprint>().ToDictionary(file => file.Path);
        IEnumerable<InputFile> FilesOf(Variant variant)
        {
            var name = SourceFinder.Namer(variant.Step);
            return SourceFinder.FilesOf(variant).Where(read.ContainsKey)
                .Select(path => new InputFile(step.Name, name(path), path, read[path].Size, read[path].Sha256));
        }

        Files = paths.Length == 0 ? [] : [.. step.Variants.SelectMany(FilesOf).DistinctBy(file => file.FullPath)];
        List<Checksum?> inputs = [.. step.Inputs.Select(input => runOf(input.Step).Memo.Digest)];
        Key = read.Count == paths.Length && !inputs.Contains(null) ? StepKey.Of(step, scope.Seed, inputs.OfType<Checksum>(), Files) : null;
    }

    /// <param name="chain">The chain that has taken the step along, if any.</param>
    private async Task RunTasksAsync(ChainRun? chain)
    {
        IReadOnlyList<Work> tasks = [];
        var plan = new StepPlan([], [], [], []);
        plan = Try(() => plan = Plan(chain, out tasks)) ?? plan;
        if (chain is null)
        {
            chain = new ChainRun(scope.Chains, step, plan, member => RunnerOf(member, plan));
            tasks = chain.Heads;
            await ChainDriver.RunAsync(chain, scope).ConfigureAwait(false);
        }

        Pending = tasks.Count(work => work.IsPending);
        if (Try(() => Memo = Tally.Of(step, plan, tasks)) is { } uncollected)
        {
            Memo = Tally.Of(step, uncollected, []) with { Tasks = tasks.Count(work => work.Outcome is not null) };
        }

        Memo = Memo with { Notes = [.. Memo.Notes, .. KeyReview.LookAlikes(step, FlowOf), .. Complete ? step.Step.Review(Result) : []] };

        // What failed or is lacking must be tried again.
        if (Key is { } key && Complete && Memo.Notes.All(note => note.Kind != NoteKind.Failure))
        {
            var memo = Memo = Memo with { Digest = Memo.DigestOf(key, Memo.Packs) };
            Saved = scope.Executor.WritesMemos ? Task.Run(() => Save(memo, key, tasks)) : Task.CompletedTask;
        }
    }

    private StepPlan Plan(ChainRun? chain, out IReadOnlyList<Work> followers)
    {
        var plan = Learning.Plan(step, scope.Steps, FlowOf);
        var total = scope.CountTasks(plan.Tasks.Count);
        followers = total > Limits.Tasks ? throw new StepException(TaskBudget.Message(step.Name, total)) : chain?.Name(step, plan) ?? [];
        return plan;
    }

    private CachingRunner RunnerOf(StepDefinition member, StepPlan plan) =>
        scope.Runners[member.Name] = new(member, member.Name == step.Name ? plan.Tasks.Select(task => task.Variant) : member.Variants, scope);

    private void Save(Memo memo, Checksum key, IReadOnlyList<Work> tasks)
    {
        if (memo.Fits)
        {
            scope.Store.TryWriteRecord(Store.Memos, MemoName, stream => memo.Write(stream, key, step, output => Tally.ProvenanceOf(output, tasks)));
        }
    }

    private IReadOnlyList<Restorer> Revive()
    {
        var plan = Learning.Plan(step, scope.Steps, FlowOf);
        var runner = RunnerOf(step, plan);
        runner.Shelf.Close();
        return [.. plan.Tasks.Select(task => new Restorer(runner, task, isCounted: false))];
    }

    private void Forget()
    {
        if (scope.Executor.WritesMemos)
        {
            scope.Store.DeleteRecord(Store.Memos, MemoName);
        }
    }

    /// <returns>Null, or a plan that says why the action failed.</returns>
    private StepPlan? Try(Action action)
    {
        try
        {
            action();
            return null;
        }
        catch (Exception error) when (error is not (OperationCanceledException or StoreException))
        {
            return StepPlan.Failed(step, Faults.Explain(error, step.Name, scope.Observer));
        }
    }
}
