namespace FixPipe.Tests.Trust;

/// <summary>Simulated gaze whose truth is known in closed form: a random walk, with saccades of 0.5 deg in 20 ms at given times.</summary>
internal static class Eyes
{
    public const double Rate = 500, Step = 0.002;

    /// <summary>The walk's mean squared displacement on both axes together.</summary>
    public static double Msd(double lag) => 2 * Step * Step * lag * Rate;

    /// <summary>Onsets at least 100 ms apart, at a mean rate of 2.5 Hz.</summary>
    public static double[] Onsets(double duration, RandomStream random)
    {
        List<double> onsets = [];
        for (var time = random.Uniform(0.02, 0.4); time < duration - 0.05; time += 0.1 - (0.3 * Math.Log(random.Uniform(1e-12, 1))))
        {
            onsets.Add(Math.Round(time * Rate) / Rate);
        }

        return [.. onsets];
    }

    public static Gaze Record(double duration, double[] onsets, RandomStream random)
    {
        var jumps = new double[(int)(duration * Rate)];
        foreach (var (index, onset) in onsets.Index())
        {
            jumps.AsSpan((int)Math.Round(onset * Rate), 10).Fill(index % 2 == 0 ? 0.05 : -0.05);
        }

        double[] Walk(double share)
        {
            double position = 0;
            return Array.ConvertAll(jumps, jump => position += (share * jump) + (Step * random.Normal()));
        }

        return new(0, Rate, new[] { Eye.Left, Eye.Right }.Select(eye => new Trace(eye, Walk(1), Walk(0.2))));
    }

    /// <summary>A copy without the samples of these stretches of time, in both eyes or in one.</summary>
    public static Gaze Losing(this Gaze gaze, IEnumerable<Interval> gaps, Eye? only = null)
    {
        var lost = gaps.SelectMany(gap => Enumerable.Range(gaze.SampleAt(gap.Start), gaze.Samples(gap.Length))).ToHashSet();
        double[] Without(double[] samples) => [.. samples.Select((sample, i) => lost.Contains(i) ? double.NaN : sample)];
        return new(gaze.Start, gaze.Rate, gaze.Traces.Select(trace => only is null || trace.Eye == only ? trace.MapAll(Without) : trace));
    }

    public static IEnumerable<Interval> Every(double period, double length, double first, double end) =>
        Enumerable.Range(0, (int)Math.Ceiling((end - first) / period)).Select(i => new Interval(first + (i * period), first + (i * period) + length));

    /// <summary>The events that a perfect detector would report if it were blind in the gaps.</summary>
    public static Events SeenOutside(this double[] onsets, double duration, IEnumerable<Interval> gaps)
    {
        Interval[] blind = [.. gaps];
        return new([.. onsets.Where(onset => !blind.Any(gap => gap.Contains(onset)))], Coverage.Of([new(0, duration)]).Without(blind));
    }
}
