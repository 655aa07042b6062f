using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace FixPipe.Engine;

/// <summary>A property with <see cref="ParamAttribute"/>, as binding, cache keys, help and the schema see it.</summary>
internal sealed class Parameter
{
    private static readonly ConcurrentDictionary<Type, Parameter[]> Known = new();

    private Parameter(Type owner, PropertyInfo property, ParamAttribute attribute) =>
        (Owner, Property, Attribute, Name) = (owner, property, attribute, attribute.Name ?? Prose.SnakeCase(property.Name));

    public string Name { get; }

    /// <summary>The record that has it, perhaps by inheritance.</summary>
    public Type Owner { get; }

    public PropertyInfo Property { get; }

    public ParamAttribute Attribute { get; }

    public InputAttribute? Input => Attribute as InputAttribute;

    public Type Type => Property.PropertyType;

    public bool Required => Property.IsDefined(typeof(RequiredMemberAttribute));

    /// <summary>The parameters of a record, inherited ones first and otherwise as declared.</summary>
    public static IReadOnlyList<Parameter> Of(Type record) => Known.GetOrAdd(record, type =>
    [
        .. type.BaseType is { } parent && parent != typeof(object) ? Of(parent).Select(p => new Parameter(type, p.Property, p.Attribute)) : [],
        .. type.GetProperties(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly)
            .Where(property => property.IsDefined(typeof(ParamAttribute), inherit: false))
            .OrderBy(property => property.MetadataToken)
            .SelectMany(property => property.GetCustomAttributes<ParamAttribute>(inherit: false).Select(attribute => new Parameter(type, property, attribute))),
    ]);

    /// <summary>A record with every parameter at its default.</summary>
    public static object Defaults(Type record) =>
        Activator.CreateInstance(record, nonPublic: true) ?? throw new ArgumentException($"{record} is not a record.");

    /// <summary>T of an <see cref="IReadOnlyList{T}"/>, or null.</summary>
    public static Type? ListElement(Type type) => ElementOf(type, typeof(IReadOnlyList<>));

    /// <summary>The value type of an <see cref="IReadOnlyDictionary{TKey, TValue}"/>, or null.</summary>
    public static Type? MapElement(Type type) => ElementOf(type, typeof(IReadOnlyDictionary<,>));

    public object? Get(object record) => Property.GetValue(record);

    public void Set(object record, object? value) => Property.SetValue(record, value);

    private static Type? ElementOf(Type type, Type definition) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == definition ? type.GenericTypeArguments[^1] : null;
}
