namespace FixPipe.Engine;

/// <summary>A parameter in words. Those of nested records are named <c>screen.width</c>.</summary>
internal sealed record ParameterHelp(string Name, string Takes, string DefaultValue, string Help)
{
    public static IEnumerable<ParameterHelp> Of(Type record, string prefix = "")
    {
        foreach (var parameter in Parameter.Of(record))
        {
            var unlessGiven = parameter.Required ? "required" : Default(parameter) ?? "";
            yield return new(prefix + parameter.Name, Words(parameter.Type, parameter.Attribute), unlessGiven, parameter.Attribute.Help);
            var named = Parameter.MapElement(parameter.Type);
            var inner = named ?? Parameter.ListElement(parameter.Type) ?? parameter.Type;
            foreach (var nested in inner == record ? [] : Of(inner, $"{prefix}{parameter.Name}.{(named is null ? "" : "NAME.")}"))
            {
                yield return nested;
            }
        }
    }

    public static string? Default(Parameter parameter) =>
        !parameter.Required && parameter.Get(Parameter.Defaults(parameter.Owner)) is { } value
        && Spelling.Show(value, parameter.Attribute.Unit) is not ("" or "[]" or "{}") and var shown ? shown : null;

    public static string Words(Kind kind) => kind == Kind.Same ? "the kind of its input"
        : Prose.List(new[] { (Kind: Kind.Gaze, Word: "gaze"), (Kind: Kind.Events, Word: "events"), (Kind: Kind.Table, Word: "a table") }
            .Where(k => kind.HasFlag(k.Kind)).Select(k => k.Word), "or");

    private static string Words(Type type, ParamAttribute rules)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        return Parameter.ListElement(type) is { } item ? $"list of {(rules.Length > 0 ? $"{rules.Length} × " : "")}{Words(item, rules)}"
            : Parameter.MapElement(type) is { } element ? $"names with {Words(element, rules)}"
            : type == typeof(Interval) ? $"[start, end] as {Words(rules.Unit)}"
            : type == typeof(double) ? Words(rules.Unit)
            : type == typeof(int) || type == typeof(long) ? "whole number"
            : type == typeof(bool) ? "true or false"
            : type.IsEnum ? Prose.List(Enum.GetValues(type).Cast<Enum>().Select(choice => choice.Name()), "or")
            : type == typeof(Reference) ? (rules is InputAttribute input ? Words(input.Kind) : "step")
            : type == typeof(FilePath) ? "path"
            : type == typeof(ColumnRef) ? "header or position"
            : type == typeof(Condition) ? "a value, a list or {min, max}"
            : type == typeof(Quantity) ? "quantity"
            : type == typeof(string) ? "text"
            : type.IsAssignableTo(typeof(ISwitch)) ? "true, or a mapping"
            : "mapping";
    }

    private static string Words(Unit unit) => unit switch
    {
        Unit.None => "number",
        Unit.Seconds => "time",
        Unit.Hertz => "frequency",
        Unit.Degrees => "angle",
        Unit.Metres => "length",
        Unit.Fraction => "percentage",
        _ => $"number in {Quantity.SymbolsOf(unit).First()}",
    };
}
