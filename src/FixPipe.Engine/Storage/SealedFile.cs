using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace FixPipe.Engine;

/// <summary>
/// A file of the cache: any body, then a tail, the tail's length, and a checksum of the tail and the file's name.
/// It is written under a scratch name, so that it appears whole or not at all.
/// </summary>
internal sealed class SealedFile(Store store, string section, string name) : IDisposable
{
    private const int SealBytes = 4 + 16;
    private readonly string scratch = Path.Combine(store.Root, Store.Scratch, $"{name}.{Guid.NewGuid():N}");
    private SafeFileHandle? handle;
    private FileStream? stream;
    private bool committed;

    public static SafeFileHandle Open(string path) => File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    /// <summary>The tail; null if the file is absent or damaged.</summary>
    public static byte[]? ReadTail(string path, string name)
    {
        try
        {
            using var file = File.Exists(path) ? Open(path) : null;
            Span<byte> seal = stackalloc byte[SealBytes];
            var end = file is null ? -1 : RandomAccess.GetLength(file) - SealBytes;
            if (file is null || end < 0 || RandomAccess.Read(file, seal, end) != SealBytes || BinaryPrimitives.ReadInt32LittleEndian(seal) is var length
                && (length < 0 || length > end))
            {
                return null;
            }

            var tail = new byte[length];
            using var reader = new HashingStream(file, end - length, length);
            reader.ReadExactly(tail);
            return Checksum(tail, name) == BinaryPrimitives.ReadUInt128LittleEndian(seal[4..]) ? tail : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Appends to the body.</summary>
    public T Append<T>(Func<Stream, T> write) => store.Writing(() => write(stream ??= Create()));

    public void Commit(byte[] tail) => committed = Append(body =>
    {
        Span<byte> seal = stackalloc byte[SealBytes];
        BinaryPrimitives.WriteInt32LittleEndian(seal, tail.Length);
        BinaryPrimitives.WriteUInt128LittleEndian(seal[4..], Checksum(tail, name));
        body.Write(tail);
        body.Write(seal);
        body.Dispose();
        var target = store.PathOf(section, name);
        EnsureFolder(target);
        try
        {
            File.Move(scratch, target, overwrite: true);
        }
        catch (UnauthorizedAccessException) when (section == Store.Entries && store.Read(name) is not null)
        {
            // Windows will not replace an entry that another run is reading, and that one holds the same.
            return false;
        }

        return true;
    });

    public void Dispose()
    {
        if (stream is not null && !committed)
        {
            // Closing the stream would flush it, which a full disk refuses again.
            handle?.Dispose();
            Store.TryDelete(scratch);
        }
    }

    private static UInt128 Checksum(byte[] tail, string name) => XxHash128.HashToUInt128(tail) ^ XxHash128.HashToUInt128(Encoding.UTF8.GetBytes(name));

    // Each time, since the user may delete the cache during a run. Looking is far cheaper than creating.
    private static void EnsureFolder(string file)
    {
        if (Path.GetDirectoryName(file) is { } folder && !Directory.Exists(folder))
        {
            Directory.CreateDirectory(folder);
        }
    }

    private FileStream Create()
    {
        EnsureFolder(scratch);
        handle = File.OpenHandle(scratch, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete);
        return new FileStream(handle, FileAccess.Write);
    }
}
