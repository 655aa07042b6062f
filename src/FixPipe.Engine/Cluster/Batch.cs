using System.Text.Json;

namespace FixPipe.Engine;

/// <summary>
/// One submission: a job array over some tasks of one step. It is stored before sbatch is called and names the job,
/// so a driver that was killed at any moment can tell from the queue alone what is under way.
/// </summary>
/// <param name="Step">The step's name.</param>
/// <param name="Elements">The task keys of each element of the array.</param>
/// <param name="Order">All that a node needs to plan the same tasks.</param>
internal sealed record Batch(string Step, IReadOnlyList<IReadOnlyList<string>> Elements, WorkOrder Order)
{
    public const string Prefix = "fixpipe-";

    public string Name { get; init; } = Prefix + Guid.NewGuid().ToString("N")[..12];

    /// <summary>Null if the job is not one of this cache's.</summary>
    public static Batch? Read(Store store, string name) =>
        name.StartsWith(Prefix, StringComparison.Ordinal) && name.All(c => char.IsAsciiLetterOrDigit(c) || c == '-')
            && store.ReadRecord(Store.Jobs, name) is { } bytes
            ? JsonSerializer.Deserialize<Batch>(bytes)
            : null;

    /// <summary>A word that a shell takes as it is.</summary>
    public static string ShellQuote(string word) => $"'{word.Replace("'", "'\\''")}'";

    public string LogOf(Store store, int element) => store.PathOf(Store.Jobs, $"{Name}.{element}.log");

    /// <summary>The name of the record in which an element leaves its tasks' own failures, which no retry would mend.</summary>
    public string VerdictOf(int element) => $"{Name}.{element}.verdict";

    /// <summary>Stores the batch and its script, and returns the arguments of sbatch.</summary>
    public IReadOnlyList<string> Prepare(Store store, SlurmProfile profile, bool asArray)
    {
        store.WriteRecord(Store.Jobs, Name, JsonSerializer.SerializeToUtf8Bytes(this));
        var script = store.PathOf(Store.Jobs, $"{Name}.sh");
        string[] command = [.. profile.Program.Count > 0 ? profile.Program : ThisProgram(), "work", "--cache", store.Folder, "--jobs", $"{profile.Cpus}", Name];
        var element = asArray ? "\"$SLURM_ARRAY_TASK_ID\"" : "0";
        string[] lines = ["#!/bin/bash", .. profile.Setup, $"exec {string.Join(' ', command.Select(ShellQuote))} {element}", ""];
        store.Writing(() =>
        {
            File.WriteAllText(script, string.Join('\n', lines));
            return script;
        });

        // Requeueing is off so that the driver's count of retries is the only one. A backslash in the log's path would turn %a off.
        var log = store.PathOf(Store.Jobs, Name).Replace("%", "%%") + (asArray ? ".%a.log" : ".0.log");
        string[] array = asArray ? [$"--array=0-{Elements.Count - 1}"] : [];
        return [.. profile.Arguments(), $"--job-name={Name}", $"--comment={Step}", $"--output={log}", $"--chdir={Order.WorkingFolder}", "--nodes=1",
            "--ntasks=1", "--no-requeue", .. array, script];
    }

    private static string[] ThisProgram() => Environment.ProcessPath is { } path && Path.GetFileNameWithoutExtension(path) != "dotnet"
        ? [path]
        : [Environment.ProcessPath ?? "dotnet", Environment.GetCommandLineArgs()[0]];
}

/// <summary>The pipeline as the driver read it, so that editing the file while jobs wait does them no harm.</summary>
/// <param name="Version">The driver's release.</param>
/// <param name="Path">The pipeline file.</param>
/// <param name="Files">It and the files that it extends, by full path.</param>
/// <param name="Settings">From <c>--set</c>.</param>
/// <param name="WorkingFolder">The driver's.</param>
/// <param name="Hashes">The inputs' hashes, which spare each job reading all of them again.</param>
internal sealed record WorkOrder(
    string Version, string Path, IReadOnlyDictionary<string, byte[]> Files, IReadOnlyDictionary<string, string> Settings, string WorkingFolder, byte[] Hashes)
{
    public static WorkOrder Of(Pipeline pipeline, Fingerprints fingerprints) => new(
        Product.Version,
        pipeline.Layers[^1].Path,
        pipeline.Layers.ToDictionary(layer => layer.Path, layer => layer.Bytes),
        pipeline.Origin.Settings,
        pipeline.Origin.WorkingFolder,
        fingerprints.Export());
}
