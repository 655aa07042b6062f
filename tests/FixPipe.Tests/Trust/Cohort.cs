using System.Collections.Concurrent;

namespace FixPipe.Tests.Trust;

/// <summary>A simulated study of alike subjects, run through the whole <see cref="Catalogue"/> as it is and after each change.</summary>
internal static class Cohort
{
    public const int Subjects = 8;
    public const double Shift = 1024;
    private const double Duration = 24, Slow = 1 - 1e-5;

    private const string Preparation = """
        saccades: {use: detect.engbert_kliegl, from: gaze, threshold: 8}
        drift: {use: segment.splice, from: gaze, events: saccades}
        locked: {use: segment.around, from: saccades, events: cues, window: [-101 ms, 499 ms]}
        epochs: {use: segment.around, from: gaze, events: cues, window: [-100 ms, 500 ms]}
        windows: {use: segment.windows, from: gaze, length: 300 ms}
        pieces: {use: select, from: windows, where: {segment: {max: 8}}, eye: left}
        fixations: {use: segment.between, from: array, events: jumps, margin: 50 ms, min_duration: 300 ms}

        """;

    private const string Neurons = """
        motor: {use: model.oculomotor, neurons: 500, motoneurons: 16, recorded: 8, trials: 3, duration: 1.2 s, warm_up: 0.1 s,
          pursuit: {start: 0.8 s, velocity: 20 deg/s}}
        array: {use: model.burst_tonic, units: 3, duration: 24 s}
        """;

    private static readonly ConcurrentDictionary<string, Lazy<RunRecord>> Runs = [];
    private static readonly Lab Shared = new();
    private static readonly Lazy<Dictionary<string, Item[]>> Intact = new(Simulate);

    static Cohort() => AppDomain.CurrentDomain.ProcessExit += (_, _) => Shared.Dispose();

    public static RunRecord After(string change) => Runs.GetOrAdd(change, _ => new(() =>
    {
        var given = Intact.Value.Select(input => $"{input.Key}: {{use: test.given, id: {GivenStep.Register(Changed(change, input.Key, input.Value))}}}");
        var steps = string.Join('\n', [.. given, .. Catalogue.Uses.Where(use => !use.OfTable).Select(use => use.ToString())]);
        return Shared.RunFile(Shared.Write($"{change}.yaml", Shared.Yaml(Preparation + steps)));
    })).Value;

    private static Dictionary<string, Item[]> Simulate()
    {
        var neurons = Shared.Steps(Neurons);
        Item[] Each(Func<RandomStream, Value> make) => [.. Enumerable.Range(1, Subjects).Select(s => make(new($"cohort {s}")).Keyed($"subject=0{s}"))];
        return new()
        {
            ["gaze"] = Each(random => Eyes.Record(Duration, Eyes.Onsets(Duration, random), random)),
            ["truth"] = Each(random => Synthetic.Stretches(Duration, [.. Eyes.Onsets(Duration, random).Select(onset => (onset, onset + 0.018))])),
            ["cues"] = Each(_ => new Events([.. Eyes.Every(1, 0, 0.5, Duration - 1).Select(cue => cue.Start)], [new(0, Duration)])),
            ["eye"] = [.. neurons["motor"].Main.Items],
            ["spikes"] = [.. neurons["motor"]["spikes"].Items],
            ["array"] = [.. neurons["array"].Main.Items],
            ["units"] = [.. neurons["array"]["spikes"].Items],
            ["jumps"] = [.. neurons["array"]["saccades"].Items],
        };
    }

    private static Item[] Changed(string change, string input, Item[] items) => change switch
    {
        "order" => [.. items.Reverse()],
        "spelling" when input != "gaze" => [.. items.Select(item => item.WithKeys(new(item.Keys.Select(key => key with { Value = key.Value.TrimStart('0') }))))],
        _ => [.. items.Select(item => new Item(item.Keys, Changed(change, item.Load<Value>(), new(input + item.Keys))))],
    };

    private static Value Changed(string change, Value value, RandomStream random) => (change, value) switch
    {
        ("blinks", Gaze gaze) => gaze.Losing(Eyes.Every(1.7, 0.15, random.Uniform(0.3, 1), Duration)),
        ("cued blinks", Gaze gaze) => gaze.Losing(Eyes.Every(1, 0.2, 0.6, Duration).Where(_ => random.Uniform(0, 1) < 0.6)),
        ("dropouts", Gaze gaze) => gaze.Losing([.. Enumerable.Range(0, 60).Select(_ => random.Uniform(0, Duration)).Select(t => new Interval(t, t + 0.002))]),
        ("one eye", Gaze gaze) => gaze.Losing([new(0.7, 8)], Eye.Right),
        ("shift", Gaze gaze) => gaze.StartingAt(gaze.Start + Shift),
        ("shift", Events events) => Retimed(events, time => time + Shift),
        ("10 ppm", Gaze gaze) => new Gaze(gaze.Start * Slow, gaze.Rate / Slow, gaze.Traces),
        ("10 ppm", Events events) => Retimed(events, time => time * Slow),
        _ => value,
    };

    private static Events Retimed(Events events, Func<double, double> map) => new(
        new Table(events.Table.Columns.Select(c => c.Name is "onset" or "offset" ? c.Field.Of([.. c.Numbers.Select(map)]) : c)),
        events.Coverage.Map(span => new Interval(map(span.Start), map(span.End))));
}
