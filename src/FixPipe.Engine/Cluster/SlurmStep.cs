using System.Diagnostics;
using System.Text.Json;

namespace FixPipe.Engine;

/// <summary>Sees one step's missing tasks through the cluster: adopts, submits, watches and retries their jobs.</summary>
internal sealed class SlurmStep(SlurmExecutor cluster, IReadOnlyList<Work> missing, RunScope scope)
{
    private const int LogLines = 15;

    // A shared file system may show a node's new files only after a while.
    private static readonly TimeSpan FileDelay = TimeSpan.FromSeconds(60);

    private readonly string step = missing[0].Task.Step.Name;
    private readonly ILookup<string, Work> byKey = missing.ToLookup(work => work.Key);
    private readonly List<Job> active = [];
    private readonly List<(IReadOnlyList<string> Keys, int Attempt)> waiting = [];
    private readonly HashSet<string> told = [];

    public async Task RunAsync()
    {
        var started = Stopwatch.GetTimestamp();
        Adopt(await cluster.QueueAsync(started, scope).ConfigureAwait(false));

        // An earlier driver's job may have ended since the cache was first looked at.
        var adopted = active.SelectMany(job => job.Keys).ToHashSet();
        var rest = missing.Where(work => !adopted.Contains(work.Key) && !work.Collect()).ToList();
        var jobs = Batching.Jobs([.. rest.Select(work => work.Key).Distinct()], rest.Exists(work => work.Task.Variant.Step.IsHeavy),
            rest.Sum(Batching.BytesRead), cluster.Profile.MaxJobs);
        waiting.AddRange(jobs.Select(keys => ((IReadOnlyList<string>)keys, 0)));
        await new LocalExecutor().RunAsync(jobs.Count == 0 ? rest : [], scope).ConfigureAwait(false);
        while (active.Count + waiting.Count > 0)
        {
            await SubmitAsync().ConfigureAwait(false);
            var since = Stopwatch.GetTimestamp();

            // Quick at first, then ever gentler on the controller.
            var pause = Math.Clamp(Stopwatch.GetElapsedTime(started).TotalSeconds / 20, 0.5, 30);
            await Task.Delay(TimeSpan.FromSeconds(pause), scope.Cancellation).ConfigureAwait(false);
            Watch(await cluster.QueueAsync(since, scope).ConfigureAwait(false));
        }
    }

    private IEnumerable<Work> Pending(IEnumerable<string> keys) => keys.SelectMany(key => byKey[key]).Where(work => work.IsPending);

    private void Tell(string message)
    {
        if (told.Add(message))
        {
            scope.Observer.Told(step, message);
        }
    }

    private void Adopt(IReadOnlyList<QueuedJob> queue)
    {
        foreach (var array in queue.Where(job => !job.HasEnded).GroupBy(job => job.Name))
        {
            var batch = Batch.Read(scope.Store, array.Key);
            foreach (var job in array.Where(job => job.Index < batch?.Elements.Count))
            {
                if (batch?.Elements[job.Index].Any(byKey.Contains) == true)
                {
                    active.Add(new Job(batch, job.Index, job.Id, 0));
                    cluster.Own(batch.Name);
                    Tell($"picked up job {job.Id.Split('_')[0]}, which an earlier run submitted");
                }
            }
        }
    }

    private async Task SubmitAsync()
    {
        foreach (var round in waiting.GroupBy(job => job.Attempt).ToList())
        {
            foreach (var batch in cluster.Batches(step, round.Select(job => job.Keys), scope))
            {
                try
                {
                    var id = await cluster.SubmitAsync(batch, scope).ConfigureAwait(false);
                    active.AddRange(batch.Elements.Select((_, index) => new Job(batch, index, cluster.UsesArrays ? $"{id}_{index}" : id, round.Key)));
                    Tell($"submitted {Prose.Count(batch.Elements.Sum(keys => keys.Count), "task")} in {Prose.Count(batch.Elements.Count, "job")} as {id}");
                }
                catch (SlurmException full) when (full.Message.Contains("MaxSubmit", StringComparison.Ordinal) && cluster.HasOtherJobs(batch.Name))
                {
                    cluster.Release(batch.Name);
                    Tell("the site's limit on queued jobs is reached; waiting for some to end");
                    return;
                }
                catch (SlurmException refused)
                {
                    // After a time-out the job may exist all the same, so it stays on the list to cancel.
                    scope.Cancellation.ThrowIfCancellationRequested();
                    if (!refused.Message.Contains("timed out", StringComparison.OrdinalIgnoreCase))
                    {
                        cluster.Release(batch.Name);
                    }

                    Pending(batch.Elements.SelectMany(keys => keys)).ToList()
                        .ForEach(work => work.Fail($"{refused.Message}. Check --partition, --account, --time, --memory and --max-jobs."));
                }

                waiting.RemoveAll(job => batch.Elements.Contains(job.Keys));
            }
        }
    }

