using System.Runtime.CompilerServices;

namespace FixPipe.Engine;

/// <summary>The data of one task, which the variants of a sweep share.</summary>
/// <param name="keys">The keys that are constant within the task.</param>
/// <param name="slots">The items of each of the step's inputs, without those keys.</param>
internal sealed class TaskInputs(Keys keys, IReadOnlyList<IReadOnlyList<Item>> slots)
{
    // Boxed, since a sweep's tasks ask from several threads.
    private StrongBox<Checksum>? digest;

    public Keys Keys { get; } = keys;

    public IReadOnlyList<IReadOnlyList<Item>> Slots { get; } = slots;

    public Source? Source { get; init; }

    public Replay? Replay { get; init; }

    /// <summary>The size of those of its items that come from the cache.</summary>
    public long StoredBytes => Slots.Sum(SizeOf);

    public Checksum Digest => (digest ??= new(TaskKey.Digest(this))).Value;

    private static long SizeOf(IReadOnlyList<Item> items) => items.Sum(item => item.Handle is StoredValue stored ? stored.Deposit.Size : 0L);
}

/// <summary>One step, with one combination of swept values, on one item or group.</summary>
internal sealed record TaskSpec(StepDefinition Step, Variant Variant, TaskInputs Inputs)
{
    public Keys Keys => Inputs.Keys.With(Variant.SweepKeys);

    /// <summary>A step's own seed replaces its name and sweep keys, so that two steps or values can share their draws.</summary>
    public string StreamName(long seed)
    {
        var (who, sweep) = Step.Options.Seed is { } own ? ($"seed {own}", Keys.None) : ($"step {Step.Name}", Variant.SweepKeys);

        // An empty key only pads the item to match others, and must not change its draws.
        static string Spell(Keys keys) => string.Join(',',
            keys.Where(k => k.Value.Length > 0).OrderBy(k => k.Name, StringComparer.Ordinal).Select(k => $"{k.Name}={k.Value.Length}:{k.Value}"));
        return $"{seed}/{who}/{Spell(sweep)}/{Spell(Inputs.Keys)}";
    }
}

/// <summary>How one grouping cuts a step's inputs.</summary>
internal sealed class Partition
{
    public List<TaskInputs> Tasks { get; } = [];

    public List<Keys> Holes { get; } = [];

    public List<Note> Notes { get; } = [];

    /// <summary>Every key of the inputs.</summary>
    public IReadOnlyList<Field> Incoming { get; set; } = [];
}

/// <summary>What a task gave.</summary>
internal sealed record Outcome(Emission[] Emissions, Remark[] Remarks, Fact[] Facts)
{
    /// <summary>How many items it gave in an output.</summary>
    public int Count(string output)
    {
        var count = 0;
        foreach (var emission in Emissions)
        {
            count += emission.Output == output ? 1 : 0;
        }

        return count;
    }
}

internal sealed record Emission(string Output, Item Item)
{
    public Provenance From { get; init; }
}

/// <summary>A warning or exclusion before the engine has named its step and item.</summary>
internal sealed record Remark(NoteKind Kind, Keys Keys, string Message);
