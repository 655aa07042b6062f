namespace FixPipe.Engine;

/// <summary>The bytes of a value, or of one eye of it, and where they start in a pack.</summary>
internal readonly record struct Part(Eye Eye, long Offset, long Length, Checksum Hash);

internal enum Keeping : byte
{
    /// <summary>Only its hash is kept, since it is quicker to compute again.</summary>
    Not,

    /// <summary>Its bytes stand within its entry, and stay in memory.</summary>
    Inline,

    /// <summary>Its parts lie in a pack, and are read when needed.</summary>
    Packed,
}

/// <summary>What the cache knows of a value without loading it.</summary>
internal sealed record Deposit(Kind Kind, Interval? Extent, Keeping Keeping, Part[] Parts)
{
    // A file that is opened for less would cost more than it gives.
    private const int MostInline = 1 << 16;

    /// <summary>The content of an inline value.</summary>
    public ArraySegment<byte> Bytes { get; init; }

    public long Size => Parts.Sum(part => part.Length);

    /// <param name="value">What to keep.</param>
    /// <param name="pack">Writes to the body of a pack; null to keep only the hash of gaze.</param>
    public static Deposit Of(Value value, Func<Func<Stream, Part[]>, Part[]>? pack)
    {
        var extent = new HeldValue(value).Extent;
        if (value is not Gaze && ValueCodec.SizeOf(value) <= MostInline)
        {
            var bytes = ValueCodec.Encode(value);
            return new(value.Kind, extent, Keeping.Inline, [new(Eye.Mono, 0, bytes.Length, Checksum.Of(bytes))]) { Bytes = bytes };
        }

        return pack is null
            ? new(value.Kind, extent, Keeping.Not, ValueCodec.Write(value, Stream.Null))
            : new(value.Kind, extent, Keeping.Packed, pack(body => ValueCodec.Write(value, body)));
    }

    public bool IsSameAs(Deposit other) => Parts.Select(part => part.Hash).SequenceEqual(other.Parts.Select(part => part.Hash));

    public static Deposit Read(RecordReader reader)
    {
        var (kind, keeping) = ((Kind)reader.ReadByte(), (Keeping)reader.ReadByte());
        Interval? extent = reader.ReadBoolean() ? new Interval(reader.ReadDouble(), reader.ReadDouble()) : null;
        var parts = reader.ReadList(static reader => new Part((Eye)reader.ReadByte(), reader.ReadInt64(), reader.ReadInt64(), reader.ReadChecksum()));
        return new(kind, extent, keeping, parts) { Bytes = keeping == Keeping.Inline ? reader.ReadBlock() : default };
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write((byte)Kind);
        writer.Write((byte)Keeping);
        writer.Write(Extent is not null);
        if (Extent is var (start, end))
        {
            writer.Write(start);
            writer.Write(end);
        }

        writer.WriteList(Parts, static (writer, part) =>
        {
            writer.Write((byte)part.Eye);
            writer.Write(part.Offset);
            writer.Write(part.Length);
            writer.Write(part.Hash);
        });
        if (Keeping == Keeping.Inline)
        {
            writer.WriteBlock(Bytes);
        }
    }
}
