using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Statistics;

/// <summary>
/// The minimum of a smooth function of a few parameters of about unit size: BFGS on numerical gradients, then Newton's steps.
/// MathNet's minimisers throw where the function is flat, as it is at a singular fit.
/// </summary>
internal sealed class Minimum
{
    private const double GradientStep = 1e-4, HessianStep = 1e-3, Probe = 0.01, LongestStep = 0.7;

    // What a further Newton step may promise: at most this for a converged fit, and nothing worth taking below the second.
    private const double Converges = 1e-4, Exact = 1e-12;

    private readonly Func<double[], double> function;
    private double value;
    private double[] root = [];

    public Minimum(Func<double[], double> function, double[] start, int mostIterations = 500)
    {
        (this.function, At, value) = (function, start, function(start));
        Descend(mostIterations);
        for (var escapes = 0; escapes < Math.Min(mostIterations, At.Length) && Escape(); escapes++)
        {
            Descend(mostIterations);
        }

        for (var round = 0; ; round++)
        {
            var gradient = Gradient(function, At);
            var (hessian, convex) = RegularHessian();
            double[] step = [.. gradient.Select(slope => -slope)];
            root = hessian;
            var solved = Cholesky.TrySolve(root, step);
            var promised = -Elementwise.Dot(gradient, step);
            Converged = solved && convex && promised < Converges;
            if (!solved || promised < Exact || round == Math.Min(4, mostIterations) || !Move(step, -promised))
            {
                return;
            }
        }
    }

    public double[] At { get; private set; }

    public bool Converged { get; }

    /// <summary>By central differences.</summary>
    public static double[] Gradient(Func<double[], double> function, double[] at) => Gradients(point => [function(point)], at, 1)[0];

    /// <summary>The gradient of each of a function's values.</summary>
    public static double[][] Gradients(Func<double[], double[]> function, double[] at, int count)
    {
        var sides = at.Select((_, i) => (Above: function(Shifted(at, GradientStep, i)), Below: function(Shifted(at, -GradientStep, i)))).ToList();
        return [.. Enumerable.Range(0, count).Select(k => sides.Select(side => (side.Above[k] - side.Below[k]) / (2 * GradientStep)).ToArray())];
    }

    /// <summary>g′H⁻¹g, with the Hessian at the minimum.</summary>
    public double SquaredLength(double[] gradient) => Cholesky.SquaredLength(root, [.. gradient]);

    private static double[] Shifted(double[] at, double step, params ReadOnlySpan<int> axes)
    {
        double[] point = [.. at];
        foreach (var axis in axes)
        {
            point[axis] += step;
        }

        return point;
    }

    private void Descend(int mostIterations)
    {
        var n = At.Length;
        double[][] inverse = [.. At.Select((_, i) => Shifted(new double[n], 1, i))];
        var gradient = Gradient(function, At);
        for (var iteration = 0; iteration < mostIterations; iteration++)
        {
            var (from, step) = (At, Array.ConvertAll(inverse, row => -Elementwise.Dot(row, gradient)));
            var slope = Elementwise.Dot(step, gradient);
            if (-slope < 1e-10 || !Move(step, slope))
            {
                return;
            }

            var next = Gradient(function, At);
            double[] s = [.. At.Zip(from, (a, b) => a - b)], y = [.. next.Zip(gradient, (a, b) => a - b)];
            gradient = next;

            // Nocedal & Wright (2006), eq. 6.17. Without upward curvature there is nothing to learn, and the steps only get longer.
            var curvature = Elementwise.Dot(s, y);
            var hy = Array.ConvertAll(inverse, row => Elementwise.Dot(row, y));
            var gain = 1 + (Elementwise.Dot(y, hy) / curvature);
            for (var i = 0; i < n; i++)
            {
                for (var j = 0; j < n; j++)
                {
                    inverse[i][j] += curvature > 0 ? ((gain * s[i] * s[j]) - (hy[i] * s[j]) - (s[i] * hy[j])) / curvature : inverse[i][j];
                }
            }
        }
    }

    // The gradient also vanishes on a ridge, as where a variance is 0 but should not be.
    private bool Escape()
    {
        foreach (var point in At.SelectMany((_, axis) => new[] { Shifted(At, Probe, axis), Shifted(At, -Probe, axis) }))
        {
            if (function(point) is var found && found < value - 1e-9)
            {
                (At, value) = (point, found);
                return true;
            }
        }

        return false;
    }

    // Halves the step until the function falls by a fair share of what its slope promises.
    private bool Move(double[] step, double slope)
    {
        var share = Math.Min(1, LongestStep / step.Max(Math.Abs));
        for (var halvings = 0; halvings < 30; halvings++, share /= 2)
        {
            double[] point = [.. At.Zip(step, (at, by) => at + (share * by))];
            if (function(point) is var found && found < value + (1e-4 * share * slope))
            {
                (At, value) = (point, found);
                return true;
            }
        }

        return false;
    }

    // A singular fit leaves flat directions, so the diagonal is raised by the least that makes the matrix definite.
    private (double[] Hessian, bool Convex) RegularHessian()
    {
        var n = At.Length;
        double Bend(params ReadOnlySpan<int> axes) =>
            (function(Shifted(At, HessianStep, axes)) + function(Shifted(At, -HessianStep, axes)) - (2 * value)) / (HessianStep * HessianStep);
        var hessian = new double[n * n];
        for (var i = 0; i < n; i++)
        {
            hessian[i * (n + 1)] = Bend(i);
            for (var j = 0; j < i; j++)
            {
                hessian[(i * n) + j] = (Bend(i, j) - hessian[i * (n + 1)] - hessian[j * (n + 1)]) / 2;
            }
        }

        var largest = hessian.Append(1).Max(Math.Abs);
        for (var ridge = 1e-9; ; ridge *= 10)
        {
            double[] raised = [.. hessian.Select((cell, i) => i % (n + 1) == 0 ? cell + (ridge * largest) : cell)];
            if (Cholesky.TryFactor([.. raised], n, 0) || ridge > n)
            {
                return (raised, ridge < 1e-3);
            }
        }
    }
}
