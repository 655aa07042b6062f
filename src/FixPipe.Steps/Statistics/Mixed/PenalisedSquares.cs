using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Statistics;

/// <summary>The columns of one random term, and the level, from 0, to which each row belongs.</summary>
internal sealed record RandomEffects(string Group, Basis Basis, int[] Levels)
{
    public int LevelCount { get; } = Levels.Max() + 1;

    public int Width => Basis.Columns.Count;
}

/// <summary>
/// The sparse Cholesky factor of [ZΛ X y]′[ZΛ X y], with 1 added to the diagonal of the random effects (Bates et al. 2015, eq. 18).
/// It gives the REML criterion and the fixed effects. The cross products are summed once, so the number of rows costs nothing afterwards.
/// </summary>
internal sealed class PenalisedSquares
{
    private const long MostEntries = 50_000_000;

    private readonly int randomCount, size, rowCount;

    // For each column: the rows and values of the cross products, from its level's first column down, and those of the factor, from the diagonal down.
    private readonly int[][] productRows, factorRows;
    private readonly double[][] products, factor;

    // For each column: its column of Λ from the diagonal down, which all levels of a term share, and the earlier columns that update it.
    private readonly double[][] lambda;
    private readonly List<int>[] updates;
    private readonly List<double[]> parameters = [];
    private readonly double[] work, scaled;

    /// <param name="terms">Those with the most effects first, which keeps the factor sparse.</param>
    /// <param name="dense">The columns of the fixed effects, then the response.</param>
    public PenalisedSquares(IReadOnlyList<RandomEffects> terms, IReadOnlyList<double[]> dense)
    {
        // A block is the run of columns of one level; the dense columns make the last.
        List<double[]> columns = [];
        List<int> blockOf = [], starts = [];
        foreach (var term in terms)
        {
            double[][] own = [.. Enumerable.Range(0, term.Width).Select(column => new double[term.Width - column])];
            parameters.AddRange(own);
            starts.Add(columns.Count);
            for (var level = 0; level < term.LevelCount; level++)
            {
                blockOf.AddRange(Enumerable.Repeat(columns.Count, term.Width));
                columns.AddRange(own);
            }
        }

        (randomCount, size, rowCount) = (columns.Count, columns.Count + dense.Count, dense[0].Length);
        lambda = [.. columns, .. dense.Select(_ => (double[])[1])];
        blockOf.AddRange(dense.Select(_ => randomCount));
        var sums = SumProducts(terms, dense, starts, blockOf);
        productRows = [.. sums.Select(column => column.Keys.Order().ToArray())];
        products = [.. sums.Select((column, j) => Array.ConvertAll(productRows[j], row => column[row]))];
        updates = [.. lambda.Select(_ => new List<int>())];
        factorRows = Pattern();
        factor = [.. factorRows.Select(rows => new double[rows.Length])];
        (work, scaled) = (new double[size], new double[size]);
    }

    /// <summary>The rows less the fixed effects.</summary>
    public int ResidualDf => rowCount - FixedCount;

    /// <summary>σ², as of the last <see cref="Deviance"/>.</summary>
    public double Variance => factor[^1][0] * factor[^1][0] / ResidualDf;

    /// <summary>The θ at which all effects are independent and as large as the residual.</summary>
    public double[] Start => [.. parameters.SelectMany(column => column.Select((_, i) => i == 0 ? 1.0 : 0))];

    private int FixedCount => size - randomCount - 1;

    /// <summary>The profiled REML criterion (eq. 41) less a constant. θ lists each term's lower triangle of Λ by columns.</summary>
    public double Deviance(double[] theta)
    {
        var at = 0;
        foreach (var column in parameters)
        {
            theta.AsSpan(at, column.Length).CopyTo(column);
            at += column.Length;
        }

        var (deviance, used) = (0.0, new int[size]);
        for (var j = 0; j < size; j++)
        {
            Load(j);
            foreach (var earlier in updates[j])
            {
                Subtract(earlier, ++used[earlier]);
            }

            if (!(work[j] > 0))
            {
                Array.Clear(work);
                return double.PositiveInfinity;
            }

            deviance += j < size - 1 ? Portable.Log(work[j]) : ResidualDf * Portable.Log(work[j] / rowCount);
            var (root, rows, values) = (Math.Sqrt(work[j]), factorRows[j], factor[j]);
            for (var i = 0; i < rows.Length; i++)
            {
                (values[i], work[rows[i]]) = (work[rows[i]] / root, 0);
            }
        }

        return deviance;
    }

