using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Statistics;

/// <summary>The test of one main effect or interaction.</summary>
internal sealed record Effect(double F, double DfEffect, double DfError, double Epsilon)
{
    public static Effect None { get; } = new(double.NaN, double.NaN, double.NaN, double.NaN);

    public double PartialEta => F * DfEffect / ((F * DfEffect) + DfError);
}

/// <summary>
/// Type III tests of a full factorial design, as linear hypotheses on the unweighted cell means (Fox, Friendly &amp; Weisberg 2013).
/// Cells are numbered with the last factor running fastest.
/// </summary>
/// <param name="groups">For each cell of the between factors, for each of its subjects, the value in each cell of the within factors.</param>
/// <param name="between">The number of levels of each between factor.</param>
/// <param name="within">The number of levels of each within factor.</param>
internal sealed class FactorialAnova(double[][][] groups, int[] between, int[] within)
{
    /// <summary>The subsets of so many factors as bits, in R's order: the empty one, main effects, then interactions by size.</summary>
    public static IEnumerable<int> Terms(int factors) => Enumerable.Range(0, 1 << factors).OrderBy(int.PopCount);

    public Effect Test(int betweenTerm, int withinTerm)
    {
        double[][] ofGroups = Contrasts(between, betweenTerm), ofCells = Contrasts(within, withinTerm);

        double[][] Scores(double[] contrast) => Array.ConvertAll(groups, group => Array.ConvertAll(group, cells => Elementwise.Dot(contrast, cells)));

        // scores[contrast][group][subject]
        double[][][] scores = [.. ofCells.Select(Scores)];
        double[][] means = [.. scores.Select(score => Array.ConvertAll(score, group => Descriptive.Mean(group)))];
        double[][] residuals = [.. scores.Select((score, c) => score.SelectMany((group, g) => group.Select(value => value - means[c][g])).ToArray())];
        var error = residuals.Sum(residual => Elementwise.Dot(residual, residual));
        double[] covariance = [.. ofGroups.SelectMany(a => ofGroups.Select(b => groups.Select((group, g) => a[g] * b[g] / group.Length).Sum()))];
        var size = groups.Sum(group => group.Sum(cells => Elementwise.Dot(cells, cells)));
        if (!(error > 1e-26 * size) || !Cholesky.TryFactor(covariance, ofGroups.Length, 0))
        {
            return Effect.None;
        }

        var effect = means.Sum(mean => Cholesky.SquaredLength(covariance, Array.ConvertAll(ofGroups, contrast => Elementwise.Dot(contrast, mean))));
        double dfEffect = ofGroups.Length * ofCells.Length, dfError = (residuals[0].Length - groups.Length) * ofCells.Length;
        var spread = residuals.SelectMany(a => residuals.Select(b => Elementwise.Dot(a, b))).Sum(product => product * product);
        return new(effect / dfEffect / (error / dfError), dfEffect, dfError, Math.Min(1, error * error / (ofCells.Length * spread)));
    }

    // Orthonormal Helmert contrasts for the factors of the term, crossed with the mean over the others.
    private static double[][] Contrasts(int[] levels, int term)
    {
        double[][] product = [[1]];
        for (var factor = 0; factor < levels.Length; factor++)
        {
            var count = levels[factor];
            double[] Helmert(int k) => [.. Enumerable.Range(0, count).Select(level => (level < k ? 1 : level == k ? -k : 0) / Math.Sqrt(k * (k + 1.0)))];
            double[][] own = ((term >> factor) & 1) == 1
                ? [.. Enumerable.Range(1, count - 1).Select(Helmert)]
                : [[.. Enumerable.Repeat(1 / Math.Sqrt(count), count)]];
            product = [.. product.SelectMany(outer => own.Select(inner => outer.SelectMany(a => inner.Select(b => a * b)).ToArray()))];
        }

        return product;
    }
}
