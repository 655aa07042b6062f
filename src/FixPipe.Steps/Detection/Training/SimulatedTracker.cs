using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Detection;

/// <summary>The noise, faults and filters of one simulated tracker, in degrees and ms.</summary>
internal sealed class SimulatedTracker
{
    private readonly RandomStream random;
    private readonly double white, coloured, colourTime, hum, humRate, swell;
    private readonly double[]? bursts;
    private readonly List<Stretch> lost = [];

    public SimulatedTracker(RandomStream random)
    {
        this.random = random;
        Stride = random.Chance(0.2) ? 4 : 1 + random.Below(2);
        white = random.LogUniform(0.002, 0.04) * (random.Chance(0.05) ? 3 : random.Chance(0.05) ? 0.2 : 1);
        (coloured, colourTime) = (random.LogUniform(0.3, 2), random.LogUniform(2, 20));
        (hum, humRate) = (random.Chance(0.3) ? random.Uniform(0.5, 2) : 0, random.Uniform(45, 130) / 1000);
        swell = random.Uniform(0, 0.3);
        if (random.Chance(0.4))
        {
            var gain = 1 + (random.LogUniform(1, 5) * random.Uniform());
            bursts = Array.ConvertAll(random.Wander(SimulatedTrial.Length, 150), level => level > 1.3 ? gain : 1);
        }
    }

    /// <summary>The ms between its samples.</summary>
    public int Stride { get; }

    /// <summary>White and coloured noise and a hum on one axis, whose level swells and may burst.</summary>
    public double[] Noise(int length)
    {
        double size = white * Portable.Exp(random.Uniform(-0.3, 0.3)), phase = random.Uniform();
        double[] noise = random.Wander(length, colourTime), level = random.Wander(length, 300);
        for (var t = 0; t < length; t++)
        {
            var sum = random.Normal() + (coloured * noise[t]) + (hum > 0 ? hum * Portable.SinCosTurns(phase + (humRate * t)).Sin : 0);
            noise[t] = size * sum * Portable.Exp(swell * level[t]) * (bursts?[t] ?? 1);
        }

        return noise;
    }

    /// <summary>Marks ms in which the eye cannot be seen.</summary>
    public void Lose(Stretch times) => lost.Add(new((times.First + Stride - 1) / Stride, (times.End + Stride - 1) / Stride));

    public double[] Sample(double[] values) => [.. Enumerable.Range(0, values.Length / Stride).Select(i => values[i * Stride])];

    /// <summary>The axes as the tracker's file would hold them.</summary>
    public double[][] Record(double[][] position)
    {
        var axes = Array.ConvertAll(position, Sample);
        var length = axes[0].Length;
        Sometimes(0.2, 5, () => AddSpike(axes, random.Below(length - 1)));
        Sometimes(0.2, 3, () => AddJump(axes, random.Below(length)));
        Sometimes(0.12, 3, () => Drop(random.Below(length), (int)random.LogUniform(1, 50)));
        Sometimes(0.05, 20, () => Drop(random.Below(length), 1));

        var median = random.Chance(0.25);
        var smoothings = random.Chance(0.25) ? (int)random.LogUniform(1, Stride == 4 ? 2 : 4) : 0;
        var grain = random.Chance(0.2) ? white * random.Uniform(0.5, 2) : 0;
        return Array.ConvertAll(axes, axis =>
        {
            axis = median ? Filter(axis, (a, b, c) => Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c))) : axis;
            axis = Enumerable.Range(0, smoothings).Aggregate(axis, (rough, _) => Filter(rough, (a, b, c) => (a + b + b + c) / 4));
            axis = grain > 0 ? Array.ConvertAll(axis, value => grain * Math.Round(value / grain)) : axis;
            lost.ForEach(gap => axis.AsSpan(Math.Min(gap.First, length)..Math.Min(gap.End, length)).Fill(double.NaN));
            return axis;
        });
    }

    private static double[] Filter(double[] axis, Func<double, double, double, double> ofThree) =>
        [.. axis.Select((value, i) => ofThree(axis[Math.Max(i - 1, 0)], value, axis[Math.Min(i + 1, axis.Length - 1)]))];

    private void Drop(int first, int count) => lost.Add(new(first, first + count));

    private void Sometimes(double probability, int most, Action fault)
    {
        for (var left = random.Chance(probability) ? 1 + random.Below(most) : 0; left > 0; left--)
        {
            fault();
        }
    }

    private void AddSpike(double[][] axes, int at)
    {
        var (count, size) = (1 + random.Below(2), white * random.LogUniform(3, 40));
        foreach (var axis in axes)
        {
            Elementwise.Shift(axis.AsSpan(at, count), size * random.Normal(), axis.AsSpan(at, count));
        }
    }

    // The tracker takes something else for the pupil's edge, and the error holds, decays or flickers.
    private void AddJump(double[][] axes, int at)
    {
        var size = white * random.LogUniform(4, 50);
        double[] jump = [0.4 * size * random.Normal(), size * random.Normal()];
        var (count, kind) = (Math.Max(1, (int)(random.LogUniform(6, 300) / Stride)), random.Below(3));
        double share = 1;
        for (var i = 0; i < count && at + i < axes[0].Length; i++)
        {
            for (var axis = 0; axis < axes.Length; axis++)
            {
                axes[axis][at + i] += share * jump[axis];
            }

            share = kind switch
            {
                0 => 1,
                1 => share * Portable.Exp(-4.0 / count),
                _ => random.Chance(0.08 * Stride) ? 1 - share : share,
            };
        }
    }
}
