using System.Buffers;
using System.Collections.Concurrent;
using System.Security.Cryptography;

namespace FixPipe.Engine;

/// <summary>An input file's hash, and its stamp from just before it was hashed.</summary>
internal sealed record Fingerprint(string Path, FileStamp Stamp, bool Settled, string Sha256)
{
    public long Size => Stamp.Size;
}

/// <summary>Hashes input files, once in a run, and not at all where the stamps prove a file to be as it was.</summary>
internal sealed class Fingerprints
{
    private readonly ConcurrentDictionary<string, Lazy<Fingerprint>> seen = [];
    private readonly Dictionary<FileStamp, string> remembered = [];

    /// <param name="saved">What <see cref="Save"/> gave in an earlier run.</param>
    public Fingerprints(byte[]? saved)
    {
        using var reader = new BinaryReader(new MemoryStream(saved ?? []));
        while (reader.BaseStream.Position < reader.BaseStream.Length)
        {
            remembered[new FileStamp(reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64())] = reader.ReadString();
        }
    }

    public HashMeter? Meter { get; init; }

    private IEnumerable<Fingerprint> Trusted =>
        seen.Values.Where(lazy => lazy.IsValueCreated).Select(lazy => lazy.Value).Where(file => file.Settled && file.Stamp.Changed != 0);

    public static string Sha256(string path) => Sha256(path, null);

    /// <summary>Null for a file that has none; the task that reads it says why.</summary>
    public static FileStamp? StampOf(string path) => IfReadable(FileStamp.Of, path);

    /// <summary>A file that was written moments before it was hashed may change again under the same stamp, so it is hashed again.</summary>
    public static bool IsUnchanged(Fingerprint file) =>
        File.Exists(file.Path) && FileStamp.Of(file.Path) == file.Stamp && (file.Settled || Sha256(file.Path) == file.Sha256);

    public Fingerprint Of(string path) => seen.GetOrAdd(path, _ => new Lazy<Fingerprint>(() =>
    {
        var stamp = FileStamp.Of(path);
        var settled = stamp.IsSettled;
        return new Fingerprint(path, stamp, settled, Known(stamp) ?? Sha256(path, bytes => Meter?.Add(bytes, IsKnown)));
    })).Value;

    /// <summary>Null for a file that cannot be read, which the task that needs it will report.</summary>
    public Fingerprint? TryOf(string path) => IfReadable(Of, path);

    /// <summary>The hashes that a later run may trust; null if it knows them all already.</summary>
    public byte[]? Save() => Trusted.All(file => remembered.ContainsKey(file.Stamp)) ? null : Encode(stamp => stamp);

    /// <summary>The same for a job on another node, where a shared file system has another device number.</summary>
    public byte[] Export() => Encode(stamp => stamp with { Device = 0 });

    private static T? IfReadable<T>(Func<string, T> look, string path)
        where T : class
    {
        try
        {
            return look(path);
        }
        catch (Exception error) when (error is StepException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static string Sha256(string path, Action<int>? hashed)
    {
        using var file = SealedFile.Open(path);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var buffer = ArrayPool<byte>.Shared.Rent(1 << 17);

        // Up to the length at the start, so that a file that keeps growing cannot hold the run.
        for (long at = 0, length = RandomAccess.GetLength(file); at < length && RandomAccess.Read(file, buffer, at) is > 0 and var count; at += count)
        {
            hash.AppendData(buffer, 0, count);
            hashed?.Invoke(count);
        }

        ArrayPool<byte>.Shared.Return(buffer);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private string? Known(FileStamp stamp) => remembered.GetValueOrDefault(stamp) ?? remembered.GetValueOrDefault(stamp with { Device = 0 });

    private bool IsKnown(FileStamp stamp) => Known(stamp) is not null;

    private byte[] Encode(Func<FileStamp, FileStamp> adapt)
    {
        using var buffer = new MemoryStream();
        using var writer = new BinaryWriter(buffer);
        foreach (var file in Trusted)
        {
            var (size, modified, changed, device, inode) = adapt(file.Stamp);
            Array.ForEach([size, modified, changed, device, inode], writer.Write);
            writer.Write(file.Sha256);
        }

        return buffer.ToArray();
    }
}
