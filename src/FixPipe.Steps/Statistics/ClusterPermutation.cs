using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Statistics;

/// <summary>A run of points, by its first and last index, with the sum of their t.</summary>
internal sealed record Cluster(int First, int Last, double Mass, double P = double.NaN);

/// <summary>
/// The cluster-based permutation test (Maris &amp; Oostenveld 2007). An arrangement chooses curves: those that keep their sign,
/// or those that make the first sample. Every t follows from the sums over the chosen ones.
/// </summary>
internal sealed class ClusterPermutation
{
    // Sums of squares cancel, so a variance below this share of them is rounding.
    private const double Rounding = 1e-12;

    private readonly double[][] values, present;
    private readonly double[] total, squares, counts, critical, sums, chosenCounts;
    private readonly int? firstCount;
    private readonly Tail tail;

    /// <param name="first">One sample of curves; alone, it is symmetric about zero under the null hypothesis.</param>
    /// <param name="second">An independent sample.</param>
    /// <param name="length">The number of points.</param>
    /// <param name="threshold">The p of the t that a point must pass.</param>
    /// <param name="tail">The signs that count.</param>
    public ClusterPermutation(double[][] first, double[][]? second, int length, double threshold, Tail tail)
    {
        double[][] curves = [.. first, .. second ?? []];
        double[] Each(Func<double[], double> of) =>
            [.. Enumerable.Range(0, length).Select(point => of(Descriptive.Present(curves.Select(curve => curve[point]))))];

        // A difference of means ignores a common level, and is more precise without it.
        var level = Each(point => second is null || point.Length == 0 ? 0 : Descriptive.Mean(point));
        curves = [.. curves.Select(curve => curve.Zip(level, (value, mean) => value - mean).ToArray())];
        values = [.. curves.Select(curve => Array.ConvertAll(curve, value => double.IsNaN(value) ? 0 : value))];
        present = [.. curves.Select(curve => Array.ConvertAll(curve, value => double.IsNaN(value) ? 0.0 : 1))];
        (total, squares, counts) = (Each(point => Descriptive.Sum(point)), Each(point => Elementwise.Dot(point, point)), Each(point => point.Length));
        var limits = counts.Distinct().ToDictionary(n => n, n => PValue.CriticalT(n - (second is null ? 1 : 2), threshold / (tail == Tail.Both ? 2 : 1)));
        critical = Array.ConvertAll(counts, n => limits[n]);
        (sums, chosenCounts, firstCount, this.tail) = (new double[length], new double[length], second is null ? null : first.Length, tail);
    }

    /// <summary>Whether any point had a t in the last <see cref="Run"/>.</summary>
    public bool HasT { get; private set; }

    /// <summary>The observed clusters. All arrangements are tried if there are no more than <paramref name="count"/>.</summary>
    public IReadOnlyList<Cluster> Run(int count, RandomStream random, CancellationToken cancellation)
    {
        bool[] chosen = [.. values.Select((_, i) => i < (firstCount ?? values.Length))];
        var observed = Clusters(chosen);
        HasT = Enumerable.Range(0, total.Length).Any(point => !double.IsNaN(T(point)));

        // Random arrangements need the observed one added to make p valid.
        var exact = Permutations.Arrangements(values.Length, firstCount) <= count;
        double[] asGreat = [.. observed.Select(_ => 1.0)];
        var tried = 1;
        for (; observed.Count > 0 && (exact ? Next(chosen) : tried <= count && Draw(chosen, random)); tried++)
        {
            cancellation.ThrowIfCancellationRequested();
            var largest = Clusters(chosen).Select(cluster => Math.Abs(cluster.Mass)).DefaultIfEmpty().Max();
            for (var i = 0; i < asGreat.Length; i++)
            {
                asGreat[i] += largest >= Math.Abs(observed[i].Mass) * (1 - 1e-9) ? 1 : 0;
            }
        }

        return [.. observed.Select((cluster, i) => cluster with { P = asGreat[i] / tried })];
    }

    // Counts down in binary from the observed arrangement, which is the greatest; with two samples, only to those with as many chosen.
    private bool Next(bool[] chosen)
    {
        var last = Array.LastIndexOf(chosen, true);
        if (firstCount is null)
        {
            chosen.AsSpan(last + 1).Fill(true);
            return last >= 0 && !(chosen[last] = false);
        }

        var free = Array.LastIndexOf(chosen, false);
        var moving = free < 0 ? -1 : Array.LastIndexOf(chosen, true, free);
        if (moving >= 0)
        {
            chosen.AsSpan(moving).Clear();
            chosen.AsSpan(moving + 1, chosen.Length - free).Fill(true);
        }

        return moving >= 0;
    }

    private bool Draw(bool[] chosen, RandomStream random)
    {
        if (firstCount is not null)
        {
            random.Shuffle(chosen.AsSpan());
            return true;
        }

        for (var i = 0; i < chosen.Length; i++)
        {
            chosen[i] = random.Bits() >> 63 == 1;
        }

        return true;
    }

    private List<Cluster> Clusters(bool[] chosen)
    {
        Array.Clear(sums);
        Array.Clear(chosenCounts);
        for (var i = 0; i < chosen.Length; i++)
        {
            if (chosen[i])
            {
                Elementwise.Add(sums, 1, values[i], sums);
                Elementwise.Add(chosenCounts, 1, present[i], chosenCounts);
            }
        }

        List<Cluster> clusters = [];
        int start = 0, sign = 0;
        var mass = 0.0;
        for (var point = 0; point <= sums.Length; point++)
        {
            var t = point < sums.Length ? T(point) : double.NaN;
            var side = double.IsNaN(t) ? 0 : t > critical[point] && tail != Tail.Less ? 1 : t < -critical[point] && tail != Tail.Greater ? -1 : 0;
            if (side != sign)
            {
                if (sign != 0)
                {
                    clusters.Add(new(start, point - 1, mass));
                }

                (start, sign, mass) = (point, side, 0);
            }

            mass += t;
        }

        return clusters;
    }

    private double T(int point)
    {
        double n = counts[point], a = sums[point], b = total[point] - a, inA = chosenCounts[point], inB = n - inA;
        var (difference, residual, share) = firstCount is null
            ? ((a - b) / n, squares[point] - ((a - b) * (a - b) / n), 1 / n / (n - 1))
            : ((a / inA) - (b / inB), squares[point] - (a * a / inA) - (b * b / inB), ((1 / inA) + (1 / inB)) / (n - 2));
        return residual > Rounding * squares[point] && double.IsFinite(share) ? difference / Math.Sqrt(residual * share) : double.NaN;
    }
}
