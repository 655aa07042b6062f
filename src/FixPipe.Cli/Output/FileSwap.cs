using FixPipe.Engine;

namespace FixPipe.Cli;

/// <summary>Files that another program holds open, as Excel does on Windows, stand in the way.</summary>
internal sealed class FilesInUseException(IReadOnlyList<string> files, string message, Exception inner) : IOException(message, inner)
{
    public IReadOnlyList<string> Files => files;
}

/// <summary>Moves that can be taken back, so that a folder's files are replaced all together or not at all.</summary>
internal sealed class FileSwap
{
    private readonly Stack<(string From, string To)> moves = [];

    /// <summary>Whether another program has the file open.</summary>
    public static bool IsInUse(string file, FileShare tolerated = FileShare.None)
    {
        try
        {
            File.OpenHandle(file, FileMode.Open, FileAccess.Read, tolerated).Dispose();
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return IsLockedByAnother(error);
        }
    }

    // EWOULDBLOCK on Linux and on macOS, and Windows's sharing violation.
    public static bool IsLockedByAnother(Exception error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);

    public static bool AreAlike(string one, string other) =>
        File.Exists(other) && !IsInUse(one, FileShare.ReadWrite | FileShare.Delete) && Fingerprints.Sha256(one) == Fingerprints.Sha256(other);

    public void Move(string from, string to)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(to) ?? to);
        MovePatiently(from, to);
        moves.Push((from, to));
    }

    /// <returns>Whether every file is back in its place.</returns>
    public bool Undo()
    {
        var whole = true;
        while (moves.TryPop(out var move))
        {
            try
            {
                MovePatiently(move.To, move.From);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                whole = false;
            }
        }

        return whole;
    }

    // Virus scanners and synchronising programs hold a file for a moment.
    private static void MovePatiently(string from, string to)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                File.Move(from, to, overwrite: true);
                return;
            }
            catch (IOException error) when (attempt < 10 && IsLockedByAnother(error))
            {
                Thread.Sleep(100);
            }
        }
    }
}
