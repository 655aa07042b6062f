namespace FixPipe.Core;

/// <summary>Switches a parameter on, unless it is given, where another is written as a list and not as a single value.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ImpliedByListAttribute(string parameter) : Attribute
{
    public string Parameter { get; } = parameter;
}
