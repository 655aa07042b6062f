namespace FixPipe.Engine;

/// <summary>A value in the cache. It is read anew each time, so that memory holds only what running tasks use.</summary>
internal sealed class StoredValue(Kind kind, Interval? extent, IReadOnlyList<Part> parts, Func<Kind, Part, Value> load) : ValueHandle
{
    public IReadOnlyList<Part> Parts => parts;

    public override Kind Kind => kind;

    public override Interval? Extent => extent;

    public override IReadOnlyList<Eye> Eyes => kind == Kind.Gaze ? [.. parts.Select(part => part.Eye)] : [];

    public override Value Load()
    {
        var first = load(kind, parts[0]);
        return parts.Count > 1 && first is Gaze gaze
            ? new Gaze(gaze.Start, gaze.Rate, [gaze.Traces[0], .. parts.Skip(1).Select(part => ((Gaze)load(kind, part)).Traces[0])])
            : first;
    }

    /// <summary>The same, with the value at hand.</summary>
    public StoredValue Holding(Value value) => new(kind, extent, parts, (_, part) => value is Gaze gaze ? gaze.Only(part.Eye) : value);

    public override ValueHandle Only(Eye eye) => new StoredValue(kind, extent, [.. parts.Where(part => part.Eye == eye)], load);
}
