using System.Diagnostics;

namespace FixPipe.Engine;

/// <summary>Sees a chain through the cache: looks its tasks up, has the rest computed, and seals their packs in good time.</summary>
internal static class ChainDriver
{
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(0.5);

    public static async Task RunAsync(ChainRun chain, RunScope scope)
    {
        var runners = scope.RunnersOf(chain);
        foreach (var follower in chain.Steps.Skip(1))
        {
            scope.TakenAlong[follower.Name] = chain;
        }

        var found = new bool[chain.Heads.Count];
        await scope.Workers.RunAsync(found.Length, i => found[i] = chain.Find(chain.Heads[i]), scope.Cancellation).ConfigureAwait(false);
        List<Work> missing = [.. chain.Heads.Where((_, i) => !found[i])];
        runners.ForEach(runner => runner.Meter.Total = missing.Count);
        try
        {
            var running = scope.Executor.RunAsync(chain, missing, scope);
            for (var clock = Stopwatch.StartNew(); !running.IsCompleted;)
            {
                await Task.WhenAny(running, Task.Delay(Tick, scope.Cancellation)).ConfigureAwait(false);
                scope.Cancellation.ThrowIfCancellationRequested();

                // A kill costs a twentieth of the time spent, and a long run still leaves few files.
                var age = TimeSpan.FromSeconds(Math.Clamp(clock.Elapsed.TotalSeconds / 20, 1, 60));
                runners.ForEach(runner => runner.Shelf.Seal(olderThan: age));
            }

            await running.ConfigureAwait(false);
        }
        finally
        {
            runners.ForEach(runner => runner.Shelf.Close());
        }
    }
}
