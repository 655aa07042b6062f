using System.Buffers.Binary;
using System.IO.Hashing;

namespace FixPipe.Engine;

/// <summary>An XXH128 hash. It is no UInt128, since code that touches one cannot be compiled beforehand.</summary>
internal readonly record struct Checksum(ulong High, ulong Low)
{
    public const int Bytes = 16;

    public static Checksum Of(ReadOnlySpan<byte> content)
    {
        Span<byte> hash = stackalloc byte[Bytes];
        XxHash128.Hash(content, hash);
        return FromBigEndian(hash);
    }

    public static Checksum Of(XxHash128 running)
    {
        Span<byte> hash = stackalloc byte[Bytes];
        running.GetCurrentHash(hash);
        return FromBigEndian(hash);
    }

    public override string ToString() => $"{High:x16}{Low:x16}";

    private static Checksum FromBigEndian(ReadOnlySpan<byte> hash) =>
        new(BinaryPrimitives.ReadUInt64BigEndian(hash), BinaryPrimitives.ReadUInt64BigEndian(hash[8..]));
}
