using FixPipe.Steps.Mcmc;

namespace FixPipe.Steps.Walks;

/// <summary>Tells from a prior and its posterior whether the estimate rests on the prior.</summary>
internal static class PriorInfluence
{
    // A posterior that is highest at a bound has its mean within 1.3 SD of it; a flat one has it at 1.7.
    private const double NearBound = 1.4;

    // With half the prior's SD, a quarter of the posterior's precision is the prior's.
    private const double MostWidth = 0.5;

    // In SDs of the prior, and of the posterior.
    private const double FarTail = 3, MostPull = 0.5;

    /// <summary>A warning, or null if the data decide.</summary>
    public static string? Warning(SawParameter parameter, double[] draws, TruncatedNormal prior)
    {
        double mean = Descriptive.Mean(draws), sd = Descriptive.Sd(draws);
        var (priorMean, priorSd) = prior.Moments;
        var bound = mean - prior.Lower < prior.Upper - mean ? prior.Lower : prior.Upper;
        var distance = Math.Abs(mean - priorMean) / priorSd;

        // For normal shapes, about how far the mean would move without the prior.
        var pull = Math.Abs(mean - prior.Mean) * sd / (prior.Sd * prior.Sd);
        var (name, setting) = (parameter.Symbol, $"priors.{parameter.Name}");
        var posterior = $"The posterior of {name} ({Number.Short(mean, 3)} ± {Number.Short(sd, 2)})";
        var given = $"its prior ({Number.Short(prior.Mean)} ± {Number.Short(prior.Sd)})";
        if (Math.Abs(mean - bound) < NearBound * sd)
        {
            return $"The posterior of {name} piles up at its prior's bound of {Number.Short(bound)}, so the bound may decide the estimate. "
                + $"Widen it under {setting}.";
        }

        if (distance <= FarTail && sd > MostWidth * priorSd)
        {
            return $"{posterior} is little narrower than {given}, so the prior decides the estimate. Fit more data, or try another under {setting}.";
        }

        var conflict = distance > FarTail ? $"lies {Number.Short(distance, 2)} SD out in the tail of" : pull > MostPull ? "is pulled towards" : null;
        return conflict is null ? null : $"{posterior} {conflict} {given}, so the data alone would put it further out. Move or widen it under {setting}.";
    }
}
