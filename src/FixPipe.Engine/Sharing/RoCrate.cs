using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace FixPipe.Engine;

/// <summary>A file of a bundle, or one that was left out of it.</summary>
internal sealed record CrateFile(string Place, long Size, string Sha256, bool Included = true);

/// <summary>The metadata file of an RO-Crate 1.1 (https://w3id.org/ro/crate/1.1).</summary>
internal static class RoCrate
{
    public const string FileName = "ro-crate-metadata.json";
    private const string Specification = "https://w3id.org/ro/crate/1.1";

    /// <param name="document">Gives the title and authors.</param>
    /// <param name="pipeline">The pipeline's place.</param>
    /// <param name="files">All files but this one.</param>
    /// <param name="licence">A URL or a name; null if the author gave none.</param>
    /// <param name="date">The day of packing.</param>
    public static string Write(Document document, string pipeline, IReadOnlyList<CrateFile> files, string? licence, DateOnly date)
    {
        var licenceId = Uri.TryCreate(licence, UriKind.Absolute, out var url) && url.Scheme is "http" or "https" ? url.AbsoluteUri : "#licence";
        var root = Entity("./", "Dataset", document.Title);
        root["description"] = $"A FixPipe analysis with its lock file and report. \"fixpipe verify\" on this bundle, or on {pipeline} within it, "
            + "computes the numbers again and compares them.";
        root["datePublished"] = date.ToString("O", System.Globalization.CultureInfo.InvariantCulture);
        root["license"] = Link(licenceId);
        root["mainEntity"] = Link(Id(pipeline));
        root["author"] = Links(document.Authors.Select((_, i) => $"#author-{i + 1}"));
        root["hasPart"] = Links(files.Where(file => file.Included).Select(file => Id(file.Place)));
        root["mentions"] = Links(files.Where(file => !file.Included).Select(file => "#" + Id(file.Place)));
        var crate = new JsonObject
        {
            // sha256 entered schema.org after this context was fixed.
            ["@context"] = new JsonArray($"{Specification}/context", new JsonObject { ["sha256"] = "http://schema.org/sha256" }),
            ["@graph"] = new JsonArray([
                new JsonObject { ["@id"] = FileName, ["@type"] = "CreativeWork", ["conformsTo"] = Link(Specification), ["about"] = Link("./") },
                root,
                Entity(licenceId, "CreativeWork", licence ?? "No licence is stated; ask the authors before reuse."),
                Language(),
                .. document.Authors.Select((name, i) => Entity($"#author-{i + 1}", "Person", name)),
                .. files.Select(file => Describe(file, file.Place == pipeline))]),
        };
        return crate.ToJsonString(
            new JsonSerializerOptions { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }) + "\n";
    }

    private static string Id(string place) => string.Join('/', place.Split('/').Select(Uri.EscapeDataString));

    private static JsonObject Link(string id) => new() { ["@id"] = id };

    private static JsonArray Links(IEnumerable<string> ids) => [.. ids.Select(Link)];

    private static JsonObject Entity(string id, string type, string name) => new() { ["@id"] = id, ["@type"] = type, ["name"] = name };

    private static JsonObject Language()
    {
        var language = Entity("#fixpipe", "ComputerLanguage", "FixPipe");
        language["version"] = Product.Version;
        language["description"] = "Pipelines are YAML documents, whose entries \"fixpipe steps --schema\" defines.";

        // RO-Crate 1.1 requires an address. FixPipe has none of its own, so this is that of its syntax.
        language["url"] = Link("https://yaml.org/spec/1.2.2/");
        return language;
    }

    // A File must be in the crate, so one that was left out is only described.
    private static JsonObject Describe(CrateFile file, bool isPipeline)
    {
        var entity = Entity((file.Included ? "" : "#") + Id(file.Place), file.Included ? "File" : "CreativeWork", file.Place);
        entity["contentSize"] = $"{file.Size}";
        entity["sha256"] = file.Sha256;
        if (isPipeline)
        {
            entity["@type"] = new JsonArray("File", "SoftwareSourceCode", "ComputationalWorkflow");
            entity["programmingLanguage"] = Link("#fixpipe");
        }

        if (MediaType(file.Place) is { } type)
        {
            entity["encodingFormat"] = type;
        }

        return entity;
    }

    private static string? MediaType(string place) => Path.GetExtension(place) switch
    {
        ".yaml" or ".yml" => "application/yaml",
        ".json" or ".lock" => "application/json",
        ".pdf" => "application/pdf",
        ".csv" => "text/csv",
        ".svg" => "image/svg+xml",
        ".png" => "image/png",
        ".docx" => "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
        ".md" => "text/markdown",
        _ => null,
    };
}
