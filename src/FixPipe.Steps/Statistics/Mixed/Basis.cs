using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Statistics;

/// <summary>
/// Orthogonal columns of mean square 1 that span the given ones. A model fitted to them is the same model, but no longer
/// suffers from predictors that are large, far from zero or alike.
/// </summary>
internal sealed class Basis
{
    // As in R, a column that keeps less of its length than this depends on those before it.
    private const double Tolerance = 1e-7;

    public Basis(IEnumerable<Regressor> regressors)
    {
        foreach (var regressor in regressors)
        {
            var (rest, shares) = Project(regressor.Values);
            var size = Math.Sqrt(Elementwise.Dot(rest, rest) / rest.Length);
            if (!(size > Tolerance * Math.Sqrt(Elementwise.Dot(regressor.Values, regressor.Values) / rest.Length)))
            {
                Dropped.Add(regressor.Name);
                continue;
            }

            double[] weights = [.. Names.Select((_, i) => -Weights.Select((earlier, j) => earlier.ElementAtOrDefault(i) * shares[j]).Sum() / size), 1 / size];
            Names.Add(regressor.Name);
            Columns.Add(Array.ConvertAll(rest, value => value / size));
            Weights.Add(weights);
        }
    }

    public List<string> Names { get; } = [];

    /// <summary>The regressors that depend on earlier ones.</summary>
    public List<string> Dropped { get; } = [];

    public List<double[]> Columns { get; } = [];

    // Each column as a weighted sum of the regressors up to its own.
    private List<double[]> Weights { get; } = [];

    /// <summary>The weights that turn coefficients of the columns into that of one regressor.</summary>
    public double[] Contrast(int regressor) => [.. Weights.Select(weights => weights.ElementAtOrDefault(regressor))];

    /// <summary>The residuals and coefficients of least squares on the columns.</summary>
    public (double[] Residuals, double[] Coefficients) Project(double[] values)
    {
        double[] rest = [.. values], shares = new double[Columns.Count];

        // A second pass removes what rounding left.
        for (var i = 0; i < 2 * shares.Length; i++)
        {
            var column = Columns[i % shares.Length];
            var share = Elementwise.Dot(column, rest) / rest.Length;
            Elementwise.Add(rest, -share, column, rest);
            shares[i % shares.Length] += share;
        }

        return (rest, shares);
    }
}
