using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using static FixPipe.Engine.SchemaParts;

namespace FixPipe.Engine;

/// <summary>The JSON schema of pipeline files, in draft 7 because editors know it best.</summary>
internal sealed class SchemaWriter
{
    private static readonly JsonSerializerOptions Layout =
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
    private readonly JsonObject definitions = [];

    public static string Write(StepCatalog catalog) => new SchemaWriter().Root(catalog).ToJsonString(Layout) + "\n";

    private JsonObject Root(StepCatalog catalog)
    {
        definitions["param"] = new JsonObject { ["type"] = Texts("string", "null"), ["pattern"] = @"\$\{.+\}" };
        definitions["numeral"] = Matching($@"^\s*{Numeral}\s*$");
        definitions["flag"] = AnyOf(Typed("boolean"), Choice("yes", "no", "on", "off"), Matching(AnyCase("true", "false")));
        definitions["text"] = Typed("string", "number", "boolean");
        var properties = new JsonObject
        {
            ["fixpipe"] = Described(new() { ["enum"] = new JsonArray(Layers.FormatVersion, $"{Layers.FormatVersion}") }, "The format version."),
            ["extends"] = Described(Typed("string"), "A pipeline to take over. This file replaces its params, steps or single parameters."),
            ["params"] = Described(Typed("object", "null"), "Values to use as ${name} and to change with --set."),
            ["steps"] = Described(MapOf(Ref("step")), "The steps by name, in any order."),
        };
        AddProperties(properties, Parameter.Of(typeof(Header)).Concat(Parameter.Of(typeof(Document))));
        foreach (var conditional in definitions.Select(d => d.Value?["properties"]).OfType<JsonObject>())
        {
            conditional["when"] = Described(Typed("object"), "Keeps a top-level entry only if these params have these values.");
            conditional["unless"] = Described(Typed("object"), "Drops a top-level entry if these params have these values.");
        }

        foreach (var option in Parameter.Of(typeof(StepOptions)))
        {
            definitions[option.Name] = Property(option);
        }

        definitions["as"] = Described(Typed("string", "object"), StepOptions.AsHelp);
        definitions["step"] = Step(catalog);
        var root = Closed(properties);
        root.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        root.Insert(1, "title", "FixPipe pipeline");
        root["anyOf"] = Requiring("fixpipe");
        root["definitions"] = definitions;
        return root;
    }

    private JsonObject Step(StepCatalog catalog)
    {
        static JsonObject When(string word, JsonNode value, JsonNode then) => new()
        {
            ["if"] = new JsonObject { ["type"] = "object", ["required"] = Texts(word), ["properties"] = new JsonObject { [word] = value } },
            ["then"] = then,
        };
        var kinds = catalog.Types.Select(type => new JsonObject { ["const"] = type.Name, ["description"] = type.Declared.Summary });
        var branches = new JsonObject { ["properties"] = new JsonObject { ["choose"] = true }, ["additionalProperties"] = Ref("step") };
        return new JsonObject
        {
            ["type"] = Texts("object", "string"),
            ["pattern"] = @"^none$|\$\{.+\}",
            ["properties"] = new JsonObject
            {
                ["use"] = Described(AnyOf([.. kinds, Matching(AnyCase(catalog.Types.Select(type => type.Name))), Ref("param")]), StepOptions.UseHelp),
                ["choose"] = Described(Typed("string"), "A param whose value picks one of the other entries, or otherwise, as this step."),
            },
            ["allOf"] = new JsonArray(
                [When("choose", true, branches), .. catalog.Types.Select(type => When("use", new JsonObject { ["const"] = type.Name }, StepOfType(type)))]),
        };
    }

