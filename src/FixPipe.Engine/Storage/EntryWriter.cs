namespace FixPipe.Engine;

/// <summary>Builds one task's entry. Without a commit, nothing of it is ever found.</summary>
/// <param name="shelf">Where it goes.</param>
/// <param name="repeatedFrom">The bytes that computing the task's gaze again would read; null if the gaze must be stored.</param>
internal sealed class EntryWriter(Shelf shelf, long? repeatedFrom) : IDisposable
{
    private readonly List<ManifestItem> items = [];
    private PackWriter? writer;
    private long bytes;

    public List<Remark> Remarks { get; } = [];

    public List<Fact> Facts { get; } = [];

    /// <summary>For each item, its value as long as there was room to hand it on in memory.</summary>
    public List<Value?> InHand { get; } = [];

    // Taken late, so that a long task does not keep the entries of others from being sealed.
    private PackWriter Writer => writer ??= shelf.Take();

    public void Write(Emission emission)
    {
        var value = emission.Item.Load<Value>();
        var fits = (bytes += ValueCodec.SizeOf(value)) <= StoredValue.MostInHand;

        // To compute one of many items again would compute them all, and a short piece would cost its whole recording.
        var stores = !(value is Gaze && fits && items.Count == 0 && 3 * bytes >= repeatedFrom);
        items.Add(new ManifestItem(emission.Output, emission.Item.Keys, Deposit.Of(value, stores ? write => Writer.Append(write) : null)));
        InHand.Add(fits ? value : null);
    }

    public void Pass(Emission emission, int slot, int index)
    {
        items.Add(new ManifestItem(emission.Output, emission.Item.Keys, null, slot, index));
        InHand.Add(null);
    }

    /// <param name="signature">The hash of the step's type and parameters.</param>
    /// <param name="key">The task's key.</param>
    /// <param name="seal">Whether the entry must be on disk at once. It also is where a value has to be read back.</param>
    public Found Commit(Checksum signature, Checksum key, bool seal)
    {
        // Sorted, since a parallel loop warns in any order.
        IEnumerable<Remark> remarks = Remarks.Count < 2
            ? Remarks
            : Remarks.OrderBy(r => r.Keys, NaturalOrder.Instance).ThenBy(r => r.Message, NaturalOrder.Instance).ThenBy(r => r.Kind);
        var manifest = new Manifest([.. items], [.. remarks], [.. Facts]);
        var encoded = manifest.Encode();
        Writer.Add(signature, key, encoded);
        (var filled, writer) = (Writer, null);
        shelf.GiveBack(filled, seal || bytes > StoredValue.MostInHand);

        // Keys lose their origin in the cache, and a fresh result must be just like a cached one.
        return new Found(filled.Pack, manifest.HasKeys ? Manifest.Decode(encoded) : manifest, IsNew: true);
    }

    public void Dispose()
    {
        if (writer is not null)
        {
            shelf.GiveBack(writer, seal: false);
        }
    }
}
