using System.Numerics;

namespace FixPipe.Formats;

/// <summary>Marks what is missing in a file's positions, looks for signs of a wrong declaration, and converts to degrees.</summary>
internal sealed class Positions(DataFile file, IReadOnlyList<double> missing)
{
    private readonly double[] declared = [.. missing];
    private readonly Dictionary<double, long> suspects = [];
    private readonly OffScreen offScreen = new(file);
    private bool vertical;
    private bool marksLoss;
    private long valid;
    private long wild;
    private double farthest;
    private Projection? projection;

    public void Convert(Recording recording)
    {
        (projection, vertical, marksLoss) = (recording.Projection, recording.Traces[0].Y is not null, recording.MarksLoss);
        var limit = projection.Unit is null || projection.X.IsTangent ? double.PositiveInfinity : 90 / projection.X.Scale;
        foreach (var trace in recording.Traces)
        {
            if (Scan(trace.X, trace.Y ?? trace.X, limit) && !recording.MarksLoss)
            {
                FindSuspects(trace.X, trace.Y ?? trace.X);
            }

            offScreen.Add(trace, projection);
            projection.X.Apply(trace.X);
            projection.Y.Apply(trace.Y);
            foreach (ref var size in trace.Pupil.AsSpan())
            {
                size = size > 0 && double.IsFinite(size) && !declared.Contains(size) ? size : double.NaN;
            }
        }
    }

    /// <summary>Says what looked wrong in the file as a whole.</summary>
    public void Report()
    {
        foreach (var (value, count) in suspects.Count == 0 ? [] : suspects.OrderByDescending(s => s.Value).ThenBy(s => s.Key).Take(3))
        {
            file.Suspects.Add(value);
            var text = value == 1e8 ? "1e8" : Number.Exact(value);
            var place = value == 0 && vertical ? "0, 0" : text;
            var verdict = count == 1 ? "looks like track loss but was" : "look like track loss but were";
            file.Warn($"{Prose.Count(count, "sample")} at {place} {verdict} read as gaze. If so, set missing: [{text}].");
        }

        var beyond = $"{Number.Short(100.0 * wild / Math.Max(valid, 1), 3)} % of the positions lie beyond 90 deg when read as "
            + $"{projection?.Unit?.Name()}";
        if (wild > valid / 2)
        {
            throw new StepException($"{beyond}, so they look like pixels. Set unit: px and screen.");
        }

        if (wild > valid / 100)
        {
            file.Warn($"{beyond}. If they are pixels, set unit: px and screen; if they stand for track loss, set missing.");
        }

        if (projection is { Unit: PositionUnit.Px, X.Centre: > 100 } && valid > 0 && farthest < 45)
        {
            file.Warn($"All positions lie within {Math.Ceiling(farthest)} pixels of the screen's corner, so they look like degrees or fractions. "
                + "Check unit, and the origin of screen.");
        }
        else
        {
            offScreen.Report(marksLoss);
        }
    }

    private static bool IsCode(double value) => Math.Abs(value) is >= 1e6 or 9999 or 99999 or 999999 or 32767 or 32768 or 65535;

    // The value for which a sample would be suspected, or NaN.
    private static double Code(double x, double y) =>
        x == y && (x is 0 or -1 || Math.Abs(x) is 99 or 999) ? x + 0.0 : IsCode(x) ? x : IsCode(y) ? y : double.NaN;

    // Returns whether any sample has a value that is commonly written for track loss.
    private bool Scan(double[] xs, double[] ys, double limit)
    {
        var any = false;
        var (count, far) = (0L, farthest);
        var ordinary = declared.Length > 0 ? 0 : Math.Min(limit, 9999);
        for (var i = 0; i < xs.Length; i++)
        {
            // Most samples are ordinary and no farther out than an earlier one, which whole vectors can tell.
            for (var bound = new Vector<double>(far < ordinary ? far : ordinary); i + Vector<double>.Count < xs.Length; i += Vector<double>.Count)
            {
                Vector<double> across = new(xs, i), up = new(ys, i);
                if (!Vector.LessThanAll(Vector.Abs(across) + Vector.Abs(up), bound) || Vector.EqualsAny(across, up))
                {
                    break;
                }

                count += Vector<double>.Count;
            }

            double x = xs[i], y = ys[i], size = Math.Abs(x) + Math.Abs(y);
            if (!(size < double.PositiveInfinity) || (declared.Length > 0 && IsDeclared(x, y)))
            {
                xs[i] = ys[i] = double.NaN;
            }
            else if ((x == y || size >= 9999) && !double.IsNaN(Code(x, y)))
            {
                any = true;
            }
            else
            {
                count++;
                far = size > far ? size : far;
                wild += size > limit && (Math.Abs(x) > limit || Math.Abs(y) > limit) ? 1 : 0;
            }
        }

        (valid, farthest) = (valid + count, far);
        return any;
    }

    // Zero on one axis is an ordinary position, so it means loss only on both.
    private bool IsDeclared(double x, double y)
    {
        foreach (var value in declared)
        {
            if (value == 0 ? x == 0 && y == 0 : x == value || y == value)
            {
                return true;
            }
        }

        return false;
    }

    // The eye may really be at 0, 0 or -1. It is loss if the trace leaps there, or freezes there while it trembles elsewhere.
    private void FindSuspects(double[] xs, double[] ys)
    {
        double CodeAt(int i) => Code(xs[i], ys[i]);
        double Step(int i) => i < 1 || i >= xs.Length ? double.NaN : Math.Abs(xs[i] - xs[i - 1]) + Math.Abs(ys[i] - ys[i - 1]);
        double sum = 0;
        long steps = 0, still = 0;
        for (var i = 1; i < xs.Length; i++)
        {
            if (Step(i) is var step and >= 0 && double.IsNaN(CodeAt(i)) && double.IsNaN(CodeAt(i - 1)))
            {
                (sum, steps, still) = (sum + step, steps + 1, still + (step == 0 ? 1 : 0));
            }
        }

        bool Leaps(int i, int beside) => Step(i) > 8 * sum / steps && !(Step(i) < 4 * Step(beside));
        for (int first = 0, end; first < xs.Length; first = end)
        {
            var code = CodeAt(first);
            for (end = first + 1; end < xs.Length && CodeAt(end) == code;)
            {
                end++;
            }

            var frozen = end - first >= (vertical ? 3 : 10) && still <= steps / 50;
            if (IsCode(code) || (!double.IsNaN(code) && (frozen || Leaps(first, first - 1) || Leaps(end, end + 1))))
            {
                suspects[code] = suspects.GetValueOrDefault(code) + end - first;
            }
        }
    }
}
