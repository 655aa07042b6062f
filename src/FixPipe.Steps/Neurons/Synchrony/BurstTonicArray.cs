using System.Runtime.CompilerServices;
using FixPipe.Steps.Neurons.Integrator;
using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Neurons.Synchrony;

/// <summary>The eye's path and the units of <see cref="BurstTonicModel"/>.</summary>
internal sealed class BurstTonicArray
{
    // A burst stands for the velocity this much later, and weighs it as the position gained in BurstTime.
    private const double Lead = 0.01, BurstTime = 0.12;

    private readonly BurstTonicModel model;
    private readonly RandomStream random;
    private readonly double[] path;
    private readonly double[][] shared;

    public BurstTonicArray(BurstTonicModel model, RandomStream random)
    {
        (this.model, this.random, path) = (model, random, new double[(int)Math.Round(model.Duration * model.Rate)]);
        Eye = new(0, model.Rate, new Trace(Core.Eye.Mono, path));
        Saccades = Move(random.Fork("eye"));
        Tunings = [.. Enumerable.Range(0, model.Units).Select(unit => DrawTuning(random.Fork("tuning").Fork(unit)))];

        // Each unit keeps a share of its neighbour's events and replaces the rest, so what is common decays exponentially.
        var source = random.Fork("shared");
        var kept = Portable.Exp(-model.Spacing / model.LengthConstant);
        shared = new double[model.Units][];
        for (var unit = 0; unit < shared.Length; unit++)
        {
            shared[unit] = unit == 0 ? Poisson(1, source) : [.. shared[unit - 1].Where(_ => source.Uniform() < kept), .. Poisson(1 - kept, source)];
        }
    }

    /// <summary>Without the tracker's noise.</summary>
    public Gaze Eye { get; }

    public Events Saccades { get; }

    public (double Slope, double Intercept)[] Tunings { get; }

    private double MostShared => model.SharedRate + (Math.Abs(model.SharedSlope) * model.Range);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Events Spikes(int unit)
    {
        var (source, order, lead) = (random.Fork("spikes").Fork(unit), GammaIntervals.Order(model.Cv), Eye.Samples(Lead));
        var (slope, intercept) = Tunings[unit];
        List<double> times = [.. shared[unit]];
        var remaining = GammaIntervals.First(order, source);
        for (var i = 0; i < path.Length; i++)
        {
            var velocity = i + lead + 1 < path.Length ? (path[i + lead + 1] - path[i + lead]) * model.Rate : 0;
            var gain = Math.Max(intercept + (slope * (path[i] + (BurstTime * velocity))) - SharedRate(path[i]), 0) / model.Rate;
            for (remaining -= gain; remaining < 0; remaining += GammaIntervals.Next(order, source))
            {
                times.Add((i + 1 + (remaining / gain)) / model.Rate);
            }
        }

        times.Sort();
        return new([.. times], [Eye.Span]);
    }

    private double SharedRate(double position) => Math.Max(model.SharedRate - (model.SharedSlope * position), 0);

    private (double Slope, double Intercept) DrawTuning(RandomStream source)
    {
        var slope = model.Sensitivity * Math.Clamp(source.Normal(1, 0.4), 0.3, 1.7);
        return (slope, (slope * model.Range) + MostShared + source.Uniform(5, 25));
    }

    // By thinning a train at the highest rate.
    private double[] Poisson(double share, RandomStream source)
    {
        List<double> times = [];
        for (var time = source.Exponential() / (share * MostShared); time < Eye.Span.End; time += source.Exponential() / (share * MostShared))
        {
            if (source.Uniform() * MostShared < SharedRate(path[Math.Min((int)(time * model.Rate), path.Length - 1)]))
            {
                times.Add(time);
            }
        }

        return [.. times];
    }

    private Events Move(RandomStream source)
    {
        List<Interval> saccades = [];
        for (double time = 0, position = 0; time < Eye.Span.End;)
        {
            double target, onset = time + (model.Fixation * source.Uniform(0.8, 1.2));
            do
            {
                target = source.Uniform(-model.Range, model.Range);
            }
            while (Math.Abs(target - position) < model.Range / 10);

            // A minimum-jerk course, lasting 20 ms and 1.5 ms more for each degree.
            var saccade = new Interval(onset, onset + 0.02 + (0.0015 * Math.Abs(target - position)));
            for (var i = Eye.FirstSampleFrom(time); i < Eye.FirstSampleFrom(saccade.End); i++)
            {
                var u = Math.Clamp((Eye.TimeOf(i) - onset) / saccade.Length, 0, 1);
                path[i] = position + ((target - position) * u * u * u * (10 + (u * ((6 * u) - 15))));
            }

            if (onset < Eye.Span.End)
            {
                saccades.Add(saccade);
            }

            (time, position) = (saccade.End, target);
        }

        double[] onsets = [.. saccades.Select(s => s.Start)], offsets = [.. saccades.Select(s => Math.Min(s.End, Eye.Span.End))];
        return new(new Table(Events.Onset.Of(onsets), Events.Offset.Of(offsets)), [Eye.Span]);
    }
}
