using System.CommandLine;
using FixPipe.Steps.Detection;

namespace FixPipe.Cli;

/// <summary>What scripts/train-network runs. It is no command for users, and may change with any release.</summary>
internal sealed class TrainNetworkCommand : ICommand
{
    private readonly Argument<string> file = new("FILE");

    public TrainNetworkCommand()
    {
        Definition = new Command("train-network") { file };
        Definition.Hidden = true;
    }

    public Command Definition { get; }

    public async Task<int> RunAsync(ParseResult args, Session session, CancellationToken cancellation)
    {
        await File.WriteAllBytesAsync(args.GetRequiredValue(file), Pretraining.Run(Pretraining.Steps, cancellation).ToBytes(), cancellation);
        return ExitCode.Done;
    }
}
