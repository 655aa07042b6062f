namespace FixPipe.Engine;

/// <summary>Builds one task's entry. Disposing it without a commit leaves nothing behind.</summary>
internal sealed class EntryWriter(SealedFile file) : IDisposable
{
    private readonly List<ManifestItem> items = [];

    public List<Remark> Remarks { get; } = [];

    public List<Fact> Facts { get; } = [];

    public void Write(Emission emission)
    {
        var (output, item) = emission;
        var value = item.Load<Value>();
        items.Add(new ManifestItem(output, item.Keys, item.Kind, item.Handle.Extent, file.Append(body => ValueCodec.Write(value, body))));
    }

    public void Pass(Emission emission, int slot, int index) =>
        items.Add(new ManifestItem(emission.Output, emission.Item.Keys, emission.Item.Kind, null, [], slot, index));

    public Manifest Commit()
    {
        // Sorted, since a parallel loop warns in any order; and decoded again, so that a fresh result is just like a cached one.
        IEnumerable<Remark> remarks = Remarks.Count < 2
            ? Remarks
            : Remarks.OrderBy(r => r.Keys, NaturalOrder.Instance).ThenBy(r => r.Message, NaturalOrder.Instance).ThenBy(r => r.Kind);
        var bytes = new Manifest(items, [.. remarks], Facts).Encode();
        file.Commit(bytes);
        return Manifest.Decode(bytes);
    }

    public void Dispose() => file.Dispose();
}