    private void Watch(IReadOnlyList<QueuedJob> queue)
    {
        var listed = queue.ToLookup(job => (job.Name, job.Index));
        foreach (var job in active.ToList())
        {
            var status = listed[(job.Batch.Name, job.Index)].FirstOrDefault();
            var lacking = status?.State == "PENDING" ? [.. Pending(job.Keys)] : Pending(job.Keys).Where(work => !work.Collect()).ToList();
            if (status is { State: "PENDING", Reason: not ("None" or "Priority" or "Resources") })
            {
                Tell($"job {job.Id.Split('_')[0]} is waiting: {status.Reason}");
            }

            // A job that still owes an earlier run's other tasks is left to finish them.
            if (lacking.Count == 0 || (status?.HasEnded != false && Settle(job, status?.State, lacking)))
            {
                active.Remove(job);
                if (!active.Exists(other => other.Batch.Name == job.Batch.Name))
                {
                    cluster.Release(job.Batch.Name);
                }
            }
        }
    }

    /// <summary>Deals with a job that has ended without all its results; false while they may still appear.</summary>
    private bool Settle(Job job, string? state, List<Work> lacking)
    {
        // When Slurm ends a job it signals the scripts too, whose failures are then not their own.
        var verdict = state is "FAILED" or "COMPLETED" or null && scope.Store.ReadRecord(Store.Jobs, job.Batch.VerdictOf(job.Index)) is { } bytes
            ? JsonSerializer.Deserialize<Dictionary<string, TaskFailure>>(bytes)
            : null;
        var unexplained = lacking.Where(work => verdict?.ContainsKey(work.Key) != true).Select(work => work.Key).Distinct().ToList();
        job.Ended ??= Stopwatch.GetTimestamp();
        if (unexplained.Count > 0 && state is "COMPLETED" or null && Stopwatch.GetElapsedTime(job.Ended.Value) < FileDelay)
        {
            return false;
        }

        foreach (var work in lacking)
        {
            if (verdict?.GetValueOrDefault(work.Key) is { } failure)
            {
                work.Fail(failure.Message, failure.Line);
                ShowLog(job);
            }
        }

        var ending = $"job {job.Id} ended as {state ?? "unknown to Slurm"}";
        if (unexplained.Count > 0 && job.Attempt < cluster.Profile.Retries)
        {
            waiting.Add((unexplained, job.Attempt + 1));
            Tell($"{ending}; retry {job.Attempt + 1} of {cluster.Profile.Retries}");
        }
        else if (unexplained.Count > 0)
        {
            var cure = state switch { "TIMEOUT" => " Raise --time; a fit goes on from its checkpoint.", "OUT_OF_MEMORY" => " Raise --memory.", _ => "" };
            Pending(unexplained).ToList().ForEach(work => work.Fail($"{ending}, after {Prose.Count(job.Attempt, "retry", "retries")}.{cure}"));
            ShowLog(job);
        }

        return true;
    }

    private void ShowLog(Job job)
    {
        var path = job.Batch.LogOf(scope.Store, job.Index);
        try
        {
            using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
            reader.BaseStream.Position = Math.Max(0, reader.BaseStream.Length - 8192);
            Tell($"the log of job {job.Id}, {path}, ends:\n"
                + string.Join('\n', reader.ReadToEnd().TrimEnd().Split('\n').TakeLast(LogLines).Select(line => $"  | {line}")));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Tell($"job {job.Id} left no log at {path}. If it started, check that the nodes share the cache folder.");
        }
    }

    private sealed record Job(Batch Batch, int Index, string Id, int Attempt)
    {
        public IReadOnlyList<string> Keys => Batch.Elements[Index];

        public long? Ended { get; set; }
    }
}
