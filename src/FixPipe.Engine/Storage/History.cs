namespace FixPipe.Engine;

/// <summary>A step as it last ran: enough to say why it would run again, and what in the cache it used.</summary>
/// <param name="Settings">As the pipeline spells them.</param>
/// <param name="Files">The hash of each, by name.</param>
/// <param name="Key">The step's key; empty if it had none.</param>
/// <param name="Used">The names of its memo and its packs.</param>
internal sealed record StepHistory(
    IReadOnlyDictionary<string, string> Settings, IReadOnlyDictionary<string, string> Files, string Key, IReadOnlyList<string> Used)
{
    public static StepHistory Of(StepRun run, long seed)
    {
        var step = run.Step;
        (string, string)[] own = [("use", step.Type.Name), ("version", $"{step.Type.Declared.Version}"), .. step.Describe()];
        var settings = own.Concat(step.Step.IsRandom ? [("the pipeline's seed", $"{seed}")] : []).DistinctBy(s => s.Item1).ToDictionary();
        return new(settings, run.Files.DistinctBy(f => f.Name).ToDictionary(f => f.Name, f => f.Sha256), $"{run.Key}", [run.MemoName, .. run.Memo.Packs]);
    }
}

/// <summary>The last run of one pipeline file.</summary>
internal sealed record History(IReadOnlyDictionary<string, StepHistory> Steps)
{
    public static History Decode(byte[]? bytes)
    {
        using var reader = new RecordReader(bytes ?? [0]);
        Dictionary<string, T> Map<T>(Func<T> read) => reader.ReadList(_ => (reader.ReadString(), read())).ToDictionary();
        return new History(Map(() => new StepHistory(Map(reader.ReadString), Map(reader.ReadString), reader.ReadString(), reader.ReadTexts())));
    }

    public byte[] Encode() => Binary.Encode(writer =>
    {
        void Map<T>(IReadOnlyDictionary<string, T> map, Action<T> write) => writer.WriteList<KeyValuePair<string, T>>([.. map], (_, entry) =>
        {
            writer.Write(entry.Key);
            write(entry.Value);
        });

        Map(Steps, step =>
        {
            Map(step.Settings, writer.Write);
            Map(step.Files, writer.Write);
            writer.Write(step.Key);
            writer.WriteTexts(step.Used);
        });
    });
}
