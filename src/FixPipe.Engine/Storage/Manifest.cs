namespace FixPipe.Engine;

/// <summary>One emitted item. Without a deposit it is an input that was passed on, found by its slot and index.</summary>
internal sealed record ManifestItem(string Output, Keys Keys, Deposit? Deposit, int Slot = 0, int Index = 0);

/// <summary>A task's entry: all that a cache hit needs, without the large values.</summary>
internal sealed record Manifest(ManifestItem[] Items, Remark[] Remarks, Fact[] Facts)
{
    public bool HasKeys => Array.Exists(Items, item => item.Keys.Count > 0)
        || Array.Exists(Remarks, remark => remark.Keys.Count > 0)
        || Array.Exists(Facts, fact => fact.Keys.Count > 0);

    public static Manifest Decode(ArraySegment<byte> bytes)
    {
        using var reader = new RecordReader(bytes);
        return new Manifest(
            reader.ReadList(ReadItem),
            reader.ReadList(static reader => new Remark((NoteKind)reader.ReadByte(), reader.ReadKeys(), reader.ReadString())),
            reader.ReadList(static reader => new Fact(reader.ReadKeys(), reader.ReadString(), reader.ReadString())));
    }

    public byte[] Encode() => Binary.Encode(writer =>
    {
        writer.WriteList(Items, Write);
        writer.WriteList(Remarks, static (writer, remark) =>
        {
            writer.Write((byte)remark.Kind);
            writer.Write(remark.Keys);
            writer.Write(remark.Message);
        });
        writer.WriteList(Facts, static (writer, fact) =>
        {
            writer.Write(fact.Keys);
            writer.Write(fact.Name);
            writer.Write(fact.Value);
        });
    });

    private static ManifestItem ReadItem(RecordReader reader)
    {
        var (output, keys) = (reader.ReadString(), reader.ReadKeys());
        return reader.ReadBoolean() ? new(output, keys, Deposit.Read(reader)) : new(output, keys, null, reader.ReadInt32(), reader.ReadInt32());
    }

    private static void Write(BinaryWriter writer, ManifestItem item)
    {
        writer.Write(item.Output);
        writer.Write(item.Keys);
        writer.Write(item.Deposit is not null);
        item.Deposit?.Write(writer);
        if (item.Deposit is null)
        {
            writer.Write(item.Slot);
            writer.Write(item.Index);
        }
    }
}
