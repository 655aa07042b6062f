using System.Collections;
using System.Reflection;

namespace FixPipe.Engine;

/// <summary>Fills parameter records from nodes. A value that cannot be bound is reported and comes back as null.</summary>
internal sealed class Binder(Mistakes mistakes)
{
    private readonly ScalarBinder scalars = new(mistakes);
    private readonly Dictionary<object, Node> sources = new(ReferenceEqualityComparer.Instance);

    /// <summary>Every record, reference and path that was bound, with the node it came from.</summary>
    public IReadOnlyDictionary<object, Node> Sources => sources;

    /// <summary>Where a record's parameter was written, or else the record itself.</summary>
    public Place PlaceOf(object record, string parameter = "") => (sources[record] as Mapping)?[parameter]?.Place ?? sources[record].Place;

    /// <param name="type">The record's type.</param>
    /// <param name="map">Its entries.</param>
    /// <param name="owner">The record's name in messages.</param>
    /// <param name="elsewhere">Names that someone else reads or supplies.</param>
    /// <returns>The record, and the parameters that are wrong or missing. Only without any can its own checks run.</returns>
    public (object Record, IReadOnlyList<Parameter> Faulty) Record(Type type, Mapping map, string owner, params IReadOnlyCollection<string> elsewhere)
    {
        var record = Parameter.Defaults(type);
        var parameters = Parameter.Of(type);
        HashSet<string> given = [], meant = [];
        List<Parameter> faulty = [];
        sources[record] = map;
        foreach (var entry in map.Entries)
        {
            if (parameters.FirstOrDefault(p => entry.Is(p.Name)) is not { } parameter)
            {
                if (!elsewhere.Any(entry.Is))
                {
                    string[] names = [.. parameters.Select(p => p.Name), .. elsewhere];
                    mistakes.Add(entry.Key.Place, Suggestion.Unknown($"entry in {owner}", entry.Name, names));
                    meant.Add(Suggestion.Nearest(entry.Name, names) ?? "");
                }
            }
            else if (!given.Add(parameter.Name))
            {
                mistakes.Add(entry.Key.Place, $"duplicate key {parameter.Name}: it is given twice in {owner}. Remove one.");
            }
            else if (!Unsets(entry.Value, parameter, record))
            {
                if (Value(entry.Value, parameter) is { } value)
                {
                    parameter.Set(record, value);
                }
                else
                {
                    faulty.Add(parameter);
                }
            }
        }

        foreach (var implied in parameters.Where(p => !given.Contains(p.Name)))
        {
            if (implied.Property.GetCustomAttribute<ImpliedByListAttribute>() is { } rule && map[rule.Parameter] is Sequence)
            {
                implied.Set(record, true);
            }
        }

        foreach (var missing in parameters.Where(p => p.Required && !given.Contains(p.Name) && !elsewhere.Contains(p.Name)))
        {
            faulty.Add(missing);
            if (!meant.Contains(missing.Name))
            {
                mistakes.Add(map.Place, $"{owner} needs {missing.Name}. {missing.Attribute.Help}");
            }
        }

        return (record, faulty);
    }

    public object? Value(Node node, Parameter parameter) => Value(node, parameter.Type, parameter.Attribute, parameter.Name);

    /// <summary>An empty value, as from a param that is not set, leaves an optional parameter at its default.</summary>
    private static bool Unsets(Node node, Parameter parameter, object record) => !parameter.Required && node is Scalar scalar
        && (scalar is { IsNull: true, Broken: false }
            || (scalar.Text is "off" or "none" && parameter.Type == typeof(double?) && parameter.Get(record) is null)
            || (scalar.Text.ToUpperInvariant() is "FALSE" or "NO" or "OFF" && parameter.Type.IsAssignableTo(typeof(ISwitch))));

    private object? Value(Node node, Type type, ParamAttribute rules, string name)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        var value = node is Scalar { Broken: true } ? null
            : Parameter.ListElement(type) is { } item ? List(node, item, rules, name, rules.Length)
            : Parameter.MapElement(type) is { } element ? Map(node, element, rules, name)
            : type == typeof(Interval) ? Interval(node, rules, name)
            : type == typeof(Condition) ? Condition(node, name)
            : Parameter.Of(type).Count > 0 ? Nested(node, type, name)
            : scalars.Value(node, type, rules, name);
        if (value is Reference or FilePath)
        {
            sources[value] = node;
        }

