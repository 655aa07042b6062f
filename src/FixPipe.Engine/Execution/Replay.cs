using System.Text;

namespace FixPipe.Engine;

/// <summary>Evaluates the steps between a replaced output and a statistic in memory, with the planning and chains of a real run.</summary>
internal sealed class Replay : IReplay
{
    private readonly ReplayStep step;
    private readonly IReadOnlyList<StepDefinition> path;
    private readonly Chains chains;
    private readonly Keys keys;
    private readonly IReadOnlyList<Item> items;
    private readonly Flow replaced;

    // The inputs of the path that do not depend on the replaced output, cut down to this task's keys.
    private readonly OrderedDictionary<(string Step, string Output), Flow> sides = [];

    // A step learns from the real examples, also where they are what the surrogates replace.
    private readonly OrderedDictionary<Reference, Flow> examples = [];
    private Dictionary<(string Step, string Output), Flow>? loadedSides;
    private IReadOnlyList<Value>? originals;
    private Shortcut? shortcut;

    public Replay(ReplayStep step, IReadOnlyList<StepDefinition> path, Keys keys, Table observed, IReadOnlyList<Item> items, Func<Reference, Flow> flowOf)
    {
        (this.step, this.path, this.keys, Observed, this.items) = (step, path, keys, observed, items);
        (chains, replaced) = (new Chains(path, _ => false), flowOf(step.Replace) with { Holes = [] });
        foreach (var input in path.SelectMany(s => s.Inputs).Where(input => Id(input) != Id(step.Replace) && !path.Any(s => s.Name == input.Step)))
        {
            var flow = flowOf(input);
            var matching = flow.Kind == Kind.Table ? flow.Items : [.. flow.Items.Where(item => item.Keys.MayMeet(keys))];
            sides[Id(input)] = flow.WithItems(matching) with { Holes = [] };
        }

        foreach (var example in path.SelectMany(Learning.ExamplesOf))
        {
            examples[example] = flowOf(example);
        }
    }

    public Table Observed { get; }

    public IReadOnlyList<Value> Originals => LazyInitializer.EnsureInitialized(ref originals, () => [.. items.Select(item => item.Load<Value>())]);

    public CancellationToken Cancellation { get; set; }

    /// <summary>What the steps on the way add to the task's cache key. They go by position, so that renaming one changes nothing.</summary>
    public string Signature
    {
        get
        {
            string Position(Reference input) => Id(input) == Id(step.Replace) ? "replaced"
                : sides.IndexOf(Id(input)) is var side and >= 0 ? $"side{side}"
                : $"step{path.TakeWhile(s => s.Name != input.Step).Count()}.{input.Output}";
            var text = new StringBuilder(Position(step.Statistic));
            foreach (var s in path)
            {
                text.Append('\n').AppendJoin(' ', s.Inputs.Select(Position)).AppendJoin('\n', s.Variants.Select(v => TaskKey.Signature(s, v)));
                text.Append(Spelling.Canonical(s.Options with { Note = "", Save = null })).Append(Spelling.Canonical(s.Renames));
                text.Append(s.Variants.Any(v => v.Step.IsRandom) ? s.Name : "");
                text.AppendJoin(' ', s.Variants.SelectMany(v => v.Files).Select(file => file.Full).Distinct().Select(Fingerprints.Sha256));
            }

            foreach (var side in sides.Values.Concat(examples.Values))
            {
                text.Append(' ').Append(TaskKey.Of(side.Items));
            }

            return text.ToString();
        }
    }

    public Table Evaluate(IReadOnlyList<Value> replacements, RandomStream random)
    {
        var runner = new SurrogateRunner(random, Cancellation);
        if (LazyInitializer.EnsureInitialized(ref shortcut, FindShortcut).With(replacements) is { } task && RunAlone(task, runner) is { } table)
        {
            return table;
        }

        var flows = FlowsWith(replacements);
        foreach (var head in path.Where(next => chains.LeaderOf(next) is null))
        {
            Cancellation.ThrowIfCancellationRequested();
            Run(head, flows, runner);
        }

        var result = flows[Id(step.Statistic)].Result.Table;
        var own = keys.Count == 0 ? result : result.GroupBy(f => f.IsKey && keys.Find(f.Name) is not null).FirstOrDefault(part => part.Keys.Equals(keys)).Table;
        return own is { RowCount: > 0 } ? own : Observed.Take([]);
    }

