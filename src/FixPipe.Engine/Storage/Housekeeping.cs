namespace FixPipe.Engine;

/// <summary>Measures and prunes a cache. Safe during a run, which computes again whatever it misses.</summary>
internal sealed class Housekeeping(Store store)
{
    private static readonly string[] Sections = [Store.Entries, Store.Checkpoints, Store.Histories, Store.Stamps, Store.Jobs, Store.Scratch];

    public (int Results, long Bytes) Size() => (Files(Store.Entries).Count(), Sections.SelectMany(Files).Sum(Length));

    /// <summary>The entries that no pipeline's last run used.</summary>
    public List<FileInfo> Unused()
    {
        var used = Files(Store.Histories).SelectMany(file => History.Decode(store.ReadRecord(Store.Histories, file.Name)).Steps.Values)
            .SelectMany(step => step.Tasks).ToHashSet();
        return [.. Files(Store.Entries).Where(entry => !used.Contains(entry.Name))];
    }

    /// <param name="all">Also what the last runs used, and the checkpoints of unfinished fits.</param>
    /// <param name="olderThan">Spares what was written more recently.</param>
    public (int Results, long Bytes) Prune(bool all, TimeSpan olderThan)
    {
        static Func<FileInfo, bool> Older(TimeSpan age) => file => DateTime.UtcNow - file.LastWriteTimeUtc >= age;
        static List<long> Delete(IEnumerable<FileInfo> files) =>
            [.. files.Select(file => (Bytes: Length(file), file.FullName)).Where(f => Store.TryDelete(f.FullName)).Select(f => f.Bytes)];
        var results = Delete((all ? Files(Store.Entries) : Unused()).Where(Older(olderThan)));

        // Fresh scratch files and job records may belong to a run that is going on.
        var others = Delete([
            .. Files(Store.Scratch).Where(Older(TimeSpan.FromDays(1))),
            .. Files(Store.Jobs).Where(Older(TimeSpan.FromDays(30))),
            .. (all ? new[] { Store.Checkpoints, Store.Histories, Store.Stamps } : []).SelectMany(Files).Where(Older(olderThan))]);
        return (results.Count, results.Sum() + others.Sum());
    }

    private static long Length(FileInfo file) => file.Exists ? file.Length : 0;

    private IEnumerable<FileInfo> Files(string section) => new DirectoryInfo(Path.Combine(store.Root, section)) is { Exists: true } folder
        ? folder.EnumerateFiles("*", new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint })
        : [];
}
