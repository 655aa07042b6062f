using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Neurons.Motoneurons;

/// <summary>A step that fits the rate model to a unit's trials.</summary>
internal abstract record RateRegression : MotoneuronStep
{
    private protected const string NoFit =
        "No fit is possible: position, velocity and acceleration do not vary independently while the unit fires. "
        + "Give it trials with pursuit or saccades.";

    private const int MostDelays = 2000;

    [Param("The longest time by which the rate may lead the eye; each sample up to it is tried.", Unit.Seconds, Min = 0, Max = 1)]
    public double MaxDelay { get; init; } = 0.02;

    [Param("The window of the Savitzky–Golay filter of order 3 that smooths the velocity.", Unit.Seconds, Positive = true)]
    public double Smooth { get; init; } = 0.021;

    private protected string FitSentence =>
        "Each unit's instantaneous rate was fitted by least squares as a weighted sum of horizontal eye position, velocity (smoothed over "
        + $"{Quantity.Time(Smooth)}) and acceleration, up to {Quantity.Time(MaxDelay)} later ({Papers.BenShushan2022}).";

    public sealed override void Run(StepContext context)
    {
        var pieces = Trials(context).SelectMany(trial => trial.Segments.Select(segment => (segment.Keys, segment.Gaze, trial.Spikes))).ToList();
        if (pieces is not [var (_, example, _), ..])
        {
            return;
        }

        pieces.ForEach(piece => Sampling.RequireRate(example.Rate, piece.Gaze.Rate, piece.Keys));
        var delays = example.Samples(MaxDelay) is var count and <= MostDelays ? count
            : throw new StepException($"max_delay spans over {MostDelays} samples. Shorten it.");
        var smooth = SavitzkyGolay.Filter(SavitzkyGolay.Width(Smooth, example.Rate, RateSamples.SmoothingOrder, "smooth"), RateSamples.SmoothingOrder);
        var origin = pieces.SelectMany(piece => piece.Gaze.Traces[0].X).FirstOrDefault(double.IsFinite);
        RateSamples Samples(int i) => new(pieces[i].Keys, pieces[i].Gaze, pieces[i].Spikes, smooth, delays);

        // The samples are made again when needed, so that memory holds those of one trial at a time.
        List<FittedTrial> trials = [];
        foreach (var i in Enumerable.Range(0, pieces.Count))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            trials.Add(new(NormalEquations.Of(Samples(i), delays, origin), () => Samples(i)));
        }

        if (trials.RemoveAll(trial => trial.Equations.Count == 0) is var empty and > 0)
        {
            context.Exclude(trials.Count == 0 ? "The unit is silent during the valid gaze: no sample lies between two of its spikes."
                : $"Left out {empty} of {Prose.Count(pieces.Count, "trial")}, without valid gaze between two spikes.");
        }

        if (trials.Count > 0)
        {
            Report(trials, trials.Select(trial => trial.Equations).Aggregate((sum, next) => sum.Plus(next)), context);
        }
    }

    private protected abstract void Report(IReadOnlyList<FittedTrial> trials, NormalEquations all, StepContext context);

    private protected sealed record FittedTrial(NormalEquations Equations, Func<RateSamples> Samples);
}
