using FixPipe.Engine;

namespace FixPipe.Cli;

/// <summary>A pipeline file, or a bundle that stays unpacked until this is disposed.</summary>
internal sealed class Analysis : IDisposable
{
    private readonly string named;
    private readonly ScratchFolder? unpacked;
    private readonly Bundle? bundle;

    /// <param name="path">The file as the user named it.</param>
    /// <param name="shared">A folder that cluster nodes see too; null to unpack among the temporary files.</param>
    /// <param name="cancellation">Stops the unpacking.</param>
    public Analysis(string path, string? shared, CancellationToken cancellation)
    {
        named = path;
        unpacked = Bundle.IsBundle(path) ? new ScratchFolder(shared) : null;
        try
        {
            bundle = unpacked is null ? null : Bundle.Unpack(path, unpacked.Location, cancellation);
        }
        catch
        {
            unpacked?.Dispose();
            throw;
        }
    }

    public string PipelinePath => bundle?.Pipeline ?? named;

    public string Name => Path.GetFileNameWithoutExtension(PipelinePath);

    public bool IsBundle => bundle is not null;

    public Pipeline Load(IReadOnlyDictionary<string, string> settings, Session session)
    {
        try
        {
            return new PipelineReader(session.Catalog)
                .Read(new PipelineOrigin(PipelinePath, settings, Environment.CurrentDirectory) { Bundle = IsBundle ? Path.GetFullPath(named) : null });
        }
        catch (PipelineException invalid) when (unpacked is not null)
        {
            var hint = bundle is { HasRecordings: false }
                ? " This bundle was packed without its recordings: point at your copies with --set PARAM=FOLDER or --set STEP.path=PATTERN."
                : "";
            throw new PipelineException([.. invalid.Mistakes.Select(mistake =>
                mistake.Replace(unpacked.Location, named) + (mistake.Contains("no file matches", StringComparison.Ordinal) ? hint : ""))]);
        }
    }

    public void Dispose() => unpacked?.Dispose();
}
