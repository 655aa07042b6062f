namespace FixPipe.Core;

/// <summary>A finished run, as reports, lock files and callers see it.</summary>
public sealed class RunRecord
{
    internal RunRecord()
    {
    }

    /// <summary>The pipeline's title.</summary>
    public string Title => Document.Title;

    /// <summary>Warnings, exclusions and failures, in the order of the steps.</summary>
    public IReadOnlyList<Note> Notes { get; internal init; } = [];

    /// <summary>Whether every task finished and every expectation held.</summary>
    public bool Succeeded => Notes.All(n => n.Kind != NoteKind.Failure) && Claims.All(c => c.Holds);

    /// <summary>The pipeline file's name, without its folder.</summary>
    internal string FileName { get; init; } = "";

    internal long Seed { get; init; }

    internal Document Document { get; init; } = new();

    /// <summary>Each step after its inputs; otherwise as in the file.</summary>
    internal IReadOnlyList<StepRecord> Steps { get; init; } = [];

    internal IReadOnlyList<InputFile> Inputs { get; init; } = [];

    internal IReadOnlyList<Claim> Claims { get; init; } = [];

    /// <summary>The result of the named step.</summary>
    public StepResult this[string step] => Steps.FirstOrDefault(s => s.Result.Name == step)?.Result
        ?? throw new KeyNotFoundException(Suggestion.Unknown("step", step, Steps.Select(s => s.Result.Name)));

    internal Result this[Reference reference] => this[reference.Step][reference.Output];

    internal StepRecord RecordOf(string step) => Steps.First(record => record.Name == step);

    /// <summary>The named steps and all that they rest on, each after its inputs.</summary>
    internal IEnumerable<StepRecord> Upstream(IEnumerable<string> steps)
    {
        var reached = steps.ToHashSet();
        foreach (var step in Steps.Reverse().Where(step => reached.Contains(step.Name)))
        {
            reached.UnionWith(step.Inputs);
        }

        return Steps.Where(step => reached.Contains(step.Name));
    }
}

/// <summary>How a step was run. Reports must leave out <see cref="Computed"/> and <see cref="Cached"/>, which depend on the cache.</summary>
internal sealed record StepRecord(StepResult Result, string Use, int Version)
{
    public string Name => Result.Name;

    /// <summary>The parameters in force, defaults included, as a pipeline would spell them; a swept one lists its values.</summary>
    public IReadOnlyList<(string Name, string Value)> Parameters { get; init; } = [];

    /// <summary>The swept parameters with their values as written with units.</summary>
    public IReadOnlyList<(string Name, IReadOnlyList<string> Values)> Sweep { get; init; } = [];

    /// <summary>The names of the steps that it reads.</summary>
    public IReadOnlyList<string> Inputs { get; init; } = [];

    /// <summary>The keys that its tasks kept and pooled over; both empty unless the step groups.</summary>
    public IReadOnlyList<string> Kept { get; init; } = [];

    public IReadOnlyList<string> Pooled { get; init; } = [];

    /// <summary>The author's <c>note</c>.</summary>
    public string Remark { get; init; } = "";

    public SaveAs? Save { get; init; }

    /// <summary>Whether a model made the data that the step works on.</summary>
    public bool Simulated { get; init; }

    /// <summary>Whether it joins its inputs, with their names under the key <c>source</c>.</summary>
    public bool KeysBySource { get; init; }

    /// <summary>False if a task failed or was held up by a failure upstream, so that items are lacking.</summary>
    public bool Complete { get; init; } = true;

    public int Computed { get; init; }

    public int Cached { get; init; }
}

internal enum SaveAs
{
    Csv,
    Parquet,
    None,
}

/// <summary>A file that a step read. Its name is relative to the fixed part of the step's path, so the same on any machine.</summary>
internal sealed record InputFile(string Step, string Name, string FullPath, long Size, string Sha256);

/// <summary>An <c>expect</c> entry in words, and what was found.</summary>
internal sealed record Claim(string Statement, string Found, bool Holds);

internal static class Product
{
    public static string Version { get; } = typeof(Product).Assembly.GetName().Version?.ToString(3) ?? "0.0.0";
}
