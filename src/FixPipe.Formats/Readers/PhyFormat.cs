using System.Text.RegularExpressions;

namespace FixPipe.Formats;

/// <summary>The folder that Kilosort writes and Phy curates: a sample number and a cluster for each spike.</summary>
internal sealed partial class PhyFormat : Format
{
    private const string Times = "spike_times.npy";
    private const string Parameters = "params.py";
    private const double Wrapped = long.MaxValue;

    // Phy's curation replaces Kilosort's own assignment and labels.
    private static readonly string[] Clusters = ["spike_clusters.npy", "spike_templates.npy"];
    private static readonly string[] Labels = ["cluster_group.tsv", "cluster_groups.csv", "cluster_KSLabel.tsv"];

    public override FormatName Name => FormatName.Phy;

    public override string Title => "Phy folder";

    /// <summary>For the folder or one of its two telling files, the files to read; the raw recording beside them is not among them.</summary>
    public static Source Gather(Source match)
    {
        var folder = Path.GetFileName(match.Files[0]) is Times or Parameters ? Path.GetDirectoryName(match.Files[0]) ?? "" : match.Files[0];
        string? First(params string[] names) => names.Select(name => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        return First(Times) is { } times
            ? match with { Files = [.. new[] { times, First(Parameters), First(Clusters), First(Labels) }.OfType<string>()] } : match;
    }

    public override IEnumerable<Train> Trains(DataFile file, ReadEvents step)
    {
        if (step.Kind is not null || step.TimeUnit is not null || step.Columns.Count + step.Keys.Count > 0)
        {
            throw new StepException("A Phy folder describes its own spikes, so leave out kind, time_unit, columns and keys.");
        }

        string? Listed(params string[] names) => file.Files.FirstOrDefault(path => names.Contains(Path.GetFileName(path)));
        string Needed(params string[] names) =>
            Listed(names) ?? throw new StepException($"The folder lacks {names[0]}. Copy it from Kilosort's output.");
        var rate = file.Within(Needed(Parameters), SampleRate);
        double[] samples = file.Within(Needed(Times), ReadArray), clusters = file.Within(Needed(Clusters), ReadArray);
        if (samples.Length != clusters.Length)
        {
            throw new StepException($"There are {samples.Length} spike times but {clusters.Length} cluster numbers, "
                + "so the files come from different runs. Copy the folder again.");
        }

        var labels = Listed(Labels) is { } path ? file.Within(path, ReadLabels) : [];
        Keys KeysOf(string cluster) => Keys.Of(EventAssembly.UnitKey, cluster).With("group", labels.GetValueOrDefault(cluster, "unsorted"));
        if (samples.Count(sample => sample >= Wrapped) is > 0 and var early)
        {
            file.Warn($"{Prose.Count(early, "spike")} left out, whose sample number is a negative one saved as unsigned. "
                + "Kilosort writes those for spikes at the very start.");
        }

        return Enumerable.Range(0, samples.Length)
            .Where(spike => samples[spike] < Wrapped)
            .GroupBy(spike => clusters[spike], spike => samples[spike] / rate)
            .OrderBy(cluster => cluster.Key)
            .Select(cluster => new Train(KeysOf(Number.Exact(cluster.Key)), [.. cluster]));
    }

    protected override bool Recognises(DataFile file) => Path.GetFileName(file.Path) == Times;

    // The file is Python, but only ever read as text.
    private static double SampleRate(DataFile file) =>
        file.Lines.Select(line => RateLine().Match(line.Text)).LastOrDefault(match => match.Success) is { } found
        && Number.TryParse(found.Groups[1].Value.Replace("_", ""), out var rate) && rate > 0
            ? rate
            : throw new StepException("No line gives the rate as a plain number. Write one such as sample_rate = 30000.");

    private static Dictionary<string, string> ReadLabels(DataFile file)
    {
        Dictionary<string, string> labels = [];
        using var lines = file.OpenLines();
        while (lines.TryRead(out var line))
        {
            if (TextDecoding.Decode(line).Split(['\t', ',', ';'], StringSplitOptions.TrimEntries) is [var id, { Length: > 0 } label, ..])
            {
                MemoryBudget.Require(labels.Count * 200.0, "The labels");
                labels[Cells.AsKey(id.Trim('"'))] = label.Trim('"');
            }
        }

        return labels;
    }

    private static double[] ReadArray(DataFile file) => Npy.Read(file.ReadAllBytes()) is MatArray { IsVector: true } vector ? vector.Values
        : throw new StepException("The file is damaged, or is not a NumPy array of numbers in one column. Copy it again.");

    [GeneratedRegex(@"^\s*sample_rate\s*=\s*([0-9_.eE+]+)\s*(#.*)?$")]
    private static partial Regex RateLine();
}
