using System.Text;

namespace FixPipe.Engine;

/// <summary>The small things that the cache's records are made of. Each is read only after its checksum has held.</summary>
internal static class Binary
{
    [ThreadStatic]
    private static BinaryWriter? spare;

    public static byte[] Encode(Action<BinaryWriter> write)
    {
        // Ten thousand small records would each grow a buffer of their own.
        var writer = spare ?? new BinaryWriter(new MemoryStream(), Encoding.UTF8);
        var buffer = (MemoryStream)writer.BaseStream;
        spare = null;
        buffer.SetLength(0);
        write(writer);
        spare = buffer.Capacity <= 1 << 20 ? writer : null;
        return buffer.ToArray();
    }

    public static void WriteList<T>(this BinaryWriter writer, ReadOnlySpan<T> list, Action<BinaryWriter, T> write)
    {
        writer.Write7BitEncodedInt(list.Length);
        foreach (var element in list)
        {
            write(writer, element);
        }
    }

    public static T[] ReadList<T>(this RecordReader reader, Func<RecordReader, T> read)
    {
        T[] list = reader.Read7BitEncodedInt() is > 0 and var count ? new T[count] : [];
        for (var i = 0; i < list.Length; i++)
        {
            list[i] = read(reader);
        }

        return list;
    }

    public static void WriteTexts(this BinaryWriter writer, IEnumerable<string> texts) =>
        writer.WriteList<string>([.. texts], static (writer, text) => writer.Write(text));

    public static string[] ReadTexts(this RecordReader reader) => reader.ReadList(static reader => reader.ReadString());

    public static void WriteBlock(this BinaryWriter writer, ReadOnlySpan<byte> bytes)
    {
        writer.Write(bytes.Length);
        writer.Write(bytes);
    }

    public static void Write(this BinaryWriter writer, Checksum hash)
    {
        writer.Write(hash.First);
        writer.Write(hash.Second);
    }

    public static Checksum ReadChecksum(this BinaryReader reader) => new(reader.ReadUInt64(), reader.ReadUInt64());

    /// <summary>Without its origin, which is a step's name.</summary>
    public static void Write(this BinaryWriter writer, Key key)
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

    public static Key ReadKey(this BinaryReader reader) => new(reader.ReadString(), reader.ReadString(), (KeyRole)reader.ReadByte())
    {
        Unit = reader.ReadString(),
        Moment = reader.ReadBoolean() ? reader.ReadDouble() : null,
    };

    public static void Write(this BinaryWriter writer, Keys keys) => writer.WriteList(keys.Span, Write);

    public static Keys ReadKeys(this RecordReader reader) => Keys.Around(reader.ReadList(ReadKey));
}
