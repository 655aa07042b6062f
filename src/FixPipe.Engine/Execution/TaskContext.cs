namespace FixPipe.Engine;

/// <summary>What a task sees, wherever its results go. It refuses anything that is not in the task's cache key.</summary>
internal abstract class TaskContext(TaskSpec task, CancellationToken cancellation) : StepContext
{
    private RandomStream? random;

    public sealed override Keys Keys => task.Variant.Grouping.ReadsKeys ? task.Inputs.Keys : throw Undeclared("Grouping.ReadsKeys");

    public sealed override RandomStream Random => random ??= task.Variant.Step.IsRandom ? NewStream() : throw Undeclared("IsRandom");

    public sealed override CancellationToken Cancellation => cancellation;

    internal sealed override Source Source => task.Inputs.Source ?? throw Undeclared(nameof(SourceStep));

    internal sealed override IReplay Replay
    {
        get
        {
            var replay = task.Inputs.Replay ?? throw Undeclared(nameof(ReplayStep));
            replay.Cancellation = cancellation;
            return replay;
        }
    }

    protected TaskSpec Task => task;

    public sealed override IReadOnlyList<Item> Items(Reference input)
    {
        for (var slot = 0; slot < task.Step.Slots.Count; slot++)
        {
            if (task.Step.Slots[slot].References.Contains(input))
            {
                return task.Inputs.Slots[slot];
            }
        }

        throw Undeclared($"{input} as an input");
    }

    public sealed override void Emit(Item item, string output = "")
    {
        cancellation.ThrowIfCancellationRequested();
        Add(task.Step.Outputs.Any(declared => declared.Name == output && declared.Kind == item.Kind)
            ? new Emission(output, item)
            : throw Undeclared($"an output \"{output}\" of kind {item.Kind}"));
    }

    internal override byte[] Learnt() => Learning.For(task, null, cancellation);

    protected abstract void Add(Emission emission);

    protected abstract RandomStream NewStream();

    private InvalidOperationException Undeclared(string what) => new($"{task.Step.Type.Name} does not declare {what}.");
}
