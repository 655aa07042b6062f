using System.CommandLine;

namespace FixPipe.Cli;

internal sealed class RunCommand : ICommand
{
    private readonly PipelineArguments arguments = new();
    private readonly Option<string> output = new("--out") { Description = "The output folder. Default: reports/<pipeline name>.", HelpName = "DIR" };
    private readonly Option<bool> noReport = new("--no-report") { Description = "Write the tables, but no PDF and no figures." };

    public RunCommand() => Definition = arguments.Define("run", "Runs a pipeline and writes its tables, figures and report.", output, noReport);

    public Command Definition { get; }

    public async Task<int> RunAsync(ParseResult args, Session session, CancellationToken cancellation)
    {
        WarmUp.Start();
        using var analysis = arguments.Open(args, cancellation);
        var pipeline = analysis.Load(arguments.Settings(args), session);
        var folder = OutputFolder.Check(args.GetValue(output) ?? Path.Combine("reports", analysis.Name));
        var run = await arguments.RunAsync(pipeline, args, session, cancellation);
        var withReport = !args.GetValue(noReport);
        var written = await Results.WriteAsync(run, folder, withReport, session, cancellation);
        var succeeded = Results.Judge(run, session) && written;
        var report = Path.Combine(folder.Location, "report.pdf");
        session.Say($"{(succeeded ? "Done" : "Failed; what did finish is written")}: {(withReport && File.Exists(report) ? report : folder.Location)}");
        return succeeded ? ExitCode.Done : ExitCode.Failed;
    }
}
