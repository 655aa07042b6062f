namespace FixPipe.Engine;

/// <summary>The top-level entries that the engine reads itself.</summary>
internal sealed record Header
{
    [Param("The seed of every random stream.")]
    public long Seed { get; init; } = 1;

    [Param("Claims about the results. The run fails if one does not hold.")]
    public IReadOnlyList<Expectation> Expect { get; init; } = [];
}

/// <summary>Where a pipeline comes from.</summary>
/// <param name="Path">The file, as the user named it.</param>
/// <param name="Settings">From <c>--set</c>.</param>
/// <param name="WorkingFolder">What paths in the settings are relative to.</param>
internal sealed record PipelineOrigin(string Path, IReadOnlyDictionary<string, string> Settings, string WorkingFolder)
{
    public Func<string, byte[]> ReadFile { get; init; } = Layers.ReadBounded;

    /// <summary>The full path of the bundle that the file was unpacked from, which outlasts its scratch folder.</summary>
    public string? Bundle { get; init; }
}

/// <summary>Reads and checks a whole pipeline in one pass.</summary>
internal sealed class PipelineReader(StepCatalog catalog)
{
    private static readonly string[] Structure = ["fixpipe", "extends", "params", "steps"];
    private readonly Mistakes mistakes = new();

    public Pipeline Read(PipelineOrigin origin)
    {
        var layers = Layers.Read(origin.Path, origin.ReadFile, mistakes);
        var resolver = new Resolver(mistakes);
        var root = resolver.Resolve(layers, origin.Settings, origin.WorkingFolder);
        var binder = new Binder(mistakes);
        string[] headerWords = [.. Parameter.Of(typeof(Header)).Select(p => p.Name)];
        var header = (Header)binder.Record(typeof(Header), new Mapping([.. root.Entries.Where(e => headerWords.Any(e.Is))], root.Place), "a pipeline").Record;
        var (bound, faulty) = binder.Record(typeof(Document), root, "a pipeline", [.. Structure, .. headerWords]);
        var document = (Document)bound with { Faulty = faulty.Count > 0 };

        var entries = StepEntries(root);
        var reader = new StepReader(catalog, binder, mistakes);
        var steps = Graph.Order([.. entries.Select(reader.Read).OfType<StepDefinition>()], binder, mistakes);
        var outline = new Outline([.. entries.Select(entry => entry.Name)], document, binder, mistakes);
        steps.ForEach(outline.Add);
        CheckSteps(steps, outline);
        foreach (var record in binder.Sources.Keys.OfType<IChecked>())
        {
            outline.CheckColumns(record, [], parameter => binder.PlaceOf(record, parameter));
            foreach (var problem in record.Check(outline))
            {
                mistakes.Add(binder.PlaceOf(record, problem.Parameter), problem.Message);
            }
        }

        mistakes.ThrowIfAny();
        var title = document.Title.Length > 0 ? document.Title : Path.GetFileNameWithoutExtension(origin.Path);
        return new Pipeline(origin, layers, header, document with { Title = title }, steps, new ResolvedText(resolver.Params, binder.Sources));
    }

    private IReadOnlyList<Entry> StepEntries(Mapping root)
    {
        var entries = (root["steps"] as Mapping)?.Entries ?? [];
        if (entries.Count == 0 && mistakes.Count == 0)
        {
            mistakes.Add(root["steps"]?.Place ?? root.Place, "the pipeline has no steps. List them under \"steps:\".");
        }

        foreach (var same in entries.GroupBy(entry => entry.Name, StringComparer.OrdinalIgnoreCase).Where(same => same.Count() > 1))
        {
            mistakes.Add(same.Last().Key.Place,
                $"{same.Last().Name} and {same.Key} differ only in case, so their files would collide on Windows and macOS. Rename one.");
        }

        return entries;
    }

    private void CheckSteps(List<StepDefinition> steps, Outline outline)
    {
        // Before the sweeps are spelled out, which for a huge one would exhaust the memory.
        if (!TaskBudget.Holds(steps, mistakes))
        {
            return;
        }

        // A wrong value does not keep a path from being tried.
        foreach (var step in steps.Where(step => !step.Whole))
        {
            SourceFinder.Find(step, new Variant(step.Step, Keys.None), mistakes);
        }

        foreach (var step in steps.Where(step => step.Whole))
        {
            step.Variants = StepReader.Variants(step);
            foreach (var variant in step.Variants)
            {
                SourceFinder.Find(step, variant, mistakes);
            }

            foreach (var problem in step.Variants.SelectMany(variant => variant.Step.Check()).Concat(ReplayProblems(step, steps, outline)).Distinct().Take(20))
            {
                mistakes.Add(step.PlaceOf(problem.Parameter), problem.Message);
            }
        }

        // Again, now that the files are counted.
        TaskBudget.Holds(steps, mistakes);
    }

    private static IEnumerable<Problem> ReplayProblems(StepDefinition step, List<StepDefinition> steps, Outline outline)
    {
        if (step.Slots.Count == 0 && step.Type.Parameters.FirstOrDefault(p => p.Input is not null && p.Required) is { } empty)
        {
            yield return new(empty.Name, $"{empty.Name} lists no step.");
        }

        foreach (var replay in step.Variants.Select(v => v.Step).OfType<ReplayStep>()
            .Where(r => outline.ShapeOf(r.Replace) is not null && outline.ShapeOf(r.Statistic) is not null))
        {
            var path = Graph.Between(steps, replay.Replace, replay.Statistic.Step);
            var problem = path.Count == 0
                ? $"{replay.Statistic} does not depend on {replay.Replace}, so replacing it would change nothing. Name a step upstream of the statistic."
                : path.Find(s => s.Step is ReplayStep) is { } nested
                    ? $"{nested.Name} lies between {replay.Replace} and {replay.Statistic}, and surrogate tests cannot be nested."
                : outline.CheckOutput(replay.Replace, replay.Replaces);
            if (problem is not null)
            {
                yield return new("replace", problem);
            }
        }
    }
}
