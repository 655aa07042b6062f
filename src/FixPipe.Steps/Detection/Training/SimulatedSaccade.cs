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
        Sluggishness = random.Chance(0.25) ? random.Uniform(0, 18) : 0;
        OvershootGain = random.Chance(0.15) ? 0 : random.LogUniform(0.05, 0.6);
        HalfPeriod = random.Uniform(7, 18);
        Unevenness = random.Uniform(0, 0.3);
        TailGain = random.Chance(0.4) ? random.Uniform(0, 0.1) : 0;
        Tremble = random.LogUniform(0.001, 0.02);
    }

    public double Scatter { get; }

    public bool Horizontal { get; }

    public double LeastAmplitude { get; }

    public double MedianAmplitude { get; }

    public double Spread { get; }

    public double Slowness { get; }

    /// <summary>Added to every duration, so that some observers' small saccades are slow too.</summary>
    public double Sluggishness { get; }

    public double OvershootGain { get; }

    public double HalfPeriod { get; }

    /// <summary>The spread of the logarithm of the speed about its smooth profile.</summary>
    public double Unevenness { get; }

    /// <summary>The share of the amplitude that a slow last part adds.</summary>
    public double TailGain { get; }

    /// <summary>The size of the irregular movement that a saccade of 1 deg stirs up.</summary>
    public double Tremble { get; }
}

/// <summary>A slightly curved and uneven main movement, then a slow tail, a damped swing back and a glide. Times are in ms from its start.</summary>
internal sealed class SimulatedSaccade
{
    /// <summary>How long after the main movement the eye comes to rest.</summary>
    public const double Settling = 150;

    private const int Knots = 64;

    private readonly double[] progress = new double[Knots + 1];
    private readonly double amplitude, rise, fall, curvature, swing, halfPeriod, damping, glideAlong, glideAcross, glideTime;
    private readonly (double Sin, double Cos) direction, swingDirection;
    private readonly double tail, tailTime, bend, firstLabelled, lastLabelled;
    private readonly double[][] tremble;

    public SimulatedSaccade(SaccadeStyle style, RandomStream random)
    {
        amplitude = Math.Min(35, style.MedianAmplitude * random.LogNormal(style.Spread));
        amplitude = amplitude < style.LeastAmplitude ? style.LeastAmplitude * random.Uniform(1, 1.6) : amplitude;
        Duration = (((6 + (9 * Math.Sqrt(amplitude)) + amplitude) * style.Slowness) + style.Sluggishness) * random.LogNormal(0.13);
        (rise, fall) = (random.Uniform(1, 2), amplitude < 5 ? random.Uniform(0.8, 2) : random.Uniform(1, 3));
        var unevenness = random.Wander(Knots, Knots * 8 / Duration);
        for (var i = 0; i < Knots; i++)
        {
            progress[i + 1] = progress[i] + (Speed((i + 0.5) / Knots) * Portable.Exp(style.Unevenness * unevenness[i]));
        }

        direction = Portable.SinCosTurns(style.Horizontal ? random.Below(2) / 2.0 : random.Uniform());
        (curvature, bend) = (0.06 * random.Normal(), 0.02 * random.Normal());

        swing = Math.Min(style.OvershootGain * Portable.Pow(amplitude, 0.4) * random.LogNormal(0.45), amplitude * random.Uniform(0.6, 1));
        swingDirection = Portable.SinCosTurns(0.5 + (0.4 * random.Normal() / Math.Tau));
        (halfPeriod, damping) = (style.HalfPeriod * random.LogNormal(0.15), random.Uniform(0.3, 1.2));

        var glide = 0.05 * Portable.Pow(amplitude, 0.6);
        (glideAlong, glideAcross, glideTime) = (glide * random.Normal(), 0.5 * glide * random.Normal(), random.Uniform(20, 50));
        (tail, tailTime) = (amplitude * style.TailGain * random.LogNormal(0.5), random.Uniform(3, 9));
        double trembleSize = style.Tremble * Portable.Pow(amplitude, 0.7), trembleTime = random.LogUniform(4, 30);
        double[] Tremble() => Array.ConvertAll(random.Wander((int)(Duration + Settling) + 1, trembleTime), value => trembleSize * value);
        tremble = [Tremble(), Tremble()];

        // The label starts at 5 % of the peak speed. With the overshoot, it runs on through most of whatever can be seen of swing and tail.
        var visible = Math.Max(2 * style.Scatter, 0.03 * amplitude);
        var slow = 0.05 * Speed(rise / (rise + fall));
        firstLabelled = Duration * Enumerable.Range(0, Knots).First(i => Speed((i + 0.5) / Knots) > slow) / Knots;
        lastLabelled = Duration + Math.Max(swing > visible ? 0.85 * halfPeriod : 0, tail > visible ? 3 * tailTime : 0);
    }

    /// <summary>Of the main movement.</summary>
    public double Duration { get; }

    /// <summary>The displacement so far.</summary>
    public (double X, double Y) At(double time)
    {
        var (along, across) = time < Duration ? During(time / Duration) : After(time - Duration);
        var late = Math.Max(0, time - Duration + tailTime) / tailTime;
        var stirred = time < Duration ? time / Duration : Portable.Exp((Duration - time) / 50);
        along += (tail * (1 - ((1 + late) * Portable.Exp(-late)))) + (stirred * tremble[0][(int)time]);
        across += stirred * tremble[1][(int)time];
        return ((along * direction.Cos) - (across * direction.Sin), (along * direction.Sin) + (across * direction.Cos));
    }

    /// <summary>The times that a careful coder would mark.</summary>
    public Interval Label(Overshoot overshoot) => new(firstLabelled, overshoot == Overshoot.Include ? lastLabelled : 0.97 * Duration);

    private double Speed(double phase) => Portable.Pow(phase, rise) * Portable.Pow(1 - phase, fall);

    private (double Along, double Across) During(double phase)
    {
        var knot = (int)(phase * Knots);
        var done = (progress[knot] + (((phase * Knots) - knot) * (progress[knot + 1] - progress[knot]))) / progress[Knots];
        return (amplitude * done, amplitude * ((curvature * Portable.SinCosTurns(done / 2).Sin) + (bend * Portable.SinCosTurns(done).Sin)));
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
