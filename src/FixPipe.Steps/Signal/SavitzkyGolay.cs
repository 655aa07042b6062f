using System.Numerics;

namespace FixPipe.Steps.Signal;

/// <summary>
/// A sliding least-squares polynomial or its derivative (Savitzky and Golay 1964). The first and last half window take the
/// polynomial of the nearest whole window. Polynomials that are orthogonal on the window keep high orders accurate.
/// </summary>
internal sealed class SavitzkyGolay
{
    public const int Widest = 100_001;

    // [degree][sample]: what a sample adds to a polynomial's coefficient, and what that polynomial adds to the result there.
    private readonly double[][] analysis, synthesis;
    private readonly double[] weights;

    private SavitzkyGolay(int width, int order, int derivative, double rate)
    {
        var polynomials = Gram(width, order, null, 0);
        analysis = Array.ConvertAll(polynomials, OverSquaredNorm);
        synthesis = polynomials;
        for (var d = 1; d <= derivative; d++)
        {
            synthesis = Gram(width, order, synthesis, d * rate);
        }

        weights = [.. Enumerable.Range(0, width).Select(j => Enumerable.Range(0, order + 1).Sum(k => analysis[k][j] * synthesis[k][width / 2]))];
    }

    /// <summary>The filter for an odd width above the order. Derivatives are per second at the given rate.</summary>
    public static RunFilter Filter(int width, int order, int derivative = 0, double rate = 1) =>
        new(width, new SavitzkyGolay(width, order, derivative, rate).Apply);

    /// <summary>The odd number of samples nearest to a window, or a failure that names the parameter if they cannot hold the order.</summary>
    public static int Width(double window, double rate, int order, string parameter = "window")
    {
        var width = (2 * Math.Floor((window * SamplingRate.Nominal(rate) / 2) + 1e-6)) + 1;
        var least = Math.Max(3, (order + 1) | 1);
        return width >= least && width <= Widest ? (int)width : throw new StepException(
            $"{parameter} is {Quantity.Time(window)}, or {Prose.Count((long)width, "sample")} at {Number.Short(rate)} Hz, but a polynomial of order {order} "
            + (width < least ? $"needs {least}. Make it {Math.Ceiling(1000 * least / rate)} ms or more." : $"takes at most {Widest}. Shorten it."));
    }

    private static double[] OverSquaredNorm(double[] polynomial)
    {
        var norm = Elementwise.Dot(polynomial, polynomial);
        return Array.ConvertAll(polynomial, value => value / norm);
    }

    // The three-term recurrence of Gram's polynomials. Given their derivative of one order less, it yields the next.
    private static double[][] Gram(int width, int order, double[][]? lower, double factor)
    {
        var p = new double[order + 1][];
        p[0] = [.. Enumerable.Repeat(lower is null ? 1.0 : 0, width)];
        for (var k = 0; k < order; k++)
        {
            var beta = k * k * (((double)width * width) - (k * k)) / (4.0 * ((4 * k * k) - 1));
            p[k + 1] = new double[width];
            for (var j = 0; j < width; j++)
            {
                p[k + 1][j] = ((j - (width / 2)) * p[k][j]) + (lower is null ? 0 : factor * lower[k][j]) - (k == 0 ? 0 : beta * p[k - 1][j]);
            }
        }

        return p;
    }

    private void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        int width = weights.Length, half = width / 2, i = 0;

        // Each lane is one result, summed in the order of the loop below, so the vector width does not matter.
        for (; i + Vector<double>.Count + width - 1 <= x.Length; i += Vector<double>.Count)
        {
            var sum = Vector<double>.Zero;
            for (var j = 0; j < width; j++)
            {
                sum += weights[j] * new Vector<double>(x[(i + j)..]);
            }

            sum.CopyTo(result[(i + half)..]);
        }

        for (; i + width <= x.Length; i++)
        {
            result[i + half] = Elementwise.Dot(weights, x[i..]);
        }

        Fit(x[..width], 0, result[..half]);
        Fit(x[^width..], half + 1, result[^half..]);
    }

    private void Fit(ReadOnlySpan<double> window, int first, Span<double> result)
    {
        result.Clear();
        for (var k = 0; k < analysis.Length; k++)
        {
            var coefficient = Elementwise.Dot(analysis[k], window);
            for (var j = 0; j < result.Length; j++)
            {
                result[j] += coefficient * synthesis[k][first + j];
            }
        }
    }
}
