using System.Runtime.InteropServices;
using System.Text;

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
    private static bool hasStatx = OperatingSystem.IsLinux();

    /// <summary>Whether any later write would show in the time stamps.</summary>
    public bool IsSettled => Nanoseconds(DateTime.UtcNow) - Math.Max(Modified, Changed) > Resolution;

    public static FileStamp Of(string path)
    {
        if (Directory.Exists(path))
        {
            throw new StepException("this is a folder where a file is expected. Add the file's name or a pattern such as {trial}.csv to the path.");
        }

        return FromStatx(path) ?? FromFramework(new FileInfo(path));
    }

    private static FileStamp FromFramework(FileInfo file)
    {
        var target = file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file;
        return new FileStamp(target.Length, Nanoseconds(target.LastWriteTimeUtc), 0, 0, 0);
    }

    private static long Nanoseconds(DateTime time) => (time - DateTime.UnixEpoch).Ticks * 100;

    // .NET does not give the change time or the inode. statx has one layout on every architecture: see statx(2).
    private static FileStamp? FromStatx(string path)
    {
        const int CurrentFolder = -100, Wanted = 0x3C1, TypeMask = 0xF000, Regular = 0x8000;
        var buffer = new byte[256];
        try
        {
            if (!hasStatx || Statx(CurrentFolder, Encoding.UTF8.GetBytes(path + "\0"), 0, Wanted, buffer) != 0
                || (BitConverter.ToInt32(buffer, 0) & Wanted) != Wanted)
            {
                return null;
            }
        }
        catch (Exception error) when (error is EntryPointNotFoundException or DllNotFoundException)
        {
            hasStatx = false;
            return null;
        }

        long Time(int at) => (BitConverter.ToInt64(buffer, at) * 1_000_000_000) + BitConverter.ToUInt32(buffer, at + 8);
        return (BitConverter.ToUInt16(buffer, 28) & TypeMask) == Regular
            ? new FileStamp(BitConverter.ToInt64(buffer, 40), Time(112), Time(96), BitConverter.ToInt64(buffer, 136), BitConverter.ToInt64(buffer, 32))
            : throw new StepException("this is a pipe or a device, not a file. Save its content to a file first.");
    }

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int Statx(int folder, byte[] path, int flags, int mask, [Out] byte[] result);
}
