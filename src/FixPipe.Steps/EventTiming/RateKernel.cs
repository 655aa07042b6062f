namespace FixPipe.Steps.EventTiming;

internal enum RateKernel
{
    Box,
    Gaussian,
    Causal,
}

/// <summary>Smooths a sequence of bins. Only ratios of the results have meaning, so the weights need not sum to 1.</summary>
/// <param name="kernel">The shape.</param>
/// <param name="width">The box's width, the Gaussian's SD or the causal kernel's 1 / α, in bins.</param>
internal sealed class BinSmoother(RateKernel kernel, double width)
{
    /// <summary>How many bins away a weight still counts.</summary>
    public double Reach => Math.Ceiling(width * kernel switch { RateKernel.Box => 0.5, RateKernel.Gaussian => 6, _ => 20 });

    public double[] Apply(double[] values)
    {
        var reach = (int)Math.Min(Reach, values.Length);
        double[] weights = [.. Enumerable.Range(-reach, (2 * reach) + 1).Select(Weight)], smooth = new double[values.Length];
        for (var source = 0; source < values.Length; source++)
        {
            for (var bin = Math.Max(source - reach, 0); values[source] != 0 && bin <= Math.Min(source + reach, values.Length - 1); bin++)
            {
                smooth[bin] += values[source] * weights[bin - source + reach];
            }
        }

        return smooth;
    }

    // A box of an even number of bins stays centred by taking half of a bin at each end.
    private double Weight(int binsLater) => kernel switch
    {
        RateKernel.Box => Math.Clamp(Math.Round((width / 2) + 0.5 - Math.Abs(binsLater), 9), 0, 1),
        RateKernel.Gaussian => Portable.Exp(-0.5 * (binsLater / width) * (binsLater / width)),
        _ => binsLater > 0 ? binsLater * Portable.Exp(-binsLater / width) : 0,
    };
}
