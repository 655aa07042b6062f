using FixPipe.Formats;

namespace FixPipe.Cli;

/// <summary>A user's recording as a pipeline reads it.</summary>
/// <param name="FullPath">The file or pattern.</param>
/// <param name="Path">The same, relative to the new pipeline.</param>
/// <param name="Step">The step <c>gaze</c> as YAML, reading <c>${data}</c>.</param>
/// <param name="Eye">The first eye in it.</param>
internal sealed record OwnRecording(string FullPath, string Path, string Step, string Eye)
{
    /// <summary>The folder that the pattern spells out.</summary>
    public string Folder => System.IO.Path.TrimEndingDirectorySeparator(Parts.Root);

    /// <summary>The pattern within <see cref="Folder"/>.</summary>
    public string Files => Parts.Pattern;

    /// <summary>The lines of <see cref="Step"/> that say how to read the file, such as its screen.</summary>
    public IEnumerable<string> Settings =>
        Step.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Where(line => line.TrimStart().Split(':')[0] is not ("use" or "path"));

    private (string Root, string Pattern) Parts => PathPattern.Split(new FilePath(FullPath, Environment.CurrentDirectory));

    public static OwnRecording Find(string given, string pipelineFolder, Session session, CancellationToken cancellation)
    {
        var (root, pattern) = PathPattern.Split(new FilePath(given.Length > 0 ? given : ".", Environment.CurrentDirectory));
        var first = PathPattern.Match(root, pattern).Select(match => match.Path).Where(File.Exists).Order(NaturalOrder.Instance).FirstOrDefault()
            ?? throw new UsageException($"no file matches {given}. --from takes a recording, or a pattern such as \"data/{{subject}}.asc\".");
        try
        {
            var inspection = Inspector.Inspect(first, cancellation);
            if (inspection.Proposal.Step is not ReadGaze)
            {
                throw new UsageException($"no gaze was found in {given}. \"fixpipe inspect\" shows what it holds.");
            }

            foreach (var doubt in inspection.Proposal.Guesses.Select(guess => $"{guess.Key} of the step gaze is {guess.Value}")
                .Append(inspection.Failure?.Message).OfType<string>())
            {
                session.Log.Warning("{Doubt:l}", doubt);
            }

            // For one file the proposal may widen the path, as to both eyes of BIDS.
            var full = System.IO.Path.GetFullPath(pattern, root) is var typed && typed == first ? inspection.Proposal.Step.Path.Full : typed;
            return new OwnRecording(
                full,
                PortablePath.Relative(pipelineFolder, full),
                inspection.Proposal.ToYaml("DATA", "gaze").Replace("path: DATA", "path: ${data}"),
                inspection.Facts.FirstOrDefault(fact => fact.Name == "eyes").Value?.Split(' ', ',')[0] ?? "left");
        }
        catch (StepException error)
        {
            throw new UsageException($"{first}{(error.Line is { } line ? $":{line}" : "")}: {error.Message}");
        }
    }
}
