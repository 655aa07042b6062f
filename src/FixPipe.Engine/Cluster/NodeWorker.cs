using System.Text.Json;

namespace FixPipe.Engine;

/// <summary>
/// One element of a batch, on its node. It plans the pipeline again from the cache and computes the tasks with the
/// given keys, so that no data travel but through the cache.
/// </summary>
internal sealed class NodeWorker(string step, IReadOnlySet<string> keys) : ITaskExecutor
{
    /// <returns>Whether every task is now in the cache.</returns>
    public static async Task<bool> RunAsync(string name, int element, StepCatalog catalog, RunOptions options, CancellationToken cancellation)
    {
        var store = new Store(options.CacheFolder);
        var batch = Batch.Read(store, name)
            ?? throw new IOException($"the record of {name} is not in {store.Folder}. The cache must lie on a file system that all nodes share.");
        var order = batch.Order.Version == Product.Version
            ? batch.Order
            : throw new IOException($"this node runs FixPipe {Product.Version}, and the job was submitted by {batch.Order.Version}. "
                + "Use one installation for both.");
        var pipeline = new PipelineReader(catalog)
            .Read(new PipelineOrigin(order.Path, order.Settings, order.WorkingFolder) { ReadFile = path => order.Files[path] });
        var keys = batch.Elements[element].ToHashSet();
        var graph = new GraphRun(pipeline, options with { Executor = new NodeWorker(batch.Step, keys) });
        await graph.RunAsync(Graph.Upstream(pipeline.Steps, batch.Step), store, new Fingerprints(order.Hashes), cancellation).ConfigureAwait(false);

        var planned = graph.Steps.Single(run => run.Step.Name == batch.Step).Work.DistinctBy(work => work.Key).ToDictionary(work => work.Key);
        var stale = new TaskFailure("its input changed or left the cache after the job was submitted. Run again.", null);
        var verdict = keys.Where(key => planned.GetValueOrDefault(key)?.Outcome is null)
            .ToDictionary(key => key, key => planned.GetValueOrDefault(key)?.Failure ?? stale);
        if (verdict.Count > 0)
        {
            store.WriteRecord(Store.Jobs, batch.VerdictOf(element), JsonSerializer.SerializeToUtf8Bytes(verdict));
        }

        return verdict.Count == 0;
    }

    // A light task upstream that was pruned meanwhile is simply done again; a heavy one that failed is not.
    public Task RunAsync(IReadOnlyList<Work> missing, RunScope scope) => new LocalExecutor().RunAsync(
        [.. missing.Where(work => work.Task.Step.Name == step ? keys.Contains(work.Key) : !work.Task.Variant.Step.IsHeavy)], scope);
}
