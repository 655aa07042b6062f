using System.Globalization;

namespace FixPipe.Core;

/// <summary>A number with its unit, held in seconds, degrees, hertz or metres.</summary>
internal readonly record struct Quantity(double Value, Unit Unit)
{
    // Factors are ratios of decimals, so that 6 ms and 0.006 s become the very same double.
    private static readonly Spelling[] Symbols =
    [
        new("s", Unit.Seconds, 1, 1), new("ms", Unit.Seconds, 1, 1000), new("us", Unit.Seconds, 1, 1_000_000),
        new("ns", Unit.Seconds, 1, 1_000_000_000), new("min", Unit.Seconds, 60, 1), new("h", Unit.Seconds, 3600, 1),
        new("Hz", Unit.Hertz, 1, 1), new("kHz", Unit.Hertz, 1000, 1), new("/s", Unit.Hertz, 1, 1),
        new("deg", Unit.Degrees, 1, 1), new("arcmin", Unit.Degrees, 1, 60), new("arcsec", Unit.Degrees, 1, 3600),
        new("deg/s", Unit.DegreesPerSecond, 1, 1), new("arcmin/s", Unit.DegreesPerSecond, 1, 60),
        new("deg/s2", Unit.DegreesPerSecondSquared, 1, 1),
        new("deg2", Unit.SquareDegrees, 1, 1), new("arcmin2", Unit.SquareDegrees, 1, 3600),
        new("deg2/s", Unit.SquareDegreesPerSecond, 1, 1), new("arcmin2/s", Unit.SquareDegreesPerSecond, 1, 3600),
        new("m", Unit.Metres, 1, 1), new("cm", Unit.Metres, 1, 100), new("mm", Unit.Metres, 1, 1000),
        new("um", Unit.Metres, 1, 1_000_000), new("in", Unit.Metres, 254, 10_000),
        new("%", Unit.Fraction, 1, 100),
    ];

    /// <summary>The ways to write a unit, the one that steps receive first.</summary>
    public static IEnumerable<string> SymbolsOf(Unit unit) => Symbols.Where(s => s.Unit == unit).Select(s => s.Symbol);

    /// <summary>The unit of <see cref="Value"/> as a <see cref="Field"/> prints it.</summary>
    public static string OutputSymbol(Unit unit) => unit is Unit.None or Unit.Fraction ? "" : SymbolsOf(unit).First().Replace('2', '²');

    /// <summary>Reads "6 ms"; a bare number has <see cref="Unit.None"/>.</summary>
    public static Quantity? Parse(string text)
    {
        text = text.Trim().Replace('−', '-');
        if (Number.TryParse(text, out var bare))
        {
            return new(bare, Unit.None);
        }

        var plain = text.Replace("°", "deg").Replace('²', '2').Replace("^2", "2").Replace('µ', 'u').Replace('μ', 'u');
        foreach (var (symbol, unit, times, over) in Symbols)
        {
            // Case is free, since no two symbols differ by it alone.
            if (plain.EndsWith(symbol, StringComparison.OrdinalIgnoreCase) && plain[..^symbol.Length].Trim() is var digits
                && Number.TryParse(digits, out var number))
            {
                return new(Math.Abs(number) is > 1e-9 and < 1e18
                    ? double.Parse((decimal.Parse(digits, NumberStyles.Float, CultureInfo.InvariantCulture) * times / over)
                        .ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
                    : number * (double)times / (double)over, unit);
            }
        }

        return null;
    }

    /// <summary>As a person would write it: "6 ms", "57 cm", "10 %".</summary>
    public static string Show(double value, Unit unit) => unit switch
    {
        Unit.None => Number.Short(value, 10),
        Unit.Seconds when value != 0 && Math.Abs(value) < 1 => $"{Number.Short(value * 1000, 10)} ms",
        Unit.Metres => $"{Number.Short(value * 100, 10)} cm",
        Unit.Fraction => $"{Number.Short(value * 100, 10)} %",
        _ => $"{Number.Short(value, 10)} {OutputSymbol(unit)}",
    };

    public static string Time(double seconds) => Show(seconds, Unit.Seconds);

    public static string Frequency(double hertz) => Show(hertz, Unit.Hertz);

    public static string Angle(double degrees) => Show(degrees, Unit.Degrees);

    public override string ToString() => Show(Value, Unit);

    private sealed record Spelling(string Symbol, Unit Unit, decimal Times, decimal Over);
}
