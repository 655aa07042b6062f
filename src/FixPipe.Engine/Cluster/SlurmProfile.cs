namespace FixPipe.Engine;

/// <summary>What a site needs to know of a job. It belongs to the user and the cluster, so never to a pipeline file.</summary>
internal sealed record SlurmProfile
{
    [Param("The partition; by default the site's.")]
    public string? Partition { get; init; }

    [Param("The account to charge.")]
    public string? Account { get; init; }

    [Param("The time limit of one job: 2 h, or as sbatch writes it.")]
    public string? Time { get; init; }

    [Param("The memory of one job: 4 GB, or as sbatch writes it.")]
    public string? Memory { get; init; }

    [Param("The cores of one job.", Min = 1, Max = 4096)]
    public int Cpus { get; init; } = 1;

    [Param("How often a job that was killed, preempted or out of time is submitted again.", Min = 0, Max = 100)]
    public int Retries { get; init; } = 3;

    [Param("The most jobs for one step; further tasks share them.", Min = 1)]
    public int MaxJobs { get; init; } = 100;

    [Param("Further arguments of sbatch, such as --qos=long.")]
    public IReadOnlyList<string> Sbatch { get; init; } = [];

    [Param("Shell lines that each job runs first, such as module load R.")]
    public IReadOnlyList<string> Setup { get; init; } = [];

    [Param("The command that starts FixPipe on a node; by default this very program.")]
    public IReadOnlyList<string> Program { get; init; } = [];

    /// <summary>The profile in a file, if any, with the flags' values on top.</summary>
    /// <exception cref="PipelineException">With every mistake in either.</exception>
    public static SlurmProfile Load(string? path, IEnumerable<(string Name, string Value)> flags)
    {
        var mistakes = new Mistakes();
        var file = new Place(path ?? "profile", 0, 0, "");
        var text = path is null ? "" : File.Exists(path)
            ? TextDecoding.ReadAllText(Layers.ReadBounded(path))
            : throw mistakes.Fatal(file, "there is no such profile.");
        var entries = flags.Aggregate(
            mistakes.Mapping(YamlReader.Read(text, file, mistakes), file, "a profile maps names such as partition to values"),
            (all, flag) => all.Without(flag.Name).With(flag.Name, new Scalar(flag.Value, new Place($"--{flag.Name.Replace('_', '-')}", 0, 0, ""))));
        var profile = (SlurmProfile)new Binder(mistakes).Record(typeof(SlurmProfile), entries, "a profile").Record;
        mistakes.ThrowIfAny();
        return profile;
    }

    public IEnumerable<string> Arguments()
    {
        var time = Time is not null && Quantity.Parse(Time) is { Unit: Unit.Seconds, Value: var seconds } ? $"{Math.Ceiling(seconds / 60)}" : Time;
        var memory = Memory?.Replace(" ", "").ToUpperInvariant().TrimEnd('B');
        (string Flag, string? Value)[] given = [("partition", Partition), ("account", Account), ("time", time), ("mem", memory), ("cpus-per-task", $"{Cpus}")];
        return given.Where(option => option.Value is not null).Select(option => $"--{option.Flag}={option.Value}").Concat(Sbatch);
    }
}
