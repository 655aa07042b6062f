namespace FixPipe.Engine;

/// <summary>A stretch of an entry's body that holds a value, or one eye of it.</summary>
internal sealed record Part(Eye Eye, long Offset, long Length, Checksum Hash);

/// <summary>One emitted item. Without parts it is an input that was passed on, found by its slot and index.</summary>
internal sealed record ManifestItem(string Output, Keys Keys, Kind Kind, Interval? Extent, IReadOnlyList<Part> Parts, int Slot = 0, int Index = 0);

/// <summary>The tail of an entry: all that a cache hit needs, without the values.</summary>
internal sealed record Manifest(IReadOnlyList<ManifestItem> Items, IReadOnlyList<Remark> Remarks, IReadOnlyList<Fact> Facts)
{
    public static Manifest Decode(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        T[] List<T>(Func<T> read)
        {
            var list = new T[reader.ReadInt32()];
            for (var i = 0; i < list.Length; i++)
            {
                list[i] = read();
            }

            return list;
        }

        Keys Keys() => new(List(() => new Key(reader.ReadString(), reader.ReadString(), (KeyRole)reader.ReadByte())
        {
            Unit = reader.ReadString(),
            Moment = reader.ReadBoolean() ? reader.ReadDouble() : null,
        }));
        Part Part() => new((Eye)reader.ReadByte(), reader.ReadInt64(), reader.ReadInt64(), new Checksum(reader.ReadUInt64(), reader.ReadUInt64()));
        Interval? Extent() => reader.ReadBoolean() ? new Interval(reader.ReadDouble(), reader.ReadDouble()) : null;
        return new Manifest(
            List(() => new ManifestItem(reader.ReadString(), Keys(), (Kind)reader.ReadByte(), Extent(), List(Part), reader.ReadInt32(), reader.ReadInt32())),
            List(() => new Remark((NoteKind)reader.ReadByte(), Keys(), reader.ReadString())),
            List(() => new Fact(Keys(), reader.ReadString(), reader.ReadString())));
    }

    public byte[] Encode()
    {
        using var buffer = new MemoryStream();
        using var writer = new BinaryWriter(buffer);
        writer.Write(Items.Count);
        foreach (var item in Items)
        {
            Write(writer, item);
        }

        writer.Write(Remarks.Count);
        foreach (var remark in Remarks)
        {
            writer.Write((byte)remark.Kind);
            Write(writer, remark.Keys);
            writer.Write(remark.Message);
        }

        writer.Write(Facts.Count);
        foreach (var fact in Facts)
        {
            Write(writer, fact.Keys);
            writer.Write(fact.Name);
            writer.Write(fact.Value);
        }

        return buffer.ToArray();
    }

    private static void Write(BinaryWriter writer, ManifestItem item)
    {
        writer.Write(item.Output);
        Write(writer, item.Keys);
        writer.Write((byte)item.Kind);
        writer.Write(item.Extent is not null);
        if (item.Extent is var (start, end))
        {
            writer.Write(start);
            writer.Write(end);
        }

        writer.Write(item.Parts.Count);
        foreach (var part in item.Parts)
        {
            writer.Write((byte)part.Eye);
            writer.Write(part.Offset);
            writer.Write(part.Length);
            writer.Write(part.Hash.High);
            writer.Write(part.Hash.Low);
        }

        writer.Write(item.Slot);
        writer.Write(item.Index);
    }

    private static void Write(BinaryWriter writer, Keys keys)
    {
        writer.Write(keys.Count);
        foreach (var key in keys)
        {
            writer.Write(key.Name);
            writer.Write(key.Value);
            writer.Write((byte)key.Role);
            writer.Write(key.Unit);
            writer.Write(key.Moment is not null);
            if (key.Moment is { } moment)
            {
                writer.Write(moment);
            }
        }
    }
}
