using System.CommandLine;
using FixPipe.Engine;

namespace FixPipe.Cli;

internal sealed class VerifyCommand : ICommand
{
    private readonly PipelineArguments arguments = new();
    private readonly Option<double?> tolerance = LockCommand.ToleranceOption("The relative difference allowed. Default: the lock file's.");

    public VerifyCommand() =>
        Definition = arguments.Define("verify", "Computes a pipeline or bundle afresh and compares the results with its lock file.", tolerance);

    public Command Definition { get; }

    public async Task<int> RunAsync(ParseResult args, Session session, CancellationToken cancellation)
    {
        using var analysis = arguments.Open(args, cancellation);
        var path = File.Exists(analysis.PipelinePath)
            ? LockFile.PathBeside(analysis.PipelinePath)
            : throw new UsageException($"there is no pipeline file or bundle {analysis.PipelinePath}.");
        var locked = LockFile.Read(path);
        var settings = locked.SettingsFrom(Path.GetDirectoryName(Path.GetFullPath(path)) ?? "");
        foreach (var (name, value) in arguments.Settings(args))
        {
            settings[name] = value;
        }

        var pipeline = analysis.Load(settings, session);
        var allowed = LockCommand.ToleranceOf(args.GetValue(tolerance), locked.Tolerance);

        // An empty cache of its own, so that nothing earlier is trusted, not even a file's hash.
        using var cache = new ScratchFolder(arguments.ScratchParent(args));
        var run = await arguments.RunAsync(pipeline, args, session, cancellation, cache.Location);
        var comparison = new Comparison(locked.Findings, Findings.Of(run, locked.Findings), allowed);
        session.Terminal.Print(comparison.ToString());
        var verified = Results.Judge(run, session) && comparison.Agrees;
        session.Say(verified ? "Verified." : "Not verified.");
        return verified ? ExitCode.Done : ExitCode.Failed;
    }
}
