namespace FixPipe.Engine;

/// <summary>The order and reach of steps, from their references.</summary>
internal static class Graph
{
    /// <summary>Each step after its inputs, otherwise as in the file. Cycles are reported and cut.</summary>
    public static List<StepDefinition> Order(IReadOnlyList<StepDefinition> steps, Binder binder, Mistakes mistakes)
    {
        var byName = steps.ToDictionary(step => step.Name);
        HashSet<string> seen = [], open = [];
        List<StepDefinition> order = [];

        // A stack of our own, since a chain of ten thousand steps fits in a pipeline file.
        var path = new Stack<(StepDefinition Step, Queue<Reference> Inputs)>();
        void Enter(StepDefinition step)
        {
            if (seen.Add(step.Name))
            {
                open.Add(step.Name);
                path.Push((step, new Queue<Reference>(step.Inputs)));
            }
        }

        foreach (var root in steps)
        {
            Enter(root);
            while (path.TryPeek(out var top))
            {
                if (!top.Inputs.TryDequeue(out var input))
                {
                    open.Remove(top.Step.Name);
                    order.Add(path.Pop().Step);
                }
                else if (open.Contains(input.Step))
                {
                    var cycle = path.Reverse().Select(p => p.Step.Name).SkipWhile(name => name != input.Step).Append(input.Step);
                    mistakes.Add(binder.PlaceOf(input),
                        $"these steps form a cycle, each reading the next: {Prose.Some(cycle, 12, " → ")}. Point one of them at an earlier step.");
                }
                else if (byName.TryGetValue(input.Step, out var next))
                {
                    Enter(next);
                }
            }
        }

        return order;
    }

    /// <summary>The named step and all that it depends on, in order.</summary>
    public static List<StepDefinition> Upstream(IReadOnlyList<StepDefinition> ordered, string name)
    {
        HashSet<string> needed = [name];
        foreach (var step in ordered.Reverse().Where(step => needed.Contains(step.Name)))
        {
            needed.UnionWith(step.Inputs.Select(input => input.Step));
        }

        return [.. ordered.Where(step => needed.Contains(step.Name))];
    }

    /// <summary>The steps through which an output reaches the named step, that step included, in order.</summary>
    public static List<StepDefinition> Between(IReadOnlyList<StepDefinition> ordered, Reference from, string to)
    {
        HashSet<string> reached = [];
        bool Reads(Reference input) => reached.Contains(input.Step) || (input.Step == from.Step && input.Output == from.Output);
        return [.. Upstream(ordered, to).Where(step => step.Inputs.Any(Reads) && reached.Add(step.Name))];
    }
}
