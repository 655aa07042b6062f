using System.Globalization;
using System.Runtime.CompilerServices;

namespace FixPipe.Formats;

/// <summary>Decimal numbers from bytes, correctly rounded.</summary>
internal static class NumberParser
{
    private static readonly HashSet<string> MissingWords = new(StringComparer.OrdinalIgnoreCase)
    {
        "", ".", "-", "--", "–", "—", "NA", "N/A", "#N/A", "#NV", "<NA>", "NaN", "-NaN", "+NaN", "-nan(ind)", "1.#QNAN", "-1.#IND", "null", "None",
        "1.#QNAN0", "-1.#QNAN", "-1.#IND0", "-1.#IND00", "1.#INF", "-1.#INF",
    };

    public static ReadOnlySpan<double> PowersOfTen =>
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19];

    /// <summary>
    /// Reads a number such as <c>-12.345</c> and returns where it ends, or -1 if none starts here. With digits below 2^53
    /// both they and the power of ten are exact doubles, so that one division rounds correctly (Clinger, 1990).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Read(ReadOnlySpan<byte> text, int start, int mark, out double value)
    {
        var negative = (uint)start < (uint)text.Length && text[start] == '-';
        var first = negative ? start + 1 : start;
        var at = first;
        ulong digits = 0;
        uint digit;
        for (; (uint)at < (uint)text.Length && (digit = text[at] - (uint)'0') <= 9; at++)
        {
            digits = (digits * 10) + digit;
        }

        int count = at - first, decimals = 0;
        if ((uint)at < (uint)text.Length && text[at] == mark)
        {
            var point = ++at;
            for (; (uint)at < (uint)text.Length && (digit = text[at] - (uint)'0') <= 9; at++)
            {
                digits = (digits * 10) + digit;
            }

            decimals = at - point;
            count += decimals;
        }

        if ((uint)(count - 1) >= 19 || digits > 1UL << 53 || ((uint)at < (uint)text.Length && (text[at] | 0x20) == 'e'))
        {
            (value, at) = count == 0 ? (double.NaN, -1) : ReadLong(text, start, at, mark);
            return at;
        }

        var magnitude = (long)digits / PowersOfTen[decimals];
        value = negative ? -magnitude : magnitude;
        return at;
    }

    /// <summary>Whether the whole text is one number, with a decimal point or comma.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, out double value) =>
        Read(text, 0, text.Contains((byte)',') ? ',' : '.', out value) == text.Length;

    /// <summary>The number, whether it has a decimal point or comma; null if the text is none.</summary>
    public static double? WithEitherMark(string text) => Number.TryParse(text.Replace(',', '.'), out var value) ? value : null;

    public static bool IsMissing(ReadOnlySpan<char> text) => MissingWords.GetAlternateLookup<ReadOnlySpan<char>>().Contains(text);

    /// <summary>Whether the text is a number in anybody's spelling; for telling data from headers.</summary>
    public static bool LooksNumeric(string text)
    {
        var digits = 0;
        for (var i = 0; i < text.Length; i++)
        {
            var c = text[i];
            digits += char.IsAsciiDigit(c) ? 1 : 0;
            var fits = char.IsAsciiDigit(c) || c is '.' or ',' or '\u00A0' or '\u202F' || (c is 'e' or 'E' && digits > 0 && i + 1 < text.Length)
                || (c is '-' or '+' or '−' && (i == 0 || text[i - 1] is 'e' or 'E'));
            if (!fits)
            {
                return false;
            }
        }

        return digits > 0;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (double Value, int End) ReadLong(ReadOnlySpan<byte> text, int start, int end, int mark)
    {
        if (end < text.Length && (text[end] | 0x20) == 'e')
        {
            for (end += text[(end + 1)..] is [(byte)'-' or (byte)'+', ..] ? 2 : 1; end < text.Length && char.IsAsciiDigit((char)text[end]);)
            {
                end++;
            }
        }

        var number = text[start..end];
        if (mark == ',')
        {
            var copy = number.ToArray();
            copy.AsSpan().Replace((byte)',', (byte)'.');
            number = copy;
        }

        var parsed = double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        return parsed && double.IsFinite(value) ? (value, end) : (double.NaN, -1);
    }
}
