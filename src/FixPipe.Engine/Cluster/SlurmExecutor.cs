using System.Collections.Concurrent;
using System.Diagnostics;

namespace FixPipe.Engine;

/// <summary>Runs tasks as Slurm jobs. The steps of a run share its view of the queue, and its list of jobs to cancel.</summary>
internal sealed class SlurmExecutor(Pipeline pipeline, SlurmProfile profile, int arrayLimit) : ITaskExecutor, IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(15);
    private readonly SemaphoreSlim turn = new(1);
    private readonly ConcurrentDictionary<string, bool> ours = [];
    private (long Asked, IReadOnlyList<QueuedJob> Jobs) queue = (long.MinValue, []);
    private bool closed;

    public SlurmProfile Profile => profile;

    public bool UsesArrays => arrayLimit > 0;

    /// <summary>Told of what is cancelled at the end.</summary>
    public Action<string> Say { get; init; } = _ => { };

    public Task RunAsync(IReadOnlyList<Work> missing, RunScope scope) => new SlurmStep(this, missing, scope).RunAsync();

    /// <summary>The queue as of some moment after the given timestamp. A controller that does not answer is waited for.</summary>
    public async Task<IReadOnlyList<QueuedJob>> QueueAsync(long notBefore, RunScope scope)
    {
        var started = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                return await InTurn(() => AskUnlessKnownAsync(notBefore)).ConfigureAwait(false);
            }
            catch (SlurmException error) when (Stopwatch.GetElapsedTime(started) < Patience && !scope.Cancellation.IsCancellationRequested)
            {
                scope.Observer.Told("slurm", $"{error.Message} Trying again.");
                await Task.Delay(TimeSpan.FromSeconds(2) + (Stopwatch.GetElapsedTime(started) / 10), scope.Cancellation).ConfigureAwait(false);
            }
        }
    }

    /// <summary>Cuts jobs into arrays within the site's limit.</summary>
    public IEnumerable<Batch> Batches(string step, IEnumerable<IReadOnlyList<string>> jobs, RunScope scope) =>
        jobs.Chunk(Math.Max(1, arrayLimit)).Select(elements => new Batch(step, elements, WorkOrder.Of(pipeline, scope.Fingerprints)));

    /// <returns>The job's id.</returns>
    public Task<string> SubmitAsync(Batch batch, RunScope scope) => InTurn(() =>
    {
        Own(batch.Name);
        return Slurm.SubmitAsync(batch.Prepare(scope.Store, profile, UsesArrays));
    });

    public void Own(string name) => ours[name] = true;

    public bool HasOtherJobs(string name) => ours.Keys.Any(other => other != name);

    /// <summary>All its results are in.</summary>
    public void Release(string name) => ours.TryRemove(name, out _);

    /// <summary>Cancels whatever is still under way, as after Ctrl-C.</summary>
    public async ValueTask DisposeAsync()
    {
        // After any sbatch that is in flight, and before any further one.
        await turn.WaitAsync().ConfigureAwait(false);
        closed = true;
        turn.Release();
        foreach (var name in ours.Keys)
        {
            try
            {
                await Slurm.CancelAsync(name).ConfigureAwait(false);
                Say($"Cancelled the job {name}.");
            }
            catch (SlurmException error)
            {
                Say($"The job {name} may still be running: {error.Message}");
            }
        }
    }

    private async Task<IReadOnlyList<QueuedJob>> AskUnlessKnownAsync(long notBefore)
    {
        if (queue.Asked < notBefore)
        {
            queue = (Stopwatch.GetTimestamp(), await Slurm.QueueAsync().ConfigureAwait(false));
        }

        return queue.Jobs;
    }

    private async Task<T> InTurn<T>(Func<Task<T>> call)
    {
        await turn.WaitAsync().ConfigureAwait(false);
        try
        {
            return closed ? throw new OperationCanceledException() : await call().ConfigureAwait(false);
        }
        finally
        {
            turn.Release();
        }
    }
}
