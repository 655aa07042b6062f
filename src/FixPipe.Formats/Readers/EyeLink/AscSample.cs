using System.Runtime.CompilerServices;

namespace FixPipe.Formats;

/// <summary>A sample line: the time, then x, y and pupil size for each eye. Whatever follows those is not needed.</summary>
internal static class AscSample
{
    /// <summary>Reads the field that starts at or after a place, and returns where it ends, or -1 if it is no number. A dot is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Next(ReadOnlySpan<byte> line, int at, out double value)
    {
        while ((uint)at < (uint)line.Length && line[at] <= ' ')
        {
            at++;
        }

        var end = NumberParser.Read(line, at, '.', out var number);
        (value, end) = end == line.Length || (end >= 0 && line[end] <= ' ') ? (number, end) : Unusual(line, at);
        return end;
    }

    /// <summary>Fills the row with x, y and pupil size of each eye, and returns where the last ends, or -1 if the line lacks a field.</summary>
    public static int Positions(ReadOnlySpan<byte> line, int at, Span<double> row)
    {
        for (var field = 0; field < row.Length && at >= 0; field++)
        {
            at = Next(line, at, out var value);
            row[field] = Measured(value);
        }

        return at;
    }

    /// <summary>1e8 is the tracker's own mark for a missing position, which some converters leave in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Measured(double value) => Math.Abs(value) < 1e7 ? value : double.NaN;

    /// <summary>Whether the status flags, three for one eye and five for two, show two eyes.</summary>
    public static bool HasBinocularFlags(ReadOnlySpan<byte> rest) =>
        Fields.Split(TextDecoding.Decode(rest), ' ').Skip(3).Any(field => field.Length == 5 && field.All(c => c is '.' or 'I' or 'C' or 'R'));

    // A dot, a word given to edf2asc -miss, or the decimal comma that it writes in some locales.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (double Value, int End) Unusual(ReadOnlySpan<byte> line, int at)
    {
        var length = line[at..].IndexOfAnyInRange((byte)0, (byte)' ');
        var field = length < 0 ? line[at..] : line.Slice(at, length);
        return field.IsEmpty ? (double.NaN, -1)
            : field is [(byte)'.'] ? (double.NaN, at + 1)
            : NumberParser.TryParse(field, out var value) ? (value, at + field.Length)
            : (double.NaN, NumberParser.IsMissing(TextDecoding.Decode(field)) ? at + field.Length : -1);
    }
}
