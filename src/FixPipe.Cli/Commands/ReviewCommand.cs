using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using FixPipe.Cli.Review;

namespace FixPipe.Cli;

internal sealed class ReviewCommand : ICommand
{
    private readonly PipelineArguments arguments = new();
    private readonly Option<int> port = new("--port") { Description = "The port on 127.0.0.1. Default: a free one.", HelpName = "N" };
    private readonly Option<bool> noOpen = new("--no-open") { Description = "Print the address, but do not open a browser." };

    public ReviewCommand() => Definition = arguments.Define("review", "Opens a page on which to check trials by eye and correct their events.", port, noOpen);

    public Command Definition { get; }

    public async Task<int> RunAsync(ParseResult args, Session session, CancellationToken cancellation)
    {
        var wanted = args.GetValue(port) is >= 0 and <= 65535 and var number ? number : throw new UsageException("--port takes a number from 1 to 65535.");
        using var analysis = arguments.Open(args, cancellation);
        if (!File.Exists(analysis.PipelinePath))
        {
            throw new UsageException($"there is no file {analysis.PipelinePath}.");
        }

        // Only the pipeline's mistakes can be mended while the page is open.
        var settings = arguments.Settings(args);
        arguments.Options(args);
        using var workspace = new Workspace(
            analysis, () => analysis.Load(settings, session), (pipeline, stop) => arguments.RunAsync(pipeline, args, session, stop));
        await using var server = await ReviewServer.StartAsync(new Routes(workspace, session.Log), wanted, cancellation);
        session.Terminal.Print(server.Address + "\n");
        session.Say("Each change is saved at once. Stop with Ctrl-C.");
        if (!args.GetValue(noOpen))
        {
            Open(server.Address, session);
        }

        await workspace.FollowAsync(session.Log, cancellation);
        return ExitCode.Done;
    }

    private static void Open(string address, Session session)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            session.Say("No browser could be started. Open the address above in one.");
        }
    }
}
