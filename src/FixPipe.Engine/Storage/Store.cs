namespace FixPipe.Engine;

/// <summary>The cache cannot be written, so the run cannot go on.</summary>
internal sealed class StoreException(string message, Exception? inner = null) : Exception(message, inner);

/// <summary>
/// The cache: immutable, checksummed files that are renamed into place. It takes no locks, so any number of runs may
/// share it and a killed one leaves nothing in the way. Whatever fails its checksum counts as absent.
/// </summary>
internal sealed class Store(string folder)
{
    public const string Entries = "entries";
    public const string Checkpoints = "checkpoints";
    public const string Histories = "history";
    public const string Stamps = "stamps";
    public const string Jobs = "jobs";
    public const string Scratch = "scratch";

    private bool marked;

    public string Folder { get; } = Path.GetFullPath(folder);

    /// <summary>Carries the layout's version, so that another release never reads these files.</summary>
    public string Root { get; } = Path.Combine(Path.GetFullPath(folder), "v2");

    public string PathOf(string section, string name) => section == Entries ? Path.Combine(Root, section, name[..1], name) : Path.Combine(Root, section, name);

    public Manifest? Read(string key) => ReadRecord(Entries, key) is { } bytes ? Manifest.Decode(bytes) : null;

    public EntryWriter Begin(string key) => new(new SealedFile(this, Entries, key));

    /// <summary>One part of an entry; null if it is damaged or gone.</summary>
    public Value? Load(string key, Kind kind, Part part)
    {
        try
        {
            using var file = SealedFile.Open(PathOf(Entries, key));
            using var hashing = new HashingStream(file, part.Offset, part.Length);
            var value = ValueCodec.Read(kind, new BufferedStream(hashing, (int)Math.Clamp(part.Length, 1, 2048)), part.Length);
            return hashing.Hash == part.Hash ? value : null;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Damaged bytes can fail in any way before their checksum is known.
            return null;
        }
    }

    public byte[]? ReadRecord(string section, string name) => SealedFile.ReadTail(PathOf(section, name), name);

    public void WriteRecord(string section, string name, byte[] content)
    {
        using var file = new SealedFile(this, section, name);
        file.Commit(content);
    }

    /// <summary>For records that only save time or explain a plan, so that a read-only cache still serves what it has.</summary>
    public void TryWriteRecord(string section, string name, byte[] content)
    {
        try
        {
            WriteRecord(section, name, content);
        }
        catch (StoreException)
        {
            return;
        }
    }

    public void DeleteRecord(string section, string name) => TryDelete(PathOf(section, name));

    public static bool TryDelete(string path)
    {
        try
        {
            if (File.Exists(path))
            {
                File.Delete(path);
            }

            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    /// <summary>Runs a write, and words its failure for the user.</summary>
    public T Writing<T>(Func<T> write)
    {
        try
        {
            if (!marked)
            {
                Directory.CreateDirectory(Path.Combine(Root, Scratch));
                using var ignore = new FileStream(Path.Combine(Root, ".gitignore"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
                ignore.Write("*\n"u8);
                marked = true;
            }

            return write();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // A file past the size limit comes as an argument out of range.
            throw new StoreException($"cannot write to the cache {Folder}: {error.Message.TrimEnd('.')}. "
                + "Free some space (\"fixpipe cache prune\"), or name a writable folder with --cache. Finished tasks are kept.", error);
        }
    }
}
