namespace FixPipe.Engine;

/// <summary>Runs the tasks of one step by way of the cache.</summary>
internal sealed class CachingRunner : TaskRunner
{
    private readonly StepDefinition step;
    private readonly RunScope scope;
    private readonly Dictionary<Variant, Checksum> signatures;
    private int computed;

    /// <param name="step">The step.</param>
    /// <param name="variants">Those that its tasks have.</param>
    /// <param name="scope">The run.</param>
    public CachingRunner(StepDefinition step, IEnumerable<Variant> variants, RunScope scope)
    {
        (this.step, this.scope, Meter) = (step, scope, new StepMeter(step.Name, scope.Observer));
        signatures = variants.Distinct().ToDictionary(variant => variant, variant => Checksum.Of(TaskKey.Signature(step, variant)));
        Shelf = new Shelf(scope.Store, step.Type.Name, signatures.Values.ToHashSet());
    }

    public Shelf Shelf { get; }

    public StepMeter Meter { get; }

    /// <summary>How many entries this run made, rather than finding them.</summary>
    public int Computed => computed;

    public override void Find(Work work) => Guard(work, () =>
    {
        if (Shelf.Find(KeyOf(work)) is { } found)
        {
            Settle(work, found);
        }
    });

    public override IList<Value?> Compute(Work work)
    {
        scope.Cancellation.ThrowIfCancellationRequested();
        Meter.Start();
        List<Value?> inHand = [];
        Guard(work, () => Settle(work, Run(work, healing: false, out inHand)));
        return inHand;
    }

    /// <summary>The latest entry of a finished task, which another run may have made anew.</summary>
    public Found? Latest(TaskSpec task) => Shelf.Find(KeyOf(new Work(task, this)));

    /// <summary>Computes a finished task again, since one of its values is lost.</summary>
    /// <param name="task">The task.</param>
    /// <param name="counts">Whether the run has not yet counted it as computed.</param>
    public Found Redo(TaskSpec task, bool counts)
    {
        var found = Run(new Work(task, this), healing: true, out _);
        Interlocked.Add(ref computed, counts ? 1 : 0);
        return found;
    }

    /// <summary>Runs a task without the cache, for gaze that was never stored.</summary>
    public List<Emission> Repeat(TaskSpec task) => MemoryContext.Run(task, null, For, scope.Cancellation);

    public override void Advance(double share, string detail = "") => Meter.Advance(share, detail);

    public override void For(int count, Action<int> body) => scope.Workers.For(count, body, scope.Cancellation);

    private static StepException? Changed(Work work) => work.Files.FirstOrDefault(file => !Fingerprints.IsUnchanged(file)) is { } file
        ? new StepException($"{Path.GetFileName(file.Path)} changed during the run. Run again once it is complete.")
        : null;

    private Checksum KeyOf(Work work)
    {
        var task = work.Task;
        if (work.Key is null && (task.Inputs.Source is not null || task.Variant.Files.Count > 0))
        {
            work.Files = [.. (task.Inputs.Source?.Files ?? []).Concat(task.Variant.Files.Select(file => file.Full)).Select(scope.Fingerprints.Of)];
        }

        return work.Key ??= TaskKey.Of(task, signatures[task.Variant], scope.Seed, work.Files);
    }

    private Found Run(Work work, bool healing, out List<Value?> inHand)
    {
        if (!scope.Executor.Computes)
        {
            throw new NotCachedException();
        }

        var key = KeyOf(work);
        using var entry = new EntryWriter(Shelf, healing || scope.Chains.StoresGaze(step) ? null : work.Task.Inputs.StoredBytes);
        var context = new StoringContext(work, entry, scope);
        try
        {
            work.Task.Variant.Step.Run(context);
        }
        catch (Exception error) when (error is StepException or IOException && Changed(work) is { } changed)
        {
            throw changed;
        }

        // Or the result would be filed under the hash of other content.
        if (Changed(work) is { } stale)
        {
            throw stale;
        }

        var found = entry.Commit(signatures[work.Task.Variant], key, seal: healing || context.UsesCheckpoints || work.Task.Variant.Step.IsHeavy);
        if (context.UsesCheckpoints)
        {
            scope.Store.DeleteRecord(Store.Checkpoints, $"{key}");
        }

        inHand = entry.InHand;
        return found;
    }

    private void Settle(Work work, Found found)
    {
        var items = found.Manifest.Items;
        var emissions = new Emission[items.Length];
        Restorer? restorer = null;
        for (var i = 0; i < emissions.Length; i++)
        {
            var (output, keys, deposit, slot, index) = items[i];
            var from = deposit is null ? new Provenance(index, slot) : new Provenance(i);
            var handle = deposit switch
            {
                null => work.Task.Inputs.Slots[slot][index].Handle,
                { Keeping: Keeping.Inline } => new StoredValue(deposit),
                _ => new StoredValue(deposit, deposit.Keeping == Keeping.Packed ? found.Pack : null, restorer ??= new(this, work.Task, found.IsNew), from),
            };
            emissions[i] = new Emission(output, new Item(keys, handle)) { From = from };
        }

        (work.Outcome, work.Pack) = (new Outcome(emissions, found.Manifest.Remarks, found.Manifest.Facts), found.Pack);
        Interlocked.Add(ref computed, found.IsNew ? 1 : 0);
    }

    private void Guard(Work work, Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is not (OperationCanceledException or StoreException))
        {
            scope.Cancellation.ThrowIfCancellationRequested();
            work.Failure = new TaskFailure(Faults.Explain(error, step.Name, scope.Observer), (error as StepException)?.Line);
        }
    }
}
