using System.Buffers.Binary;
using System.IO.Compression;
using Parquet.Meta;

namespace FixPipe.Formats;

/// <summary>
/// Reads a column of booleans page by page. Parquet.Net 6.1 gives false for all that are run-length encoded,
/// as Polars and version 2 pages have them.
/// </summary>
internal sealed class ParquetBooleans(ColumnMetaData column, bool isNullable)
{
    private const int FirstVersion = 0;
    private const int SecondVersion = 3;

    private readonly List<bool?> values = [];

    /// <summary>The values of one row group; null if no page is run-length encoded, so that the library can read them.</summary>
    public List<bool?>? Read(DataFile file, int rows)
    {
        using var stream = file.OpenRead();
        var chunk = new byte[Math.Min(column.TotalCompressedSize, stream.Length)];
        stream.Position = column.DataPageOffset;
        stream.ReadExactly(chunk);
        List<Page> pages = [];
        for (var thrift = new ThriftReader(chunk); pages.Sum(page => (long)page.Count) < column.NumValues;)
        {
            var header = thrift.Struct();
            var body = thrift.Take((int)header["3"]);
            if (header["1"] is FirstVersion or SecondVersion)
            {
                pages.Add(new(header, body));
            }
        }

        if (!pages.Exists(page => page.Encoding == Encoding.RLE))
        {
            return null;
        }

        if (pages.Sum(page => (long)page.Count) != rows)
        {
            throw new InvalidDataException("the pages of a column do not hold its rows");
        }

        pages.ForEach(Add);
        return values;
    }

    private static bool Bit(ReadOnlySpan<byte> bytes, int index) => ((bytes[index / 8] >> (index % 8)) & 1) == 1;

    private static ReadOnlyMemory<byte> Prefixed(ReadOnlyMemory<byte> bytes) => bytes.Slice(4, BinaryPrimitives.ReadInt32LittleEndian(bytes.Span));

    // Parquet's hybrid of runs and packed groups of eight, at a width of one bit.
    private static List<bool> Runs(ReadOnlyMemory<byte> bytes, int count)
    {
        List<bool> bits = [];
        for (var reader = new ThriftReader(bytes); bits.Count < count;)
        {
            var header = reader.Varint();
            var isPacked = header % 2 == 1;
            var length = (int)Math.Min(header / 2 * (isPacked ? 8UL : 1), (ulong)(count - bits.Count));
            var run = reader.Take(isPacked ? (length + 7) / 8 : 1).Span;
            for (var i = 0; i < length; i++)
            {
                bits.Add(Bit(run, isPacked ? i : 0));
            }
        }

        return bits;
    }

    // The levels that mark nulls come first: compressed with the values in version 1, and plain in version 2.
    private void Add(Page page)
    {
        ReadOnlyMemory<byte> levels, data;
        if (page.IsSecond)
        {
            levels = page.Body[..(int)page.Header["8.5"]];
            data = page.Body[levels.Length..];
            data = data.IsEmpty || page.Header.GetValueOrDefault("8.7", 1) == 0 ? data : Unpack(data, page.Header["2"] - levels.Length);
        }
        else
        {
            data = Unpack(page.Body, page.Header["2"]);
            levels = isNullable ? Prefixed(data) : default;
            data = data[(isNullable ? 4 + levels.Length : 0)..];
        }

        List<bool> present = isNullable ? Runs(levels, page.Count) : [.. Enumerable.Repeat(true, page.Count)];
        var count = present.Count(isThere => isThere);
        List<bool> flags = count == 0 ? [] : page.Encoding switch
        {
            Encoding.RLE => Runs(Prefixed(data), count),
            Encoding.PLAIN => [.. Enumerable.Range(0, count).Select(i => Bit(data.Span, i))],
            var other => throw new NotSupportedException($"booleans in the encoding {other}"),
        };
        var next = 0;
        values.AddRange(present.Select(isThere => isThere ? flags[next++] : (bool?)null));
    }

    private ReadOnlyMemory<byte> Unpack(ReadOnlyMemory<byte> packed, long size)
    {
        if (column.Codec == CompressionCodec.UNCOMPRESSED)
        {
            return packed;
        }

        MemoryBudget.RequireUnpacked(size, packed.Length);
        var bytes = new byte[size];
        if (column.Codec == CompressionCodec.LZ4_RAW)
        {
            return bytes.AsMemory(0, K4os.Compression.LZ4.LZ4Codec.Decode(packed.Span, bytes));
        }

        if (column.Codec == CompressionCodec.SNAPPY)
        {
            return bytes.AsMemory(0, Snappier.Snappy.Decompress(packed.Span, bytes));
        }

        using var source = new MemoryStream(packed.ToArray());
        using Stream stream = column.Codec switch
        {
            CompressionCodec.GZIP => new GZipStream(source, CompressionMode.Decompress),
            CompressionCodec.BROTLI => new BrotliStream(source, CompressionMode.Decompress),
            CompressionCodec.ZSTD => new ZstdSharp.DecompressionStream(source),
            var other => throw new NotSupportedException($"booleans compressed with {other}"),
        };
        stream.ReadExactly(bytes);
        return bytes;
    }

    // The numbers are those of the fields of PageHeader in parquet.thrift.
    private sealed record Page(Dictionary<string, long> Header, ReadOnlyMemory<byte> Body)
    {
        public bool IsSecond => Header["1"] == SecondVersion;

        public int Count => checked((int)(uint)Header[IsSecond ? "8.1" : "5.1"]);

        public Encoding Encoding => (Encoding)Header[IsSecond ? "8.4" : "5.2"];
    }
}
