using System.Text;

namespace FixPipe.Engine;

/// <summary>
/// Reads bytes in memory. Ten thousand trials repeat the same names of keys and columns, so a text that was read lately
/// is given again, which halves the memory of their results.
/// </summary>
internal sealed class RecordReader(ArraySegment<byte> bytes) : BinaryReader(new MemoryStream(bytes.Array ?? [], bytes.Offset, bytes.Count, writable: false))
{
    // Shared without a lock: a lost race only costs a copy.
    private static readonly string?[] Lately = new string?[1024];

    /// <summary>The bytes that are yet to be read.</summary>
    public ReadOnlySpan<byte> Ahead => bytes.AsSpan((int)BaseStream.Position);

    public static uint QuickHash(ReadOnlySpan<byte> text)
    {
        var hash = 0u;
        foreach (var letter in text[..Math.Min(text.Length, 32)])
        {
            hash = (hash * 31) + letter;
        }

        return hash;
    }

    public override string ReadString()
    {
        var utf8 = Skip(Read7BitEncodedInt()).AsSpan();
        ref var known = ref Lately[QuickHash(utf8) % Lately.Length];
        return known is { } text && Ascii.Equals(utf8, text) ? text : known = Encoding.UTF8.GetString(utf8);
    }

    /// <summary>What <see cref="Binary.WriteBlock"/> wrote, without a copy.</summary>
    public ArraySegment<byte> ReadBlock() => Skip(ReadInt32());

    /// <returns>The bytes that were passed over.</returns>
    public ArraySegment<byte> Skip(int length) => bytes.Slice((int)(BaseStream.Position += length) - length, length);
}
