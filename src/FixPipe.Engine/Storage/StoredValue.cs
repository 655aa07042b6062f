using System.Runtime.CompilerServices;

namespace FixPipe.Engine;

/// <summary>Another way to a value, where it was not stored or turns out damaged or pruned.</summary>
internal interface IRestorer
{
    /// <param name="from">Where the value came from.</param>
    /// <param name="wanted">What is known of it.</param>
    ValueHandle Restore(Provenance from, Deposit wanted);

    /// <summary>A cheaper way to one eye than by way of both; null where there is none.</summary>
    Gaze? RestoreEye(Provenance from, Part wanted);
}

/// <summary>Where an item came from: an emission of a task, or an input that the task passed on.</summary>
/// <param name="Index">Its place among the emissions, or in its slot.</param>
/// <param name="Slot">That of an input; −1 for an emission.</param>
internal readonly record struct Provenance(int Index, int Slot = -1)
{
    /// <summary>The task's place among those of its step. Only a memo knows it.</summary>
    public int Task { get; init; }
}

/// <summary>A value of the cache. It is loaded anew each time, so that memory holds only what running tasks use.</summary>
/// <param name="deposit">What is known of it.</param>
/// <param name="pack">The file that holds its parts.</param>
/// <param name="restorer">Null for an inline value, which is always at hand.</param>
/// <param name="from">For the restorer.</param>
internal sealed class StoredValue(Deposit deposit, Pack? pack = null, IRestorer? restorer = null, Provenance from = default) : ValueHandle
{
    /// <summary>The bytes of values that one task may hand on in memory. Several larger ones at once would strain it.</summary>
    public const long MostInHand = 64 << 20;

    private Value? inHand;
    private int holders, loads;

    public Deposit Deposit => deposit;

    public Pack? Pack => pack;

    public override Kind Kind => deposit.Kind;

    public override Interval? Extent => deposit.Extent;

    public override IReadOnlyList<Eye> Eyes => Kind == Kind.Gaze ? Array.ConvertAll(deposit.Parts, part => part.Eye) : [];

    /// <summary>For one eye of two, what is known of both.</summary>
    private Deposit? Both { get; init; }

    /// <summary>The hash of a value's content, wherever it lies.</summary>
    public static Checksum HashOf(ValueHandle handle) =>
        Checksum.Of(Array.ConvertAll((handle is StoredValue stored ? stored.Deposit : Deposit.Of(handle.Load(), null)).Parts, part => part.Hash));

    public override Value Load()
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        var value = inHand ?? TryRead() ?? Restore();
        lock (deposit)
        {
            // A small value that is asked for again, as a subject's cues are for each trial, stays.
            var isWanted = deposit.Keeping == Keeping.Inline ? ++loads > 1 : holders > 0 && deposit.Size <= MostInHand;
            inHand = isWanted || (holders > 0 && inHand is not null) ? value : null;
        }

        return value;
    }

    /// <summary>Keeps the value in memory until <see cref="Release"/>: the one given, or else the first that is loaded.</summary>
    public void Hold(Value? value)
    {
        lock (deposit)
        {
            (holders, inHand) = (holders + 1, inHand ?? value);
        }
    }

    public void Release()
    {
        lock (deposit)
        {
            inHand = --holders > 0 ? inHand : null;
        }
    }

    public override ValueHandle Only(Eye eye) =>
        new StoredValue(deposit with { Parts = Array.FindAll(deposit.Parts, part => part.Eye == eye) }, pack, restorer, from)
        {
            Both = deposit.Parts.Length > 1 ? deposit : Both,
        };

    private Value? TryRead() => deposit.Keeping switch
    {
        Keeping.Inline => ValueCodec.Decode(Kind, deposit.Bytes),
        Keeping.Packed => pack?.Read(Kind, deposit.Parts),
        _ => null,
    };

    private Value Restore()
    {
        var other = restorer ?? throw new InvalidOperationException("An inline value is always at hand.");
        if (Both is null)
        {
            return other.Restore(from, deposit).Load();
        }

        var part = deposit.Parts[0];
        return (deposit.Keeping == Keeping.Not ? other.RestoreEye(from, part) : null) ?? other.Restore(from, Both).Only(part.Eye).Load();
    }
}
