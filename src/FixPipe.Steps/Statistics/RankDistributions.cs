namespace FixPipe.Steps.Statistics;

/// <summary>The p values of rank statistics: exact in small samples, and otherwise approximate.</summary>
internal static class RankDistributions
{
    private const int LargestExactSpearman = 9, LargestExactWilcoxon = 49;

    public static double Spearman(double[] x, double[] y, Tail tail)
    {
        double[] a = Descriptive.Ranks(x), b = Descriptive.Ranks(y);
        if (x.Length > LargestExactSpearman)
        {
            // The t distribution gives 0 for a perfect order, which one arrangement in n! has.
            var least = Enumerable.Range(1, x.Length).Aggregate(tail == Tail.Both ? 2.0 : 1, (share, i) => share / i);
            return Math.Max(least, PValue.OfR(Descriptive.Pearson(a, b), x.Length, tail));
        }

        // Ranks are halves, so the sums of their products are exact.
        double observed = a.Zip(b, (p, q) => p * q).Sum(), atLeast = 0, atMost = 0, all = 0;
        void Arrange(int place, double sum)
        {
            if (place == b.Length)
            {
                (all, atLeast, atMost) = (all + 1, atLeast + (sum >= observed ? 1 : 0), atMost + (sum <= observed ? 1 : 0));
            }

            for (var i = place; i < b.Length; i++)
            {
                (b[place], b[i]) = (b[i], b[place]);
                Arrange(place + 1, sum + (a[place] * b[place]));
                (b[place], b[i]) = (b[i], b[place]);
            }
        }

        Arrange(0, 0);
        return PValue.Of(tail, atLeast / all, atMost / all);
    }

    /// <summary>Wilcoxon's V, the sum of the ranks of the positive values. Zeros are dropped.</summary>
    public static (double Statistic, double P) SignedRank(double[] values, Tail tail)
    {
        var signed = Array.FindAll(values, value => value != 0);
        var ranks = Descriptive.Ranks(Array.ConvertAll(signed, Math.Abs));
        var v = ranks.Where((_, i) => signed[i] > 0).Sum();
        return values.Length <= LargestExactWilcoxon && ranks.Distinct().Count() == values.Length
            ? (v, Exact(values.Length, null, (int)v, tail))
            : (v, Normal(v - (ranks.Sum() / 2), ranks.Sum(rank => rank * rank) / 4, tail));
    }

    /// <summary>Mann and Whitney's U, the number of pairs in which the first sample's value is the greater.</summary>
    public static (double Statistic, double P) RankSum(double[] first, double[] second, Tail tail)
    {
        var ranks = Descriptive.Ranks([.. first, .. second]);
        double m = first.Length, n = second.Length, sum = ranks.Take(first.Length).Sum(), u = sum - (m * (m + 1) / 2);
        return Math.Max(m, n) <= LargestExactWilcoxon && ranks.Distinct().Count() == ranks.Length
            ? (u, Exact(ranks.Length, first.Length, (int)sum, tail))
            : (u, Normal(u - (m * n / 2), m * n / (m + n) * Descriptive.Variance(ranks), tail));
    }

    // Counts the subsets of the ranks 1 to n by their size and sum.
    private static double Exact(int n, int? size, int observed, Tail tail)
    {
        double[][] ways = [.. Enumerable.Range(0, (size ?? 0) + 1).Select(_ => new double[(n * (n + 1) / 2) + 1])];
        ways[0][0] = 1;
        for (var rank = 1; rank <= n; rank++)
        {
            for (var chosen = size ?? 0; chosen >= (size is null ? 0 : 1); chosen--)
            {
                double[] with = ways[chosen], without = ways[size is null ? 0 : chosen - 1];
                for (var sum = rank * (rank + 1) / 2; sum >= rank; sum--)
                {
                    with[sum] += without[sum - rank];
                }
            }
        }

        var all = Descriptive.Sum(ways[^1]);
        return PValue.Of(tail, Descriptive.Sum(ways[^1].AsSpan(observed)) / all, Descriptive.Sum(ways[^1].AsSpan(0, observed + 1)) / all);
    }

    // With the correction for continuity. The variance is that of the ranks as they are, so it allows for ties.
    private static double Normal(double excess, double variance, Tail tail) =>
        PValue.Of(tail, Gaussian.Cdf((0.5 - excess) / Math.Sqrt(variance)), Gaussian.Cdf((excess + 0.5) / Math.Sqrt(variance)));
}
