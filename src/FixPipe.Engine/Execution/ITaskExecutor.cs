namespace FixPipe.Engine;

/// <summary>
/// Gets a step's missing tasks into the cache, here or elsewhere. A task that it leaves neither finished nor failed
/// counts as not run, and holds back what depends on it.
/// </summary>
internal interface ITaskExecutor
{
    Task RunAsync(IReadOnlyList<Work> missing, RunScope scope);
}

internal sealed class LocalExecutor : ITaskExecutor
{
    public Task RunAsync(IReadOnlyList<Work> missing, RunScope scope) => scope.Workers.RunAsync(
        missing.Count,
        i =>
        {
            missing[i].Compute();
            scope.Lookahead.Follow(missing[i], scope);
        },
        scope.Cancellation);
}

/// <summary>Runs nothing, which shows how far the cache reaches.</summary>
internal sealed class DryExecutor : ITaskExecutor
{
    public Task RunAsync(IReadOnlyList<Work> missing, RunScope scope) => Task.CompletedTask;
}
