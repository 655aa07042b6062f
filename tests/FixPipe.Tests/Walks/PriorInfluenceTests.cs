using FixPipe.Steps.Mcmc;
using FixPipe.Steps.Walks;

namespace FixPipe.Tests.Walks;

public class PriorInfluenceTests
{
    [Theory]
    [InlineData(-2.6, 0.25, "γ.*little narrower than its prior \\(.2.5 ± 0.3\\).*priors.gamma")]
    [InlineData(-3.2, 0.12, "pulled towards its prior")]
    [InlineData(-1, 0.01, "5 SD out in the tail of its prior")]
    [InlineData(-3.78, 0.02, "piles up at its prior's bound")]
    [InlineData(-2.8, 0.05, "^$")]
    public void A_posterior_is_warned_of_unless_the_data_decide_it(double mean, double sd, string warning) =>
        Assert.Matches(warning, PriorInfluence.Warning(SawParameter.Gamma, [mean - sd, mean, mean + sd], SawParameter.Gamma.Prior) ?? "");

    [Fact]
    public void A_flat_prior_has_the_spread_of_its_bounds()
    {
        var flat = new TruncatedNormal(0, 1e6, 2, 8);

        Near.Equal([5, Math.Sqrt(3)], [flat.Moments.Mean, flat.Moments.Sd], 1e-5);
        Assert.Contains("little narrower", PriorInfluence.Warning(SawParameter.Lambda, [3.5, 5, 6.5], flat));
        Assert.Null(PriorInfluence.Warning(SawParameter.Lambda, [7.4, 7.5, 7.6], flat));
    }
}
