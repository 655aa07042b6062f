using System.Text;
using System.Text.Json;

namespace FixPipe.Engine;

/// <summary>Two numbers agree when they differ by at most absolute + relative × the larger one's size.</summary>
internal sealed record Tolerance(double Relative = 1e-9, double Absolute = 1e-12)
{
    public bool Agree(double a, double b, double scale = 0) => Math.Abs(a - b) <= Absolute + (Relative * Math.Max(scale, Math.Max(Math.Abs(a), Math.Abs(b))));

    public override string ToString() => $"{Number.Short(Relative)} relative, {Number.Short(Absolute)} absolute";
}

/// <summary>A pipeline's findings as JSON with one row to a line, so that git shows which numbers moved.</summary>
/// <param name="Findings">Versions, parameters, input hashes and results.</param>
/// <param name="Settings">The <c>--set</c> values in force, other than paths.</param>
/// <param name="Paths">Those that are paths, relative to the lock file.</param>
/// <param name="Tolerance">What <c>verify</c> allows.</param>
internal sealed record LockFile(Findings Findings, IReadOnlyDictionary<string, string> Settings, IReadOnlyDictionary<string, string> Paths, Tolerance Tolerance)
{
    public const int FormatVersion = 1;

    public static string PathBeside(string pipeline) => Path.ChangeExtension(pipeline, ".lock");

    public static LockFile Of(Pipeline pipeline, RunRecord run, bool whole, Tolerance tolerance)
    {
        var folder = Path.GetDirectoryName(pipeline.Layers[^1].Path) ?? "";
        var settings = pipeline.Origin.Settings.OrderBy(s => s.Key, StringComparer.Ordinal).ToLookup(s => pipeline.Text.IsPathSetting(s.Key));
        string Relative(string path) => PortablePath.Relative(folder, Path.GetFullPath(path, pipeline.Origin.WorkingFolder));
        return new(Findings.Of(run, whole), new OrderedDictionary<string, string>(settings[false]),
            settings[true].ToDictionary(s => s.Key, s => Relative(s.Value)), tolerance);
    }

    /// <exception cref="PipelineException">The file is absent, damaged or from a later release.</exception>
    public static LockFile Read(string path)
    {
        try
        {
            using var json = JsonDocument.Parse(TextDecoding.ReadAllText(File.ReadAllBytes(path)));
            var root = json.RootElement;
            if (root.GetProperty("fixpipe_lock").GetInt32() is > FormatVersion and var version)
            {
                throw new PipelineException(
                    $"{path}: this lock file has format version {version}, and FixPipe {Product.Version} reads up to {FormatVersion}. Update FixPipe.");
            }

            var tolerance = root.GetProperty("tolerance");
            return new(
                FindingsJson.Read(root, step => [.. step.GetProperty("results").EnumerateObject().Select(ReadTable)]),
                FindingsJson.Texts(root.GetProperty("settings")),
                FindingsJson.Texts(root.GetProperty("paths")),
                new Tolerance(tolerance.GetProperty("relative").GetDouble(), tolerance.GetProperty("absolute").GetDouble()));
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new PipelineException($"{path}: there is no such lock file. \"fixpipe lock FILE\" writes it.");
        }
        catch (Exception error) when (FindingsJson.IsDamage(error))
        {
            var line = error is JsonException { LineNumber: { } at } ? $":{at + 1}" : "";
            throw new PipelineException(
                $"{path}{line}: this is not a whole lock file. Restore it from version control, or write it anew with \"fixpipe lock FILE\".");
        }
    }

    /// <summary>The settings that were in force, for a lock file that lies in the folder.</summary>
    public Dictionary<string, string> SettingsFrom(string folder) =>
        Settings.Concat(Paths.Select(path => KeyValuePair.Create(path.Key, Path.GetFullPath(path.Value, folder)))).DistinctBy(s => s.Key).ToDictionary();

    public string ToJson() => Block("", '{', [
        $"\"fixpipe_lock\": {FormatVersion}",
        $"\"fixpipe\": {Quote(Findings.Version)}",
        $"\"seed\": {Findings.Seed}",
        $"\"settings\": {Inline(Settings)}",
        $"\"paths\": {Inline(Paths)}",
        $"\"tolerance\": {{\"relative\": {Number.Exact(Tolerance.Relative)}, \"absolute\": {Number.Exact(Tolerance.Absolute)}}}",
        $"\"steps\": {Block("  ", '{', Findings.Steps.Select(StepJson))}"]) + "\n";

