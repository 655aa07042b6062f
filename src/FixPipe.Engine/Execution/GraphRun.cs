using System.Collections.Concurrent;
using System.Globalization;

namespace FixPipe.Engine;

/// <summary>Starts each step as soon as its inputs are done.</summary>
internal sealed class GraphRun(Pipeline pipeline, RunOptions options)
{
    private readonly ConcurrentDictionary<string, StepRun> runs = [];
    private readonly ConcurrentDictionary<string, bool> simulated = [];
    private long tasks;

    /// <summary>The steps' runs, in order.</summary>
    public IReadOnlyList<StepRun> Steps => [.. pipeline.Steps.Where(step => runs.ContainsKey(step.Name)).Select(step => runs[step.Name])];

    public async Task RunAsync(IReadOnlyList<StepDefinition> steps, Store store, Fingerprints fingerprints, CancellationToken cancellation)
    {
        // For a program that hosts the library; the change ends with this method.
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

        // Neither is disposed here: tasks that outlive a cancelled run still use them.
        var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var lookahead = new Lookahead(options.Executor is LocalExecutor ? steps : []);
        var scope = new RunScope(pipeline.Seed, store, fingerprints, new Workers(options.Jobs), options.Observer, lookahead, stop.Token);
        Dictionary<string, Task> running = [];
        foreach (var step in steps)
        {
            var inputs = Task.WhenAll(step.Inputs.Select(input => running[input.Step]));
            running[step.Name] = Task.Run(() => RunStepAsync(step, inputs, scope, stop), CancellationToken.None);
        }

        var all = Task.WhenAll(running.Values);
        _ = all.ContinueWith(_ => { scope.Workers.Dispose(); stop.Dispose(); }, TaskScheduler.Default);
        await all.WaitAsync(cancellation).ConfigureAwait(false);
    }

    public RunRecord Record() => new()
    {
        FileName = Path.GetFileName(pipeline.Origin.Path),
        Seed = pipeline.Seed,
        Document = pipeline.Document,
        Steps = [.. Steps.Select(Record)],
        Notes = [.. Steps.SelectMany(run => run.Notes)],
        Inputs = [.. Steps.SelectMany(run => run.Files)],
        Claims = [.. pipeline.Expectations.Select(e => e.Test(FlowOf(e.Step).Result, FlowOf(e.Step).Holes.Count == 0))],
    };

    private Flow FlowOf(Reference reference) => runs[reference.Step].Flows[reference.Output];

    private async Task RunStepAsync(StepDefinition step, Task inputs, RunScope scope, CancellationTokenSource stop)
    {
        await inputs.ConfigureAwait(false);
        var run = runs[step.Name] = new StepRun(step, pipeline.Steps, FlowOf, scope);
        simulated[step.Name] = step.Step.Simulates || step.Inputs.Any(input => simulated[input.Step]);
        try
        {
            await run.RunAsync(options.Executor, count => Interlocked.Add(ref tasks, count)).ConfigureAwait(false);
        }
        catch (StoreException)
        {
            // Nothing more can be kept, so the other steps need not go on.
            await stop.CancelAsync().ConfigureAwait(false);
            throw;
        }

        var record = Record(run);
        run.Notes.AddRange(run.Complete ? step.Step.Review(record.Result) : []);
        options.Observer.Finished(record, run.Notes);
    }

    private StepRecord Record(StepRun run)
    {
        var step = run.Step;
        var inputs = step.Slots.SelectMany(slot => slot.References.Zip(slot.Targets)).ToDictionary(input => input.First, input => FlowOf(input.Second).Result);
        var result = new StepResult(step.Name, step.Step, run.Flows.ToDictionary(flow => flow.Key, flow => flow.Value.Result), inputs)
        {
            Facts = [.. run.Facts],
        };
        string[] kept = step.Step.Grouping.Pools && run.Plan.Tasks.Count > 0 ? [.. run.Plan.Tasks[0].Inputs.Keys.Select(key => key.Name)] : [];
        return new StepRecord(result, step.Type.Name, step.Type.Declared.Version)
        {
            Parameters = step.Describe(),
            Sweep = [.. step.Sweep.Select(s =>
                (s.Parameter.Name, (IReadOnlyList<string>)[.. s.Values.Select(v => Spelling.Show(v, s.Parameter.Attribute.Unit))]))],
            Inputs = [.. step.Inputs.Select(input => input.Step).Distinct()],
            Kept = kept,
            Pooled = step.Step.Grouping.Pools ? [.. run.Plan.Incoming.Select(f => f.Name).Except(kept).Except(step.Step.Grouping.Across)] : [],
            Remark = step.Options.Note,
            Save = step.Options.Save,
            Simulated = simulated[step.Name],
            KeysBySource = step.Slots.Any(slot => slot.Stacked) && !step.Renames.ContainsKey("source"),
            Complete = run.Complete,
            Computed = run.Work.Count(work => work.Computed),
            Cached = run.Work.Count(work => work.Outcome is not null && !work.Computed),
        };
    }
}
