namespace FixPipe.Steps.Neurons.Motoneurons;

[Step("fit.motoneuron", 2, "Fits each unit's firing rate to eye position, velocity and acceleration.", Details =
    "Least squares of f(t) = k (E(t+Δ) − E_T) + r E′(t+Δ) + m E″(t+Δ) (Ben-Shushan et al. 2022, eq. 2), at the best delay Δ. f is 1 / the current "
    + "interval between spikes, E′ the smoothed central difference of x and E″ the central difference of that. Samples within max_delay before a gap "
    + "or the end are left out. The trials must hold large movements such as pursuit. tau_slow and tau_fast are the time constants of the inverse "
    + "filter (eq. 7): both that of the envelope if it rings, r / k and 0 if m is 0 or opposes k, and empty if it cannot be inverted. A unit that "
    + "prefers leftward gaze has negative k and r."
    + TrialRule)]
internal sealed record FitMotoneuron : RateRegression
{
    // Drift spans a few tenths of a degree; against so little, tracker noise pulls k towards zero.
    private const double LeastPositionSd = 0.5;

    public static Field Slow { get; } = new("tau_slow", "Slow time constant", "s");

    public static Field Fast { get; } = new("tau_fast", "Fast time constant", "s");

    private static Field[] Fields =>
    [
        RateModel.KField, RateModel.RField, RateModel.MField, RateModel.DelayField, RateModel.ThresholdField, Slow, Fast,
        new("ringing", "Frequency of ringing", "Hz"), new("r2", "R²"), new("trials", "Trials"),
    ];

    public override IReadOnlyList<Output> Outputs => [new(Kind.Table, Fields)];

    public override string Methods => FitSentence + DropSentence;

    public override IReadOnlyList<Drawing> Drawings =>
    [
        new(
            "The movement of the eye that one spike stands for, by each unit's fit, and the time constants of that kernel." + SpikeTrains.Evidence,
            result => MotoneuronPlot.Kernels(result.Main.Table)),
    ];

    private protected override void Report(IReadOnlyList<FittedTrial> trials, NormalEquations all, StepContext context)
    {
        if (all.Solve() is not var (model, explained, positionSd))
        {
            context.Exclude(NoFit);
            return;
        }

        if (positionSd < LeastPositionSd)
        {
            context.Warn($"Eye position varies by only {Number.Short(positionSd, 2)} deg (SD), too little for a reliable fit. "
                + "Fit whole trials with pursuit or saccades.");
        }

        if (!model.CanBeInverted)
        {
            context.Warn(model.WhyNotInvertible);
        }

        var (slow, fast, ringing) = model.Decay;
        context.Emit(Tables.OfRows(Fields, [model.K, model.R, model.M, model.Delay, model.Threshold, slow, fast, ringing, explained, trials.Count]));
    }
}
