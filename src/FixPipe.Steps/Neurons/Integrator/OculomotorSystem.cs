using System.Runtime.CompilerServices;

namespace FixPipe.Steps.Neurons.Integrator;

/// <summary>The eye, the integrator's state and the recorded motoneurons' spikes in one trial.</summary>
internal sealed record SimulatedTrial(Gaze Eye, Gaze Integrator, Events[] Spikes);

/// <summary>Integrator, motoneurons, muscle and visual feedback in a loop (Ben-Shushan et al. 2022, Fig. 5a). Trials may run side by side.</summary>
internal sealed class OculomotorSystem
{
    private const double NoiseInterval = 0.001;

    private readonly OculomotorModel model;
    private readonly SpikingPopulation.Layout? layout;
    private readonly int stepsPerSample;
    private readonly double step;

    public OculomotorSystem(OculomotorModel model, RandomStream random, CancellationToken cancellation = default)
    {
        this.model = model;
        stepsPerSample = (int)Math.Ceiling((1 / (model.Rate * model.TimeStep)) - 1e-9);
        step = 1 / (model.Rate * stepsPerSample);
        Units = MotorUnit.Draw(model.Motoneurons, random.Fork("motoneurons"));
        if (model.Integrator == IntegratorKind.Spiking)
        {
            Circuit = IntegratorCircuit.Fit(model.Neurons, model.Range, random.Fork("integrator"), cancellation);
            layout = new([.. Circuit.Neurons.Where(neuron => neuron.Weight > 0)], GammaIntervals.Order(model.IntegratorCv), step);
        }
    }

    /// <summary>Null if the integrator is static.</summary>
    public IntegratorCircuit? Circuit { get; }

    public MotorUnit[] Units { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SimulatedTrial Simulate(RandomStream random, CancellationToken cancellation = default)
    {
        var pool = new MotorPool(Units, model.RecordedCount, model.Position, step, random.Fork("motoneurons"));
        var sides = layout is null ? null : new Sides(new(layout, random.Fork("right")), new(layout, random.Fork("left")));
        var muscle = random.Fork("muscle");
        double[] eye = new double[model.Samples], integrator = new double[model.Samples];
        double[] seen = [.. Enumerable.Repeat(pool.Eye, (int)Steps(model.FeedbackDelay) + 1)];
        long first = -Steps(model.WarmUp), noiseSteps = Math.Max(Steps(NoiseInterval), 1);
        var state = model.Position;
        for (var now = first; now < (long)eye.Length * stepsPerSample; now++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (now >= 0 && now % stepsPerSample == 0)
            {
                (eye[now / stepsPerSample], integrator[now / stepsPerSample]) = (pool.Eye, state);
            }

            if (model.MuscleNoise > 0 && (now - first) % noiseSteps == 0)
            {
                pool.Disturb(model.MuscleNoise * Math.Sqrt(NoiseInterval / (noiseSteps * step)), muscle);
            }

            // The slot after the newest in the ring holds the position of one delay ago.
            seen[(now - first) % seen.Length] = pool.Eye;
            pool.Step(state, (now + 1) * step);
            var velocity = model.Pursuit is { } pursuit && now >= Steps(pursuit.Start) ? pursuit.Velocity : 0;
            state += sides is null ? velocity * step : Change(sides, state, seen[(now - first + 1) % seen.Length], velocity);
        }

        Gaze AsGaze(double[] x) => new(0, model.Rate, new Trace(Eye.Mono, x));
        var span = AsGaze(eye).Span;
        return new(AsGaze(eye), AsGaze(integrator), [.. pool.Spikes.Select(times => new Events([.. times.Where(span.Contains)], [span]))]);
    }

    private long Steps(double duration) => (long)Math.Round(duration / step);

    // Eqs. 23 to 26 and 34. The neurons share one synaptic time constant, so their summed output obeys a single equation.
    private double Change(Sides sides, double state, double seen, double velocity)
    {
        var input = state + (model.Feedback * (seen - state)) + (model.Synapse * velocity);
        return (sides.Right.Step(input) - sides.Left.Step(-input) - (state * step)) / model.Synapse;
    }

    private sealed record Sides(SpikingPopulation Right, SpikingPopulation Left);
}
