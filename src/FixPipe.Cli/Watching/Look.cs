using FixPipe.Engine;

namespace FixPipe.Cli;

/// <summary>A pipeline and its files at one moment. It is read anew each time, which alone tells what its patterns match.</summary>
/// <param name="Pipeline">Null while it has mistakes.</param>
/// <param name="Mistakes">Why it cannot run.</param>
/// <param name="Texts">The hash of each pipeline file.</param>
/// <param name="Inputs">The stamp of each other file; null for one that has none.</param>
internal sealed record Look(
    Pipeline? Pipeline, IReadOnlyList<string> Mistakes, Dictionary<string, string> Texts, Dictionary<string, FileStamp?> Inputs)
{
    /// <param name="load">Reads the pipeline.</param>
    /// <param name="own">What the watch itself has written.</param>
    public static Look Take(Func<Pipeline> load, FileSet own)
    {
        try
        {
            var pipeline = load();
            return new(pipeline, [], pipeline.Layers.ToDictionary(layer => layer.Path, layer => ShortName.Of(Convert.ToHexString(layer.Bytes))),
                SourceFinder.FilesOf(pipeline.Steps).Where(file => !own.Contains(file)).ToDictionary(file => file, Fingerprints.StampOf));
        }
        catch (Exception error) when (error is PipelineException or IOException or UnauthorizedAccessException)
        {
            return new(null, (error as PipelineException)?.Mistakes ?? [error.Message], [], []);
        }
    }

    public bool IsLike(Look other) => Mistakes.SequenceEqual(other.Mistakes) && !ChangedSince(other).Any();

    /// <summary>The files that were changed, added or removed.</summary>
    public IEnumerable<string> ChangedSince(Look other) => Differences(Texts, other.Texts).Concat(InputsChangedSince(other));

    public IEnumerable<string> InputsChangedSince(Look other) => Differences(Inputs, other.Inputs);

    private static IEnumerable<string> Differences<T>(Dictionary<string, T> now, Dictionary<string, T> before) =>
        now.Keys.Union(before.Keys).Where(file => !now.TryGetValue(file, out var one) || !before.TryGetValue(file, out var other) || !Equals(one, other));
}
