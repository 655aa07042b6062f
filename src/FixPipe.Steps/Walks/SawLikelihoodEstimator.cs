using FixPipe.Steps.Walks.Lattice;

namespace FixPipe.Steps.Walks;

[Step("estimate.saw_likelihood", 3, "Computes the log-likelihood of trials under the Bayesian self-avoiding walk.", Details =
    "It is the sum of the natural logarithms of every step's probability (Schwetlick et al. 2023, eq. 7), within 10⁻⁶ relative of normalising over the "
    + "whole lattice." + TrialRule + ModelRule + ParameterRule)]
internal sealed record SawLikelihoodEstimator : SawEstimator
{
    public static Field LogLikelihood { get; } = new("log_likelihood", "Log-likelihood");

    public static Field StepCount { get; } = new("steps", "Steps");

    public static Field TrialCount { get; } = new("trials", "Trials");

    private static Field PerStep { get; } = new("per_step", "Log-likelihood per step");

    [Input(Kind.Table, "A fit, whose posterior means are used.", Keeps = ["parameter", "chain"])]
    public Reference? Parameters { get; init; }

    public override IReadOnlyList<Output> Outputs => [new(Kind.Table, LogLikelihood, StepCount, TrialCount, PerStep), UsedTrials];

    public override string Methods =>
        $"The log-likelihood of the {Centred} was computed under a {Description}, with {Values("the mean of the estimated parameters")}.";

    private protected override Reference? Fitted => Parameters;

    public override IEnumerable<Problem> Check() => RequireValues();

    public override void Run(StepContext context)
    {
        if (Trials(context) is not { Count: > 0 } trials)
        {
            return;
        }

        var model = new ParameterTable(this, Parameters, trials[0].Gaze.Rate, context).Mean;
        double total = Evaluate([model], trials, context)[0], steps = trials.Sum(trial => (double)trial.Path.Steps);
        var perStep = PerStep.Of(total / steps).At(trials[0].Gaze.Rate);
        context.Emit(new Table(LogLikelihood.Of(total), StepCount.Of(steps), TrialCount.Of(trials.Count), perStep));
    }

    /// <summary>The log-likelihood of all trials under each model, on all idle cores.</summary>
    internal static double[] Evaluate(SawModel[] models, List<SawTrial> trials, StepContext context)
    {
        var likelihoods = Array.ConvertAll(models, model => new Lazy<SawLikelihood>(() => new SawLikelihood(model)));
        var parts = new double[models.Length * trials.Count];
        context.For(parts.Length, i => parts[i] = likelihoods[i / trials.Count].Value.Of(trials[i % trials.Count].Path, context.Cancellation));
        return [.. parts.Chunk(trials.Count).Select(values => Descriptive.Sum(values))];
    }
}
