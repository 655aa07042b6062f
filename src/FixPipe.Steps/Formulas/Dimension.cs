using System.Globalization;
using System.Text.RegularExpressions;

namespace FixPipe.Steps.Formulas;

/// <summary>A unit as powers of degrees, seconds and metres. A symbol that is not known, such as px, is a base of its own.</summary>
internal sealed partial class Dimension
{
    private readonly SortedDictionary<string, double> powers = new(StringComparer.Ordinal);
    private string? spelling;

    public static Dimension None { get; } = new();

    public static Dimension Degrees { get; } = Base("deg");

    public static Dimension Percent { get; } = Base("%");

    public bool IsNone => powers.Count == 0;

    /// <summary>Whether a formula can write a quantity in it. Otherwise a bare number must do.</summary>
    public bool IsKnown => powers.Keys.All(symbol => symbol is "deg" or "s" or "m" or "%");

    /// <summary>Reads a field's unit, such as <c>Hz s²/deg</c>. The scale takes its numbers to the base units.</summary>
    public static (Dimension Unit, double Scale) Parse(string text)
    {
        var (unit, scale) = (None, 1.0);
        foreach (Match factor in Factor().Matches(text))
        {
            var digits = factor.Groups["power"].Value.Replace('²', '2').Replace('³', '3').Replace('¹', '1').Replace('⁻', '-').TrimStart('^');
            var power = (digits.Length == 0 ? 1 : double.Parse(digits, CultureInfo.InvariantCulture)) * (text.AsSpan(0, factor.Index).Contains('/') ? -1 : 1);
            var symbol = factor.Groups["symbol"].Value;
            var (one, size) = Quantity.Parse("1 " + symbol) switch
            {
                { Unit: Unit.Seconds, Value: var value } => (Base("s"), value),
                { Unit: Unit.Hertz, Value: var value } => (Base("s").Power(-1), value),
                { Unit: Unit.Degrees, Value: var value } => (Degrees, value),
                { Unit: Unit.Metres, Value: var value } => (Base("m"), value),
                _ => (Base(symbol), 1.0),
            };
            (unit, scale) = (unit.Times(one.Power(power)), scale * Arithmetic.Power(size, power));
        }

        return (unit.IsNone || scale != 1 ? unit : Of(unit.powers, text), scale);
    }

    public bool Is(Dimension other) => powers.SequenceEqual(other.powers);

    public Dimension Times(Dimension other) => other.IsNone ? this : IsNone ? other : Of(powers.Concat(other.powers));

    public Dimension Power(double exponent) => Of(powers.Select(p => KeyValuePair.Create(p.Key, p.Value * exponent)));

    public override string ToString()
    {
        string Side(int sign) => string.Join(' ', powers.Where(p => Math.Sign(p.Value) == sign).Select(p => p.Key + Math.Abs(p.Value) switch
        {
            1 => "",
            2 => "²",
            3 => "³",
            var power => "^" + Number.Short(power),
        }));
        return spelling ?? (Side(1), Side(-1)) switch
        {
            ("", "s") => "Hz",
            (var above, "") => above,
            var (above, below) => $"{(above.Length == 0 ? "1" : above)}/{below}",
        };
    }

    private static Dimension Base(string symbol) => Of([new(symbol, 1)]);

    private static Dimension Of(IEnumerable<KeyValuePair<string, double>> factors, string? spelling = null)
    {
        var unit = new Dimension { spelling = spelling };
        foreach (var same in factors.GroupBy(factor => factor.Key, factor => factor.Value).Where(same => Math.Abs(same.Sum()) > 1e-9))
        {
            unit.powers[same.Key] = same.Sum();
        }

        return unit;
    }

    [GeneratedRegex(@"(?<symbol>[\p{L}°%][\p{L}.]*)(?<power>⁻?[¹²³]|\^-?[0-9]+(\.[0-9]+)?|[23])?")]
    private static partial Regex Factor();
}
