namespace FixPipe.Engine;

/// <summary>The way from a memo's values back to their tasks, which are planned only once a value is not at hand.</summary>
/// <param name="plan">Gives a restorer for each of the step's tasks.</param>
/// <param name="forget">Deletes the memo.</param>
internal sealed class MemoRestorer(Func<IReadOnlyList<Restorer>> plan, Action forget) : IRestorer
{
    private readonly Lazy<IReadOnlyList<Restorer>> tasks = new(plan);

    public ValueHandle Restore(Provenance from, Deposit wanted)
    {
        if (wanted.Keeping == Keeping.Packed)
        {
            // It points to a damaged place, and the next run should not look there.
            forget();
        }

        return tasks.Value[from.Task].Restore(from, wanted);
    }

    public Gaze? RestoreEye(Provenance from, Part wanted) => tasks.Value[from.Task].RestoreEye(from, wanted);
}
