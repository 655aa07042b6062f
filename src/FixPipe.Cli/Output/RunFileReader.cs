using System.Text.Json;
using FixPipe.Engine;
using FixPipe.Formats;

namespace FixPipe.Cli;

/// <summary>Reads an output folder back, through its run.json.</summary>
internal static class RunFileReader
{
    /// <summary>The files that the run in a folder wrote; none if there was no such run.</summary>
    public static IReadOnlyList<string> OutputsIn(string folder)
    {
        try
        {
            using var json = File.Exists(Path.Combine(folder, RunFile.Name)) ? Open(folder) : null;
            return json is null ? [] : FindingsJson.List(json.RootElement.GetProperty("outputs"));
        }
        catch (Exception error) when (FindingsJson.IsDamage(error))
        {
            return [];
        }
    }

    /// <summary>The settings, input hashes and every row of the tables that were saved.</summary>
    public static Findings FindingsIn(string folder)
    {
        try
        {
            using var json = Open(folder);
            return json.RootElement.GetProperty("format").GetInt32() > RunFile.Version
                ? throw new UsageException($"{folder} was written by a later release of FixPipe. Update FixPipe.")
                : FindingsJson.Read(json.RootElement, step =>
                    [.. step.GetProperty("keys").EnumerateObject().SelectMany(table => Table(folder, table.Name, FindingsJson.List(table.Value)))]);
        }
        catch (Exception error) when (error is FileNotFoundException || FindingsJson.IsDamage(error))
        {
            throw new UsageException($"{folder} is no output folder of FixPipe: its {RunFile.Name} is absent or damaged.");
        }
    }

    private static JsonDocument Open(string folder) => JsonDocument.Parse(File.ReadAllBytes(Path.Combine(folder, RunFile.Name)));

    private static IEnumerable<TableFindings> Table(string folder, string name, IReadOnlyList<string> keys)
    {
        var stem = Path.GetFullPath(Path.Combine(folder, "tables", Path.GetFileName(name)));
        var path = new[] { stem + ".csv", stem + ".parquet" }.FirstOrDefault(File.Exists);
        try
        {
            // A result without any column is an empty line.
            return path is null ? [] : [TableFindings.Of(name, new FileInfo(path).Length < 2 ? new Table() : new ResultFile(path).Table(keys), whole: true)];
        }
        catch (StepException error)
        {
            throw new UsageException($"{path}{(error.Line is { } line ? $":{line}" : "")}: {error.Message}");
        }
    }
}
