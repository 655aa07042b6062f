namespace FixPipe.Engine;

/// <summary>Writes what a task emits straight into its cache entry, so that a task holds no more than it must.</summary>
internal sealed class StoringContext(Work work, EntryWriter entry, RunScope scope) : TaskContext(work.Task, scope.Cancellation)
{
    private readonly Lock gate = new();
    private readonly HashSet<string> emitted = [];
    private readonly HashSet<double> rates = [];
    private Dictionary<ValueHandle, InputPlace>? inputs;

    /// <summary>The outputs that have one item of gaze or events, with its value unless it was passed on.</summary>
    public Dictionary<string, Value?> Fresh { get; } = [];

    public bool UsesCheckpoints { get; private set; }

    public override void Warn(string message, Keys? keys = null) => Remark(NoteKind.Warning, message, keys);

    public override void Exclude(string reason, Keys? keys = null) => Remark(NoteKind.Exclusion, reason, keys);

    public override void For(int count, Action<int> body) => scope.Workers.For(count, body, Cancellation);

    public override void Progress(double fraction, string detail = "") => work.Advance(fraction, detail);

    public override byte[]? LoadCheckpoint()
    {
        UsesCheckpoints = true;
        return scope.Store.ReadRecord(Store.Checkpoints, work.Key);
    }

    public override void SaveCheckpoint(byte[] state)
    {
        UsesCheckpoints = true;
        scope.Store.WriteRecord(Store.Checkpoints, work.Key, state);
    }

    internal override void State(string name, string value, Keys? keys = null) => entry.Facts.Add(new(keys ?? Keys.None, name, value));

    internal override Reduction Reduced(IReducesEyes step, Item eye) => scope.Lookahead.Reductions.Take(step, eye.Handle) ?? base.Reduced(step, eye);

    internal override byte[] Learnt() => Learning.For(Task, scope.Store, Cancellation);

    protected override RandomStream NewStream() => new(Task.StreamName(scope.Seed));

    protected override void Add(Emission emission)
    {
        if (!emitted.Add(emission.Output))
        {
            Fresh.Remove(emission.Output);
        }
        else if (emission.Item.Kind != Kind.Table)
        {
            Fresh[emission.Output] = (emission.Item.Handle as HeldValue)?.Load();
        }

        if (Task.Inputs.Slots.Count == 0 && emission.Item.Kind == Kind.Gaze && emission.Item.Load<Gaze>().NominalRate is var rate && rates.Add(rate))
        {
            State(Fact.Rate, Number.Exact(rate));
        }

        if ((inputs ??= Places()).TryGetValue(emission.Item.Handle, out var place))
        {
            entry.Pass(emission, place.Slot, place.Index);
        }
        else
        {
            entry.Write(emission);
        }
    }

    private Dictionary<ValueHandle, InputPlace> Places()
    {
        Dictionary<ValueHandle, InputPlace> places = [];
        for (var slot = 0; slot < Task.Inputs.Slots.Count; slot++)
        {
            for (var index = 0; index < Task.Inputs.Slots[slot].Count; index++)
            {
                places.TryAdd(Task.Inputs.Slots[slot][index].Handle, new(slot, index));
            }
        }

        return places;
    }

    private void Remark(NoteKind kind, string message, Keys? keys)
    {
        lock (gate)
        {
            entry.Remarks.Add(new Remark(kind, keys ?? Keys.None, message));
        }
    }

    private sealed record InputPlace(int Slot, int Index);
}
