using System.Runtime.Intrinsics;
using System.Security.Cryptography;
using FixPipe.Steps.Detection;
using FixPipe.Steps.Signal;

namespace FixPipe.Tests.Detection;

public class NetTests
{
    private readonly RandomStream random = new("net");

    [Fact]
    public void The_first_steps_of_training_give_the_same_bits_as_when_the_weights_were_made() =>
        Assert.Equal("C73CC25E9700AEC1", Convert.ToHexString(SHA256.HashData(Pretraining.Run(steps: 10).ToBytes()))[..16]);

    [Fact]
    public void A_pass_equals_the_plain_formula_also_after_a_longer_one()
    {
        float[] features = Noise(70 * Rows.Width);
        var pass = new Pass(101, learns: false);
        pass.Forward(Weights.Shipped, Noise(101 * Rows.Width));
        pass.Forward(Weights.Shipped, features);

        Near.Equal(PlainLogits(Weights.Shipped, features), Enumerable.Range(0, 140).Select(i => (double)pass.Logit(i / 2, i % 2)), 1e-3);
    }

    [Fact]
    public void The_gradient_is_the_slope_of_the_loss()
    {
        Weights weights = Weights.Untrained(random), gradient = new();
        float[] features = Noise(37 * Rows.Width), targets = [.. Enumerable.Range(0, 74).Select(i => i % 5 == 0 ? float.NaN : (float)random.Uniform())];
        var pass = new Pass(37, learns: true);
        pass.Forward(weights, features);
        pass.Backward(weights, targets, gradient);
        double Loss(int index, float value)
        {
            weights.Values[index] = value;
            return PlainLogits(weights, features).Zip(targets, (z, y) => float.IsNaN(y) ? 0 : Math.Log(1 + Math.Exp(z)) - (y * z)).Sum();
        }

        for (var i = 0; i < weights.Values.Length; i += 83)
        {
            float value = weights.Values[i], above = value + 1e-6f, below = value - 1e-6f;
            Assert.Equal((Loss(i, above) - Loss(i, below)) / ((double)above - below), gradient.Values[i], 1e-3);
            weights.Values[i] = value;
        }
    }

    [Fact]
    public void The_logarithm_has_single_precision() => Assert.All(
        new[] { 1, 1.0001f, 1.41f, 1.42f, 2, 77.7f, 1e12f }, x => Assert.Equal(Math.Log(x), Rows.Log(Vector256.Create(x))[3], 2e-7 * (1 + Math.Log(x))));

    [Fact]
    public void Resampling_filters_faster_gaze_interpolates_slower_gaze_and_spreads_gaps()
    {
        Near.Equal([1, 9, double.NaN, double.NaN], Grid.Resample([0, 4, 8, 16, 0, double.NaN, 0], Grid.Stride(1000.3)));
        Near.Equal([0, 2, 4, double.NaN, double.NaN], Grid.Resample([0, 4, double.NaN], Grid.Stride(249.9)));
        Near.Equal([0, 0.6, 1.2, 1.8], Grid.Resample([0, 1, 2], Grid.Stride(300)));
    }

    [Fact]
    public void Features_ignore_steady_pursuit_and_mirroring()
    {
        double[] x = Synthetic.Samples(400, i => (i > 200 ? 1 : 0) + random.Normal(0, 0.01)), y = Synthetic.Samples(400, _ => random.Normal(0, 0.01));
        IEnumerable<double> Middle(double[] a, double[] b) => Features.Of(new(Eye.Mono, a, b))[(150 * Rows.Width)..(250 * Rows.Width)].Select(f => (double)f);

        Assert.Equal(Middle(x, y), Middle(y, [.. x.Select(v => -v)]));
        Near.Equal(Middle(x, y), Middle([.. x.Select((v, i) => v + (0.002 * i))], y), 0.15);
    }

    [Fact]
    public void Short_holes_are_closed_and_brief_or_faint_runs_dropped()
    {
        double[] logits = [.. "####----####-----###------++++++-----##".Select(c => c == '#' ? 5 : c == '+' ? 0.5 : -5)];

        Assert.Equal([new Stretch(0, 12), new(17, 20)], Evidence.Candidates(logits, 500.4));
    }

    private static double[] PlainLogits(Weights weights, float[] features)
    {
        double[][] h = [.. features.Select(f => (double)f).Chunk(Rows.Width)];
        for (var layer = 0; layer <= Weights.Last; layer++)
        {
            double Next(int t, int channel)
            {
                double sum = weights.Bias(layer)[channel];
                foreach (var (tap, shift) in Weights.Taps[layer].Index())
                {
                    for (var i = 0; i < Rows.Width && t + shift >= 0 && t + shift < h.Length; i++)
                    {
                        sum += h[t + shift][i] * weights.Matrix(layer, tap)[(i * Rows.Width) + channel];
                    }
                }

                return layer == 0 || layer == Weights.Last ? sum : h[t][channel] + Math.Max(0, sum);
            }

            h = [.. h.Select((_, t) => Synthetic.Samples(Rows.Width, channel => Next(t, channel)))];
        }

        return [.. h.SelectMany(row => row[..Weights.Outputs])];
    }

    private float[] Noise(int count) => [.. Enumerable.Range(0, count).Select(_ => (float)random.Normal())];
}
