namespace FixPipe.Steps.Detection;

/// <summary>What the saccades of one simulated trial have in common, in degrees and ms.</summary>
internal sealed class SaccadeStyle
{
    /// <param name="random">The trial's stream.</param>
    /// <param name="scatter">How far noise and drift move the trace. Saccades that would drown in it are not made, since no one could label them.</param>
    /// <param name="pursuitSpeed">In deg/s.</param>
    /// <param name="horizontal">Whether only the horizontal axis is recorded.</param>
    public SaccadeStyle(RandomStream random, double scatter, double pursuitSpeed, bool horizontal)
    {
        (Scatter, Horizontal) = (scatter, horizontal);
        LeastAmplitude = Math.Max(0.06, Math.Max(5 * scatter, 0.025 * pursuitSpeed));
        MedianAmplitude = Math.Max(random.LogUniform(0.12, 6), LeastAmplitude);
        Spread = random.Uniform(0.4, 1.1);
        Slowness = random.LogUniform(0.8, 1.6);
        OvershootGain = random.Chance(0.15) ? 0 : random.LogUniform(0.05, 0.6);
        HalfPeriod = random.Uniform(7, 18);
    }

    public double Scatter { get; }

    public bool Horizontal { get; }

    public double LeastAmplitude { get; }

    public double MedianAmplitude { get; }

    public double Spread { get; }

    public double Slowness { get; }

    public double OvershootGain { get; }

    public double HalfPeriod { get; }
}

/// <summary>A slightly curved main movement, then a damped swing back and a slow glide. Times are in ms from its start.</summary>
internal sealed class SimulatedSaccade
{
    /// <summary>How long after the main movement the eye comes to rest.</summary>
    public const double Settling = 150;

    private const int Knots = 64;

    private readonly double[] progress = new double[Knots + 1];
    private readonly double amplitude, rise, fall, curvature, swing, halfPeriod, damping, glideAlong, glideAcross, glideTime;
    private readonly (double Sin, double Cos) direction, swingDirection;
    private readonly bool swingShows;

    public SimulatedSaccade(SaccadeStyle style, RandomStream random)
    {
        amplitude = Math.Min(35, style.MedianAmplitude * random.LogNormal(style.Spread));
        amplitude = amplitude < style.LeastAmplitude ? style.LeastAmplitude * random.Uniform(1, 1.6) : amplitude;
        Duration = (6 + (9 * Math.Sqrt(amplitude)) + amplitude) * style.Slowness * random.LogNormal(0.13);
        (rise, fall) = (random.Uniform(1, 2), amplitude < 5 ? random.Uniform(0.8, 2) : random.Uniform(1, 3));
        for (var i = 0; i < Knots; i++)
        {
            progress[i + 1] = progress[i] + Speed((i + 0.5) / Knots);
        }

        direction = Portable.SinCosTurns(style.Horizontal ? random.Below(2) / 2.0 : random.Uniform());
        curvature = 0.06 * random.Normal();

        swing = Math.Min(style.OvershootGain * Portable.Pow(amplitude, 0.4) * random.LogNormal(0.45), amplitude * random.Uniform(0.6, 1));
        swingDirection = Portable.SinCosTurns(0.5 + (0.4 * random.Normal() / Math.Tau));
        swingShows = swing > Math.Max(2 * style.Scatter, 0.03 * amplitude);
        (halfPeriod, damping) = (style.HalfPeriod * random.LogNormal(0.15), random.Uniform(0.3, 1.2));

        var glide = 0.05 * Portable.Pow(amplitude, 0.6);
        (glideAlong, glideAcross, glideTime) = (glide * random.Normal(), 0.5 * glide * random.Normal(), random.Uniform(20, 50));
    }

    /// <summary>Of the main movement.</summary>
    public double Duration { get; }

    /// <summary>The displacement so far.</summary>
    public (double X, double Y) At(double time)
    {
        var (along, across) = time < Duration ? During(time / Duration) : After(time - Duration);
        return ((along * direction.Cos) - (across * direction.Sin), (along * direction.Sin) + (across * direction.Cos));
    }

    /// <summary>The label: above 5 % of the peak speed, and with the overshoot on through most of the first swing, if that can be seen.</summary>
    public bool Covers(double time, Overshoot overshoot)
    {
        var peak = rise / (rise + fall);
        return overshoot == Overshoot.Include && swingShows && time > peak * Duration
            ? time <= Duration + (0.85 * halfPeriod)
            : time < Duration && Speed(time / Duration) > 0.05 * Speed(peak);
    }

    private double Speed(double phase) => Portable.Pow(phase, rise) * Portable.Pow(1 - phase, fall);

    private (double Along, double Across) During(double phase)
    {
        var knot = (int)(phase * Knots);
        var done = (progress[knot] + (((phase * Knots) - knot) * (progress[knot + 1] - progress[knot]))) / progress[Knots];
        return (amplitude * done, amplitude * curvature * Portable.SinCosTurns(done / 2).Sin);
    }

    // The step response of a damped oscillator, scaled so that its first swing has the size drawn.
    private (double Along, double Across) After(double time)
    {
        var (sin, cos) = Portable.SinCosTurns(time / halfPeriod / 2);
        var response = 1 - (Portable.Exp(-damping * Math.PI * time / halfPeriod) * (cos + (damping * sin)));
        var swung = swing * response / (1 + Portable.Exp(-damping * Math.PI));
        var glided = 1 - Portable.Exp(-time / glideTime);
        return (amplitude + (swung * swingDirection.Cos) + (glided * glideAlong), (swung * swingDirection.Sin) + (glided * glideAcross));
    }
}
