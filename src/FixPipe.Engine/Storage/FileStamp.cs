namespace FixPipe.Engine;

/// <summary>What the file system says of a file. Times are nanoseconds since 1970.</summary>
/// <param name="Size">In bytes.</param>
/// <param name="Modified">The time stamp that programs can set.</param>
/// <param name="Changed">The one that they cannot; 0 where the system does not tell, and the stamp then proves nothing.</param>
/// <param name="Device">With the inode, the file's identity.</param>
/// <param name="Inode">With the device, the file's identity.</param>
internal sealed record FileStamp(long Size, long Modified, long Changed, long Device, long Inode)
{
    // FAT and some network shares count in two seconds.
    private const long Resolution = 2_000_000_000;

    /// <summary>Whether any later write would show in the time stamps.</summary>
    public bool IsSettled => Nanoseconds(DateTime.UtcNow) - Math.Max(Modified, Changed) > Resolution;

    public static FileStamp Of(string path)
    {
        if (Directory.Exists(path))
        {
            throw new StepException("this is a folder where a file is expected. Add the file's name or a pattern such as {trial}.csv to the path.");
        }

        return Statx.Of(path) switch
        {
            null => FromFramework(new FileInfo(path)),
            { IsRegular: true } status => new(status.Size, status.Modified, status.Changed, status.Device, status.Inode),
            _ => throw new StepException("this is a pipe or a device, not a file. Save its content to a file first."),
        };
    }

    private static FileStamp FromFramework(FileInfo file)
    {
        var target = file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file;
        return new FileStamp(target.Length, Nanoseconds(target.LastWriteTimeUtc), 0, 0, 0);
    }

    private static long Nanoseconds(DateTime time) => (time - DateTime.UnixEpoch).Ticks * 100;
}
