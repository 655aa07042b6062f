using System.Collections.Concurrent;

namespace FixPipe.Engine;

/// <summary>What all tasks of one run share.</summary>
/// <param name="pipeline">The pipeline.</param>
/// <param name="steps">Those of its steps that are run.</param>
/// <param name="options">How.</param>
/// <param name="store">The cache.</param>
/// <param name="fingerprints">The input files' hashes.</param>
/// <param name="cancellation">Stops the run.</param>
internal sealed class RunScope(
    Pipeline pipeline, IReadOnlyList<StepDefinition> steps, RunOptions options, Store store, Fingerprints fingerprints, CancellationToken cancellation)
{
    private long tasks;

    /// <summary>Names this pipeline's records in the cache.</summary>
    public string Name { get; } = pipeline.RecordName;

    public long Seed => pipeline.Seed;

    public IReadOnlyList<StepDefinition> Steps => pipeline.Steps;

    public Chains Chains { get; } = new(steps, options.Executor.IsSentFor);

    /// <summary>For each step that has run behind another, its chain, until the step has gathered its result.</summary>
    public ConcurrentDictionary<string, ChainRun> TakenAlong { get; } = [];

    /// <summary>For each step that has tasks to find or compute, the way to the cache.</summary>
    public ConcurrentDictionary<string, CachingRunner> Runners { get; } = [];

    public Store Store => store;

    public Fingerprints Fingerprints => fingerprints;

    public Workers Workers { get; } = new(options.Jobs);

    public ITaskExecutor Executor => options.Executor;

    public IRunObserver Observer => options.Observer;

    public CancellationToken Cancellation => cancellation;

    public List<CachingRunner> RunnersOf(ChainRun chain) => [.. chain.Steps.Select(step => Runners[step.Name])];

    /// <returns>The run's tasks so far, with these.</returns>
    public long CountTasks(int more) => Interlocked.Add(ref tasks, more);
}

/// <summary>Hears of a run as it goes, from any thread.</summary>
internal interface IRunObserver
{
    /// <summary>How many bytes of the input files are hashed, of those that must be. Not called while that is quick.</summary>
    void Hashed(long bytes, long total)
    {
    }

    /// <summary>A step begins to compute. The tasks are those of the step that heads its chain.</summary>
    void Started(string step, int tasks)
    {
    }

    /// <summary>How many of those tasks are done, counting long ones in part.</summary>
    void Advanced(string step, double tasks, string detail)
    {
    }

    void Finished(StepRecord step, IReadOnlyList<Note> notes)
    {
    }

    /// <summary>News from an executor, such as a job that was submitted or lost.</summary>
    void Told(string step, string message)
    {
    }

    /// <summary>A fault of the program's own, with the detail that a bug report needs.</summary>
    void Crashed(string step, Exception fault)
    {
    }
}

internal sealed class SilentObserver : IRunObserver;
