using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Simulation;

internal sealed record TrialCondition(bool Right, bool HighLoad, bool Exogenous)
{
    public static IReadOnlyList<TrialCondition> All { get; } =
        [.. Enumerable.Range(0, 8).Select(bits => new TrialCondition((bits & 1) > 0, (bits & 2) > 0, (bits & 4) > 0))];

    public string Side => Right ? "right" : "left";

    public string Load => HighLoad ? "high" : "low";

    public string Cue => Exogenous ? "exogenous" : "endogenous";
}

internal sealed record SimulatedTrial(Gaze Gaze, double Cue, Events Saccades, bool Correct, double ResponseTime);

/// <summary>One subject of <see cref="ExperimentModel"/>, with a rate of microsaccades and a pupil of their own.</summary>
internal sealed class SimulatedParticipant(ExperimentModel model, RandomStream traits)
{
    private const double Rate = 500, AfterCue = 1.2, Refractory = 0.04;

    // The lid covers part of the pupil for this long before and after the tracker loses it.
    private const double Closing = 0.02, Opening = 0.04;

    private static readonly SimulatedEyes Eyes = new(Rate, Diffusion: 0.012, Noise: 0.006);
    private static readonly Interval Leaning = new(0.25, 0.55);
    private readonly double baseRate = model.BaseRate * Portable.Exp(0.3 * traits.Normal());
    private readonly double pupilSize = traits.Normal(1200, 100), pupilGain = Portable.Exp(0.25 * traits.Normal());

    public SimulatedTrial Perform(TrialCondition condition, RandomStream random)
    {
        var cue = Math.Round(random.Uniform(0.7, 0.9) * Rate) / Rate;
        var drift = Eyes.Drift((int)Math.Round((cue + AfterCue) * Rate), binocular: true, random);
        var blinkStart = drift.SampleAt(random.Uniform(0.2, drift.Span.End - 0.45));
        List<Stretch> blinks = random.Uniform() < model.Blinks ? [new(blinkStart, blinkStart + drift.Samples(random.Uniform(0.1, 0.2)))] : [];
        var hidden = drift.Spans(blinks);
        var jumps = Saccades(condition, cue, drift.Span.End, random.Fork("saccades"))
            .FindAll(jump => !Array.Exists(hidden, new Interval(jump.Onset, jump.Offset).Overlaps));
        Eyes.Record(drift, jumps, blinks, random.Fork("noise"));

        var pupil = Pupil(condition, cue, drift.Length, blinks, random.Fork("pupil"));
        var gaze = new Gaze(0, Rate, drift.Traces.Select(eye => eye.WithPupil(eye.Eye == Eye.Left ? pupil : Array.ConvertAll(pupil, size => 0.98 * size))));
        var saccades = new Events(Jump.Tabulate(jumps), Coverage.Of([gaze.Span]).Without(hidden));
        return new(gaze, cue, saccades, random.Uniform() >= model.Errors, Math.Round(440 * Portable.Exp(0.14 * random.Normal())));
    }

    private static double Bump(double time, double centre, double width) => Portable.Exp(-(time - centre) * (time - centre) / (width * width));

    // A Poisson process with the rate signature of Engbert and Kliegl (2003), drawn by thinning, and a dead time after each saccade.
    private List<Jump> Saccades(TrialCondition condition, double cue, double end, RandomStream random)
    {
        var rebound = model.Rebound + (condition.HighLoad ? 0 : model.LoadEffect) + (condition.Exogenous ? model.CueEffect : 0);
        var glance = Jump.Towards(random.Uniform(0.1, end - 0.6), 3, random.Below(2) / 2.0, random);
        List<Jump> jumps = random.Uniform() < model.LargeSaccades ? [glance, glance.Back(glance.Offset + 0.25)] : [];
        var highest = baseRate * (1 + rebound);
        for (var onset = random.Exponential() / highest; onset < end - 0.06; onset += random.Exponential() / highest)
        {
            var time = onset - cue;
            var rate = baseRate * (1 - (model.Inhibition * Bump(time, 0.13, 0.07)) + (rebound * Bump(time, 0.38, 0.11)));
            if (random.Uniform() * highest < rate && jumps.TrueForAll(other => onset > other.Offset + Refractory || onset < other.Onset - Refractory))
            {
                var towards = random.Uniform() < 0.5 + (Leaning.Contains(time) ? model.SideEffect : 0);
                var turns = (towards == condition.Right ? 0 : 0.5) + random.Normal(0, 0.06);
                jumps.Add(Jump.Towards(onset, Math.Min(0.3 * Portable.Exp(0.4 * random.Normal()), 0.9), turns, random));
            }
        }

        return [.. jumps.OrderBy(jump => jump.Onset)];
    }

    private double[] Pupil(TrialCondition condition, double cue, int length, List<Stretch> blinks, RandomStream random)
    {
        var peak = pupilGain * (model.Dilation + (condition.HighLoad ? model.PupilEffect : 0));
        var (sizes, level, trend) = (new double[length], random.Normal(pupilSize, 50), random.Normal(0, 0.1));
        for (var i = 0; i < length; i++)
        {
            // The pupil wanders smoothly, and answers the cue with a gamma function that is 1 at its peak.
            trend += (-trend / 100) + random.Normal(0, 0.014);
            level += trend;
            var phase = Math.Max((i / Rate) - cue, 0) / 0.9;
            sizes[i] = level + (peak * phase * phase * phase * phase * Portable.Exp(4 * (1 - phase))) + random.Normal();
            foreach (var blink in blinks)
            {
                var open = Math.Max((blink.First - i) / Closing, (i - blink.Last) / Opening) / Rate;
                sizes[i] *= open <= 0 ? double.NaN : Math.Min(0.5 + (0.5 * open), 1);
            }
        }

        return sizes;
    }
}
