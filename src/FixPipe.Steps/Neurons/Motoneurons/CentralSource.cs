using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Neurons.Motoneurons;

[Step("estimate.central_source", 2,
    "Decodes drift from each unit's spikes, and estimates the share χ of its variance that arises before the muscle.", Details =
    "Ê = E_T + Σ h(t − Δ − spike), where h inverts the unit's fit (Ben-Shushan et al. 2022, eqs. 4 to 7). Complex roots give a damped oscillation, "
    + "and an m that is 0 or opposes k the limit e^(−kt/r) / r. A unit whose k and r differ in sign cannot be decoded and is excluded. Each train is "
    + "extended backwards at the mean interval of its first 200 ms. Each item of from, a fixation, is cut into consecutive windows that share their "
    + "end samples; one with a missing sample is left out. δE and δÊ are the changes across a window, r their correlation and chi = Cov(δE, δÊ) / "
    + "Var(δE), with the errors of eqs. 10 and 16. r_shuffled and chi_shuffled come from one random pairing in which no window meets itself. χ is "
    + "near 0 for noise added after the spikes. If the motoneurons' own irregularity is the only source, χ still averages 1 over units, and it is r "
    + "that tells: it stays below about 1/√N for N motoneurons." + TrialRule)]
internal sealed record CentralSource : MotoneuronStep
{
    private const int FewestWindows = 4;

    public static Field R { get; } = new("r", "Correlation R");

    public static Field Shuffled { get; } = new("r_shuffled", "Shuffled R");

    public static Field Chi { get; } = new("chi", "Central share χ");

    public static Field ChiError { get; } = new("chi_error", "Standard error of χ");

    [Input(Kind.Table, "A row for each unit with k, r, m, delay and threshold, as fit.motoneuron gives it.")]
    public required Reference Fit { get; init; }

    [Param("The time over which a displacement is taken.", Unit.Seconds, Positive = true)]
    public double Window { get; init; } = 0.35;

    public override IReadOnlyList<Output> Outputs =>
    [
        new(Kind.Table, Fields),
        new(Kind.Gaze) { Name = "decoded", Help = "Ê for each unit and item of from." },
    ];

    public override bool IsRandom => true;

    public override string Methods =>
        "Eye position was decoded from each unit's spikes by inverting its rate model. Measured and decoded displacements over consecutive windows "
        + $"of {Quantity.Time(Window)} gave their correlation R, and the central share χ as their covariance over the measured variance "
        + $"({Papers.BenShushan2022})." + DropSentence;

    public override IReadOnlyList<Drawing> Drawings =>
    [
        new(
            "The correlation between measured and decoded displacements, beside that of shuffled windows; each unit's χ ± its standard error, "
                + "the most precise first; and the error against χ. The line is the weighted mean." + SpikeTrains.Evidence,
            result => MotoneuronPlot.CentralShare(result.Main.Table)),
        new("Eye position, measured and decoded from one unit's spikes.",
            result => MotoneuronPlot.Decoded(result["decoded"].Items, result.Input(From).Items)) { Name = "decoded" },
    ];

    private static Field[] Fields =>
    [
        new("n", "Windows"), R, new("r_error", "Standard error of R"), new("r_spearman", "Spearman's ρ"), Shuffled,
        Chi, ChiError, new("chi_shuffled", "Shuffled χ"),
    ];

    public override void Run(StepContext context)
    {
        var model = context.One<Table>(Fit) is { RowCount: 1 } fit ? RateModel.Of(fit, 0)
            : throw new StepException("fit has several rows for this unit. Name the columns that tell them apart, such as unit, in the table's keys.");
        if (!model.CanBeInverted)
        {
            context.Exclude(model.WhyNotInvertible);
            return;
        }

        var trials = Trials(context);
        List<(double Measured, double Decoded)> windows = [];
        foreach (var trial in trials)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            foreach (var ((keys, gaze), decoded) in trial.Segments.Zip(Decode(model, trial)))
            {
                context.Emit(new Gaze(gaze.Start, gaze.Rate, new Trace(gaze.Traces[0].Eye, decoded)), keys, "decoded");
                windows.AddRange(Displacements(gaze.Traces[0].X, decoded, gaze.AtLeastOneSample(Window, "window")));
            }
        }

        if (windows.RemoveAll(window => double.IsNaN(window.Measured)) is var gaps and > 0)
        {
            context.Exclude($"Left out {gaps} of {Prose.Count(gaps + windows.Count, "window")}, "
                + "in which gaze is missing or the spikes were too few or not observed.");
        }

        if (trials.Count > 0)
        {
            Summarise([.. windows.Select(window => window.Measured)], [.. windows.Select(window => window.Decoded)], context);
        }
    }

    private static double[][] Decode(RateModel model, UnitTrial trial)
    {
        double[][] decoded = [.. trial.Segments.Select(segment => Enumerable.Repeat(double.NaN, segment.Gaze.Length).ToArray())];

        // The last span goes first, so that where its backward extension meets the span before, the observed spikes win.
        for (var span = trial.Spikes.Spans.Count - 1; span >= 0; span--)
        {
            if (trial.Spikes.In(span) is [var first, .., var last] times && last > first)
            {
                var decoder = new Decoder(model, times.ToArray(), trial.Spikes.Spans[span]);
                foreach (var ((_, gaze), samples) in trial.Segments.Zip(decoded).Where(pair => pair.First.Gaze.Span.Overlaps(decoder.Known)))
                {
                    decoder.Fill(gaze, samples);
                }
            }
        }

        return decoded;
    }

    private static IEnumerable<(double Measured, double Decoded)> Displacements(double[] measured, double[] decoded, int width)
    {
        for (var first = 0; first + width < measured.Length; first += width)
        {
            yield return Runs.HasMissing(measured.AsSpan(first, width + 1)) || Runs.HasMissing(decoded.AsSpan(first, width + 1))
                ? (double.NaN, double.NaN)
                : (measured[first + width] - measured[first], decoded[first + width] - decoded[first]);
        }
    }

    private void Summarise(double[] measured, double[] decoded, StepContext context)
    {
        if (measured.Length < FewestWindows || !(Descriptive.Sd(measured) > 1e-12))
        {
            context.Exclude(measured.Length < FewestWindows
                ? $"The unit has {Prose.Count(measured.Length, "window")} of {Quantity.Time(Window)}, and needs {FewestWindows}. "
                    + "Give it more or longer fixations, or shorten window."
                : "The eye moves alike in every window, so there is no variance to explain.");
            return;
        }

        var found = SharedVariance.Of(measured, decoded);
        var shuffled = SharedVariance.Of(measured, [.. Derangement.Draw(decoded.Length, context.Random).Select(other => decoded[other])]);
        context.Emit(Tables.OfRows(
            Fields,
            [measured.Length, found.R, found.RError, Descriptive.Spearman(measured, decoded), shuffled.R, found.Chi, found.ChiError, shuffled.Chi]));
    }
}
