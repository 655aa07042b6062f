using System.Buffers;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace FixPipe.Engine;

/// <summary>Where a task's entry stands in a pack.</summary>
/// <param name="Signature">The hash of the step's type and parameters, by which a run picks the entries that may concern it.</param>
/// <param name="Key">The task's key.</param>
/// <param name="Offset">Where its manifest starts.</param>
/// <param name="Length">Of the manifest.</param>
/// <param name="Hash">Of the manifest.</param>
internal readonly record struct Slip(Checksum Signature, Checksum Key, long Offset, long Length, Checksum Hash);

/// <summary>A sealed file with the entries of many tasks: their values and manifests in its body, and a slip for each in its tail.</summary>
internal sealed class Pack(Store store, string name)
{
    private const int MostAtOnce = 1 << 16;

    private readonly string path = store.PathOf(Store.Packs, name);

    /// <summary>Its shelf's folder, a slash, and a name that no other pack has had.</summary>
    public string Name => name;

    public bool Exists => File.Exists(path);

    /// <summary>None if the file is gone or its tail is damaged.</summary>
    public Slip[] ReadSlips() => MemoryMarshal.Cast<byte, Slip>(store.ReadRecord(Store.Packs, name)).ToArray();

    /// <summary>Null if the entry is damaged or gone.</summary>
    public Manifest? Read(Slip slip) =>
        Reading(file => Manifest.Decode(Checked(file, slip.Offset, new byte[slip.Length], slip.Hash)));

    /// <summary>Null if the value is damaged or gone.</summary>
    public Value? Read(Kind kind, Part[] parts) => Reading(file =>
    {
        var values = Array.ConvertAll(parts, part => part.Length <= MostAtOnce ? ReadAtOnce(file, kind, part) : ReadInPieces(file, kind, part));
        return values is [Gaze first, _, ..] ? new Gaze(first.Start, first.Rate, values.Select(eye => ((Gaze)eye).Traces[0])) : values[0];
    });

    private static ArraySegment<byte> Checked(SafeFileHandle file, long offset, ArraySegment<byte> into, Checksum hash)
    {
        SealedFile.ReadExactly(file, into, offset);
        return Checksum.Of(into) == hash ? into : throw new InvalidDataException();
    }

    private static Value ReadAtOnce(SafeFileHandle file, Kind kind, Part part)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(MostAtOnce);
        var value = ValueCodec.Decode(kind, Checked(file, part.Offset, new(buffer, 0, (int)part.Length), part.Hash));
        ArrayPool<byte>.Shared.Return(buffer);
        return value;
    }

    // Straight into its arrays, so that a long recording is not in memory twice.
    private static Value ReadInPieces(SafeFileHandle file, Kind kind, Part part)
    {
        using var hashing = new HashingStream(file, part.Offset, part.Length);
        using var reader = new BinaryReader(new BufferedStream(hashing, 2048));
        var value = ValueCodec.Read(kind, reader, part.Length);
        return hashing.Hash == part.Hash ? value : throw new InvalidDataException();
    }

    private T? Reading<T>(Func<SafeFileHandle, T?> read)
        where T : class
    {
        try
        {
            using var file = SealedFile.Open(path);
            return read(file);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Damaged bytes can fail in any way before their checksum is known.
            return null;
        }
    }
}
