using CsCheck;
using FixPipe.Steps.Signal;

namespace FixPipe.Tests.Signal;

public class SeriesKernelTests
{
    [Fact]
    public void The_quick_median_is_the_sorted_one_even_with_many_ties() =>
        Gen.Int[1, 1000].SelectMany(levels => Gen.Int[0, levels * levels / 100].Select(i => (double)i).Array[1, 600])
            .ForEach(values => Assert.Equal(Descriptive.Median(values), Selection.MedianOfValid([double.NaN, .. values])), count: 3000);

    // A trend with a period of the sampling stride makes the bracket miss.
    [Fact]
    public void The_median_of_a_long_series_is_the_sorted_one_too() =>
        Gen.Select(Gen.Int[2000, 6000], Gen.Int[0, 6].Select(digits => (int)Math.Pow(10, digits)), Gen.Int[0, 3]).ForEach(
            (length, levels, trend) =>
            {
                var random = new RandomStream($"{length}");
                double[] values = [.. Enumerable.Range(0, length).Select(i => (double)random.Below(levels) + (trend * (i % (length / 384))))];
                Assert.Equal(Descriptive.Median(values), Selection.MedianOfValid(values));
            },
            count: 400);

    [Fact]
    public void The_median_of_no_valid_sample_is_missing() => Assert.Equal(double.NaN, Selection.MedianOfValid([double.NaN]));

    [Fact]
    public void Lagged_products_by_FFT_are_those_of_the_plain_sum() =>
        Gen.Select(Gen.Double[-1, 1].Array[1, 1500], Gen.Int[1, 600]).ForEach(
            (a, lags) =>
            {
                double[] b = [.. a.Select((value, i) => (value * value) + (i % 3))], cross = new double[lags], auto = new double[lags];
                IEnumerable<double> Plain(double[] other) => Enumerable.Range(0, lags).Select(lag => a.Zip(other.Skip(lag), (p, q) => p * q).Sum());
                Correlation.Cross(a, b, cross);
                Correlation.Auto(a, auto);
                Near.Equal(Plain(b), cross, 1e-10);
                Near.Equal(Plain(a), auto, 1e-10);
            });

    [Fact]
    public void Valid_and_missing_runs_tile_the_samples() =>
        Gen.Int[0, 9].Select(i => i == 0 ? double.NaN : i).Array[0, 80].ForEach(
            samples =>
            {
                IEnumerable<int> Where(bool missing) => Enumerable.Range(0, samples.Length).Where(i => double.IsNaN(samples[i]) == missing);
                Assert.Equal(Where(false), Runs.Valid(samples).SelectMany(run => Enumerable.Range(run.First, run.Count)));
                Assert.Equal(Where(true), Runs.Missing(samples).SelectMany(run => Enumerable.Range(run.First, run.Count)));
                Assert.Equal(Runs.Valid(samples), Runs.Union(Runs.Valid(samples)));
            });

    [Theory]
    [InlineData(0, 30)]
    [InlineData(8_123.4567, 2000)]
    [InlineData(1.7e9, 599.937)]
    public void Sample_times_convert_back_to_the_same_samples(double start, double rate)
    {
        var gaze = new Gaze(start, rate, new Trace(Eye.Mono, new double[100_000]));
        int[] samples = [.. Enumerable.Range(0, 1000).Select(i => i * 97)];
        Assert.Equal(samples, samples.Select(i => gaze.SampleAt(gaze.TimeOf(i))));
        Assert.Equal(samples, samples.Select(i => gaze.FirstSampleFrom(gaze.TimeOf(i))));
    }
}
