using System.CommandLine;
using FixPipe.Engine;

namespace FixPipe.Cli;

internal sealed class DiffCommand : ICommand
{
    private readonly Argument<string> first = new("A") { Description = "A lock file or an output folder." };
    private readonly Argument<string> second = new("B") { Description = "Another of the same kind." };
    private readonly Option<double?> tolerance = LockCommand.ToleranceOption("The relative difference allowed. Default: that of A, or 1e-9.");

    public DiffCommand() =>
        Definition = new Command("diff", "Says which numbers differ between two lock files or two output folders, and why.") { first, second, tolerance };

    public Command Definition { get; }

    public Task<int> RunAsync(ParseResult args, Session session, CancellationToken cancellation)
    {
        var (a, b) = (args.GetRequiredValue(first), args.GetRequiredValue(second));
        if (new[] { a, b }.FirstOrDefault(path => !Path.Exists(path)) is { } absent)
        {
            throw new UsageException($"there is no lock file or output folder {absent}.");
        }

        var (before, now, stated) = (Directory.Exists(a), Directory.Exists(b)) switch
        {
            (true, true) => (RunFileReader.FindingsIn(a), RunFileReader.FindingsIn(b), new Tolerance()),
            (false, false) when LockFile.Read(a) is var locked => (locked.Findings, LockFile.Read(b).Findings, locked.Tolerance),
            _ => throw new UsageException("diff compares two lock files or two output folders, not one of each."),
        };
        var comparison = new Comparison(before, now, LockCommand.ToleranceOf(args.GetValue(tolerance), stated));
        session.Terminal.Print(comparison.ToString());
        return Task.FromResult(comparison.Agrees ? ExitCode.Done : ExitCode.Failed);
    }
}