    private static string StepJson(StepFindings step) => $"{Quote(step.Name)}: " + Block("    ", '{', [
        $"\"use\": {Quote(step.Use)}",
        $"\"version\": {step.Version}",
        $"\"parameters\": {Inline(step.Parameters)}",
        $"\"reads\": {Inline(step.Reads)}",
        .. step.Results.SelectMany(table => table.Directions.Select(column => FindingsJson.Direction(table.Name, column))).ToList() is [_, ..] directions
            ? [$"\"directions\": {Inline(directions)}"]
            : Array.Empty<string>(),
        $"\"files\": {Block("      ", '{', step.Files.Select(file => $"{Quote(file.Key)}: {Quote(file.Value)}"))}",
        $"\"results\": {Block("      ", '{', step.Results.Select(TableJson))}"]);

    private static string TableJson(TableFindings table)
    {
        const string Inner = "          ";
        static string Summary(ColumnSummary s) =>
            $"{{\"missing\": {s.Missing}, \"mean\": {Number.Exact(s.Mean)}, \"size\": {Number.Exact(s.Size)}, \"trend\": {Number.Exact(s.Trend)}}}";
        return $"{Quote(table.Name)}: " + Block("        ", '{', [
            $"\"rows\": {table.RowCount}, \"keys\": {table.KeyCount}, \"hash\": {Quote(table.Hash)}",
            .. table.IsWhole ? [] : new[] { $"\"summary\": {Block(Inner, '{', table.Summaries.Select(s => $"{Quote(s.Key)}: {Summary(s.Value)}"))}" },
            $"\"columns\": {Inline(table.Columns.Prepend("#"))}",
            $"\"values\": {Block(Inner, '[', table.Rows.Select(row => Inline(row.Cells.Prepend((double)row.Ordinal))))}"]);
    }

    private static TableFindings ReadTable(JsonProperty result)
    {
        var table = result.Value;
        static object? Cell(JsonElement cell) => cell.ValueKind == JsonValueKind.Number ? cell.GetDouble() : cell.GetString();
        static ColumnSummary Summary(JsonElement s) =>
            new(s.GetProperty("missing").GetInt32(), s.GetProperty("mean").GetDouble(), s.GetProperty("size").GetDouble(), s.GetProperty("trend").GetDouble());
        string[] columns = [.. FindingsJson.List(table.GetProperty("columns")).Skip(1)];
        FoundRow[] rows = [.. table.GetProperty("values").EnumerateArray()
            .Select(row => new FoundRow(row[0].GetInt32(), [.. row.EnumerateArray().Skip(1).Select(Cell)]))];
        var keys = table.GetProperty("keys").GetInt32();
        var summaries = table.TryGetProperty("summary", out var summary) ? summary.EnumerateObject().ToDictionary(s => s.Name, s => Summary(s.Value)) : [];
        return keys >= 0 && keys <= columns.Length && Array.TrueForAll(rows, row => row.Cells.Count == columns.Length)
            ? new(result.Name, columns, keys, table.GetProperty("rows").GetInt32(), FindingsJson.Text(table.GetProperty("hash")), summaries, rows)
            : throw new FormatException();
    }

    private static string Block(string indent, char open, IEnumerable<string> lines)
    {
        var close = open == '{' ? '}' : ']';
        var body = new StringBuilder().AppendJoin(",\n", lines.Select(line => $"{indent}  {line}"));
        return body.Length == 0 ? $"{open}{close}" : $"{open}\n{body}\n{indent}{close}";
    }

    private static string Inline(IReadOnlyDictionary<string, string> map) =>
        $"{{{string.Join(", ", map.Select(entry => $"{Quote(entry.Key)}: {Quote(entry.Value)}"))}}}";

    private static string Inline(IEnumerable<object?> cells) =>
        $"[{string.Join(", ", cells.Select(cell => cell is string text ? Quote(text) : cell is double number ? Number.Exact(number) : "null"))}]";

    private static string Quote(string text) => Quoting.Quote(text);
}
