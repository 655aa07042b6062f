using System.CommandLine;
using FixPipe.Engine;

namespace FixPipe.Cli;

internal sealed class StepsCommand : ICommand
{
    private readonly Argument<string?> name = new("NAME") { Description = "A step, such as estimate.msd.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<bool> schema = new("--schema") { Description = "Print the JSON schema of pipeline files." };
    private readonly Option<bool> markdown = new("--markdown") { Description = "Print the whole reference as Markdown." };

    public StepsCommand() => Definition = new Command("steps", "Lists the steps, or explains one.") { name, schema, markdown };

    public Command Definition { get; }

    public Task<int> RunAsync(ParseResult args, Session session, CancellationToken cancellation)
    {
        var catalog = session.Catalog;
        session.Terminal.Out.Write(args.GetValue(schema) ? SchemaWriter.Write(catalog)
            : args.GetValue(markdown) ? StepReference.Whole(catalog)
            : args.GetValue(name) is { } wanted ? StepHelp.Plain(catalog.Find(wanted) ?? throw new UsageException(catalog.Unknown(wanted)))
            : StepHelp.List(catalog) + "\n\"fixpipe steps NAME\" explains a step.\n");
        return Task.FromResult(ExitCode.Done);
    }
}
