using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Detection;

/// <summary>
/// Two seconds of one eye, in degrees and ms: drift, pursuit, saccades and blinks. Each trial has an observer, a task and a
/// tracker of its own, drawn from ranges wider than any one study's.
/// </summary>
internal sealed class SimulatedTrial
{
    public const int Length = 2048;

    private readonly RandomStream random;
    private readonly SimulatedTracker tracker;
    private readonly double[][] position, pursuit;
    private readonly double[][] labels = [new double[Length], new double[Length]];

    public SimulatedTrial(RandomStream random)
    {
        this.random = random;
        var axes = random.Chance(0.06) ? 1 : 2;
        tracker = new(random);
        position = [.. Enumerable.Range(0, axes).Select(_ => tracker.Noise(Length))];

        double drift = random.LogUniform(0.4, 4), pursuitSpeed = random.Chance(0.35) ? random.LogUniform(1, 15) : 0;
        var scatter = Math.Sqrt(position.Average(axis => Descriptive.Variance(axis)) + (0.006 * drift * 0.006 * drift));
        pursuit = pursuitSpeed > 0 ? [.. position.Select(_ => PursuitCourse())] : [];
        AddEvents(new SaccadeStyle(random, scatter, pursuitSpeed, horizontal: axes == 1));

        double driftTime = random.LogUniform(3, 60), unevenness = random.Uniform(0, 0.4), unevenTime = random.LogUniform(8, 40);
        var gusts = Gusts();
        double[] Gusty(double timeConstant) => [.. random.Wander(Length, timeConstant).Zip(gusts, (value, gust) => value * gust)];
        foreach (var axis in position)
        {
            Move(axis, drift, Gusty(driftTime));
        }

        foreach (var (axis, course) in position.Zip(pursuit))
        {
            Move(axis, pursuitSpeed, [.. course.Zip(Gusty(unevenTime), (speed, jitter) => speed * (1 + (unevenness * jitter)))]);
        }

        var recorded = tracker.Record(position);
        Gaze = new(0, 1000.0 / tracker.Stride, new Trace(Eye.Mono, recorded[0], axes == 2 ? recorded[1] : null));
    }

    /// <summary>What the tracker gives.</summary>
    public Gaze Gaze { get; }

    /// <summary>The trial as a lesson for both outputs, or for all but one.</summary>
    public Example Example(Overshoot? untaught = null)
    {
        // Some are cut short, which leaves little to tell the noise from.
        var kept = random.Chance(0.05) ? Gaze.Slice(0, Gaze.Samples(random.Uniform(0.15, 0.5))) : Gaze;
        var stride = Grid.Stride(Gaze.Rate);
        double[]? Targets(Overshoot output) => output == untaught ? null : Grid.Resample(tracker.Sample(labels[(int)output]), stride);
        return Detection.Example.Of(Evidence.OnGrid(kept.Traces[0], stride), Targets);
    }

    private static int Within(double time) => Math.Clamp((int)Math.Ceiling(time), 0, Length);

    private static void Move(double[] axis, double speed, double[] course)
    {
        double travelled = 0;
        for (var t = 0; t < Length; t++)
        {
            axis[t] += travelled += speed * course[t] / 1000;
        }
    }

    // Slow movements come in bursts. If their speed were normally distributed, anything a little faster would be a saccade.
    private double[] Gusts()
    {
        var spread = random.Uniform(0, 0.65);
        return Array.ConvertAll(random.Wander(Length, random.LogUniform(15, 100)), level => Portable.Exp(spread * (level - (spread / 2))));
    }

    private double[] PursuitCourse()
    {
        var course = random.Wander(Length, random.LogUniform(200, 1500));
        for (var t = 1; t < Length; t++)
        {
            course[t] = course[t - 1] + ((course[t] - course[t - 1]) / 50);
        }

        return course;
    }

    private void AddEvents(SaccadeStyle style)
    {
        double pause = random.LogUniform(150, 800), blinks = random.Chance(0.4) ? 0.15 : 0;
        for (var time = random.Uniform(-20, pause); time < Length;)
        {
            if (random.Chance(blinks))
            {
                time += AddBlink(Math.Max(0, (int)time)) + random.Uniform(20, 200);
            }
            else
            {
                time += AddSaccade(new(style, random), time) + (random.Chance(0.07) ? random.Uniform(30, 100) : 70 + (random.Gamma(2) * pause / 2));
            }
        }
    }

    private double AddSaccade(SimulatedSaccade saccade, double onset)
    {
        var first = Within(onset);
        (double X, double Y) shift = default;
        for (var t = first; t < Length; t++)
        {
            shift = t - onset < saccade.Duration + SimulatedSaccade.Settling ? saccade.At(t - onset) : shift;
            for (var axis = 0; axis < position.Length; axis++)
            {
                position[axis][t] += axis == 0 ? shift.X : shift.Y;
            }
        }

        // Where samples are far apart, a label takes in the nearest on each side, or it would miss much of the movement.
        var slack = (tracker.Stride - 1) / 2.0;
        foreach (var overshoot in Enum.GetValues<Overshoot>())
        {
            var (start, end) = saccade.Label(overshoot).Shift(onset);
            labels[(int)overshoot].AsSpan(Within(start - slack)..Within(end + slack)).Fill(1);
        }

        // A saccade often takes the eye to a target that moves differently.
        foreach (var course in random.Chance(0.5) ? pursuit : [])
        {
            var change = 0.6 * random.Normal();
            for (var t = first; t < Length; t++)
            {
                course[t] += change * Math.Min(1, (t - onset) / saccade.Duration) * Portable.Exp((onset - t) / 600);
            }
        }

        return saccade.Duration;
    }

    // As the lid covers the pupil, a video tracker sees a fast, ragged and mostly vertical movement, which is no saccade.
    private int AddBlink(int onset)
    {
        var closes = random.Chance(0.85);
        int rise = (int)random.Uniform(15, 60), shut = (int)random.Uniform(10, closes ? 200 : 40), fall = (int)random.Uniform(40, 150);
        double risePower = random.Uniform(1.5, 3), fallPower = random.Uniform(1.5, 4);
        double[] shape =
        [
            .. Enumerable.Range(0, rise).Select(t => Portable.Pow((double)t / rise, risePower)),
            .. Enumerable.Repeat(1.0, shut),
            .. Enumerable.Range(1, fall).Select(t => Portable.Pow(1 - ((double)t / fall), fallPower)),
        ];
        shape = closes ? shape : [.. shape.Select((_, t) => Descriptive.Sum(shape.AsSpan(Math.Max(0, t - 10)..Math.Min(t + 11, shape.Length))) / 21)];

        double size = random.LogUniform(1, 30), raggedness = random.LogUniform(0.005, 0.15), raggedTime = random.LogUniform(2, 15);
        var shiftSize = random.LogUniform(0.1, 2);
        var (sin, cos) = Portable.SinCosTurns((random.Chance(0.5) ? 0.25 : 0.75) + (0.4 * random.Normal() / Math.Tau));
        foreach (var (axis, share) in position.Zip([cos, sin]))
        {
            var jitter = random.Wander(shape.Length, raggedTime);
            var shift = shiftSize * random.Normal();
            for (var t = 0; onset + t < Length; t++)
            {
                var excursion = t < shape.Length ? size * shape[t] * (share + (raggedness * jitter[t])) : 0;
                axis[onset + t] += excursion + (shift * Math.Clamp((double)(t - rise) / shut, 0, 1));
            }
        }

        tracker.Lose(new Stretch(onset + rise, onset + rise + (closes ? shut : 0)));
        return shape.Length;
    }
}
