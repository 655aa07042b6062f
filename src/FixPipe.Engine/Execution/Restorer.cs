namespace FixPipe.Engine;

/// <summary>Gives a finished task's large values where the cache does not. It holds no outcome or follower, which need not stay in memory.</summary>
/// <param name="runner">The step's.</param>
/// <param name="task">The task.</param>
/// <param name="isCounted">Whether the run counts it as computed already.</param>
internal sealed class Restorer(CachingRunner runner, TaskSpec task, bool isCounted) : IRestorer
{
    private const int Attempts = 5;

    private Found? healed;

    public ValueHandle Restore(Provenance from, Deposit wanted) => from.Slot >= 0 ? task.Inputs.Slots[from.Slot][from.Index].Handle
        : wanted.Keeping == Keeping.Packed ? new HeldValue(Heal(from.Index, wanted))
        : runner.Repeat(task)[from.Index].Item.Handle;

    // Estimators ask for one eye at a time, and most filters treat each alone. The hash tells whether this one did.
    // It halves the filtering that the workload "study" repeats.
    public Gaze? RestoreEye(Provenance from, Part wanted)
    {
        if (from.Slot >= 0 || task.Inputs.Slots is not [[var both], ..] || !both.Handle.Eyes.Contains(wanted.Eye))
        {
            return null;
        }

        var inputs = new TaskInputs(task.Inputs.Keys, [[new Item(both.Keys, both.Handle.Only(wanted.Eye))], .. task.Inputs.Slots.Skip(1)]);
        try
        {
            var gaze = runner.Repeat(task with { Inputs = inputs }).FirstOrDefault()?.Item.Load<Value>() as Gaze;
            return gaze is not null && Deposit.Of(gaze, null).Parts is [var made] && made.Hash == wanted.Hash ? gaze : null;
        }
        catch (StepException)
        {
            return null;
        }
    }

    // A value may be damaged or pruned after its entry was read. Whoever needs it first computes it again.
    private Value Heal(int index, Deposit lost)
    {
        lock (task)
        {
            healed ??= runner.Latest(task);
            for (var attempt = 0; attempt < Attempts; attempt++)
            {
                if (healed is not null)
                {
                    if (healed.Manifest.Items.ElementAtOrDefault(index)?.Deposit is not { } deposit || !deposit.IsSameAs(lost))
                    {
                        break;
                    }

                    if (healed.Pack.Read(deposit.Kind, deposit.Parts) is { } value)
                    {
                        return value;
                    }
                }

                healed = runner.Redo(task, counts: !isCounted);
                isCounted = true;
            }
        }

        throw StoreException.Lost(task.Step.Name);
    }
}
