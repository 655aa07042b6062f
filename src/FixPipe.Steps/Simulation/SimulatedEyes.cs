using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Simulation;

/// <summary>Eyes that drift each on its own under delayed feedback, jump together, and are seen by a noisy tracker.</summary>
/// <param name="Rate">The sampling rate.</param>
/// <param name="Diffusion">The drift's mean squared displacement per axis and second.</param>
/// <param name="Noise">The SD of the tracker's white noise.</param>
/// <param name="Slowness">A factor on the delays of the feedback.</param>
internal sealed record SimulatedEyes(double Rate, double Diffusion, double Noise, double Slowness = 1)
{
    // Drift velocity forgets itself in Inertia and is opposed by Feedback times its delayed value; position relaxes in Confinement.
    private const double Inertia = 0.01, Feedback = 0.5, Confinement = 2, DelayX = 0.055, DelayY = 0.04;
    private const double WarmUp = 1, SlowestStepRate = 1000;

    /// <summary>Drift alone, from time 0.</summary>
    public Gaze Drift(int length, bool binocular, RandomStream random)
    {
        Eye[] eyes = binocular ? [Eye.Left, Eye.Right] : [Eye.Mono];
        return new(0, Rate, eyes.Select((eye, i) =>
            new Trace(eye, Axis(length, DelayX * Slowness, random.Fork(2 * i)), Axis(length, DelayY * Slowness, random.Fork((2 * i) + 1)))));
    }

    /// <summary>Adds the saccades, the tracker's noise and the gaps of the blinks to drift, in place.</summary>
    public void Record(Gaze drift, List<Jump> jumps, List<Stretch> blinks, RandomStream random)
    {
        foreach (var (axis, samples) in drift.Traces.SelectMany(trace => trace.Axes))
        {
            Jump.AddTo(samples, Rate, jumps, jump => axis == "x" ? jump.Dx : jump.Dy);
            for (var i = 0; i < samples.Length; i++)
            {
                samples[i] += Noise * random.Normal();
            }

            blinks.ForEach(blink => samples.AsSpan(blink.Range).Fill(double.NaN));
        }
    }

    private double[] Axis(int length, double delay, RandomStream random)
    {
        var substeps = (int)Math.Ceiling(SlowestStepRate / Rate);
        double dt = 1 / (Rate * substeps), kick = Math.Sqrt(Diffusion * dt) * (1 + Feedback) / Inertia;
        double position = Math.Sqrt(Diffusion * Confinement / 2) * random.Normal(), velocity = 0;
        double[] past = new double[Math.Max((int)Math.Round(delay / dt), 1)], samples = new double[length];
        for (int i = -(int)(WarmUp * Rate), slot = 0; i < length; i++)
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
}
