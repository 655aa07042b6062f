using FixPipe.Steps.Preprocessing;
using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Walks;

/// <summary>What is delayed: nothing, the state, the activation, the read-out, or the last two.</summary>
internal enum DelayVariant
{
    Saw,
    Ds,
    Da,
    Dr,
    Dar,
}

[Step("model.saw", 1, "Simulates drift and microsaccades as a fading self-avoiding walk, with or without a neural delay.", Details =
    "On an L × L lattice with centre c, the potential is u = L (λx ((i − c) / c)² + λy ((j − c) / c)²), and activation h starts uniform in (0, 1). In each "
    + "step all h decay and the activated site gains 1. If h at the walker (i₁, j₁) then exceeds the threshold, it jumps to the minimum of "
    + "h + u + chi L ((i − i₁) / c)² ((j − j₁) / c)². Otherwise it steps in the direction of the lowest h + u among the four neighbours of the read-out site, "
    + "ties at random, never off the lattice. Both sites are the walker's, except that da activates the site of delay ago, dr reads there, and dar does both; "
    + "ds goes by the h of delay ago. In the delayed variants one rounded normal draw per axis moves both sites. For the first delay of the burn-in, "
    + "ds, dr and dar step at random, and da and dar neither decay nor activate. A jump takes one sample.")]
internal sealed record FadingSawModel : WalkModel
{
    // People make one or two microsaccades a second.
    private const double MostJumpsPerSecond = 20;

    [Param("What is delayed: nothing (saw), the state of activation (ds), the site activated (da), the site read out (dr), or both sites (dar).")]
    public DelayVariant Variant { get; init; }

    [Param("The delay; the variant saw has none.", Unit.Seconds, Min = 0, Max = 10)]
    public double Delay { get; init; } = 0.03;

    [Param("The activation above which the walker jumps. By default 17 for dr and dar, and otherwise 7.9.", Positive = true)]
    public double? Threshold { get; init; }

    [Param("The slopes λx and λy of the potential.", Min = 0, Max = 1000, Length = 2)]
    public IReadOnlyList<double> Slope { get; init; } = [1, 1];

    [Param("The share of activation that is lost in a step.", Min = 0, Max = 0.99)]
    public double Decay { get; init; } = 1e-3;

    [Param("How strongly jumps keep to the horizontal and vertical.", Min = 0, Max = 1000)]
    public double Chi { get; init; } = 2;

    [Param("The variance of the error in the sites of the delayed variants, before rounding.", Min = 0, Max = 100)]
    public double SiteVariance { get; init; } = 0.09;

    [Param("The number of sites along each side, L; an odd number.", Min = 3, Max = 1001)]
    public int Lattice { get; init; } = 51;

    [Param("The number of steps discarded before each trial.", Min = 0, Max = 10_000_000)]
    public int BurnIn { get; init; } = 10_000;

    public override IReadOnlyList<Output> Outputs =>
    [
        new(Kind.Gaze, WalkTrials.Trial),
        new(Kind.Events, [WalkTrials.Trial, .. Saccade.Fields])
        {
            Name = "microsaccades",
            Help = "The jumps, from the sample before each to the sample after.",
        },
    ];

    public override string Methods =>
        $"Drift was simulated as a fading self-avoiding walk ({WalkPapers.Engbert2011}; {Papers.Herrmann2017}) in {Size}. "
        + $"The lattice had {Lattice} × {Lattice} sites, the potential slopes of {Number.Short(Slope[0])} and {Number.Short(Slope[1])}, "
        + $"and activation lost {Number.Short(Decay)} per step; above {Number.Short(JumpThreshold)} it triggered a microsaccade."
        + (Variant == DelayVariant.Saw ? "" : $" {Delayed} delayed by {Quantity.Time(Delay)}.");

    public override IReadOnlyList<Citation> Citations => [WalkPapers.Engbert2011, Papers.Herrmann2017];

    public override IReadOnlyList<Drawing> Drawings =>
    [
        new("Simulated eye position, with the jumps shaded.", result => EventMarks.Traces(result.Main.Items, result["microsaccades"].Items, "microsaccades")),
        WalkTrials.Paths,
    ];

    public double JumpThreshold => Threshold ?? (Variant is DelayVariant.Dr or DelayVariant.Dar ? 17 : 7.9);

    public int DelaySteps => Variant == DelayVariant.Saw ? 0 : Samples(Delay);

    private string Delayed => Variant switch
    {
        DelayVariant.Ds => "The state of activation was",
        DelayVariant.Da => "The site activated was",
        DelayVariant.Dr => "The site read out was",
        _ => "The sites activated and read out were",
    };

    public override IEnumerable<Problem> Check()
    {
        if (Lattice % 2 == 0)
        {
            yield return new("lattice", $"lattice must be odd, so that a site lies at its centre. Try {Lattice + 1}.");
        }

        if (DelaySteps > BurnIn)
        {
            yield return new("burn_in", $"burn_in must cover the delay, which is {DelaySteps} steps.");
        }

        foreach (var problem in WalkTrials.Check(Trials, Duration, Rate, BurnIn))
        {
            yield return problem;
        }
    }

    public override void Run(StepContext context)
    {
        var trials = WalkTrials.Simulate(Trials, context, random => new FadingWalk(this, random).Run(Samples(Duration), context.Cancellation));
        foreach (var (index, (x, y, jumps)) in trials.Index())
        {
            var gaze = ToGaze(x, y);
            Saccade Jump(int from)
            {
                var movement = new Movement(new Stretch(from, from + 2), (x[from + 1] - x[from]) * Scale, (y[from + 1] - y[from]) * Scale, 0);
                return new Saccade(movement.Samples, [movement with { PeakVelocity = movement.Amplitude * Rate }]);
            }

            var keys = Keys.Of(WalkTrials.Trial.Name, index + 1);
            context.Emit(gaze, keys);
            context.Emit(new Events(Saccade.Tabulate(jumps.ConvertAll(Jump), gaze), [gaze.Span]), keys, "microsaccades");
        }

        if (trials.Average(trial => trial.Jumps.Count) / Duration is var rate and > MostJumpsPerSecond)
        {
            context.Warn($"The walker jumps {Number.Short(rate, 2)} times a second, far more often than an eye. "
                + "A steeper potential or slower decay raises the activation, so raise threshold too.");
        }
    }
}
