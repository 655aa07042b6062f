using FixPipe.Steps.Mcmc;
using FixPipe.Steps.Walks.Lattice;

namespace FixPipe.Steps.Walks;

/// <summary>The outputs of a Bayesian fit.</summary>
internal sealed class FitTables(BayesianSawFit fit, Posterior posterior, List<SawTrial> trials)
{
    private const int MostTracePoints = 300, GridPoints = 81;

    private static readonly Field Mean = new("mean", "Mean"), Sd = new("sd", "SD"), Lower = new("lower", "1 %"), Upper = new("upper", "99 %");
    private static readonly Field Rhat = new("rhat", "R-hat"), Ess = new("ess", "ESS"), Converged = new("converged", "Converged");
    private static readonly Field Iterations = new("iterations", "Iterations"), Evaluations = new("evaluations", "Evaluations");
    private static readonly Field Acceptance = new("acceptance", "Acceptance");

    private readonly SawParameter[] free = fit.Free;

    public static Field Chain { get; } = Field.ForKey("chain", KeyRole.Replicate);

    public static Field Variant { get; } = new("fitted_variant", "Variant");

    public static Field Iteration { get; } = new("iteration", "Iteration");

    public static Field WarmUp { get; } = new("warm_up", "Warm-up");

    public static Field Value { get; } = new("value", "Value");

    public static Field PriorDensity { get; } = new("prior", "Prior density");

    public static Field PosteriorDensity { get; } = new("posterior", "Posterior density");

    public static IReadOnlyList<Output> Outputs =>
    [
        new(Kind.Table, [SawParameter.Key, Mean, Sd, Lower, Upper, Rhat, Ess, .. SettingFields]),
        new(Kind.Table, [Chain, Iteration, .. SawParameter.All.Select(p => p.Field), SawLikelihoodEstimator.LogLikelihood, .. SettingFields])
        {
            Name = "draws",
            Help = "Every draw after the warm-up.",
        },
        new(Kind.Table, SawParameter.Key, Value, PriorDensity, PosteriorDensity)
        {
            Name = "density",
            Help = "Each prior, and a kernel estimate of each marginal posterior.",
        },
        new(Kind.Table, SawParameter.Key, Chain, Iteration, Value) { Name = "trace", Help = "The chains from their start, thinned for drawing." },
        new(Kind.Table, Converged, Iterations, WarmUp, Evaluations, Acceptance, SawLikelihoodEstimator.TrialCount, SawLikelihoodEstimator.StepCount)
        {
            Name = "run",
            Help = "How the sampler fared, and how much data it had.",
        },
    ];

    private static Field[] SettingFields => [.. SawStep.SettingFields, Variant];

    public void Emit(StepContext context, double evaluations, bool converged)
    {
        foreach (var parameter in fit.Used)
        {
            var keys = Keys.None.With(SawParameter.Key.Key(parameter.Name));
            context.Emit(Summary(parameter), keys);
            if (Array.IndexOf(free, parameter) is var index and >= 0)
            {
                context.Emit(Densities(posterior.Draws(index), fit.PriorOf(parameter)), keys, "density");
                foreach (var (chain, series) in posterior.History.Series(index, 0).Index())
                {
                    context.Emit(Thinned(series), keys.With(Chain.Key(chain + 1)), "trace");
                }
            }
        }

        for (var chain = 0; chain < fit.Chains; chain++)
        {
            context.Emit(Draws(chain), Keys.None.With(Chain.Key(chain + 1)), "draws");
        }

        context.Emit(
            new Table(
                Converged.Of(converged ? "true" : "false"),
                Iterations.Of(posterior.Iterations),
                WarmUp.Of(posterior.WarmUp),
                Evaluations.Of(evaluations),
                Acceptance.Of(posterior.Acceptance),
                SawLikelihoodEstimator.TrialCount.Of(trials.Count),
                SawLikelihoodEstimator.StepCount.Of(trials.Sum(trial => (double)trial.Path.Steps))),
            output: "run");
    }

