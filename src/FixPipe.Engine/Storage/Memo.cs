using System.Text;

namespace FixPipe.Engine;

/// <summary>
/// A step's whole result, with its keys and notes. The cache holds the latest for each step of each pipeline file, so that an
/// unchanged step is one look-up. It only repeats what the tasks' entries say, and is made anew from them when it does not fit.
/// </summary>
internal sealed record Memo
{
    private const long MostBytes = 512 << 20;

    public required IReadOnlyDictionary<string, Flow> Flows { get; init; }

    public IReadOnlyList<Note> Notes { get; init; } = [];

    public Lazy<IReadOnlyList<Fact>> Facts { get; init; } = new([]);

    /// <summary>The keys that the tasks kept.</summary>
    public IReadOnlyList<string> Kept { get; init; } = [];

    /// <summary>The names of all keys of the inputs.</summary>
    public IReadOnlyList<string> Incoming { get; init; } = [];

    /// <summary>How many tasks have an outcome.</summary>
    public int Tasks { get; init; }

    /// <summary>The packs with the tasks' entries, and with the values that they passed on.</summary>
    public IReadOnlyList<string> Packs { get; init; } = [];

    /// <summary>What stands for the result in the keys of later steps. Null unless it is whole.</summary>
    public Checksum? Digest { get; init; }

    /// <summary>Packs never change, so with the key they settle the result, even of a script that gives another each time.</summary>
    public static Checksum DigestOf(Checksum key, IEnumerable<string> packs) => Checksum.Of([key, Checksum.Of(string.Join(' ', packs))]);

    /// <summary>Null unless it was written under this key and its packs are still there. Items are decoded when they are first asked for.</summary>
    /// <param name="bytes">The record.</param>
    /// <param name="key">The step's key now.</param>
    /// <param name="step">The step.</param>
    /// <param name="store">The cache.</param>
    /// <param name="restorer">Gives an item by way of its task.</param>
    public static Memo? Decode(byte[]? bytes, Checksum key, StepDefinition step, Store store, IRestorer restorer)
    {
        using var reader = new RecordReader(bytes ?? []);
        if (bytes is null || reader.ReadChecksum() != key)
        {
            return null;
        }

        var packs = Array.ConvertAll(reader.ReadTexts(), name => new Pack(store, name));
        Flow ReadFlow(Output output) =>
            new(new Result(output.Kind, MemoReader.Blocks(reader, block => block.Item(packs, restorer)), Collector.Declared(output)), []);
        static Note ReadNote(RecordReader reader) =>
            new((NoteKind)reader.ReadByte(), reader.ReadString(), reader.ReadString(), reader.ReadString()) { Routine = reader.ReadBoolean() };
        return !Array.TrueForAll(packs, pack => pack.Exists) ? null : new Memo
        {
            Tasks = reader.ReadInt32(),
            Kept = reader.ReadTexts(),
            Incoming = reader.ReadTexts(),
            Notes = reader.ReadList(ReadNote),
            Facts = MemoReader.Blocks(reader, block => block.Fact()),
            Flows = step.Outputs.ToDictionary(output => output.Name, ReadFlow),
            Packs = Array.ConvertAll(packs, pack => pack.Name),
            Digest = DigestOf(key, packs.Select(pack => pack.Name)),
        };
    }

    /// <summary>Whether it can be read back into one array.</summary>
    public bool Fits => Flows.Values.SelectMany(flow => flow.Items)
        .Sum(item => 200 + (item.Handle is StoredValue stored ? stored.Deposit.Bytes.Count : ValueCodec.SizeOf(item.Load<Value>()))) <= MostBytes;

    public void Write(Stream stream, Checksum key, StepDefinition step, Func<Output, IReadOnlyList<Provenance>> provenanceOf)
    {
        using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        writer.Write(key);
        writer.WriteTexts(Packs);
        writer.Write(Tasks);
        writer.WriteTexts(Kept);
        writer.WriteTexts(Incoming);
        writer.WriteList<Note>([.. Notes], static (writer, note) =>
        {
            writer.Write((byte)note.Kind);
            writer.Write(note.Step);
            writer.Write(note.Subject);
            writer.Write(note.Message);
            writer.Write(note.Routine);
        });
        MemoWriter.Blocks(writer, Facts.Value.Count, (block, i) => block.Write(Facts.Value[i]));
        var places = Packs.Index().ToDictionary(pack => pack.Item, pack => pack.Index);
        foreach (var output in step.Outputs)
        {
            var (items, provenance) = (Flows[output.Name].Items, provenanceOf(output));
            MemoWriter.Blocks(writer, items.Count, (block, i) => block.Write(items[i], places, provenance[i]));
        }
    }
}
