using System.Runtime.InteropServices;
using System.Text;

namespace FixPipe.Core;

/// <summary>What Linux knows of a file and .NET does not give. Times are nanoseconds since 1970.</summary>
internal sealed record Statx(bool IsRegular, long Size, long Modified, long Changed, long Device, long Inode)
{
    private static bool isOffered = OperatingSystem.IsLinux();

    /// <summary>Null on other systems, and where the file is absent or its file system tells less.</summary>
    public static Statx? Of(string path)
    {
        // The layout is the same on every architecture: see statx(2).
        const int CurrentFolder = -100, Wanted = 0x3C1, TypeMask = 0xF000, Regular = 0x8000;
        var status = new byte[256];
        try
        {
            if (!isOffered || Call(CurrentFolder, Encoding.UTF8.GetBytes(path + "\0"), 0, Wanted, status) != 0
                || (BitConverter.ToInt32(status, 0) & Wanted) != Wanted)
            {
                return null;
            }
        }
        catch (Exception error) when (error is EntryPointNotFoundException or DllNotFoundException)
        {
            isOffered = false;
            return null;
        }

        long At(int offset) => BitConverter.ToInt64(status, offset);
        long Time(int offset) => (At(offset) * 1_000_000_000) + BitConverter.ToUInt32(status, offset + 8);
        return new((BitConverter.ToUInt16(status, 28) & TypeMask) == Regular, At(40), Time(112), Time(96), At(136), At(32));
    }

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int Call(int folder, byte[] path, int flags, int mask, [Out] byte[] status);
}