        return value;
    }

    private object? Nested(Node node, Type type, string name)
    {
        if (type.IsAssignableTo(typeof(ISwitch)) && node is Scalar)
        {
            return scalars.Value(node, typeof(bool), new ParamAttribute(""), name) is true ? Nested(new Mapping([], node.Place), type, name) : null;
        }

        if (node is Mapping map)
        {
            return Record(type, map, name) is (var record, []) ? record : Forget(map);
        }

        mistakes.Add(node.Place, $"{name} takes a mapping with {Prose.List(Parameter.Of(type).Select(p => p.Name))}, not {node.Describe()}.");
        return null;
    }

    // A record with holes must not be asked to check itself.
    private object? Forget(Mapping map)
    {
        foreach (var record in sources.Where(source => source.Value == map).Select(source => source.Key).ToList())
        {
            sources.Remove(record);
        }

        return null;
    }

    private Array? List(Node node, Type element, ParamAttribute rules, string name, int length)
    {
        var items = node is Sequence list ? list.Items : [node];
        if (length > 0 && items.Count != length)
        {
            mistakes.Add(node.Place, $"{name} takes a list of {length} values, such as [a, b], but has {items.Count}.");
            return null;
        }

        object?[] values = [.. items.Select(item => Value(item, element, rules, name))];
        if (values.Contains(null))
        {
            return null;
        }

        var array = Array.CreateInstance(element, values.Length);
        Array.Copy(values, array, values.Length);
        return array;
    }

    private IDictionary? Map(Node node, Type element, ParamAttribute rules, string name)
    {
        // keys: [subject] is short for keys: {subject: subject}.
        if (element == typeof(ColumnRef) && node is Sequence list && list.Items.All(item => item is Scalar { Text: [var first, ..] } && char.IsLetter(first)))
        {
            node = new Mapping([.. list.Items.OfType<Scalar>().DistinctBy(header => header.Text).Select(header => new Entry(header, header))], node.Place);
        }

        if (node is not Mapping map)
        {
            mistakes.Add(node.Place, $"{name} takes a mapping, such as {{name: value}}, not {node.Describe()}.");
            return null;
        }

        if (map.Entries.FirstOrDefault(e => e.Value is Scalar { IsNull: true } && e.Name.Contains(')')) is { } cutOff)
        {
            mistakes.Add(cutOff.Key.Place, $"inside {{…}}, YAML ends a value at a comma. Put the whole formula that holds {cutOff.Name} in \"double quotes\".");
            return null;
        }

        // Sorted, so that the order in the file changes neither a cache key nor a result.
        var values = map.Entries.OrderBy(e => e.Name, StringComparer.Ordinal)
            .Select(e => new { e.Name, Value = Value(e.Value, element, rules, $"{name}.{e.Name}") }).ToList();
        var result = (IDictionary)Parameter.Defaults(typeof(OrderedDictionary<,>).MakeGenericType(typeof(string), element));
        foreach (var entry in values.Where(v => v.Value is not null))
        {
            result[entry.Name] = entry.Value;
        }

        return result.Count == values.Count ? result : null;
    }

    private Interval? Interval(Node node, ParamAttribute rules, string name)
    {
        if (List(node, typeof(double), rules, name, 2) is not double[] ends)
        {
            return null;
        }

        if (ends[0] > ends[1])
        {
            mistakes.Add(node.Place, $"{name} ends before it starts. Write [start, end] with the smaller value first.");
        }

        return ends[0] > ends[1] ? null : new Interval(ends[0], ends[1]);
    }

    private Condition? Condition(Node node, string name)
    {
        if (node is not Mapping)
        {
            return List(node, typeof(string), new ParamAttribute(""), name, 0) is string[] values ? new Condition(values) : null;
        }

        var bounds = Nested(node, typeof(Bounds), name) as Bounds;
        return bounds is null || bounds is { Min: null, Max: null } ? null : new Condition([], bounds.Min, bounds.Max);
    }

    internal sealed record Bounds : IChecked
    {
        [Param("The least value, included.")]
        public Quantity? Min { get; init; }

        [Param("The greatest value, included.")]
        public Quantity? Max { get; init; }

        public IEnumerable<Problem> Check(IOutline pipeline) => this is { Min: null, Max: null } ? [new("", "a range needs min, max or both.")] : [];
    }
}
