using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Statistics;

/// <summary>Solves symmetric positive definite systems in one fixed order, which MathNet's threaded routines do not promise.</summary>
internal static class Cholesky
{
    /// <summary>
    /// Replaces the lower triangle of a row-major matrix by its root. False if a row keeps no more than
    /// <paramref name="leastShare"/> of its diagonal once the rows above are accounted for.
    /// </summary>
    public static bool TryFactor(Span<double> matrix, int n, double leastShare)
    {
        for (var i = 0; i < n; i++)
        {
            var row = matrix.Slice(i * n, i + 1);
            Whiten(matrix, n, row[..i]);
            var pivot = row[i] - Elementwise.Dot(row[..i], row);
            if (!(pivot > 0 && pivot > leastShare * row[i]))
            {
                return false;
            }

            row[i] = Math.Sqrt(pivot);
        }

        return true;
    }

    /// <summary>Replaces the values by the solution, and the matrix as <see cref="TryFactor"/> does.</summary>
    public static bool TrySolve(Span<double> matrix, Span<double> values, double leastShare = 0)
    {
        var n = values.Length;
        if (!TryFactor(matrix, n, leastShare))
        {
            return false;
        }

        Whiten(matrix, n, values);
        for (var i = n - 1; i >= 0; i--)
        {
            values[i] /= matrix[(i * n) + i];
            for (var j = 0; j < i; j++)
            {
                values[j] -= matrix[(i * n) + j] * values[i];
            }
        }

        return true;
    }

    /// <summary>The squared Mahalanobis length of a vector, which it overwrites, given the root of the covariance.</summary>
    public static double SquaredLength(ReadOnlySpan<double> root, Span<double> vector)
    {
        Whiten(root, vector.Length, vector);
        return Elementwise.Dot(vector, vector);
    }

    private static void Whiten(ReadOnlySpan<double> root, int n, Span<double> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = (values[i] - Elementwise.Dot(values[..i], root[(i * n)..])) / root[(i * n) + i];
        }
    }
}
