namespace FixPipe.Engine;

/// <summary>All tasks of one step, over its sweep.</summary>
internal sealed record StepPlan(IReadOnlyList<TaskSpec> Tasks, IReadOnlyList<Keys> Holes, IReadOnlyList<Note> Notes, IReadOnlyList<Field> Incoming)
{
    /// <summary>A step that cannot be cut into tasks.</summary>
    public static StepPlan Failed(StepDefinition step, string message) => new([], [Keys.None], [new Note(NoteKind.Failure, step.Name, "", message)], []);

    public static StepPlan Of(StepDefinition step, IReadOnlyList<StepDefinition> pipeline, Func<Reference, Flow> flowOf)
    {
        var flows = SlotFlows.Of(step, flowOf);
        List<(Variant Variant, Partition Partition)> cuts = [];
        double count = 0;
        foreach (var variant in step.Variants.Select(written => ColumnNames.Fit(step, written, flows)))
        {
            var partition = variant.Step is SourceStep ? Partitioner.OfSources(step, variant)
                : cuts.Count > 0 && SameCut(cuts[^1].Variant, variant) ? cuts[^1].Partition
                : variant.Step is ReplayStep replay ? ReplayPlanner.Cut(replay, pipeline, flowOf)
                : new Partitioner(step, variant, flows).Cut();
            cuts.Add((variant, partition));
            if ((count += partition.Tasks.Count) > Limits.Tasks)
            {
                throw new StepException(TaskBudget.Message(step.Name, count));
            }
        }

        if (cuts is [var (only, whole)])
        {
            return new([.. whole.Tasks.Select(inputs => new TaskSpec(step, only, inputs))], whole.Holes, whole.Notes, whole.Incoming);
        }

        // Each item with all its swept values, then the next item: the order of the keys.
        var tasks = cuts.SelectMany(cut => cut.Partition.Tasks.Select((inputs, index) => (Index: index, Task: new TaskSpec(step, cut.Variant, inputs))))
            .OrderBy(t => t.Index);
        var partitions = cuts.Select(cut => cut.Partition).Distinct().ToList();
        return new([.. tasks.Select(t => t.Task)], [.. partitions.SelectMany(p => p.Holes).Distinct()], [.. partitions.SelectMany(p => p.Notes).Distinct()],
            partitions[0].Incoming);
    }

    private static bool SameCut(Variant a, Variant b) =>
        a.Grouping.Across.SequenceEqual(b.Grouping.Across) && a.Grouping with { Across = b.Grouping.Across } == b.Grouping
        && (a.Step as ITakesAllItems)?.TakesAll == (b.Step as ITakesAllItems)?.TakesAll;
}
