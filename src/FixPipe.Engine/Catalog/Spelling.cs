using System.Collections;

namespace FixPipe.Engine;

/// <summary>Parameter values as text.</summary>
internal static class Spelling
{
    private enum Purpose
    {
        People,
        CacheKey,
        SweepKey,
    }

    /// <summary>As a pipeline would have it, with units. A path loses its folder, which differs between machines.</summary>
    public static string Show(object? value, Unit unit) => Spell(value, unit, Purpose.People);

    /// <summary>A sweep key's value: typed, in output units.</summary>
    public static string AsKey(object? value) => Spell(value, Unit.None, Purpose.SweepKey);

    /// <summary>All that a step's parameters contribute to its cache key. Inputs and files enter by their content instead.</summary>
    public static string Canonical(object record) => Spell(record, Unit.None, Purpose.CacheKey);

    private static string Spell(object? value, Unit unit, Purpose purpose)
    {
        string Inner(object? part) => Spell(part, unit, purpose);
        string List(IEnumerable<object?> parts) =>
            purpose == Purpose.SweepKey ? string.Join(' ', parts.Select(Inner)) : $"[{string.Join(", ", parts.Select(Inner))}]";
        static string Map(IEnumerable<string> entries) => $"{{{string.Join(", ", entries)}}}";
        var exact = purpose == Purpose.CacheKey;
        return value switch
        {
            null => "none",
            double number => purpose == Purpose.People ? Quantity.Show(number, unit) : Number.Exact(number),
            int or long => FormattableString.Invariant($"{value}"),
            bool flag => flag ? "true" : "false",
            Enum choice => choice.Name(),

            // The length in front keeps any text from passing for structure.
            string text => exact ? $"{text.Length}\"{text}" : text,
            Interval range => List([range.Start, range.End]),
            Quantity quantity => exact ? $"{Number.Exact(quantity.Value)} {quantity.Unit}" : quantity.ToString(),
            ColumnRef column => column.Header is null ? Inner(column.Position) : Inner(column.Header),
            Condition { Min: null, Max: null } condition => List(condition.Values),
            Condition condition => $"{{min: {Inner(condition.Min)}, max: {Inner(condition.Max)}}}",
            Reference reference => exact ? "input" : reference.ToString(),
            FilePath path => exact ? "file" : purpose == Purpose.SweepKey ? path.Text : PathPattern.Split(path).Pattern,
            IDictionary map => Map(map.Keys.Cast<string>().Order(StringComparer.Ordinal).Select(name => $"{Inner(name)}: {Inner(map[name])}")),
            IEnumerable list => List(list.Cast<object?>()),
            _ => Map(Parameter.Of(value.GetType())
                .Where(p => p.Get(value) is not null && !(exact && p.Input is not null))
                .Select(p => $"{p.Name}: {Spell(p.Get(value), p.Attribute.Unit, purpose)}")),
        };
    }
}
