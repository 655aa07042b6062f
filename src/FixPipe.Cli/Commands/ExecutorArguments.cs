using System.CommandLine;
using FixPipe.Engine;

namespace FixPipe.Cli;

/// <summary>The options that say where tasks run.</summary>
internal sealed class ExecutorArguments
{
    private readonly Option<string> executor =
        new Option<string>("--executor") { Description = "Where tasks run. Default: local." }.AcceptOnlyFromAmong("local", "slurm");

    private readonly Option<string> profile = new("--profile")
    {
        Description = "Slurm: a YAML file with the settings below. Default: FIXPIPE_PROFILE, or ~/.config/fixpipe/slurm.yaml.",
        HelpName = "FILE",
    };

    private readonly Dictionary<string, Option<string>> flags = Parameter.Of(typeof(SlurmProfile)).Where(p => Parameter.ListElement(p.Type) is null)
        .ToDictionary(p => p.Name, p => new Option<string>($"--{p.Name.Replace('_', '-')}") { Description = $"Slurm: {p.Attribute.Help}" });

    public IEnumerable<Option> Options => [executor, profile, .. flags.Values];

    public bool IsRemote(ParseResult args) => args.GetValue(executor) == "slurm";

    /// <summary>Runs the pipeline with progress shown. Jobs that are still under way when it stops are cancelled.</summary>
    public async Task<RunRecord> RunAsync(Pipeline pipeline, RunOptions options, ParseResult args, Session session, CancellationToken cancellation)
    {
        await using var cluster = await ClusterAsync(pipeline, args, session);
        return await PlainProgress.Watch(session, observer =>
            pipeline.RunAsync(options with { Observer = observer, Executor = cluster ?? options.Executor }, cancellation));
    }

    private static string? DefaultProfile()
    {
        var usual = Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".config", "fixpipe", "slurm.yaml");
        return Environment.GetEnvironmentVariable("FIXPIPE_PROFILE") is { Length: > 0 } named ? named : File.Exists(usual) ? usual : null;
    }

    private async Task<SlurmExecutor?> ClusterAsync(Pipeline pipeline, ParseResult args, Session session)
    {
        if (!IsRemote(args))
        {
            return flags.Values.Append(profile).FirstOrDefault(flag => args.GetValue(flag) is not null) is { } stray
                ? throw new UsageException($"{stray.Name} is for cluster jobs. Add --executor slurm, or leave it out.")
                : null;
        }

        var given = flags.Select(flag => (Name: flag.Key, Value: args.GetValue(flag.Value))).Where(flag => flag.Value is not null)
            .Select(flag => (flag.Name, flag.Value ?? ""));
        var site = SlurmProfile.Load(args.GetValue(profile) ?? DefaultProfile(), given);
        try
        {
            return new SlurmExecutor(pipeline, site, await Slurm.ArrayLimitAsync()) { Say = session.Say };
        }
        catch (SlurmException unreachable)
        {
            throw new UsageException(unreachable.Message);
        }
    }
}
