using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Statistics;

/// <summary>A fixed effect with its standard error and Satterthwaite's degrees of freedom.</summary>
internal sealed record Coefficient(string Term, double Estimate, double Error, double Df);

/// <summary>The covariance of the effects of one random term.</summary>
internal sealed record Covariance(string Group, IReadOnlyList<string> Terms, double[][] Matrix, bool IsSingular);

/// <summary>A linear mixed model fitted by REML (Bates et al. 2015), with the tests of Kuznetsova et al. (2017).</summary>
internal sealed class MixedModel
{
    // lme4's limit for a diagonal element of Λ.
    private const double Singular = 1e-4;

    public MixedModel(double[] response, Basis fixedEffects, IEnumerable<RandomEffects> random, CancellationToken cancellation, int mostIterations = 500)
    {
        // Fitting what least squares leaves keeps a large mean from costing digits.
        var (rest, ordinary) = fixedEffects.Project(response);
        var scale = Math.Sqrt(Elementwise.Dot(rest, rest) / rest.Length);
        RandomEffects[] terms = [.. random.OrderByDescending(term => term.LevelCount * term.Width)];
        var squares = new PenalisedSquares(terms, [.. fixedEffects.Columns, Array.ConvertAll(rest, value => value / scale)]);

        // The criterion is even in each column of Λ, so θ needs no bounds. Searching its asinh reaches large values in few steps.
        double Deviance(double[] point)
        {
            cancellation.ThrowIfCancellationRequested();
            return squares.Deviance(Array.ConvertAll(point, Sinh));
        }

        var minimum = new Minimum(Deviance, squares.Start, mostIterations);
        double[][] contrasts = [.. fixedEffects.Names.Select((_, i) => fixedEffects.Contrast(i))];
        double[] LogVariances(double[] point) => double.IsFinite(Deviance(point))
            ? Array.ConvertAll(contrasts, contrast => Portable.Log(squares.Contrast(contrast).Variance))
            : Array.ConvertAll(contrasts, _ => double.NaN);
        var gradients = Minimum.Gradients(LogVariances, minimum.At, contrasts.Length);

        Converged = double.IsFinite(Deviance(minimum.At)) && minimum.Converged;
        ResidualVariance = squares.Variance * scale * scale;
        Coefficients = [.. contrasts.Select((contrast, i) =>
        {
            // df = 2 / Var(ln v). With σ profiled out, that variance is 2 g′H⁻¹g from θ and 2 / (n − p) from σ.
            var (estimate, variance) = squares.Contrast(contrast);
            var df = squares.ResidualDf / (1 + (squares.ResidualDf * minimum.SquaredLength(gradients[i])));
            return new Coefficient(fixedEffects.Names[i], Elementwise.Dot(contrast, ordinary) + (estimate * scale), Math.Sqrt(variance) * scale, df);
        })];
        var theta = new Queue<double>(minimum.At.Select(Sinh));
        Covariances = [.. terms.Select(term => CovarianceOf(term, theta))];
    }

    public IReadOnlyList<Coefficient> Coefficients { get; }

    public IReadOnlyList<Covariance> Covariances { get; }

    public double ResidualVariance { get; }

    public bool Converged { get; }

    private static double Sinh(double x) => (Portable.Exp(x) - Portable.Exp(-x)) / 2;

    private Covariance CovarianceOf(RandomEffects term, Queue<double> theta)
    {
        var width = term.Width;
        double[][] lambda = [.. Enumerable.Range(0, width).Select(j => Enumerable.Range(0, width).Select(i => i < j ? 0 : theta.Dequeue()).ToArray())];
        double[][] root = [.. Enumerable.Range(0, width).Select(term.Basis.Contrast)
            .Select(weights => Array.ConvertAll(lambda, c => Elementwise.Dot(weights, c)))];
        double[][] matrix = [.. root.Select(a => Array.ConvertAll(root, b => ResidualVariance * Elementwise.Dot(a, b)))];
        return new(term.Group, term.Basis.Names, matrix, lambda.Where((column, j) => Math.Abs(column[j]) < Singular).Any());
    }
}
