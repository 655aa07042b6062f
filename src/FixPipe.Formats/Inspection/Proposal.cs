using System.Text;
using System.Text.RegularExpressions;

namespace FixPipe.Formats;

/// <summary>A step that reads a file, with a remark on each parameter that the file could not settle.</summary>
internal sealed partial record Proposal(ReadStep Step)
{
    /// <summary>Stands for a value that only the user knows. No parameter accepts it, so the step cannot run until it is replaced.</summary>
    private const string Blank = "___";
    private const string FillIn = $"not in the file: put your own in place of {Blank}";

    /// <summary>The remarks on the parameters that the step has, by name.</summary>
    public IReadOnlyDictionary<string, string> Guesses =>
        Entries("").Where(entry => entry.Value is not null && Remarks.ContainsKey(entry.Parameter)).ToDictionary(e => e.Parameter, e => Remarks[e.Parameter]);

    /// <summary>Why there is no step after all, if so.</summary>
    public string? Refusal { get; private init; }

    /// <summary>Whether the rate is made up, only to try the step.</summary>
    public bool LacksRate => Remarks.GetValueOrDefault("rate") == FillIn;

    /// <summary>Whether the screen is made up, only to try the step.</summary>
    public bool LacksScreen => Remarks.ContainsKey("screen");

    /// <summary>What the step is called in a pipeline.</summary>
    public string Name => Step switch { ReadGaze => "gaze", ReadEvents { Kind: { } kind } => kind.Name(), ReadEvents => "events", _ => "table" };

    private Dictionary<string, string> Remarks { get; init; } = [];

    public static Proposal None(FilePath path, string reason) => new(new ReadTable { Path = path }) { Refusal = reason };

    /// <summary>The YAML with some value in each blank, to check the rest of a pipeline.</summary>
    public static string WithStandIns(string yaml) => yaml.Replace($"{Blank} cm", "50 cm").Replace($"{Blank} Hz", "500 Hz")
        .Replace($"[{Blank}, {Blank}]", "[1920, 1080]").Replace($"origin: {Blank}", "origin: top_left");

    public Proposal Guessing(string parameter, string remark = "a guess: check it") => this with { Remarks = new(Remarks) { [parameter] = remark } };

    public Proposal LackingRate() => (this with { Step = (ReadGaze)Step with { Rate = 1000 } }).Guessing("rate", FillIn);

    public Proposal LackingScreen(Screen madeUp) => (this with { Step = (ReadGaze)Step with { Screen = madeUp } }).Guessing("screen", FillIn);

    /// <summary>The step as it stands under <c>steps:</c>, ending in a line break.</summary>
    /// <param name="path">The path as the pipeline should spell it; by default as it was given.</param>
    /// <param name="name">The step's name; by default <see cref="Name"/>.</param>
    public string ToYaml(string? path = null, string? name = null)
    {
        var yaml = new StringBuilder($"  {name ?? Name}:\n");
        foreach (var (parameter, value) in Entries(path ?? Step.Path.Text).Where(entry => entry.Value is not null))
        {
            yaml.Append("    ").Append(parameter).Append(": ").Append(value)
                .Append(Remarks.TryGetValue(parameter, out var remark) ? $"   # {remark}\n" : "\n");
        }

        return yaml.ToString();
    }

    private static string Text(string text) => PlainScalar().IsMatch(text) && text is not ("null" or "true" or "false") ? text
        : $"\"{string.Concat(text.Replace("${", "$${").Select(c => c is '"' or '\\' ? $"\\{c}" : char.IsControl(c) ? $"\\x{(int)c:X2}" : $"{c}"))}\"";

    private static string? Columns(IReadOnlyDictionary<string, ColumnRef> columns) =>
        columns.Count == 0 ? null
            : $"{{{string.Join(", ", columns.Select(c => $"{c.Key}: {(c.Value.Header is { } header ? Text(header) : c.Value.Position)}"))}}}";

    private static string? Display(Screen? screen)
    {
        static string? Length(string name, double? metres) => metres is null ? null : $"{name}: {Blank} cm";
        string?[] parts = [Length("width", screen?.Width), Length("height", screen?.Height), Length("distance", screen?.Distance),
            screen?.Pixels is null ? null : $"pixels: [{Blank}, {Blank}]", screen?.Origin is null ? null : $"origin: {Blank}"];
        return screen is null ? null : $"{{{string.Join(", ", parts.OfType<string>())}}}";
    }

    private static string? Marks(TrialMarks? marks) => marks is null ? null : marks == new TrialMarks() ? "true"
        : $"{{start: {Text(marks.Start)}{(marks.End == TrialMarks.UsualEnd ? "" : $", end: {Text(marks.End)}")}}}";

    [GeneratedRegex(@"^([A-Za-z_/]|\.\.?/)[A-Za-z0-9_./-]*\z")]
    private static partial Regex PlainScalar();

    private IEnumerable<(string Parameter, string? Value)> Entries(string path)
    {
        var (gaze, events) = (Step as ReadGaze, Step as ReadEvents);
        return
        [
            ("use", gaze is not null ? "read.gaze" : events is not null ? "read.events" : "read.table"),
            ("path", Text(path.Replace(Path.DirectorySeparatorChar, '/'))),
            ("variable", Step.Variable is { } variable ? Text(variable) : null),
            ("kind", events?.Kind?.Name()),
            ("keys", Columns(Step.Keys)),
            ("columns", (gaze?.Columns ?? events?.Columns) is { } columns ? Columns(columns) : null),
            ("time_unit", (gaze?.TimeUnit ?? events?.TimeUnit)?.Name()),
            ("rate", LacksRate ? $"{Blank} Hz" : gaze?.Rate is { } rate ? Quantity.Frequency(rate) : null),
            ("unit", gaze?.Unit?.Name()),
            ("missing", gaze?.Missing.Count > 0 ? $"[{string.Join(", ", gaze.Missing.Select(Number.Exact))}]" : null),
            ("screen", Display(gaze?.Screen)),
            ("trials", Marks(Step.Trials)),
        ];
    }
}