    /// <summary>A weighted sum of the fixed effects and its variance, as of the last <see cref="Deviance"/>.</summary>
    public (double Estimate, double Variance) Contrast(double[] weights)
    {
        double[] rest = [.. weights, 0];
        var length = 0.0;
        for (var j = 0; j < FixedCount; j++)
        {
            var column = factor[randomCount + j];
            var whitened = rest[j] / column[0];
            Elementwise.Add(rest.AsSpan(j), -whitened, column, rest.AsSpan(j));
            length += whitened * whitened;
        }

        return (-rest[^1], length * Variance);
    }

    private Dictionary<int, double>[] SumProducts(IReadOnlyList<RandomEffects> terms, IReadOnlyList<double[]> dense, List<int> starts, List<int> blockOf)
    {
        Dictionary<int, double>[] sums = [.. lambda.Select(_ => new Dictionary<int, double>())];
        double[][] columns = [.. terms.SelectMany(term => term.Basis.Columns), .. dense];
        int[] places = [.. Enumerable.Range(size - columns.Length, columns.Length)];
        for (var row = 0; row < rowCount; row++)
        {
            for (int term = 0, at = 0; term < terms.Count; term++)
            {
                for (var column = 0; column < terms[term].Width; column++)
                {
                    places[at++] = starts[term] + (terms[term].Levels[row] * terms[term].Width) + column;
                }
            }

            for (var a = 0; a < columns.Length; a++)
            {
                for (var b = a - (places[a] - blockOf[places[a]]); b < columns.Length; b++)
                {
                    System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(sums[places[a]], places[b], out _)
                        += columns[a][row] * columns[b][row];
                }
            }
        }

        return sums;
    }

    // A column has the rows of its cross products, and those of each column whose first row below the diagonal it is.
    private int[][] Pattern()
    {
        var pattern = new int[size][];
        var entries = 0L;
        for (var j = 0; j < size; j++)
        {
            var inherited = updates[j].Where(earlier => pattern[earlier][1] == j).SelectMany(earlier => pattern[earlier]);
            pattern[j] = [.. productRows[j].Union(inherited).Where(row => row >= j).Order()];
            if ((entries += pattern[j].Length) > MostEntries)
            {
                throw new StepException("The model has too many crossed random effects. Leave out some slopes, or average over a key first.");
            }

            foreach (var row in pattern[j].AsSpan(1))
            {
                updates[row].Add(j);
            }
        }

        return pattern;
    }

    // Column j of Λ′AΛ + I, from the diagonal down.
    private void Load(int j)
    {
        var rows = productRows[j];
        var column = scaled.AsSpan(0, rows.Length);
        column.Clear();
        for (var i = 0; i < lambda[j].Length; i++)
        {
            Elementwise.Add(column, lambda[j][i], products[j + i], column);
        }

        for (var i = j - rows[0]; i < rows.Length; i++)
        {
            work[rows[i]] = Elementwise.Dot(lambda[rows[i]], column[i..]);
        }

        work[j] += j < randomCount ? 1 : 0;
    }

    private void Subtract(int earlier, int from)
    {
        ReadOnlySpan<int> rows = factorRows[earlier].AsSpan(from);
        ReadOnlySpan<double> values = factor[earlier].AsSpan(from);
        var multiple = values[0];

        // Crossed terms fill the last columns, and rows without holes take whole vectors.
        if (rows[0] + rows.Length == size)
        {
            Elementwise.Add(work.AsSpan(rows[0]), -multiple, values, work.AsSpan(rows[0]));
            return;
        }

        for (var i = 0; i < rows.Length; i++)
        {
            work[rows[i]] -= multiple * values[i];
        }
    }
}
