namespace FixPipe.Engine;

/// <summary>Why a task failed, and at which line of its file.</summary>
internal sealed record TaskFailure(string Message, long? Line);

/// <summary>One task on its way through the cache.</summary>
internal sealed class Work(TaskSpec task, RunScope scope, Action<double, string> advanced)
{
    private readonly Lock healing = new();
    private Dictionary<string, Value?>? fresh;
    private double progress;

    public TaskSpec Task => task;

    public string Key { get; private set; } = "";

    public IReadOnlyList<Fingerprint> Files { get; private set; } = [];

    /// <summary>Of an entry that was made for this task.</summary>
    public Manifest? Manifest { get; private set; }

    public Outcome? Outcome { get; private set; }

    public TaskFailure? Failure { get; private set; }

    /// <summary>Whether this run made the entry, rather than finding it.</summary>
    public bool Computed { get; private set; }

    public bool IsPending => Outcome is null && Failure is null;

    /// <summary>Works out the key and looks it up.</summary>
    public void Prepare() => Guard(() =>
    {
        Files = [.. (task.Inputs.Source?.Files ?? []).Concat(task.Variant.Files.Select(file => file.Full)).Select(scope.Fingerprints.Of)];
        Key = TaskKey.Of(task, scope.Seed, Files);
        var ahead = scope.Lookahead.Made(Key);
        (Outcome, Computed) = (Resolve(ahead ?? scope.Store.Read(Key)), ahead is not null);
    });

    public void Compute() => Guard(() => Finish(Run(out fresh)));

    /// <summary>What <see cref="Compute"/> made and still has in memory, by output; it is let go of here.</summary>
    public IReadOnlyDictionary<string, Value?> TakeFresh() => Interlocked.Exchange(ref fresh, null) ?? [];

    /// <summary>Takes the entry if another process has made it by now.</summary>
    public bool Collect() => Finish(scope.Store.Read(Key));

    public void Fail(string message, long? line = null)
    {
        Failure = new TaskFailure(message, line);
        Advance(1, "");
    }

    public void Advance(double fraction, string detail)
    {
        fraction = double.IsNaN(fraction) ? 0 : Math.Clamp(fraction, 0, 1);
        advanced(fraction - Interlocked.Exchange(ref progress, fraction), detail);
    }

    /// <summary>The file, and the keys of the task and of the item within it.</summary>
    public string Subject(Keys further, long? line = null)
    {
        var file = task.Inputs.Source is { Files: [var first, ..] }
            ? SourceFinder.Namer(task.Variant.Step)(first) + (line is null ? "" : $", line {line}")
            : "";
        var keys = new Keys([.. task.Keys, .. further.Where(k => task.Keys[k.Name] != k.Value)]).ToString();
        return file.Length > 0 && keys.Length > 0 ? $"{file}; {keys}" : file + keys;
    }

    private bool Finish(Manifest? manifest)
    {
        if (manifest is not null)
        {
            (Manifest, Outcome, Computed) = (manifest, Resolve(manifest), true);
            Advance(1, "");
        }

        return manifest is not null;
    }

    private Manifest Run(out Dictionary<string, Value?>? made)
    {
        using var entry = scope.Store.Begin(Key);
        var context = new StoringContext(this, entry, scope);
        try
        {
            task.Variant.Step.Run(context);
        }
        catch (Exception error) when (error is StepException or IOException && Changed() is { } changed)
        {
            throw changed;
        }

        // Or the result would be filed under the hash of other content.
        if (Changed() is { } stale)
        {
            throw stale;
        }

        var manifest = entry.Commit();
        if (context.UsesCheckpoints)
        {
            scope.Store.DeleteRecord(Store.Checkpoints, Key);
        }

        made = context.Fresh;
        return manifest;
    }

    private StepException? Changed() => Files.FirstOrDefault(file => !Fingerprints.IsUnchanged(file)) is { } file
        ? new StepException($"{Path.GetFileName(file.Path)} changed during the run. Run again once it is complete.")
        : null;

    private Outcome? Resolve(Manifest? manifest) => manifest is null ? null : new Outcome(
        [.. manifest.Items.Select(item => new Emission(item.Output, new Item(item.Keys, item.Parts.Count == 0
            ? task.Inputs.Slots[item.Slot][item.Index].Handle
            : new StoredValue(item.Kind, item.Extent, item.Parts, Load))))],
        manifest.Remarks,
        manifest.Facts);

    // An entry may be damaged or pruned after its manifest was read. Whoever needs it first computes it again.
    private Value Load(Kind kind, Part part)
    {
        if (scope.Store.Load(Key, kind, part) is { } value)
        {
            return value;
        }

        lock (healing)
        {
            for (var attempt = 0; attempt < 5; attempt++)
            {
                if (scope.Store.Load(Key, kind, part) is { } healed)
                {
                    return healed;
                }

                Computed = true;
                if (!Run(out _).Items.Any(item => item.Parts.Contains(part)))
                {
                    break;
                }
            }
        }

        throw new StoreException($"the cached result of {task.Step.Name} was lost during the run and could not be restored. Run again.");
    }

    private void Guard(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is not (OperationCanceledException or StoreException))
        {
            scope.Cancellation.ThrowIfCancellationRequested();
            Fail(Faults.Explain(error, task.Step.Name, scope.Observer), (error as StepException)?.Line);
        }
    }
}
