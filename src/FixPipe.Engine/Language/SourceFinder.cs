namespace FixPipe.Engine;

/// <summary>Finds the files that a step's parameters name.</summary>
internal static class SourceFinder
{
    /// <summary>Tells apart files that a <c>*</c> matched, which would otherwise be matched with each other's events.</summary>
    public static Field FileKey { get; } = Field.ForKey("file", KeyRole.Replicate);

    public static void Find(StepDefinition step, Variant variant, Mistakes mistakes)
    {
        List<FilePath> files = [];
        foreach (var parameter in step.Type.Parameters.Where(p => p.Type == typeof(FilePath) || p.Type == typeof(IReadOnlyList<FilePath>)))
        {
            foreach (var path in PathsOf(parameter.Get(variant.Step)))
            {
                try
                {
                    if (variant.Step is SourceStep source && ReferenceEquals(source.Path, path))
                    {
                        variant.Sources = Sources(source);
                    }
                    else
                    {
                        files.Add(File.Exists(path.Full) ? path : throw new StepException($"there is no file {path}.{PathPattern.Hint(path.Full)}"));
                    }
                }
                catch (Exception error) when (error is StepException or IOException or UnauthorizedAccessException)
                {
                    mistakes.Add(step.PlaceOf(parameter.Name), error.Message);
                }
            }
        }

        variant.Files = files;
    }

    /// <summary>A file's name in records and messages: relative to the fixed part of the step's path.</summary>
    public static Func<string, string> Namer(Step step)
    {
        var root = step is SourceStep source ? PathPattern.Split(source.Path).Root : null;
        return file => root is null ? Path.GetFileName(file) : PortablePath.Relative(root, file);
    }

    private static IReadOnlyList<FilePath> PathsOf(object? value) => value is FilePath one ? [one] : value as IReadOnlyList<FilePath> ?? [];

    private static List<Source> Sources(SourceStep step)
    {
        var (root, pattern) = PathPattern.Split(step.Path);
        var matches = PathPattern.Match(root, pattern).OrderBy(m => m.Keys, NaturalOrder.Instance).ThenBy(m => m.Path, NaturalOrder.Instance).ToList();
        List<Source> sources = matches.Count == 0 ? [] : [.. step.Gather([.. matches.Select(match => new Source(match.Keys, [match.Path]))])];
        if (sources.Count == 0)
        {
            throw new StepException($"no file matches {step.Path}.{PathPattern.Hint(Path.Combine(root, pattern.Split('/')[0]))}");
        }

        var name = Namer(step);
        var key = FileKey with { Name = sources[0].Keys["file"] is null ? "file" : "path" };
        return sources.DistinctBy(s => s.Keys).Count() == sources.Count
            ? sources
            : [.. sources.Select(s => s with { Keys = s.Keys.With(key.Key(name(s.Files[0]))) })];
    }
}
