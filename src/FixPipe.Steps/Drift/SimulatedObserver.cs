using FixPipe.Steps.EventTiming;
using FixPipe.Steps.Preprocessing;
using FixPipe.Steps.Signal;
using FixPipe.Steps.Simulation;

namespace FixPipe.Steps.Drift;

/// <summary>One subject of <see cref="RecordingModel"/>, whose traits scatter around the model's parameters.</summary>
internal sealed class SimulatedObserver
{
    private readonly RecordingModel model;
    private readonly FirstOrderTiming timing;
    private readonly SimulatedEyes eyes;
    private readonly double amplitude;
    private readonly int length;

    public SimulatedObserver(RecordingModel model, RandomStream random)
    {
        double Factor() => Portable.Exp(model.Variability * random.Normal());
        this.model = model;
        length = (int)Math.Max(Math.Round(model.Duration * model.Rate), 1);
        timing = new(model.BaseRate * Factor(), model.Inhibition, model.InhibitionSd, model.Rebound, model.ReboundEnd);
        amplitude = model.Amplitude * Factor();
        eyes = new(model.Rate, model.Diffusion * Factor(), model.Noise, Math.Sqrt(Factor()));
    }

    /// <summary>The share of saccades in whose place a square-wave jerk comes: a horizontal saccade away, and one back some 200 ms later.</summary>
    public double SquareWaves { get; init; }

    public (Gaze Gaze, Events Saccades, Events Blinks) Record(RandomStream random)
    {
        var gaze = eyes.Drift(length, model.Binocular, random);
        var blinks = Blinks(gaze, random.Fork("blinks"));
        var jumps = Plan(gaze, blinks, random.Fork("saccades"));
        eyes.Record(gaze, jumps, blinks, random.Fork("noise"));
        var observed = Coverage.Of([gaze.Span]).Without(gaze.Spans(blinks));
        return (gaze, new(Jump.Tabulate(jumps), observed), new(BlinkDetector.Tabulate(blinks, gaze), [gaze.Span]));
    }

    private static Jump[] Jerk(double onset, RandomStream random)
    {
        var away = Jump.Towards(onset, random.Uniform(0.6, 1.6), (random.Below(2) / 2.0) + random.Normal(0, 0.01), random);
        return [away, away.Back(away.Offset + random.Uniform(0.15, 0.28))];
    }

    private List<Stretch> Blinks(Gaze gaze, RandomStream random) => Runs.Union([.. new FirstOrderTiming(model.Blinks, 0, 0).Onsets(model.Duration, random)
        .Select(onset => new Stretch(gaze.SampleAt(onset), Math.Min(gaze.SampleAt(onset + random.Uniform(0.1, 0.25)), length)))]);

    private List<Jump> Plan(Gaze drift, List<Stretch> blinks, RandomStream random)
    {
        List<Jump> jumps = [];
        double x = 0, y = 0, free = 0;
        var (blink, jerks) = (0, random.Fork("jerks"));
        foreach (var onset in timing.Onsets(model.Duration, random))
        {
            var size = amplitude * Portable.Exp(0.4 * random.Normal());
            var duration = Jump.DurationOf(size, random);
            var jerk = jerks.Uniform() < SquareWaves ? Jerk(onset, jerks) : [];
            int first = drift.SampleAt(onset), last = drift.SampleAt(jerk is [_, var back] ? back.Offset : onset + duration);
            while (blink < blinks.Count && blinks[blink].End < first)
            {
                blink++;
            }

            // The list is the truth that a detector can find, so it has no saccade under a blink or past the end.
            if (onset < free || last >= length || (blink < blinks.Count && blinks[blink].First <= last))
            {
                continue;
            }

            if (jerk.Length > 0)
            {
                jumps.AddRange(jerk);
                free = jerk[^1].Offset + model.Inhibition;
                continue;
            }

            // Aiming at a point near the target makes saccades corrective on average, and mostly horizontal.
            var towardsX = (amplitude * random.Normal()) - x - drift.Traces.Average(trace => trace.X[first]);
            var towardsY = (0.3 * amplitude * random.Normal()) - y - drift.Traces.Average(trace => trace.Y?[first] ?? 0);
            var scale = size / Math.Sqrt((towardsX * towardsX) + (towardsY * towardsY));
            jumps.Add(new(onset, duration, size, scale * towardsX, scale * towardsY));
            (x, y, free) = (x + jumps[^1].Dx, y + jumps[^1].Dy, onset + duration);
        }

        return jumps;
    }
}
