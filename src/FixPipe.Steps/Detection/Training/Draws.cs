using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Detection;

/// <summary>The random draws that simulation and training are made of.</summary>
internal static class Draws
{
    public static bool Chance(this RandomStream random, double probability) => random.Uniform() < probability;

    public static double LogUniform(this RandomStream random, double low, double high) => low * Portable.Pow(high / low, random.Uniform());

    /// <summary>A factor with median 1.</summary>
    public static double LogNormal(this RandomStream random, double spread) => Portable.Exp(spread * random.Normal());

    /// <summary>A stationary first-order autoregressive process of unit variance, with its time constant in samples.</summary>
    public static double[] Wander(this RandomStream random, int length, double timeConstant)
    {
        double kept = Portable.Exp(-1 / timeConstant), added = Math.Sqrt(1 - (kept * kept)), value = random.Normal();
        var values = new double[length];
        for (var t = 0; t < length; t++)
        {
            values[t] = value = (kept * value) + (added * random.Normal());
        }

        return values;
    }

    /// <summary>Up to so many samples in a row. Draws beyond the ends are moved inside, or the ends would hardly be seen.</summary>
    public static Stretch Stretch(this RandomStream random, int most, int length)
    {
        var count = Math.Min(most, length);
        var first = Math.Clamp(random.Below(length - count + 1 + (most / 2)) - (most / 4), 0, length - count);
        return new(first, first + count);
    }
}
