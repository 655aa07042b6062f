namespace FixPipe.Cli;

/// <summary>
/// Replaces one run's files by the next's. The new files are written aside first; then the old ones go, the report
/// first, and the new ones come, the report last. So a report always stands among its own tables, and the user's
/// own files are left alone.
/// </summary>
internal sealed class OutputFolder
{
    private const string Report = "report.pdf";

    private OutputFolder(string path) => Location = path;

    public string Location { get; }

    /// <summary>Refuses an unusable folder before any work.</summary>
    public static OutputFolder Check(string path)
    {
        var existing = path.Length == 0 ? throw new UsageException("--out needs a folder.") : Path.GetFullPath(path);
        while (!Path.Exists(existing) && Path.GetDirectoryName(existing) is { } parent)
        {
            existing = parent;
        }

        try
        {
            File.Create(Path.Combine(existing, $".fixpipe-{Guid.NewGuid():N}"), 1, FileOptions.DeleteOnClose).Dispose();
            return new OutputFolder(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new UsageException($"cannot write to {path}: {existing} is {(File.Exists(existing) ? "a file" : "full or read-only")}. "
                + "Name another folder with --out.");
        }
    }

    /// <summary>A file past the size limit comes as an argument out of range.</summary>
    public static bool IsWriteFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException { ParamName: "value" or "length" };

    /// <param name="write">Fills a folder with the new files, among them a run.json that lists them.</param>
    /// <param name="inputs">Files that the run read. An earlier run's table may be among them, and must outlive this one.</param>
    /// <param name="cancellation">Leaves the old files as they are.</param>
    public async Task ReplaceAsync(Action<string> write, IReadOnlySet<string> inputs, CancellationToken cancellation)
    {
        var staging = At(".fixpipe-staging");
        try
        {
            Directory.CreateDirectory(Location);
            using var turn = await WaitForTurn(cancellation);
            try
            {
                ScratchFolder.Discard(staging);
                Directory.CreateDirectory(staging);
                await Task.Run(() => write(staging), CancellationToken.None).WaitAsync(cancellation);
                Swap(staging, inputs);
            }
            finally
            {
                ScratchFolder.Discard(staging);
            }
        }
        catch (Exception error) when (IsWriteFailure(error))
        {
            throw new IOException($"cannot write the results to {Location}: {error.Message.TrimEnd('.')}. They are in the cache: "
                + "free some space, close any program that has the files open or name another folder with --out, and run again.", error);
        }
    }

    private string At(string relative) => Path.GetFullPath(relative, Path.GetFullPath(Location));

    // The system frees the lock when its owner dies, so none is ever stale.
    private async Task<FileStream> WaitForTurn(CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return new FileStream(At(".fixpipe-lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
            }
            catch (IOException error) when (IsLockedByAnother(error))
            {
                await Task.Delay(50, cancellation);
            }
        }
    }

    // EWOULDBLOCK on Linux and on macOS, and Windows's sharing violation.
    private static bool IsLockedByAnother(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);

    private void Swap(string staging, IReadOnlySet<string> inputs)
    {
        var inside = Path.TrimEndingDirectorySeparator(At(".")) + Path.DirectorySeparatorChar;
        var fresh = RunFile.FilesIn(staging);
        if (fresh.FirstOrDefault(name => inputs.Contains(At(name))) is { } clash)
        {
            throw new IOException($"{clash} there is an input of the pipeline, and would be overwritten");
        }

        var old = RunFileReader.OutputsIn(Location).Union(fresh).Where(name => name != RunFile.Name).OrderBy(name => name == Report ? 0 : 1)
            .Select(At).Where(file => file.StartsWith(inside, StringComparison.Ordinal) && File.Exists(file) && !inputs.Contains(file)).ToList();
        old.ForEach(File.Delete);
        foreach (var name in fresh.OrderBy(name => name == RunFile.Name ? 0 : name == Report ? 2 : 1))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(At(name)) ?? Location);
            File.Move(Path.Combine(staging, name), At(name), overwrite: true);
        }

        // Deleting the empty staging folders one by one is quicker than loading the code that deletes a tree.
        foreach (var emptied in old.Select(Path.GetDirectoryName).OfType<string>().Concat(Directory.GetDirectories(staging)).Append(staging).Distinct()
            .Where(folder => !Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            Directory.Delete(emptied);
        }
    }
}
