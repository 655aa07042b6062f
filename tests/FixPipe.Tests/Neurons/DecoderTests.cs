using System.Numerics;
using CsCheck;
using FixPipe.Steps.Neurons.Motoneurons;

namespace FixPipe.Tests.Neurons;

public class DecoderTests
{
    [Theory]
    [InlineData(4, 0.8, 0.004)]
    [InlineData(4, 0.8, 1e-9)]
    [InlineData(4, 0.2, 0.02)]
    [InlineData(4, 0.8, 0.04)]
    [InlineData(4, 0.8, 0)]
    [InlineData(4, 0.8, -0.001)]
    [InlineData(-4, -0.8, -0.004)]
    public void The_decoder_equals_the_sum_of_kernels_over_the_train_and_its_backward_extension(double k, double r, double m)
    {
        var model = new RateModel(k, r, m, 0.007, -20);
        Gen.Double[0.004, 0.04].Array[30, 60].ForEach(
            gaps =>
            {
                double[] spikes = [.. gaps.Select((_, i) => gaps.Take(i + 1).Sum() + 1e-5)];
                var interval = Spiking.Intervals([.. spikes.Where(time => time <= spikes[0] + 0.2)]).Average();
                double[] extended = [.. Enumerable.Range(1, (int)(6 / interval)).Select(i => spikes[0] - (i * interval)), .. spikes];
                var gaze = Synthetic.Horizontal(50, new double[40]);
                var decoded = new double[gaze.Length];
                new Decoder(model, spikes, gaze.Span).Fill(gaze, decoded);
                Near.Equal(Synthetic.Samples(40, i => -20 + extended.Sum(spike => Kernel(model, gaze.TimeOf(i) - 0.007 - spike))), decoded, 1e-5);
            },
            count: 5);
    }

    [Fact]
    public void The_time_constants_are_those_of_equation_7()
    {
        // m s² + r s + k with the roots −5 and −200 per second, and with −5 ± 20 i.
        Near.Equal([0.2, 0.005, 0], Parts(new(4, 0.82, 0.004, 0, 0)));
        Near.Equal([0.2, 0.2, 20 / (2 * Math.PI)], Parts(new(4.25, 0.1, 0.01, 0, 0)));
        Near.Equal([0.2, 0, 0], Parts(new(4, 0.8, -0.001, 0, 0)));
        Near.Equal([double.NaN, double.NaN, double.NaN], Parts(new(4, -0.8, 0.001, 0, 0)));

        static double[] Parts(RateModel model) => [model.Decay.Slow, model.Decay.Fast, model.Decay.Ringing];
    }

    [Fact]
    public void The_shared_variance_and_its_errors_are_NumPys()
    {
        var found = SharedVariance.Of([0.1, -0.2, 0.05, 0.3, -0.1, 0, 0.15, -0.25], [0.5, -0.1, -0.4, 0.9, 0.2, -0.6, 0.1, -0.7]);
        Near.Equal([0.6904646437740277, 0.4758284425401818, 2.068511198945981, 1.0735283467141297], [found.R, found.RError, found.Chi, found.ChiError]);
    }

    // Eq. 6 as printed, in complex numbers, with its two limits.
    private static double Kernel(RateModel model, double age)
    {
        var (k, r, m, _, _) = model;
        if (age <= 0 || m * k <= 0)
        {
            return age <= 0 ? 0 : Math.Exp(-age * k / r) / r;
        }

        var root = Complex.Sqrt((r / m * (r / m)) - (4 * k / m));
        Complex fast = 2 / ((r / m) + root), slow = m / k / fast;
        return root.Magnitude < 1e-4 ? age * Math.Exp(-age * r / (2 * m)) / m
            : (slow * fast / (slow - fast) / m * (Complex.Exp(-age / slow) - Complex.Exp(-age / fast))).Real;
    }
}
