using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.Intrinsics;

namespace FixPipe.Reports;

/// <summary>Writes pixels as an RGB image in PNG (ISO 15948). Skia's own encoder takes four times as long, and states no resolution.</summary>
internal static class PngEncoder
{
    private const double MetresPerInch = 0.0254;

    private static readonly uint[] CrcTable =
        [.. Enumerable.Range(0, 256).Select(value => Enumerable.Range(0, 8).Aggregate((uint)value, (crc, _) => (crc >> 1) ^ (crc % 2 * 0xEDB88320)))];

    /// <param name="rgba">Four bytes for each pixel, row by row from the top.</param>
    /// <param name="width">The pixels in a row.</param>
    /// <param name="dpi">The pixels in an inch.</param>
    public static byte[] Encode(ReadOnlySpan<byte> rgba, int width, int dpi)
    {
        const byte BitDepth = 8, Truecolour = 2, PerMetre = 1;
        var perMetre = (uint)Math.Round(dpi / MetresPerInch);
        using var png = new MemoryStream();
        png.Write([0x89, .. "PNG\r\n\u001A\n"u8]);
        Chunk(png, "IHDR"u8, [.. Bytes((uint)width), .. Bytes((uint)(rgba.Length / 4 / width)), BitDepth, Truecolour, 0, 0, 0]);
        Chunk(png, "pHYs"u8, [.. Bytes(perMetre), .. Bytes(perMetre), PerMetre]);
        Chunk(png, "IDAT"u8, Compressed(rgba, width));
        Chunk(png, "IEND"u8, []);
        return png.ToArray();
    }

    // Figures are mostly white, so the rows gain nothing from a filter and little from a higher level.
    private static byte[] Compressed(ReadOnlySpan<byte> rgba, int width)
    {
        using var compressed = new MemoryStream();
        using (var zlib = new ZLibStream(compressed, new ZLibCompressionOptions { CompressionLevel = 2 }))
        {
            var row = new byte[1 + (4 * width)];
            for (; rgba.Length > 0; rgba = rgba[(4 * width)..])
            {
                DropAlpha(rgba[..(4 * width)], row.AsSpan(1));
                zlib.Write(row, 0, 1 + (3 * width));
            }
        }

        return compressed.ToArray();
    }

    /// <summary>Four pixels at a time; the target must be as long as the source.</summary>
    private static void DropAlpha(ReadOnlySpan<byte> rgba, Span<byte> rgb)
    {
        var pixel = 0;
        for (; 4 * (pixel + 4) <= rgba.Length; pixel += 4)
        {
            var four = Vector128.Create(rgba[(4 * pixel)..]);
            Vector128.Shuffle(four, Vector128.Create((byte)0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0)).CopyTo(rgb[(3 * pixel)..]);
        }

        for (; 4 * pixel < rgba.Length; pixel++)
        {
            rgba.Slice(4 * pixel, 3).CopyTo(rgb[(3 * pixel)..]);
        }
    }

    private static void Chunk(Stream png, ReadOnlySpan<byte> type, ReadOnlySpan<byte> data)
    {
        byte[] covered = [.. type, .. data];
        var crc = uint.MaxValue;
        foreach (var value in covered)
        {
            crc = CrcTable[(byte)(crc ^ value)] ^ (crc >> 8);
        }

        png.Write(Bytes((uint)data.Length));
        png.Write(covered);
        png.Write(Bytes(~crc));
    }

    private static byte[] Bytes(uint value)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
