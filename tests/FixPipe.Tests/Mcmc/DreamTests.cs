using FixPipe.Steps.Mcmc;

namespace FixPipe.Tests.Mcmc;

public class DreamTests
{
    private static readonly TruncatedNormal Flat = new(0, 1e9, -20, 20);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void It_finds_a_narrow_correlated_normal_of_unlike_scales(bool screened)
    {
        var posterior = Sample([Flat, Flat, Flat], screened, 12_000, p =>
        {
            double a = (p[0] - 3) / 0.01, b = (p[1] + 5 - (0.95 * a)) / Math.Sqrt(1 - (0.95 * 0.95)), c = p[2] / 0.2;
            return -((a * a) + (b * b) + (c * c)) / 2;
        });

        AssertMoments(posterior, 0, 3, 0.01);
        AssertMoments(posterior, 1, -5, 1);
        AssertMoments(posterior, 2, 0, 0.2);
        Assert.Equal(0.95, Descriptive.Pearson(posterior.Draws(0), posterior.Draws(1)), 0.01);
        Assert.True(posterior.Meets(new StoppingRule(1.01, 1000, 0)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void It_keeps_within_bounds_and_piles_up_against_them_as_it_should(bool screened)
    {
        // An exponential with mean ½ from its bound, and a prior alone, whose moments are SciPy's.
        var posterior = Sample(
            [Flat with { Lower = 0 }, new(5, 5, 0.1, 15)], screened, 20_000, p => p[0] >= 0 ? -2 * p[0] : throw new InvalidOperationException());

        AssertMoments(posterior, 0, 0.5, 0.5);
        AssertMoments(posterior, 1, 6.184815722239004, 3.5843270668636085);
        Assert.Equal(Math.Log(20) / 2, Descriptive.Quantile(posterior.Draws(0), 0.95), 0.1);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void It_weighs_two_distant_modes(bool screened)
    {
        static double Bell(double[] p, double at) => Math.Exp(-(((p[0] - at) * (p[0] - at)) + ((p[1] - at) * (p[1] - at))) / 2);
        var posterior = Sample([Flat, Flat], screened, 30_000, p => Math.Log(Bell(p, -5) + (2 * Bell(p, 5)) + 1e-300));

        double[] upper = [.. posterior.Draws(0).Where(x => x > 0)];
        Assert.Equal(2.0 / 3, (double)upper.Length / posterior.Draws(0).Length, 0.06);
        Assert.Equal(1, Descriptive.Sd(upper), 0.05);
    }

    [Fact]
    public void Screening_spares_most_evaluations()
    {
        double Evaluations(bool screened) => Run([Flat, Flat, Flat, Flat], screened, 3000, p => -50 * p.Sum(x => x * x)).Evaluations;
        Assert.InRange(Evaluations(true) / Evaluations(false), 0.2, 0.5);
    }

    [Fact]
    public void Crossover_adapts_to_move_all_parameters_together_along_a_ridge()
    {
        var shares = Run([Flat, Flat, Flat], false, 4000, p => -(p[0] * p[0]) - (1000 * (Math.Pow(p[1] - p[0], 2) + Math.Pow(p[2] - p[0], 2))))
            .CrossoverShares();
        Assert.Equal(1, shares.Sum(), 1e-12);
        Assert.True(shares[2] > 0.55, string.Join(", ", shares));
    }

    [Theory]
    [InlineData(5, 5, 0.1, 15, 6.184815722239004, 3.5843270668636085, 0.09534083721835543)]
    [InlineData(-2.5, 0.3, -3.8, 0, -2.499989988667764, 0.2999783078288595, 1.3298173660101962)]
    [InlineData(0, 1, 30, 40, 30.033259667436372, 0.03322305571224667, 11.066940127977539)]
    public void A_prior_has_the_moments_and_density_that_SciPy_gives(double mu, double sigma, double lower, double upper, double mean, double sd,
        double density)
    {
        var (prior, random) = (new TruncatedNormal(mu, sigma, lower, upper), new RandomStream("prior"));
        double[] draws = [.. Enumerable.Range(0, 20_000).Select(_ => prior.Draw(random))];
        Assert.Equal(mean, Descriptive.Mean(draws), 0.03 * sd);
        Assert.Equal(sd, Descriptive.Sd(draws), 0.03 * sd);
        Assert.Equal(density, prior.Density([mean])[0], 1e-4 * density);
    }

    private static void AssertMoments(Posterior posterior, int parameter, double mean, double sd)
    {
        Assert.Equal(mean, Descriptive.Mean(posterior.Draws(parameter)), 0.08 * sd);
        Assert.Equal(sd, Descriptive.Sd(posterior.Draws(parameter)), 0.06 * sd);
    }

    private static Posterior Sample(TruncatedNormal[] priors, bool screened, int iterations, Func<double[], double> logLikelihood) =>
        new(Run(priors, screened, iterations, logLikelihood).History);

    private static Dream Run(TruncatedNormal[] priors, bool screened, int iterations, Func<double[], double> logLikelihood)
    {
        var sampler = new Dream(priors, points => [.. points.Select(logLikelihood)], 3, new RandomStream("dream"), screened);
        while (sampler.History.Length < iterations)
        {
            sampler.Advance();
        }

        return sampler;
    }
}
