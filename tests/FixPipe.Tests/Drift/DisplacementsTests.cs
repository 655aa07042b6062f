using CsCheck;
using FixPipe.Steps.Drift;

namespace FixPipe.Tests.Drift;

public class DisplacementsTests
{
    private static readonly Gen<double[]> Traces = Gen.Int[0, 3].SelectMany(gaps =>
        Gen.Select(Gen.Int[0, 9], Gen.Int[-500, 500], (lost, x) => lost < gaps * gaps ? double.NaN : x / 100.0).Array[2, 400]);

    [Fact]
    public void The_MSD_is_the_mean_over_valid_pairs() =>
        Gen.Select(Traces, Gen.Int[1, 200]).ForEach(
            (x, lags) => Near.Equal(Enumerable.Range(1, Math.Min(lags, x.Length - 1)).Select(lag => PlainMsd(x, lag)),
                Displacements.MeanSquared(x, lags), 1e-9));

    [Fact]
    public void The_DACF_is_the_normalised_mean_over_valid_pairs() =>
        Gen.Select(Traces, Gen.Int[1, 20]).ForEach(
            (x, span) =>
            {
                double[] d = [.. x.Zip(x.Skip(span), (a, b) => b - a)];
                double Mean(int lag) => Descriptive.Mean(Descriptive.Present(d.Zip(d.Skip(lag), (a, b) => a * b)));
                Near.Equal(Enumerable.Range(0, Mean(0) > 0 ? Math.Min(101, d.Length) : 0).Select(lag => Mean(lag) / Mean(0)),
                    Displacements.Autocorrelation(x, span, 100), 1e-9);
            });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_constant_trace_has_an_MSD_of_exactly_zero_and_no_DACF(bool gaps)
    {
        double[] x = [.. Enumerable.Range(0, 5000).Select(i => gaps && i % 700 < 30 ? double.NaN : 12.3456)];
        Assert.All(Displacements.MeanSquared(x, 1000), msd => Assert.Equal(0, msd));
        Assert.Empty(Displacements.Autocorrelation(x, 25, 250));
    }

    [Fact]
    public void A_periodic_trace_returns_to_exactly_zero() =>
        Assert.Equal(0, Displacements.MeanSquared([.. Enumerable.Range(0, 3000).Select(i => i % 50 * 0.37)], 200)[99]);

    // The worst case for cancellation: steps of a millionth of a degree, and jumps of tens of degrees that hide in the gaps.
    [Fact]
    public void Two_hours_at_2_kHz_with_gaps_keep_their_accuracy()
    {
        var random = new RandomStream("two hours");
        var x = new double[2 * 3600 * 2000];
        double position = 0;
        for (var i = 0; i < x.Length; i++)
        {
            position = i % 9000 == 0 ? random.Uniform(-20, 20) : position + random.Uniform(-1e-6, 1e-6);
            x[i] = i % 9000 < 12 ? double.NaN : position;
        }

        var msd = Displacements.MeanSquared(x, 4000);
        Assert.All(new[] { 1, 12, 13, 4000 }, lag => Assert.Equal(1, msd[lag - 1] / PlainMsd(x, lag), 1e-8));
    }

    [Fact]
    public void Steady_pursuit_over_many_chunks_gives_the_square_of_the_lag()
    {
        var msd = Displacements.MeanSquared([.. Enumerable.Range(0, 200_000).Select(i => i / 1024.0)], 500);
        Near.Equal(Enumerable.Repeat(1.0, 500), msd.Select((value, i) => value / Math.Pow((i + 1) / 1024.0, 2)), 1e-7);
    }

    [Theory]
    [InlineData(new[] { 1, 0.5, -0.4, -0.1, 0.1, 0.3, 0.2, -0.1, 0.6 }, 5)]
    [InlineData(new[] { 1, 0.5, -0.4, -0.1 }, -1)]
    [InlineData(new[] { 1, 0.5, 0.7, 0.1 }, -1)]
    public void The_peak_lies_in_the_first_positive_lobe_after_the_trough(double[] curve, int peak) => Assert.Equal(peak, Dacf.Peak(curve));

    private static double PlainMsd(double[] x, int lag)
    {
        double sum = 0, count = 0;
        for (var i = lag; i < x.Length; i++)
        {
            if (x[i] - x[i - lag] is var step and not double.NaN)
            {
                (sum, count) = (sum + (step * step), count + 1);
            }
        }

        return sum / count;
    }
}