    /// <summary>A Gaussian kernel estimate, reflected at the prior's bounds, on a grid that is fine around the draws.</summary>
    internal static Table Densities(double[] draws, TruncatedNormal prior)
    {
        // Successive draws are much alike, so the width is Silverman's for a few hundred independent ones.
        var width = Math.Max(0.28 * Descriptive.Sd(draws), 1e-6 * prior.Bulk.Length);
        double[] thinned = [.. draws.Where((_, i) => i % (1 + (draws.Length / 3000)) == 0)];
        var near = new Interval(Math.Max(draws.Min() - (4 * width), prior.Lower), Math.Min(draws.Max() + (4 * width), prior.Upper));
        static IEnumerable<double> Grid(Interval range) =>
            Enumerable.Range(0, GridPoints).Select(i => Math.Min(range.Start + (range.Length * i / (GridPoints - 1)), range.End));
        double[] values = [.. Grid(near).Concat(Grid(prior.Bulk).Where(x => !near.Contains(x))).Order()];
        double Bell(double distance) => Math.Abs(distance) < 5 * width ? Portable.Exp(-distance * distance / (2 * width * width)) : 0;
        double At(double x) =>
            Descriptive.Mean(Array.ConvertAll(thinned, draw => Bell(x - draw) + Bell(x + draw - (2 * prior.Lower)) + Bell(x + draw - (2 * prior.Upper))))
            / (width * Math.Sqrt(2 * Math.PI));
        return new Table(Value.Of(values), PriorDensity.Of(prior.Density(values)), PosteriorDensity.Of([.. values.Select(x => near.Contains(x) ? At(x) : 0)]));
    }

    private static Table Thinned(double[] series)
    {
        int[] kept = [.. Enumerable.Range(0, series.Length).Where(i => i % (1 + (series.Length / MostTracePoints)) == 0)];
        return new Table(Iteration.Of([.. kept.Select(i => i + 1.0)]), Value.Of([.. kept.Select(i => series[i])]));
    }

    private static double[] Repeat(double value, int count) => [.. Enumerable.Repeat(value, count)];

    private IEnumerable<Column> Settings(int rows) =>
        SawStep.SettingFields.Zip(fit.Settings(trials[0].Gaze.Rate), (field, value) => field.Of(Repeat(value, rows)))
            .Append(Variant.Of([.. Enumerable.Repeat((fit.Variant ?? SawVariant.Saw).Name(), rows)]));

    private Table Summary(SawParameter parameter)
    {
        var index = Array.IndexOf(free, parameter);
        var (draws, diagnostics) = fit.Literal(parameter) is { } held ? ([held, held], new(double.NaN, double.NaN))
            : (posterior.Draws(index), posterior.Diagnostics[index]);
        return new Table([
            Mean.Of(Descriptive.Mean(draws)).At(trials[0].Gaze.Rate), Sd.Of(Descriptive.Sd(draws)),
            Lower.Of(Descriptive.Quantile(draws, 0.01)), Upper.Of(Descriptive.Quantile(draws, 0.99)),
            Rhat.Of(diagnostics.Rhat), Ess.Of(diagnostics.Ess), .. Settings(1)]);
    }

    private Table Draws(int chain)
    {
        var count = posterior.Iterations - posterior.WarmUp;
        return new Table([
            Iteration.Of([.. Enumerable.Range(posterior.WarmUp + 1, count).Select(i => (double)i)]),
            .. fit.Used.Select(p => p.Field.Of(fit.Literal(p) is { } held ? Repeat(held, count) : posterior.Chains(Array.IndexOf(free, p))[chain])),
            SawLikelihoodEstimator.LogLikelihood.Of(posterior.Chains(free.Length)[chain]),
            .. Settings(count)]);
    }
}
