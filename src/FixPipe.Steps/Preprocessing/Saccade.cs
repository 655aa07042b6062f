using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Preprocessing;

/// <summary>One eye's movement over a stretch of samples. <c>Dy</c> is NaN in a horizontal recording.</summary>
internal sealed record Movement(Stretch Samples, double Dx, double Dy, double PeakVelocity)
{
    public double Amplitude => double.IsNaN(Dy) ? Math.Abs(Dx) : Math.Sqrt((Dx * Dx) + (Dy * Dy));

    /// <summary>Measures a stretch, given the velocities of the whole trace; <paramref name="vy"/> is empty without a y.</summary>
    public static Movement Of(Stretch samples, Trace trace, ReadOnlySpan<double> vx, ReadOnlySpan<double> vy)
    {
        double peak = 0;
        for (var i = samples.First; i < samples.End; i++)
        {
            peak = Math.Max(peak, (vx[i] * vx[i]) + (vy.IsEmpty ? 0 : vy[i] * vy[i]));
        }

        return Over(samples, trace, Math.Sqrt(peak));
    }

    public static Movement Over(Stretch samples, Trace trace, double peakVelocity)
    {
        var dy = trace.Y is { } y ? y[samples.Last] - y[samples.First] : double.NaN;
        return new(samples, trace.X[samples.Last] - trace.X[samples.First], dy, peakVelocity);
    }
}

/// <summary>A detected saccade, with the largest movement of each eye in it.</summary>
internal sealed record Saccade(Stretch Samples, Movement[] Eyes)
{
    public static Field Duration { get; } = new("duration", "Duration", "s");

    public static Field Amplitude { get; } = new("amplitude", "Amplitude", "deg");

    public static Field Dx { get; } = new("dx", "Horizontal displacement", "deg");

    public static Field Dy { get; } = new("dy", "Vertical displacement", "deg");

    public static Field Direction { get; } = new("direction", "Direction", "deg") { IsCircular = true };

    public static Field PeakVelocity { get; } = new("peak_velocity", "Peak velocity", "deg/s");

    public static IReadOnlyList<Field> Fields { get; } = [Events.Onset, Events.Offset, Duration, Amplitude, Dx, Dy, Direction, PeakVelocity];

    /// <summary>The maximal stretches covered by candidates of any eye that hold a candidate of every eye.</summary>
    public static List<Saccade> Combine(IReadOnlyList<List<Movement>> candidates)
    {
        if (candidates is [var only])
        {
            return only.ConvertAll(movement => new Saccade(movement.Samples, [movement]));
        }

        List<Saccade> saccades = [];
        var next = new int[candidates.Count];
        foreach (var stretch in Runs.Union(candidates.SelectMany(eye => eye.Select(movement => movement.Samples))))
        {
            List<Movement> largest = [];
            for (var eye = 0; eye < candidates.Count; eye++)
            {
                Movement? best = null;
                for (; next[eye] < candidates[eye].Count && candidates[eye][next[eye]] is var m && m.Samples.First < stretch.End; next[eye]++)
                {
                    best = best is null || m.Amplitude > best.Amplitude ? m : best;
                }

                if (best is not null)
                {
                    largest.Add(best);
                }
            }

            if (largest.Count == candidates.Count)
            {
                saccades.Add(new(stretch, [.. largest]));
            }
        }

        return saccades;
    }

    /// <summary>Moves to <paramref name="discarded"/> the saccades in which an eye is missing, as when only the other's candidate reaches that far.</summary>
    public static List<Saccade> Whole(List<Saccade> saccades, Gaze gaze, List<Stretch> discarded)
    {
        bool IsBroken(Saccade saccade) => gaze.Traces.Any(trace => Touches(saccade.Samples, trace.X, 0));
        var broken = saccades.FindAll(IsBroken);
        discarded.AddRange(broken.ConvertAll(saccade => saccade.Samples));
        return broken.Count == 0 ? saccades : saccades.FindAll(saccade => !IsBroken(saccade));
    }

    /// <summary>A row per saccade, with the mean of the eyes' measures.</summary>
    public static Table Tabulate(List<Saccade> saccades, Gaze gaze)
    {
        Saccade[] all = [.. saccades];
        double[] Each(Func<Saccade, double> measure) => Array.ConvertAll(all, measure.Invoke);
        double[] Mean(Func<Movement, double> measure) =>
            Each(saccade => saccade.Eyes is [var left, var right] ? (measure(left) + measure(right)) / 2 : saccade.Eyes.Average(measure));
        double[] dx = Mean(m => m.Dx), dy = Mean(m => m.Dy);
        return new(
            Events.Onset.Of(Each(s => gaze.TimeOf(s.Samples.First))),
            Events.Offset.Of(Each(s => gaze.TimeOf(s.Samples.Last))),
            Duration.Of(Each(s => s.Samples.Count / gaze.Rate)),
            Amplitude.Of(Mean(m => m.Amplitude)),
            Dx.Of(dx),
            Dy.Of(dy),
            Direction.Of([.. dx.Zip(dy, DirectionOf)]),
            PeakVelocity.Of(Mean(m => m.PeakVelocity)).At(gaze.NominalRate));
    }

    /// <summary>Degrees anticlockwise from rightwards, from −180 to 180.</summary>
    public static double DirectionOf(double dx, double dy) => Portable.Atan2(double.IsNaN(dy) ? 0 : dy, dx) / Math.PI * 180;

    /// <summary>Whether a sample within <paramref name="reach"/> of the stretch is missing.</summary>
    public static bool Touches(Stretch stretch, double[] samples, int reach) =>
        Runs.HasMissing(samples.AsSpan(Math.Max(stretch.First - reach, 0)..Math.Min(stretch.End + reach, samples.Length)));
}
