using FixPipe.Steps.Preprocessing;

namespace FixPipe.Steps.Simulation;

/// <summary>A simulated saccade. Its velocity follows a raised cosine, whose peak is twice its mean.</summary>
internal sealed record Jump(double Onset, double Duration, double Amplitude, double Dx, double Dy)
{
    public double Offset => Onset + Duration;

    /// <summary>A saccade on the main sequence, in a direction given in turns anticlockwise from rightwards.</summary>
    public static Jump Towards(double onset, double amplitude, double turns, RandomStream random)
    {
        var (sin, cos) = Portable.SinCosTurns(turns);
        return new(onset, DurationOf(amplitude, random), amplitude, amplitude * cos, amplitude * sin);
    }

    /// <summary>From a peak velocity of about 60 deg/s × (amplitude / 1 deg)^0.8.</summary>
    public static double DurationOf(double amplitude, RandomStream random) =>
        2 * amplitude / (60 * Portable.Pow(amplitude, 0.8) * Portable.Exp(0.1 * random.Normal()));

    public static Table Tabulate(List<Jump> jumps)
    {
        Func<Jump, double>[] measures =
        [
            j => j.Onset, j => j.Offset, j => j.Duration, j => j.Amplitude, j => j.Dx, j => j.Dy,
            j => Saccade.DirectionOf(j.Dx, j.Dy), j => 2 * j.Amplitude / j.Duration,
        ];
        return new(Saccade.Fields.Zip(measures, (field, measure) => field.Of([.. jumps.Select(measure)])));
    }

    /// <summary>Adds saccades, which are in order and apart, to one axis of a recording that starts at time 0.</summary>
    public static void AddTo(double[] samples, double rate, List<Jump> jumps, Func<Jump, double> component)
    {
        double done = 0;
        for (int i = 0, next = 0; i < samples.Length; i++)
        {
            var time = i / rate;
            while (next < jumps.Count && time >= jumps[next].Offset)
            {
                done += component(jumps[next++]);
            }

            samples[i] += done;
            if (next < jumps.Count && (time - jumps[next].Onset) / jumps[next].Duration is > 0 and var phase)
            {
                samples[i] += component(jumps[next]) * (phase - (Portable.SinCosTurns(phase).Sin / (2 * Math.PI)));
            }
        }
    }

    /// <summary>The saccade that undoes this one.</summary>
    public Jump Back(double onset) => this with { Onset = onset, Dx = -Dx, Dy = -Dy };
}
