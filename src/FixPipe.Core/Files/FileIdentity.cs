using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace FixPipe.Core;

/// <summary>Tells files apart however they are spelt: through a link or junction, a mapped drive, or in another case.</summary>
internal static class FileIdentity
{
    private const int MostLinks = 64;

    /// <summary>The same text for all names of one file; null if there is no such file.</summary>
    public static string? Of(string path) => File.Exists(path) ? NumberOf(path) ?? PortableName.Fold(RealPath(path)) : null;

    /// <summary>The full path with every link and junction in it followed.</summary>
    public static string RealPath(string path) => RealPath(Path.GetFullPath(path), MostLinks);

    private static string RealPath(string path, int links)
    {
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        // The folder comes first, since ".." in a link's target starts from where the link really lies.
        var folder = RealPath(parent, links);
        var here = Path.GetFullPath(Path.Join(folder, Path.GetFileName(path)));
        return links > 0 && Path.Exists(here) && new FileInfo(here).LinkTarget is { } target
            ? RealPath(Path.Combine(folder, target), links - 1)
            : here;
    }

    // The volume's and the file's number, which .NET does not give. Some network file systems have none.
    private static string? NumberOf(string path)
    {
        try
        {
            var (volume, file) = OperatingSystem.IsWindows() ? OnWindows(path)
                : OperatingSystem.IsMacOS() ? OnMacOS(path)
                : Statx.Of(path) is { } status ? (status.Device, status.Inode) : default;
            return file is 0 or -1 ? null : $"{volume}:{file}";
        }
        catch (Exception error) when (error is EntryPointNotFoundException or DllNotFoundException)
        {
            return null;
        }
    }

    // The layout is that of stat(2) with 64-bit inodes.
    private static (long Volume, long File) OnMacOS(string path)
    {
        var (name, status) = (Encoding.UTF8.GetBytes(path + "\0"), new byte[256]);
        var failed = RuntimeInformation.ProcessArchitecture == Architecture.X64 ? IntelStat(name, status) : Stat(name, status);
        return failed == 0 ? (BitConverter.ToInt32(status, 0), BitConverter.ToInt64(status, 8)) : default;
    }

    // Opened without any access, which even a locked file allows. The layout is that of BY_HANDLE_FILE_INFORMATION.
    private static (long Volume, long File) OnWindows(string path)
    {
        var full = Path.GetFullPath(path);
        var unlimited = full is ['\\', '\\', '?' or '.', ..] ? full : full is ['\\', '\\', .. var share] ? $@"\\?\UNC\{share}" : $@"\\?\{full}";
        using var file = CreateFile(unlimited, 0, FileShare.ReadWrite | FileShare.Delete, 0, FileMode.Open, 0, 0);
        var facts = new uint[13];
        return !file.IsInvalid && GetFileInformationByHandle(file, facts) != 0 ? (facts[7], ((long)facts[11] << 32) | facts[12]) : default;
    }

    [DllImport("libc", EntryPoint = "stat")]
    private static extern int Stat(byte[] path, [Out] byte[] status);

    [DllImport("libc", EntryPoint = "stat$INODE64")]
    private static extern int IntelStat(byte[] path, [Out] byte[] status);

    [DllImport("kernel32", EntryPoint = "CreateFileW", CharSet = CharSet.Unicode)]
    private static extern SafeFileHandle CreateFile(string path, int access, FileShare share, nint security, FileMode mode, int flags, nint template);

    [DllImport("kernel32")]
    private static extern int GetFileInformationByHandle(SafeFileHandle file, [Out] uint[] facts);
}
