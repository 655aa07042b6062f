using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Neurons.Motoneurons;

[Step("estimate.rate_prediction", 2, "Tests whether drift predicts each unit's firing rate during fixation, leaving one trial out at a time.", Details =
    "Each trial's rate is predicted by the model of fit.motoneuron, fitted with its delay to all other trials. Within each fixation the observed "
    + "and the predicted rate lose their means, and r is the Pearson correlation over all fixations together (Ben-Shushan et al. 2022, Fig. 1). "
    + "Successive samples are far from independent, so test r over units and not by its number of samples." + TrialRule)]
internal sealed record RatePrediction : RateRegression
{
    private const double LongestExample = 10, MostPoints = 500;

    private static readonly Field[] Fields =
        [new("r", "Correlation of rates"), new("trials", "Trials"), new("fixations", "Fixations"), new("samples", "Samples")];

    public static Field Position { get; } = new("position", "Position", "deg");

    public static Field Observed { get; } = new("observed", "Observed rate", "Hz");

    public static Field Predicted { get; } = new("predicted", "Predicted rate", "Hz");

    public static Field Fixation { get; } = new("fixation", "Number of the fixation, or 0");

    [Input(Kind.Gaze, "The segments in which the rates are compared, with their times unchanged. Without it, whole trials are.", Gather = true)]
    public Reference? Fixations { get; init; }

    public override IReadOnlyList<Output> Outputs =>
    [
        new(Kind.Table, Fields),
        new(Kind.Table, SpikeTrains.Time, Position, Observed, Predicted, Fixation)
        {
            Name = "example",
            Help = "Both rates in each unit's first trial, for up to 10 s.",
        },
        new(Kind.Table, Observed, Predicted)
        {
            Name = "deviations",
            Help = "Both rates less their means in each fixation, at up to 500 evenly spaced samples of each unit.",
        },
    ];

    public override string Methods =>
        FitSentence + " Each trial was predicted from a fit to all others, and the two rates were correlated after removing "
        + $"their means in each {(Fixations is null ? "trial" : "fixation")}." + DropSentence;

    public override IReadOnlyList<Drawing> Drawings =>
    [
        new(
            "One unit's observed and predicted rate, less their means in each fixation, with the regression line; "
                + "and their correlation in all units." + SpikeTrains.Evidence,
            result => MotoneuronPlot.Correlations(result.Main.Table, Fields[0], result["deviations"].Table)),
        new("Eye position and firing rate in one trial, whole and within its first fixation.",
            result => MotoneuronPlot.Rates(result["example"].Table)) { Name = "example" },
    ];

    private protected override void Report(IReadOnlyList<FittedTrial> trials, NormalEquations all, StepContext context)
    {
        List<double> observed = [], predicted = [];
        int used = 0, fixations = 0;
        Func<Keys, IEnumerable<Item>>? fixationsOf = null;
        foreach (var trial in trials.Count > 1 ? trials : [])
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (all.Plus(trial.Equations, -1).Solve() is { } fit)
            {
                var samples = trial.Samples();
                var rates = samples.Predict(fit.Model);
                var stretches = Fixations is null ? [new Stretch(0, rates.Length)]
                    : Within(samples.Gaze, (fixationsOf ??= SpikeTrains.Matching(context.Items(Fixations), samples.Keys))(samples.Keys));
                fixations += stretches.Count(stretch =>
                    AddCentred(samples.Firing.AsSpan(stretch.Range), rates.AsSpan(stretch.Range), observed, predicted));
                if (used++ == 0)
                {
                    context.Emit(Example(samples, rates, stretches), output: "example");
                }
            }
        }

        var r = Descriptive.Pearson([.. observed], [.. predicted]);
        if (double.IsNaN(r))
        {
            context.Exclude(trials.Count < 2 ? "Leaving one trial out needs two or more. Cut a continuous recording into trials with segment.windows."
                : used == 0 ? NoFit : "The rates are unknown or constant within the fixations.");
            return;
        }

        if (used < trials.Count)
        {
            context.Exclude($"Left out {trials.Count - used} of {Prose.Count(trials.Count, "trial")}, without which the others allow no fit.");
        }

        context.Emit(Tables.OfRows(Fields, [r, used, fixations, observed.Count]));
        var stride = (int)Math.Ceiling(observed.Count / MostPoints);
        double[] Thinned(List<double> rates) => [.. Enumerable.Range(0, rates.Count / stride).Select(i => rates[i * stride])];
        context.Emit(new Table(Observed.Of(Thinned(observed)), Predicted.Of(Thinned(predicted))), output: "deviations");
    }

    private static Stretch[] Within(Gaze gaze, IEnumerable<Item> fixations) =>
    [
        .. SpikeTrains.InSequence(fixations, "fixations").Select(item => item.Extent()).OfType<Interval>()
            .Select(span => new Stretch(gaze.FirstSampleFrom(span.Start), gaze.FirstSampleFrom(span.End))).Where(stretch => stretch.Count > 0),
    ];

    private static bool AddCentred(ReadOnlySpan<double> firing, ReadOnlySpan<double> rates, List<double> observed, List<double> predicted)
    {
        var first = observed.Count;
        foreach (var run in Runs.Valid(rates))
        {
            observed.AddRange(firing[run.Range]);
            predicted.AddRange(rates[run.Range]);
        }

        foreach (var series in new[] { observed, predicted })
        {
            var added = CollectionsMarshal.AsSpan(series)[first..];
            TensorPrimitives.Subtract(added, Descriptive.Mean(added), added);
        }

        return observed.Count > first;
    }

    private static Table Example(RateSamples samples, double[] rates, Stretch[] fixations)
    {
        var count = Math.Min(rates.Length, samples.Gaze.Samples(LongestExample));
        return new(
            SpikeTrains.Time.Of([.. Enumerable.Range(0, count).Select(samples.Gaze.TimeOf)]),
            Position.Of(samples.Position[..count]),
            Observed.Of(samples.Firing[..count]),
            Predicted.Of(rates[..count]),
            Fixation.Of([.. Enumerable.Range(0, count)
                .Select(i => Array.FindIndex(fixations, fixation => i >= fixation.First && i < fixation.End) + 1.0)]));
    }
}
