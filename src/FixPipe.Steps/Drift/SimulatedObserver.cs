using FixPipe.Steps.EventTiming;
using FixPipe.Steps.Preprocessing;
using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Drift;

/// <summary>One subject of <see cref="RecordingModel"/>, whose traits scatter around the model's parameters.</summary>
internal sealed class SimulatedObserver
{
    // Drift velocity forgets itself in Inertia and is opposed by Feedback times its delayed value; position relaxes in Confinement.
    private const double Inertia = 0.01, Feedback = 0.5, Confinement = 2;
    private const double WarmUp = 1, SlowestStepRate = 1000;

    private readonly RecordingModel model;
    private readonly FirstOrderTiming timing;
    private readonly double amplitude, diffusion, delayX, delayY;
    private readonly int length;

    public SimulatedObserver(RecordingModel model, RandomStream random)
    {
        double Factor() => Portable.Exp(model.Variability * random.Normal());
        this.model = model;
        length = (int)Math.Max(Math.Round(model.Duration * model.Rate), 1);
        timing = new(model.BaseRate * Factor(), model.Inhibition, model.InhibitionSd, model.Rebound, model.ReboundEnd);
        (amplitude, diffusion) = (model.Amplitude * Factor(), model.Diffusion * Factor());
        var slowness = Math.Sqrt(Factor());
        (delayX, delayY) = (0.055 * slowness, 0.04 * slowness);
    }

    public (Gaze Gaze, Events Saccades, Events Blinks) Record(RandomStream random)
    {
        Eye[] eyes = model.Binocular ? [Eye.Left, Eye.Right] : [Eye.Mono];
        var gaze = new Gaze(0, model.Rate, eyes.Select((eye, i) => new Trace(eye, Drift(delayX, random.Fork(2 * i)), Drift(delayY, random.Fork((2 * i) + 1)))));
        var blinks = Blinks(gaze, random.Fork("blinks"));
        var jumps = Plan(gaze, blinks, random.Fork("saccades"));
        var noise = random.Fork("noise");
        foreach (var (axis, samples) in gaze.Traces.SelectMany(trace => trace.Axes))
        {
            AddJumps(samples, jumps, jump => axis == "x" ? jump.Dx : jump.Dy);
            for (var i = 0; i < length; i++)
            {
                samples[i] += model.Noise * noise.Normal();
            }

            blinks.ForEach(blink => samples.AsSpan(blink.Range).Fill(double.NaN));
        }

        var observed = Coverage.Of([gaze.Span]).Without(gaze.Spans(blinks));
        return (gaze, new(Tabulate(jumps), observed), new(BlinkDetector.Tabulate(blinks, gaze), [gaze.Span]));
    }

    private static Table Tabulate(List<Jump> jumps)
    {
        Func<Jump, double>[] measures =
        [
            j => j.Onset, j => j.Onset + j.Duration, j => j.Duration, j => j.Amplitude, j => j.Dx, j => j.Dy,
            j => Saccade.DirectionOf(j.Dx, j.Dy), j => 2 * j.Amplitude / j.Duration,
        ];
        return new(Saccade.Fields.Zip(measures, (field, measure) => field.Of([.. jumps.Select(measure)])));
    }

    private double[] Drift(double delay, RandomStream random)
    {
        var substeps = (int)Math.Ceiling(SlowestStepRate / model.Rate);
        double dt = 1 / (model.Rate * substeps), kick = Math.Sqrt(diffusion * dt) * (1 + Feedback) / Inertia;
        double position = Math.Sqrt(diffusion * Confinement / 2) * random.Normal(), velocity = 0;
        double[] past = new double[Math.Max((int)Math.Round(delay / dt), 1)], samples = new double[length];
        for (int i = -(int)(WarmUp * model.Rate), slot = 0; i < length; i++)
        {
            for (var step = 0; step < substeps; step++, slot = (slot + 1) % past.Length)
            {
                (velocity, past[slot]) = (velocity - ((velocity + (Feedback * past[slot])) * dt / Inertia) + (kick * random.Normal()), velocity);
                position += (velocity - (position / Confinement)) * dt;
            }

            samples[Math.Max(i, 0)] = position;
        }

        return samples;
    }

    private List<Stretch> Blinks(Gaze gaze, RandomStream random) => Runs.Union([.. new FirstOrderTiming(model.Blinks, 0, 0).Onsets(model.Duration, random)
        .Select(onset => new Stretch(gaze.SampleAt(onset), Math.Min(gaze.SampleAt(onset + random.Uniform(0.1, 0.25)), length)))]);

    private List<Jump> Plan(Gaze drift, List<Stretch> blinks, RandomStream random)
    {
        List<Jump> jumps = [];
        double x = 0, y = 0, free = 0;
        var blink = 0;
        foreach (var onset in timing.Onsets(model.Duration, random))
        {
            var size = amplitude * Portable.Exp(0.4 * random.Normal());
            var duration = 2 * size / (60 * Portable.Pow(size, 0.8) * Portable.Exp(0.1 * random.Normal()));
            int first = drift.SampleAt(onset), last = drift.SampleAt(onset + duration);
            while (blink < blinks.Count && blinks[blink].End < first)
            {
                blink++;
            }

            // The list is the truth that a detector can find, so it has no saccade under a blink or past the end.
            if (onset < free || last >= length || (blink < blinks.Count && blinks[blink].First <= last))
            {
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

    // Velocity follows a raised cosine, whose peak is twice its mean.
    private void AddJumps(double[] samples, List<Jump> jumps, Func<Jump, double> component)
    {
        double done = 0;
        for (int i = 0, next = 0; i < samples.Length; i++)
        {
            var time = i / model.Rate;
            while (next < jumps.Count && time >= jumps[next].Onset + jumps[next].Duration)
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

    private sealed record Jump(double Onset, double Duration, double Amplitude, double Dx, double Dy);
}
