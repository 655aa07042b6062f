using System.Numerics;
using FixPipe.Steps.Statistics;

namespace FixPipe.Steps.Surrogates;

/// <summary>
/// Turns each frequency of some series by a random angle (Theiler et al. 1992). All series get the same angles (Prichard and
/// Theiler 1994), so two of them can share one transform as its real and imaginary parts.
/// </summary>
internal sealed class PhaseRandomiser
{
    private readonly int count, length;
    private readonly Bluestein transform;
    private readonly Complex[][] spectra;

    public PhaseRandomiser(double[][] series)
    {
        (count, length, transform) = (series.Length, series[0].Length, new(series[0].Length));
        spectra = [.. series.Chunk(2).Select(pair => pair[0].Select((value, i) => new Complex(value, pair.Length > 1 ? pair[1][i] : 0)).ToArray())];
        Array.ForEach(spectra, spectrum => transform.Forward(spectrum));
    }

    /// <summary>Amplitude-adjusted surrogates: the series' own values, in the rank order of a phase surrogate of their normal scores.</summary>
    public static Func<RandomStream, double[][]> AmplitudeAdjusted(double[][] series)
    {
        var randomiser = new PhaseRandomiser(Array.ConvertAll(series, NormalScores));
        double[][] sorted = Array.ConvertAll(series, values => values.Order().ToArray());
        return random => [.. randomiser.Next(random).Zip(sorted, InRankOrder)];
    }

    public double[][] Next(RandomStream random)
    {
        // The mean stays. The highest frequency of an even length is real, so it can only change sign.
        var turns = new Complex[length];
        turns[0] = 1;
        for (var k = 1; 2 * k <= length; k++)
        {
            var (sin, cos) = Portable.SinCosTurns(2 * k == length ? random.Below(2) / 2.0 : random.Uniform());
            (turns[k], turns[length - k]) = (new(cos, sin), new(cos, -sin));
        }

        List<double[]> series = [];
        var buffer = new Complex[length];
        foreach (var spectrum in spectra)
        {
            // The inverse transform is the conjugate of the forward one of the conjugate.
            for (var k = 0; k < length; k++)
            {
                buffer[k] = Complex.Conjugate(spectrum[k] * turns[k]);
            }

            transform.Forward(buffer);
            series.AddRange(Array.ConvertAll(buffer, c => c.Real / length), Array.ConvertAll(buffer, c => -c.Imaginary / length));
        }

        return [.. series.Take(count)];
    }

    // Expected normal values stand in for Theiler's sorted random ones, so that the forward transform serves every surrogate.
    private static double[] NormalScores(double[] values) =>
        Array.ConvertAll(Descriptive.Ranks(values), rank => Gaussian.Quantile((rank - 0.5) / values.Length));

    private static double[] InRankOrder(double[] ranked, double[] sorted)
    {
        int[] order = [.. Enumerable.Range(0, ranked.Length)];
        Array.Sort(ranked, order);
        for (var i = 0; i < order.Length; i++)
        {
            ranked[order[i]] = sorted[i];
        }

        return ranked;
    }
}
