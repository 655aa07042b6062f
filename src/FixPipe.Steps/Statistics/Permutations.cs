namespace FixPipe.Steps.Statistics;

/// <summary>
/// The permutation distribution of a mean or a difference of means. Either rises with the sum of a subset: of the values that get the
/// first label, or of the sizes that get a plus sign.
/// </summary>
internal sealed class Permutations
{
    private readonly double[] values;
    private readonly int? chosen;
    private readonly double observed, slack;
    private long atLeast, atMost, tried;

    /// <param name="first">One sample; alone, it is symmetric about zero under the null hypothesis.</param>
    /// <param name="second">An independent sample.</param>
    /// <param name="size">The size of the numbers from which the first sample was computed.</param>
    public Permutations(double[] first, double[]? second, double size)
    {
        (values, chosen) = second is null ? (Array.ConvertAll(first, Math.Abs), (int?)null) : ([.. first, .. second], first.Length);
        observed = Descriptive.Sum(second is null ? Array.FindAll(first, value => value > 0) : first);
        slack = 1e-14 * values.Sum(value => Math.Abs(value) + size);
    }

    /// <summary>The number of ways to choose so many of the values, or any number of them.</summary>
    public static double Arrangements(int values, int? chosen)
    {
        var ways = chosen is null ? Math.ScaleB(1, values) : 1;
        for (var i = 1; chosen is { } k && i <= Math.Min(k, values - k); i++)
        {
            ways = ways * (values - i + 1) / i;
        }

        return ways;
    }

    /// <summary>The probabilities of a statistic at least and at most as large as the observed one.</summary>
    public (double Greater, double Less, long Tried) Tails(int count, RandomStream random, CancellationToken cancellation)
    {
        // The enumeration recurses once for each value chosen.
        var exact = chosen is not > 10_000 && Arrangements(values.Length, chosen) <= count;
        if (exact)
        {
            Enumerate(0, chosen ?? 0, 0);
        }

        for (var i = 0; !exact && i < count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            Tally(Draw(random));
        }

        // Random arrangements need the observed one added to make p valid.
        var own = exact ? 0.0 : 1.0;
        return ((atLeast + own) / (tried + own), (atMost + own) / (tried + own), tried);
    }

    private void Enumerate(int from, int left, double sum)
    {
        if (chosen is null || left == 0)
        {
            Tally(sum);
        }

        for (var i = from; chosen is null ? i < values.Length : left > 0 && i <= values.Length - left; i++)
        {
            Enumerate(i + 1, left - 1, sum + values[i]);
        }
    }

    private double Draw(RandomStream random)
    {
        if (chosen is { } count)
        {
            random.Shuffle(values.AsSpan());
            return Descriptive.Sum(values.AsSpan(0, count));
        }

        var sum = 0.0;
        foreach (var value in values)
        {
            sum += value * (long)(random.Bits() >> 63);
        }

        return sum;
    }

    private void Tally(double sum)
    {
        tried++;
        atLeast += sum >= observed - slack ? 1 : 0;
        atMost += sum <= observed + slack ? 1 : 0;
    }
}