    private static (string, string) Id(Reference reference) => (reference.Step, reference.Output);

    private Dictionary<(string, string), Flow> FlowsWith(IReadOnlyList<Value> replacements) =>
        new(LazyInitializer.EnsureInitialized(ref loadedSides, () =>
            sides.ToDictionary(side => side.Key, side => side.Value.WithItems([.. side.Value.Items.Select(item => new Item(item.Keys, item.Load<Value>()))]))))
        {
            [Id(step.Replace)] = replaced.WithItems([.. items.Select((item, i) => new Item(item.Keys, replacements[i]))]),
        };

    // Planning and collecting cost as much as a quick statistic. One task that gives its rows no keys needs neither again.
    private Shortcut FindShortcut()
    {
        if (path is not [{ Step.AcrossGroups: null } only] || replaced.Kind != Kind.Events || Observed.Columns.Any(c => c.Field.IsKey))
        {
            return new(null, []);
        }

        var flows = FlowsWith(Originals);
        var tasks = StepPlan.Of(only, path, input => flows[Id(input)]).Tasks;
        return new(tasks is [var task] && task.Keys.Equals(keys) ? task : null, flows[Id(step.Replace)].Items);
    }

    private Table? RunAlone(TaskSpec task, SurrogateRunner runner)
    {
        var work = new Work(task, runner);
        runner.Compute(work);
        return work.Outcome is not { } outcome ? Observed.Take([])
            : outcome.Emissions.Where(e => e.Output == step.Statistic.Output).ToList() is [{ Item: { Keys.Count: 0 } item }] ? item.Load<Table>() : null;
    }

    private void Run(StepDefinition head, Dictionary<(string, string), Flow> flows, SurrogateRunner runner)
    {
        StepPlan Plan(StepDefinition next)
        {
            try
            {
                return Learning.Plan(next, path, input => flows[Id(input)], example => examples[example]);
            }
            catch (StepException error)
            {
                return StepPlan.Failed(next, error.Message);
            }
        }

        var first = Plan(head);
        var chain = new ChainRun(chains, head, first, _ => runner);
        runner.For(chain.Heads.Count, i => chain.Run(chain.Heads[i]));
        foreach (var next in chain.Steps)
        {
            var plan = next.Name == head.Name ? first : Plan(next);
            foreach (var (output, flow) in new Collector(next, plan, chain.Name(next, plan)).Collect())
            {
                flows[(next.Name, output)] = flow;
            }
        }
    }

    /// <summary>A task as planned for the originals, if there is just one. It suits their replacements, which cover the same times.</summary>
    private sealed class Shortcut(TaskSpec? task, IReadOnlyList<Item> originals)
    {
        private readonly Dictionary<ValueHandle, int> places = originals.Index().ToDictionary(original => original.Item.Handle, original => original.Index);

        public TaskSpec? With(IReadOnlyList<Value> replacements)
        {
            Item Replaced(Item item) => places.TryGetValue(item.Handle, out var place) ? new(item.Keys, replacements[place]) : item;
            return task is null ? null : task with { Inputs = new(task.Inputs.Keys, [.. task.Inputs.Slots.Select(slot => slot.Select(Replaced).ToArray())]) };
        }
    }

    /// <summary>Keeps results in memory, and runs on one thread since the surrogates themselves run in parallel.</summary>
    private sealed class SurrogateRunner(RandomStream random, CancellationToken cancellation) : TaskRunner
    {
        // A surrogate may hold too little for a step to work on. Its rows are then absent, and the test counts that.
        public override IList<Value?> Compute(Work work)
        {
            try
            {
                work.Outcome = new Outcome([.. MemoryContext.Run(work.Task, random, For, cancellation)], [], []);
            }
            catch (StepException error)
            {
                work.Failure = new TaskFailure(error.Message, error.Line);
            }

            return [];
        }
    }
}
