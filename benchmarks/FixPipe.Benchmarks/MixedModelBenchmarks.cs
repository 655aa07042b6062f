using FixPipe.Steps.Statistics;

namespace FixPipe.Benchmarks;

/// <summary>A whole fit, with its tests, of 20,000 simulated rows: 100 subjects crossed with 200 items, each with a random slope.</summary>
public class MixedModelBenchmarks
{
    private const int SubjectCount = 100, ItemCount = 200, RowCount = SubjectCount * ItemCount;

    private readonly int[] subjects = [.. Enumerable.Range(0, RowCount).Select(row => row / ItemCount)];
    private readonly int[] items = [.. Enumerable.Range(0, RowCount).Select(row => row % ItemCount)];
    private readonly Regressor[] regressors;
    private readonly double[] response;

    public MixedModelBenchmarks()
    {
        var random = new RandomStream("benchmark");
        double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => random.Normal())];
        double[] x = Draw(RowCount), bySubject = Draw(2 * SubjectCount), byItem = Draw(2 * ItemCount);
        double Effect(double[] effects, int level, int row) => effects[2 * level] + (0.3 * effects[(2 * level) + 1] * x[row]);
        response = [.. x.Select((value, row) => value + Effect(bySubject, subjects[row], row) + Effect(byItem, items[row], row) + random.Normal())];
        regressors = [new(ModelMatrix.Intercept, Array.ConvertAll(x, _ => 1.0)), new("x", x)];
    }

    [Benchmark]
    public double CrossedSlopes()
    {
        var basis = new Basis(regressors);
        return new MixedModel(response, basis, [new("subject", basis, subjects), new("item", basis, items)], CancellationToken.None).ResidualVariance;
    }
}
