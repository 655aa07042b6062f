namespace FixPipe.Formats;

/// <summary>Column headers as people write them: in any case, padded, and perhaps with a unit.</summary>
internal static class Header
{
    private static readonly string[] DirectionWords = ["direction", "heading", "bearing", "polarangle", "saccadeangle"];

    /// <summary>The letters and digits in lower case, by which headers are compared.</summary>
    public static string Plain(string header) =>
        string.Concat(Accents.Compose(header).Where(char.IsLetterOrDigit)).ToLowerInvariant().Replace('µ', 'u').Replace('μ', 'u');

    /// <summary>"Time [ms]", "time (ms)" and "time_ms" as the plain name and unit.</summary>
    public static (string Name, string Unit) Parts(string header)
    {
        header = header.Trim().Replace("°", "deg");
        var at = header is [.., ']' or ')'] ? header.AsSpan().LastIndexOfAny('[', '(') : header.AsSpan().LastIndexOfAny('_', ' ', '/');
        return at > 0 && (header[at] is '[' or '(' || IsUnit(header[(at + 1)..])) ? (Plain(header[..at]), Plain(header[at..])) : (Plain(header), "");
    }

    public static bool IsUnit(string text) =>
        text is ['[', .., ']'] or ['(', .., ')'] or "°" || TimeUnitOf(Plain(text)) is not null || PositionUnitOf(Plain(text)) is not null;

    /// <summary>Whether the text is the unit of any common measure, as in a row under the headers.</summary>
    public static bool IsAnyUnit(string text) => IsUnit(text) || text is "%" or "#" || (text.Contains('/') && IsUnit(text.Split('/')[0]))
        || Plain(text) is "m" or "cm" or "mm" or "mm2" or "hz" or "min" or "h" or "days" or "months" or "y" or "yr" or "yrs" or "years" or "kg"
            or "au" or "db" or "logmar" or "dpt" or "points" or "count" or "percent" or "v" or "mv" or "uv" or "unit" or "units";

    /// <summary>Whether the header names a direction and says that it is in degrees.</summary>
    public static bool IsDirection(string header) => Parts(header) is var (name, unit) && PositionUnitOf(unit) == PositionUnit.Deg
        && (name is "dir" || DirectionWords.Any(word => name.EndsWith(word, StringComparison.Ordinal)));

    public static bool IsLengthOrFraction(string plain) => plain is "m" or "cm" or "normalized" or "normalised"
        || plain.EndsWith("mm", StringComparison.Ordinal) || plain.EndsWith("norm", StringComparison.Ordinal);

    public static TimeUnit? TimeUnitOf(string plain) => plain switch
    {
        "s" or "sec" or "second" or "seconds" => TimeUnit.S,
        "ms" or "msec" or "millisecond" or "milliseconds" => TimeUnit.Ms,
        "us" or "usec" or "microsecond" or "microseconds" => TimeUnit.Us,
        "ns" or "nanosecond" or "nanoseconds" => TimeUnit.Ns,
        _ => null,
    };

    public static PositionUnit? PositionUnitOf(string plain) => plain switch
    {
        "deg" or "degree" or "degrees" or "dva" => PositionUnit.Deg,
        "arcmin" => PositionUnit.Arcmin,
        "rad" or "radian" or "radians" => PositionUnit.Rad,
        "px" or "pix" or "pixel" or "pixels" or "dacspx" => PositionUnit.Px,
        _ => null,
    };
}
