using System.Numerics;

namespace FixPipe.Formats;

/// <summary>Most trackers count in whole steps and lose no stamp. One quick pass then spares all the fitting that other clocks need.</summary>
internal static class EvenStamps
{
    /// <summary>The whole number by which each stamp follows the one before; null if there is none.</summary>
    public static double? Step(ReadOnlySpan<double> stamps)
    {
        if (stamps is not [var first, var second, ..] || second - first is not (>= 1 and < 1e9 and var step) || !double.IsInteger(step))
        {
            return null;
        }

        var i = 1;
        while (i + Vector<double>.Count <= stamps.Length && new Vector<double>(stamps[i..]) - new Vector<double>(stamps[(i - 1)..]) == new Vector<double>(step))
        {
            i += Vector<double>.Count;
        }

        while (i < stamps.Length && stamps[i] - stamps[i - 1] == step)
        {
            i++;
        }

        return i == stamps.Length ? step : null;
    }
}
