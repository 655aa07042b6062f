using System.Text.Encodings.Web;
using System.Text.Json;
using FixPipe.Engine;

namespace FixPipe.Cli;

/// <summary>run.json: what ran, on which inputs, with which parameters, and which files it wrote.</summary>
internal static class RunFile
{
    public const string Name = "run.json";
    public const int Version = 1;

    /// <summary>Comes last, so that it can list the folder's other files.</summary>
    public static void Write(RunRecord run, IReadOnlyList<Note> further, string folder)
    {
        using var stream = File.Create(Path.Combine(folder, Name));
        using var json = Open(stream);
        json.WriteStartObject();
        json.WriteNumber("format", Version);
        json.WriteString("fixpipe", Product.Version);
        json.WriteString("runtime", System.Runtime.InteropServices.RuntimeInformation.FrameworkDescription);
        json.WriteString("pipeline", run.FileName);
        json.WriteString("title", run.Title);
        json.WriteNumber("seed", run.Seed);
        json.WriteBoolean("succeeded", run.Succeeded && further.All(note => note.Kind != NoteKind.Failure));
        json.WriteStartObject("steps");
        foreach (var step in run.Steps)
        {
            WriteStep(json, step);
        }

        json.WriteEndObject();
        WriteList(json, "inputs", run.Inputs, input =>
        {
            WriteTexts(json, ("step", input.Step), ("file", input.Name), ("sha256", input.Sha256));
            json.WriteNumber("bytes", input.Size);
        });
        WriteList(json, "expectations", run.Claims, claim =>
        {
            WriteTexts(json, ("claim", claim.Statement), ("found", claim.Found));
            json.WriteBoolean("holds", claim.Holds);
        });
        WriteList(json, "notes", run.Notes.Concat(further), note =>
            WriteTexts(json, ("kind", note.Kind.Name()), ("step", note.Step), ("item", note.Subject), ("message", note.Message)));
        var lost = run.Steps.SelectMany(step => step.Result.Facts.Where(fact => fact.Name == Fact.Lost).Select(fact => new { step.Name, Fact = fact }));
        WriteList(json, "lost", lost, item => WriteTexts(json, ("step", item.Name), ("item", $"{item.Fact.Keys}"), ("reason", item.Fact.Value)));
        WriteNames(json, "outputs", FilesIn(folder));
        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    public static IReadOnlyList<string> FilesIn(string folder) => [.. Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories)
        .Select(file => PortablePath.Relative(folder, file)).Order(StringComparer.Ordinal)];

    private static Utf8JsonWriter Open(Stream stream) =>
        new(stream, new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });

    private static void WriteStep(Utf8JsonWriter json, StepRecord step)
    {
        json.WriteStartObject(step.Name);
        json.WriteString("use", step.Use);
        json.WriteNumber("version", step.Version);
        json.WriteStartObject("parameters");
        WriteTexts(json, [.. step.Parameters]);
        json.WriteEndObject();
        WriteNames(json, "reads", step.Inputs);
        json.WriteStartObject("keys");
        foreach (var output in step.Result.Step.Outputs.Where(output =>
            step.Result[output.Name].Kind != Kind.Gaze || step.Save is SaveAs.Csv or SaveAs.Parquet))
        {
            var result = step.Result[output.Name];
            var keys = result.Items.Take(1).SelectMany(item => item.Keys).Select(key => key.Name);
            WriteNames(json, new Reference(step.Name, output.Name).ToString(), result.Kind == Kind.Table
                ? result.Fields.Where(field => field.IsKey).Select(field => field.Name)
                : keys);
        }

        json.WriteEndObject();
        WriteNames(json, "directions", step.Save == SaveAs.None ? [] : FindingsJson.Directions(step));
        json.WriteNumber("computed", step.Computed);
        json.WriteNumber("cached", step.Cached);
        json.WriteBoolean("complete", step.Complete);
        json.WriteEndObject();
    }

    private static void WriteTexts(Utf8JsonWriter json, params ReadOnlySpan<(string Name, string Value)> texts)
    {
        foreach (var (name, value) in texts)
        {
            json.WriteString(name, value);
        }
    }

    private static void WriteNames(Utf8JsonWriter json, string name, IEnumerable<string> names)
    {
        json.WriteStartArray(name);
        foreach (var text in names)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }

    private static void WriteList<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeProperties)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeProperties(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
