using System.Numerics;

namespace FixPipe.Steps.EventTiming;

/// <summary>
/// A window of Welch's spectrum that reaches over gaps. The taper is 0 in them, and the mean rate is taken off only where events
/// could be seen, so that neither the level of the spectrum nor the rhythm of the gaps shows in it.
/// </summary>
internal sealed class GappedWindow
{
    private readonly double[] onsets;
    private readonly Interval[] observed;

    /// <param name="train">The span that holds the window.</param>
    /// <param name="window">Its start and end.</param>
    /// <param name="onsets">The onsets within it.</param>
    public GappedWindow(Train train, Interval window, IEnumerable<double> onsets)
    {
        double Turns(double time) => (time - window.Start) / window.Length;
        this.onsets = [.. onsets.Select(Turns)];
        observed = [.. train.ObservedIn(window).Select(stretch => new Interval(Turns(stretch.Start), Turns(stretch.End)))];

        // w = a − b cos θ, and w² = a² + b²/2 − 2ab cos θ + b²/2 cos 2θ.
        var mask = new Complex[3];
        AddMask(1, 0, mask);
        Taper = (0.54 * mask[0].Real) - (0.46 * mask[1].Real);
        TaperPower = (WelchSpectrum.TaperPower * mask[0].Real) - (2 * 0.54 * 0.46 * mask[1].Real) + (0.46 * 0.46 / 2 * mask[2].Real);
    }

    /// <summary>∫w / T over the time observed.</summary>
    public double Taper { get; }

    /// <summary>∫w² / T over the time observed.</summary>
    public double TaperPower { get; }

    /// <summary>Adds the squared transform at first / T, (first + 1) / T and so on.</summary>
    public void AddTo(Span<double> power, int first)
    {
        Span<Complex> sums = stackalloc Complex[power.Length + 2];
        sums.Clear();
        foreach (var onset in onsets)
        {
            AddHarmonics(onset, 1, first - 1, sums);
        }

        AddMask(onsets.Length == 0 ? 0 : -onsets.Length / observed.Sum(stretch => stretch.Length), first - 1, sums);
        for (var i = 0; i < power.Length; i++)
        {
            var tapered = (0.54 * sums[i + 1]) - (0.23 * (sums[i] + sums[i + 2]));
            power[i] += (tapered.Real * tapered.Real) + (tapered.Imaginary * tapered.Imaginary);
        }
    }

    private static Complex Phasor(double turns) => Portable.SinCosTurns(turns) is var (sin, cos) ? new(cos, sin) : default;

    private static void AddHarmonics(double turns, double weight, int first, Span<Complex> sums)
    {
        Complex step = Phasor(turns), term = weight * Phasor(turns * first);
        foreach (ref var sum in sums)
        {
            sum += term;
            term *= step;
        }
    }

    /// <summary>Adds weight × ∫ exp(2πi k t) dt over the stretches observed, for k from <paramref name="first"/> on.</summary>
    private void AddMask(double weight, int first, Span<Complex> sums)
    {
        Span<Complex> edges = stackalloc Complex[sums.Length];
        edges.Clear();
        foreach (var (start, end) in observed)
        {
            AddHarmonics(end, weight, first, edges);
            AddHarmonics(start, -weight, first, edges);
        }

        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += first + i == 0
                ? weight * observed.Sum(stretch => stretch.Length)
                : new Complex(edges[i].Imaginary, -edges[i].Real) / (2 * Math.PI * (first + i));
        }
    }
}
