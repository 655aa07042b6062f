namespace FixPipe.Engine;

/// <summary>
/// Runs a step together with those that follow it. Each item that a task emits goes through the followers at once, while
/// its value is in memory. This is how every task runs: locally, in a cluster job and for a surrogate.
/// </summary>
internal sealed class ChainRun
{
    private readonly Chains chains;
    private readonly Dictionary<string, TaskRunner> runners;
    private readonly Dictionary<string, IReadOnlyList<Work>> named = [];
    private long tasks;

    /// <param name="chains">Which steps follow which.</param>
    /// <param name="head">The first step.</param>
    /// <param name="plan">Its tasks.</param>
    /// <param name="runnerOf">Asked once for each step.</param>
    public ChainRun(Chains chains, StepDefinition head, StepPlan plan, Func<StepDefinition, TaskRunner> runnerOf)
    {
        (this.chains, Steps) = (chains, [.. chains.From(head)]);
        runners = Steps.ToDictionary(step => step.Name, runnerOf);
        named[head.Name] = Heads = [.. plan.Tasks.Select(task => new Work(task, runners[head.Name]))];
    }

    /// <summary>The head first.</summary>
    public IReadOnlyList<StepDefinition> Steps { get; }

    public IReadOnlyList<Work> Heads { get; }

    /// <summary>Takes from the cache what it has of a head's task and of all that follows from it.</summary>
    /// <returns>Whether nothing of that is left to compute.</returns>
    public bool Find(Work head) => Walk(head, compute: false);

    /// <summary>Likewise, and computes the rest.</summary>
    public void Run(Work head)
    {
        // A step that passes its item on, as filter.reject does, need not have it loaded again for its followers.
        var input = head.Task.Inputs.Slots is [[{ Handle: StoredValue only }], ..] && Steps.Count > 1 ? only : null;
        Holding(input, null, () => Walk(head, compute: true));
    }

    /// <summary>
    /// A step's tasks under their keys. For a follower, the plan is the one over all of its leader's named items:
    /// a task for each item and variant, which are those that were run, and in the same order.
    /// </summary>
    public IReadOnlyList<Work> Name(StepDefinition step, StepPlan plan)
    {
        if (chains.LeaderOf(step) is not { } leader || step.Name == Steps[0].Name)
        {
            return Heads;
        }

        IReadOnlyList<Work> before;
        lock (named)
        {
            before = named.GetValueOrDefault(leader.Name, []);
        }

        var followers = plan.Tasks.Count == 0 ? [] : before.SelectMany(work => work.Followers ?? []).SelectMany(tasks => tasks);
        List<Work> own = [.. followers.Where(work => work.Task.Step.Name == step.Name)];
        if (own.Count != plan.Tasks.Count)
        {
            throw new StepException(TaskBudget.Message(step.Name, tasks));
        }

        for (var i = 0; i < own.Count; i++)
        {
            own[i].Task = plan.Tasks[i];
        }

        lock (named)
        {
            return named[step.Name] = own;
        }
    }

    private static void Holding(StoredValue? handle, Value? value, Action body)
    {
        handle?.Hold(value);
        try
        {
            body();
        }
        finally
        {
            handle?.Release();
        }
    }

    private bool Walk(Work work, bool compute)
    {
        if (work.IsPending)
        {
            work.Runner.Find(work);
        }

        var inHand = compute && work.IsPending ? work.Runner.Compute(work) : [];
        if (compute)
        {
            Credit(work);
        }

        if (work.Outcome is not { } outcome || chains.FollowersOf(work.Task.Step).Length == 0)
        {
            return !work.IsPending;
        }

        var (followers, done) = (work.Followers ??= Follow(work, outcome), true);
        work.Runner.For(followers.Length, i => Holding(outcome.Emissions[i].Item.Handle as StoredValue, Take(inHand, i), () =>
        {
            // One step at a time, since each may need several copies of a long recording; a sweep's values side by side.
            for (int first = 0, count; first < followers[i].Length; first += count)
            {
                var start = first;
                count = followers[i][start].Task.Step.Variants.Count;
                work.Runner.For(count, variant =>
                {
                    if (!Walk(followers[i][start + variant], compute))
                    {
                        done = false;
                    }
                });
            }
        }));
        return done;
    }

    private static Value? Take(IList<Value?> values, int index)
    {
        var value = index < values.Count ? values[index] : null;
        if (value is not null)
        {
            values[index] = null;
        }

        return value;
    }

    private Work[][] Follow(Work work, Outcome outcome)
    {
        var steps = chains.FollowersOf(work.Task.Step);
        var counts = Array.ConvertAll(steps, step => outcome.Count(Chains.OutputRead(step)) * (long)step.Variants.Count);
        if (Interlocked.Add(ref tasks, counts.Sum()) > Limits.Tasks)
        {
            return [];
        }

        return Array.ConvertAll(outcome.Emissions, emission =>
        {
            var inputs = new TaskInputs(Keys.None, [[emission.Item.WithKeys(Keys.None)]]);
            List<Work> ofItem = [];
            for (var s = 0; s < steps.Length; s++)
            {
                foreach (var variant in Chains.OutputRead(steps[s]) == emission.Output ? steps[s].Variants : [])
                {
                    ofItem.Add(new Work(new TaskSpec(steps[s], variant, inputs), runners[steps[s].Name]) { Share = work.Share / counts[s] });
                }
            }

            return ofItem.ToArray();
        });
    }

    // An item that was dropped leaves its followers nothing to do, which brings them on as well.
    private void Credit(Work work)
    {
        work.Runner.Advance(work.Share * (1 - work.Progress));
        foreach (var follower in chains.FollowersOf(work.Task.Step))
        {
            if (work.Outcome?.Count(Chains.OutputRead(follower)) is null or 0)
            {
                foreach (var step in chains.From(follower))
                {
                    runners[step.Name].Advance(work.Share);
                }
            }
        }
    }
}
