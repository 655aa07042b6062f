using System.CommandLine;
using FixPipe.Formats;

namespace FixPipe.Cli;

internal sealed class InspectCommand : ICommand
{
    private readonly Argument<string> file = new("FILE") { Description = "A recording, a file of events or a table, or the folder of Phy." };

    public InspectCommand() => Definition = new Command("inspect", "Says what a data file holds, and prints a step that reads it.") { file };

    public Command Definition { get; }

    public Task<int> RunAsync(ParseResult args, Session session, CancellationToken cancellation)
    {
        var path = args.GetRequiredValue(file);
        if (!Path.Exists(path))
        {
            throw new UsageException($"There is no file {path}.");
        }

        StepException Placed(StepException error) => new($"{path}{(error.Line is { } line ? $":{line}" : "")}: {error.Message}", error);
        Inspection inspection;
        try
        {
            inspection = Inspector.Inspect(path, cancellation);
        }
        catch (StepException error)
        {
            throw Placed(error);
        }

        session.Terminal.Out.Write(inspection);
        foreach (var warning in inspection.Warnings.Take(20))
        {
            session.Log.Warning("{Warning:l}", warning);
        }

        if (inspection.Proposal is { LacksScreen: true } or { LacksRate: true })
        {
            session.Log.Warning("The file does not give everything that the step needs. It will not run until you have filled in each ___.");
        }

        return inspection.Failure is { } failure ? throw Placed(failure) : Task.FromResult(ExitCode.Done);
    }
}
