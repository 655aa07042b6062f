using System.Buffers.Binary;
using Microsoft.Win32.SafeHandles;

namespace FixPipe.Engine;

/// <summary>
/// A file of the cache: any body, then a tail, the tail's length, and a checksum of the tail and the file's name.
/// It is written under a scratch name, so that it appears whole or not at all.
/// </summary>
internal sealed class SealedFile(Store store, string section, string name) : IDisposable
{
    private const int SealBytes = 4 + Checksum.Bytes;

    // Most tails are short, and come with their seal in one read.
    private const int UsualTail = 1024;

    private static readonly string Writer = Guid.NewGuid().ToString("N");
    private static long begun;

    private readonly string scratch = Path.Combine(store.Root, Store.Scratch, $"{Writer}.{Interlocked.Increment(ref begun)}");
    private FileSink? sink;
    private bool committed;

    public static SafeFileHandle Open(string path) => File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    public static void ReadExactly(SafeFileHandle file, Span<byte> into, long offset)
    {
        for (var at = 0; at < into.Length;)
        {
            at += RandomAccess.Read(file, into[at..], offset + at) is > 0 and var read ? read : throw new EndOfStreamException();
        }
    }

    /// <summary>The tail; null if the file is absent or damaged.</summary>
    public static byte[]? ReadTail(string path, string name)
    {
        try
        {
            if (!File.Exists(path))
            {
                return null;
            }

            using var file = Open(path);
            var size = RandomAccess.GetLength(file);
            var last = ReadLast(file, size, (int)Math.Min(size, UsualTail));
            var length = last.Length < SealBytes ? -1 : BinaryPrimitives.ReadInt32LittleEndian(last.AsSpan(^SealBytes));
            if (length < 0 || length > Math.Min(size, Array.MaxLength) - SealBytes)
            {
                return null;
            }

            var tail = length + SealBytes <= last.Length ? last[^(length + SealBytes)..^SealBytes] : ReadLast(file, size - SealBytes, length);
            return last.AsSpan().EndsWith(Seal(Checksum.Of(tail), length, name)) ? tail : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Appends to the body.</summary>
    public T Append<T>(Func<Stream, T> write) => store.Writing(() => write(sink ??= Create()));

    public void Commit(Action<Stream> writeTail) => committed = Append(body =>
    {
        using var tail = new HashingStream(body);
        writeTail(tail);
        body.Write(Seal(tail.Hash, (int)tail.Position, name));
        body.Flush();
        body.Dispose();
        var target = store.PathOf(section, name);
        EnsureFolder(target);
        try
        {
            File.Move(scratch, target, overwrite: true);
        }
        catch (IOException) when (!File.Exists(scratch))
        {
            // The cache was deleted meanwhile, and this file is lost like any other in it.
            return false;
        }

        return true;
    });

    public void Dispose()
    {
        if (sink is not null && !committed)
        {
            sink.Dispose();
            Cleanup.DeleteFile(scratch);
        }
    }

    private static byte[] ReadLast(SafeFileHandle file, long size, int count)
    {
        var bytes = new byte[count];
        ReadExactly(file, bytes, size - count);
        return bytes;
    }

    private static byte[] Seal(Checksum ofTail, int length, string name)
    {
        var seal = new byte[SealBytes];
        var ofName = Checksum.Of(name);
        BinaryPrimitives.WriteInt32LittleEndian(seal, length);
        BinaryPrimitives.WriteUInt64LittleEndian(seal.AsSpan(4), ofTail.First ^ ofName.First);
        BinaryPrimitives.WriteUInt64LittleEndian(seal.AsSpan(12), ofTail.Second ^ ofName.Second);
        return seal;
    }

    // Each time, since the user may delete the cache during a run. Looking is far cheaper than creating.
    private static void EnsureFolder(string file)
    {
        if (Path.GetDirectoryName(file) is { } folder && !Directory.Exists(folder))
        {
            Directory.CreateDirectory(folder);
        }
    }

    private FileSink Create()
    {
        EnsureFolder(scratch);
        return new(File.OpenHandle(scratch, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete));
    }
}
