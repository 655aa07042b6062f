namespace FixPipe.Core;

/// <summary>One label of an item, such as <c>subject=02</c>. Values are text, so that <c>02</c> stays <c>02</c>.</summary>
public sealed record Key(string Name, string Value, KeyRole Role)
{
    /// <summary>A key with the role that its name has throughout FixPipe.</summary>
    public Key(string name, string value)
        : this(name, value, RoleOf(name))
    {
    }

    /// <summary>The step that made the key, which prefixes its name where that name is taken.</summary>
    internal string Origin { get; init; } = "";

    /// <summary>The unit of a sweep key's number.</summary>
    internal string Unit { get; init; } = "";

    /// <summary>For a window around an event, the time of that event, which became its 0.</summary>
    internal double? Moment { get; init; }

    internal static KeyRole RoleOf(string name) => name switch
    {
        "trial" or "block" or "segment" => KeyRole.Replicate,
        "eye" or "axis" or "range" or "source" => KeyRole.Distinct,
        _ => KeyRole.Group,
    };

    public override string ToString() => $"{Name}={Value}";
}