    private JsonObject StepOfType(StepType type)
    {
        var properties = new JsonObject { ["use"] = true };
        AddProperties(properties, type.Parameters);
        var sweepable = type.Parameters.Where(p => p.Input is null).Select(p => KeyValuePair.Create(p.Name, (JsonNode?)true));
        properties["sweep"] = Described(Closed(new JsonObject(sweepable)), StepOptions.SweepHelp);
        foreach (var word in StepOptions.Words.Where(word => !properties.ContainsKey(word)))
        {
            properties[word] = Ref(word);
        }

        var schema = Described(Closed(properties), type.Declared.Summary);
        if (type.Parameters.Any(p => p.Required))
        {
            var ways = Requiring(type.Parameters.Where(p => p.Required).Select(p => p.Name));
            ways.Add(new JsonObject { ["required"] = Texts("sweep") });
            schema["anyOf"] = ways;
        }

        return schema;
    }

    private void AddProperties(JsonObject properties, IEnumerable<Parameter> parameters)
    {
        foreach (var parameter in parameters)
        {
            properties[parameter.Name] = Property(parameter);
        }
    }

    private JsonObject Property(Parameter parameter)
    {
        JsonNode[] off = parameter.Type == typeof(double?) ? [new JsonObject { ["enum"] = Texts("off", "none") }] : [];
        var help = parameter.Attribute.Help + (ParameterHelp.Default(parameter) is { } value ? $" Default: {value}." : "");
        return Described(AnyOf([.. Forms(parameter.Type, parameter.Attribute), .. off, Ref("param")]), help);
    }

    private JsonNode[] Forms(Type type, ParamAttribute rules)
    {
        JsonObject Part(Type inner) => AnyOf([.. Forms(inner, rules), Ref("param")]);
        JsonObject Fixed(Type inner, int length) => new() { ["type"] = "array", ["items"] = Part(inner), ["minItems"] = length, ["maxItems"] = length };
        type = Nullable.GetUnderlyingType(type) ?? type;
        return Parameter.ListElement(type) is { } item ? rules.Length > 0 ? [Fixed(item, rules.Length)] : [ListOf(Part(item)), .. Forms(item, rules)]
            : Parameter.MapElement(type) is { } element ? element == typeof(ColumnRef)
                ? [MapOf(Part(element)), ListOf(Typed("string"))]
                : [MapOf(Part(element))]
            : type == typeof(Interval) ? [Fixed(typeof(double), 2)]
            : type == typeof(Condition) ? [Ref("text"), ListOf(Ref("text")), Record(typeof(Binder.Bounds))]
            : type == typeof(double) ? rules.Unit == Unit.None ? [Numeric("number", rules), Ref("numeral")] : [WithUnit(rules.Unit)]
            : type == typeof(int) || type == typeof(long) ? [Numeric("integer", rules), Ref("numeral")]
            : type == typeof(bool) ? [Ref("flag")]
            : type.IsEnum ? [Choice(Enum.GetValues(type).Cast<Enum>().Select(choice => choice.Name()))]
            : type.IsAssignableTo(typeof(ISwitch)) ? [Ref("flag"), Record(type)]
            : Parameter.Of(type).Count > 0 ? [Record(type)]
            : [Ref("text")];
    }

    private JsonObject WithUnit(Unit unit)
    {
        var symbols = Quantity.SymbolsOf(unit).Select(symbol =>
            EitherCase(symbol).Replace(EitherCase("deg"), $"({EitherCase("deg")}|°)").Replace("2", @"(\^?2|²)").Replace("[uU]", "[uUµμ]"));
        definitions[unit.Name()] ??= new JsonObject
        {
            ["type"] = "string",
            ["pattern"] = $@"^\s*{Numeral}\s*({string.Join('|', symbols)})\s*$",
            ["patternErrorMessage"] = $"Write a number in {Prose.List(Quantity.SymbolsOf(unit), "or")}.",
        };
        return Ref(unit.Name());
    }

    private JsonObject Record(Type type)
    {
        var name = Prose.SnakeCase(type.DeclaringType?.Name + type.Name);
        if (!definitions.ContainsKey(name))
        {
            // Entered before its properties, since a record may hold its own kind.
            var properties = new JsonObject();
            var schema = Closed(properties);
            definitions[name] = schema;
            AddProperties(properties, Parameter.Of(type));
            schema["anyOf"] = Requiring(Parameter.Of(type).Where(p => p.Required).Select(p => p.Name));
        }

        return Ref(name);
    }
}
