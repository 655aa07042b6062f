using System.Numerics;
using FixPipe.Steps.Signal;
using FixPipe.Steps.Surrogates;

namespace FixPipe.Steps.Samples;

/// <summary>Welch's (1967) one-sided power density of sampled positions, as SciPy's <c>welch</c> gives it with a Hamming window.</summary>
internal sealed class GazeSpectrum
{
    private readonly double[] taper, sums;
    private readonly Complex[] work;
    private readonly Bluestein transform;

    /// <param name="length">The samples in a window.</param>
    /// <param name="frequencies">How many are wanted, from 0 in steps of one cycle per window.</param>
    public GazeSpectrum(int length, int frequencies)
    {
        taper = [.. Enumerable.Range(0, length).Select(i => 0.54 - (0.46 * Portable.SinCosTurns((double)i / length).Cos))];
        (sums, work, transform) = (new double[Math.Min(frequencies, (length / 2) + 1)], new Complex[length], new(length));
    }

    public int Windows { get; private set; }

    /// <summary>Adds the half-overlapping windows that fit into each run of valid samples, and tells how many samples they hold.</summary>
    public int Add(double[] samples, CancellationToken cancellation = default)
    {
        int length = taper.Length, hop = length - (length / 2), used = 0;
        foreach (var run in Runs.Valid(samples).Where(run => run.Count >= length))
        {
            var count = ((run.Count - length) / hop) + 1;
            for (var window = 0; window < count; window++)
            {
                cancellation.ThrowIfCancellationRequested();
                AddWindow(samples.AsSpan(run.First + (window * hop), length));
            }

            used += length + ((count - 1) * hop);
        }

        return used;
    }

    /// <summary>The mean over all windows; NaN without any.</summary>
    public double[] Power(double rate)
    {
        var scale = Windows * rate * taper.Sum(weight => weight * weight);

        // Zero and the Nyquist frequency have no negative twin.
        return [.. sums.Select((sum, k) => (k == 0 || 2 * k == taper.Length ? 1 : 2) * sum / scale)];
    }

    private void AddWindow(ReadOnlySpan<double> window)
    {
        var mean = Descriptive.Mean(window);
        for (var i = 0; i < work.Length; i++)
        {
            work[i] = (window[i] - mean) * taper[i];
        }

        transform.Forward(work);
        for (var k = 0; k < sums.Length; k++)
        {
            sums[k] += (work[k].Real * work[k].Real) + (work[k].Imaginary * work[k].Imaginary);
        }

        Windows++;
    }
}
