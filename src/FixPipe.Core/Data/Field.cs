using System.Globalization;

namespace FixPipe.Core;

/// <summary>A column or key as a step declares it: its name in files, its label on axes and in help, and its unit.</summary>
/// <param name="Name">The header in CSV files, such as <c>peak_velocity</c>.</param>
/// <param name="Label">The words on an axis, such as <c>Peak velocity</c>.</param>
/// <param name="Unit">The unit as printed, such as <c>deg/s</c> or <c>deg²</c>.</param>
public sealed record Field(string Name, string Label, string Unit = "")
{
    /// <summary>Set on keys only.</summary>
    public KeyRole? Role { get; init; }

    public bool IsKey => Role is not null;

    /// <summary>The label with its unit.</summary>
    public string Title => Unit.Length == 0 ? Label : $"{Label} ({Unit})";

    /// <summary>The step that made a key.</summary>
    internal string Origin { get; init; } = "";

    /// <summary>Whether the numbers are directions in degrees, so that 179 and −179 are neighbours.</summary>
    internal bool IsCircular { get; init; }

    /// <summary>Whether circular numbers are axes, so that 89 and −89 are neighbours too.</summary>
    internal bool IsAxial { get; init; }

    /// <summary>A warning that is due only where the report quotes, prints or draws the column, as for a standard error over eyes.</summary>
    internal string Caveat { get; init; } = "";

    /// <summary>A key; without a role it has the one that its name has throughout FixPipe.</summary>
    public static Field ForKey(string name, KeyRole? role = null) => new(name, name) { Role = role ?? Core.Key.RoleOf(name) };

    /// <summary>A column of numbers, NaN where missing.</summary>
    public Column Of(params double[] numbers) =>
        IsKey ? Of([.. numbers.Select(Number.Exact)]) : new(this, numbers, null);

    public Column Of(params string[] texts) => new(this, null, texts);

    public Key Key(string value) => new(Name, value, Role ?? Core.Key.RoleOf(Name)) { Origin = Origin, Unit = Unit };

    public Key Key(int value) => Key(value.ToString(CultureInfo.InvariantCulture));

    internal static Field ForKey(Key key) => new(key.Name, key.Name, key.Unit) { Role = key.Role, Origin = key.Origin };
}
