using System.Text.Json.Nodes;

namespace FixPipe.Engine;

/// <summary>Pieces of a JSON schema. They offer one spelling for completion, and accept every one that the pipeline reader does.</summary>
internal static class SchemaParts
{
    public const string Numeral = "[-+−]?[0-9.]+([eE][-+−]?[0-9]+)?";

    // A schema can follow neither a merge key nor a name in other case, so it leaves such entries to "fixpipe plan".
    private const string Unchecked = "[A-Z]|^<<$";

    public static JsonObject Ref(string name) => new() { ["$ref"] = $"#/definitions/{name}" };

    public static JsonArray Texts(params IEnumerable<string> texts) => [.. texts.Select(text => JsonValue.Create(text))];

    public static JsonObject Typed(params string[] types) => new() { ["type"] = types.Length == 1 ? types[0] : Texts(types) };

    public static JsonObject AnyOf(params JsonNode[] options) => new() { ["anyOf"] = new JsonArray(options) };

    public static JsonObject ListOf(JsonNode item) => new() { ["type"] = "array", ["items"] = item };

    public static JsonObject MapOf(JsonNode value) => new() { ["type"] = "object", ["additionalProperties"] = value };

    public static JsonObject Matching(string pattern) => new() { ["type"] = "string", ["pattern"] = pattern };

    public static JsonObject Choice(params IEnumerable<string> words) => AnyOf(new JsonObject { ["enum"] = Texts(words) }, Matching(AnyCase(words)));

    public static JsonObject Closed(JsonObject properties) => new()
    {
        ["type"] = "object",
        ["properties"] = properties,
        ["patternProperties"] = new JsonObject { [Unchecked] = true },
        ["additionalProperties"] = false,
    };

    /// <summary>The ways in which a mapping can have these entries.</summary>
    public static JsonArray Requiring(params IEnumerable<string> names) =>
    [
        new JsonObject { ["required"] = Texts(names) },
        new JsonObject { ["not"] = new JsonObject { ["propertyNames"] = new JsonObject { ["not"] = Matching(Unchecked) } } },
    ];

    public static JsonObject Described(JsonObject schema, string help)
    {
        schema["description"] = help;
        return schema;
    }

    public static JsonObject Numeric(string type, ParamAttribute rules)
    {
        var schema = Typed(type);
        (string Word, double Bound)[] bounds = [("minimum", rules.Min), ("maximum", rules.Max), ("exclusiveMinimum", rules.Positive ? 0 : double.NaN)];
        foreach (var (word, bound) in bounds.Where(b => double.IsFinite(b.Bound)))
        {
            schema[word] = bound;
        }

        return schema;
    }

    /// <summary>Patterns in a schema have no flag for ignoring case.</summary>
    public static string EitherCase(string word) =>
        string.Concat(word.Select(c => char.IsAsciiLetter(c) ? $"[{char.ToLowerInvariant(c)}{char.ToUpperInvariant(c)}]" : c == '.' ? @"\." : $"{c}"));

    public static string AnyCase(params IEnumerable<string> words) => $@"^\s*({string.Join('|', words.Select(EitherCase))})\s*$";
}
