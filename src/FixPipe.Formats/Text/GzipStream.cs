using System.Buffers.Binary;
using System.IO.Compression;

namespace FixPipe.Formats;

/// <summary>Unpacks a gzip file, and refuses one that is cut short or unpacks without end.</summary>
internal sealed class GzipStream : ForwardStream
{
    private readonly FileStream file;
    private readonly GZipStream gzip;

    // By default .NET takes the end of a truncated file for the end of the data.
    static GzipStream() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    public GzipStream(FileStream file) => (this.file, gzip) = (file, new GZipStream(file, CompressionMode.Decompress));

    public override bool CanRead => true;

    public override int Read(Span<byte> buffer)
    {
        int count;
        try
        {
            Passed += count = gzip.Read(buffer);
        }
        catch (InvalidDataException error)
        {
            throw Damaged(error);
        }

        MemoryBudget.RequireUnpacked(Passed, file.Position);
        return count == 0 && buffer.Length > 0 && !EndsWithItsSize() ? throw Damaged(null) : count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            gzip.Dispose();
        }

        base.Dispose(disposing);
    }

    // The switch is read once for the process, perhaps before it is set, so the last member's size is checked too (RFC 1952).
    private bool EndsWithItsSize()
    {
        Span<byte> size = stackalloc byte[4];
        return file.Length >= 18 && RandomAccess.Read(file.SafeFileHandle, size, file.Length - 4) == 4
            && BinaryPrimitives.ReadUInt32LittleEndian(size) <= Passed;
    }

    private StepException Damaged(Exception? cause) =>
        new($"The gzip file is cut short or damaged after {Passed} unpacked bytes. Copy it again.", cause);
}
