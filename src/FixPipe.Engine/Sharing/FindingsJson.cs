using System.Text.Json;

namespace FixPipe.Engine;

/// <summary>Reads what lock files and run.json have in common.</summary>
internal static class FindingsJson
{
    public static Findings Read(JsonElement root, Func<JsonElement, IReadOnlyList<TableFindings>> results) => new(
        Text(root.GetProperty("fixpipe")),
        root.GetProperty("seed").GetInt64(),
        [.. root.GetProperty("steps").EnumerateObject().DistinctBy(step => step.Name).Select(step => new StepFindings(
            step.Name,
            Text(step.Value.GetProperty("use")),
            step.Value.GetProperty("version").GetInt32(),
            Texts(step.Value.GetProperty("parameters")),
            List(step.Value.GetProperty("reads")),
            step.Value.TryGetProperty("files", out var files) ? Texts(files) : FilesOf(root, step.Name),
            [.. results(step.Value).Select(table => table with { Directions = DirectionsIn(step.Value, table) })]))]);

    /// <summary>The columns of a step's results that hold directions, each as "result:column".</summary>
    public static IEnumerable<string> Directions(StepRecord step) => step.Result.Step.Outputs
        .Where(output => step.Result[output.Name].Kind != Kind.Gaze)
        .SelectMany(output => step.Result[output.Name].Fields.Where(field => field.IsCircular)
            .Select(field => Direction(new Reference(step.Name, output.Name).ToString(), field.Name)));

    public static string Direction(string result, string column) => $"{result}:{column}";

    public static string Text(JsonElement text) => text.GetString() ?? throw new FormatException();

    public static IReadOnlyList<string> List(JsonElement list) => [.. list.EnumerateArray().Select(Text)];

    public static IReadOnlyDictionary<string, string> Texts(JsonElement map) =>
        new OrderedDictionary<string, string>(map.EnumerateObject().Select(entry => KeyValuePair.Create(entry.Name, Text(entry.Value))));

    /// <summary>All that System.Text.Json throws when a file is not what is expected.</summary>
    public static bool IsDamage(Exception error) =>
        error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException or ArgumentException
            or IndexOutOfRangeException or StepException;

    // Files of the first release list none. Its only directions were those of saccades.
    private static string[] DirectionsIn(JsonElement step, TableFindings table) => step.TryGetProperty("directions", out var listed)
        ? [.. table.Columns.Where(column => List(listed).Contains(Direction(table.Name, column)))]
        : [.. table.Columns.Where(column => column == "direction")];

    private static Dictionary<string, string> FilesOf(JsonElement root, string step) => root.GetProperty("inputs").EnumerateArray()
        .Where(input => Text(input.GetProperty("step")) == step)
        .Select(input => (Name: Text(input.GetProperty("file")), Hash: Text(input.GetProperty("sha256")))).DistinctBy(file => file.Name).ToDictionary();
}
