using System.Collections.Concurrent;

namespace FixPipe.Engine;

/// <summary>
/// Takes an item that was just made through the per-item steps that follow, while it is still in the processor's cache.
/// Their tasks are keyed by content alone, so those steps find the entries when their turn comes. A wrong guess at what
/// they will ask for only wastes work, and a failure is met again, and reported, in its turn.
/// </summary>
internal sealed class Lookahead(IEnumerable<StepDefinition> steps)
{
    /// <summary>Larger values gain nothing, and several of them at once would strain the memory.</summary>
    private const long MostBytes = 4 << 20;

    private readonly StepDefinition[] candidates = [.. steps.Where(IsSimple)];
    private readonly StepDefinition[] pooling = [.. steps.Where(step => step is { Variants: [{ Step: IReducesEyes }], Slots: [{ Stacked: false }] })];
    private readonly ConcurrentDictionary<string, Manifest> computed = [];

    public Reductions Reductions { get; } = new();

    /// <summary>The entry, if this run made it ahead of its step.</summary>
    public Manifest? Made(string key) => computed.GetValueOrDefault(key);

    public void Follow(Work first, RunScope scope)
    {
        Dictionary<string, Item> inHand = [];
        void Keep(Work work)
        {
            foreach (var (output, value) in work.TakeFresh())
            {
                if (work.Outcome?.Emissions.Where(e => e.Output == output).ToList() is [{ Item: { Keys.Count: 0, Handle: StoredValue stored } }]
                    && stored.Parts.Sum(part => part.Length) <= MostBytes)
                {
                    inHand[new Reference(work.Task.Step.Name, output).ToString()] = new Item(Keys.None, value is null ? stored : stored.Holding(value));
                }
            }
        }

        Keep(first);
        foreach (var step in candidates.Where(step => inHand.Count > 0 && step.Inputs.All(input => inHand.ContainsKey(input.ToString()))))
        {
            var inputs = new TaskInputs(Keys.None, [.. step.Inputs.Select(input => new[] { inHand[input.ToString()] })]);
            var work = new Work(new TaskSpec(step, step.Variants[0], inputs), scope, (_, _) => { });
            work.Prepare();
            if (work.IsPending)
            {
                work.Compute();
                Keep(work);
            }

            if (work is { Computed: true, Manifest: { } manifest })
            {
                computed[work.Key] = manifest;
            }
        }

        foreach (var step in pooling)
        {
            if (step.Variants[0].Step is IReducesEyes reducer && inHand.GetValueOrDefault(step.Slots[0].Targets[0].ToString())?.Handle is StoredValue gaze)
            {
                Reductions.Make(reducer, gaze, scope.Cancellation);
            }
        }
    }

    private static bool IsSimple(StepDefinition step) =>
        step.Variants is [var only]
        && only.Step is { IsRandom: false, IsHeavy: false, CommandLine: null } and not (ReplayStep or ILearns { Examples.Count: > 0 })
        && only.Grouping is { Pools: false, PerEye: false, ReadsKeys: false }
        && step.Slots.Count > 0 && step.Slots.All(slot => !slot.Stacked && !slot.Rules.Gather);
}
