using System.Text.Json;

namespace FixPipe.Engine;

/// <summary>Runs a chain as Slurm jobs. Each takes some of the head's tasks through all steps; the scheduling knows those only by an id.</summary>
internal sealed class SlurmExecutor(Pipeline pipeline, SlurmProfile profile, Scheduler scheduler) : ITaskExecutor
{
    public static JobFolder FolderOf(Store store) => new(Path.Combine(store.Root, Store.Jobs), store.Folder);

    /// <summary>The head's tasks by id. An id covers the followers too, so that no job is adopted which runs them with other settings.</summary>
    public static ILookup<string, Work> ById(ChainRun chain, IEnumerable<Work> heads)
    {
        var followers = chain.Steps.Skip(1).SelectMany(step => step.Variants.Select(variant => TaskKey.Signature(step, variant)));
        var rest = Checksum.Of(string.Join('\n', followers));
        return heads.ToLookup(head => $"{Checksum.Of([head.Key ?? default, rest])}");
    }

    public async Task RunAsync(ChainRun chain, IReadOnlyList<Work> missing, RunScope scope)
    {
        if (missing.Count == 0)
        {
            return;
        }

        var (step, byId) = (chain.Steps[0].Name, ById(chain, missing));
        var runners = scope.RunnersOf(chain);
        List<string> Done(IReadOnlyList<string> ids)
        {
            runners.ForEach(runner => runner.Shelf.Refresh());
            List<string> done = [.. ids.Where(id => byId[id].All(chain.Find))];
            runners.ForEach(runner => runner.Advance(done.Sum(id => byId[id].Count())));
            return done;
        }

        var dispatch = new Dispatch(scheduler, FolderOf(scope.Store), new ClusterWork
        {
            Name = step,
            Ids = [.. byId.Select(alike => alike.Key)],
            Resources = profile,

            // Through the store, so that a cache which cannot be written is reported as in a local run.
            Order = () => scope.Store.Writing(() => JsonSerializer.SerializeToUtf8Bytes(WorkOrder.Of(pipeline, chain, scope.Fingerprints, profile))),
            Done = Done,
            Fail = (id, failure) => Fail(chain, byId[id], failure),
            Tell = message => scope.Observer.Told(step, message),
        });

        var ids = await dispatch.AdoptAsync(scope.Cancellation).ConfigureAwait(false);
        var rest = ids.SelectMany(id => byId[id]).ToList();
        var heavy = rest.Exists(work => work is { IsPending: true, Task.Variant.Step.IsHeavy: true });
        var jobs = Batching.Jobs(ids, heavy, rest.Sum(BytesRead), profile.MaxJobs);
        if (jobs.Count > 0 || ids.Count < byId.Count)
        {
            scope.Runners[missing[0].Strand.FirstOrDefault(work => work.IsPending, missing[0]).Task.Step.Name].Meter.Start();
        }

        await new LocalExecutor().RunAsync(chain, jobs.Count == 0 ? rest : [], scope).ConfigureAwait(false);
        await dispatch.RunAsync(jobs, scope.Cancellation).ConfigureAwait(false);
    }

    private static void Fail(ChainRun chain, IEnumerable<Work> heads, JobFailure failure)
    {
        foreach (var work in heads.Where(head => !chain.Find(head)).SelectMany(head => head.Strand).Where(work => work.IsPending))
        {
            var own = failure.OfTasks.GetValueOrDefault($"{work.Key}", failure);
            work.Failure = new TaskFailure(own.Message, own.Line);
        }
    }

    private static long BytesRead(Work work) => work.Files.Sum(file => file.Size) + work.Task.Inputs.StoredBytes;
}

/// <summary>The pipeline as the driver read it, so that editing the file while jobs wait does them no harm.</summary>
/// <param name="Version">The driver's release.</param>
/// <param name="Path">The pipeline file.</param>
/// <param name="Files">It and the files that it extends, by full path.</param>
/// <param name="Settings">From <c>--set</c>.</param>
/// <param name="WorkingFolder">The driver's.</param>
/// <param name="Hashes">The inputs' hashes, which spare each job reading all of them again.</param>
/// <param name="Chain">The steps that a job runs, the head first.</param>
/// <param name="FileWait">The seconds for which a node waits for the results of other nodes.</param>
internal sealed record WorkOrder(
    string Version, string Path, IReadOnlyDictionary<string, byte[]> Files, IReadOnlyDictionary<string, string> Settings, string WorkingFolder, byte[] Hashes,
    IReadOnlyList<string> Chain, double FileWait)
{
    public static WorkOrder Of(Pipeline pipeline, ChainRun chain, Fingerprints fingerprints, SlurmProfile profile) => new(
        Product.Version,
        pipeline.Layers[^1].Path,
        pipeline.Layers.ToDictionary(layer => layer.Path, layer => layer.Bytes),
        pipeline.Origin.Settings,
        pipeline.Origin.WorkingFolder,
        fingerprints.Export(),
        [.. chain.Steps.Select(step => step.Name)],
        profile.FileWait);
}
