using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Samples;

/// <summary>Speed and curvature of the eye's path, from five-point derivatives (Engbert and Kliegl 2003, eq. 1).</summary>
internal static class Kinematics
{
    /// <summary>NaN wherever one of the five samples is missing. A shorter difference there would let in more noise.</summary>
    public static double[] Derivative(double[] samples, double rate)
    {
        const int Reach = FivePoint.Width / 2;
        var derivative = new double[samples.Length];
        Array.Fill(derivative, double.NaN);
        foreach (var run in Runs.Valid(samples).Where(run => run.Count >= FivePoint.Width))
        {
            var part = derivative.AsSpan(run.Range);
            FivePoint.Velocity(samples.AsSpan(run.Range), rate, part);
            part[..Reach].Fill(double.NaN);
            part[^Reach..].Fill(double.NaN);
        }

        return derivative;
    }

    public static double[] Speed(Trace eye, double rate) => Speed(Derivative(eye.X, rate), eye.Y is { } y ? Derivative(y, rate) : null);

    public static double[] Speed(double[] vx, double[]? vy)
    {
        var speed = new double[vx.Length];
        for (var i = 0; i < speed.Length; i++)
        {
            speed[i] = vy is null ? Math.Abs(vx[i]) : Math.Sqrt((vx[i] * vx[i]) + (vy[i] * vy[i]));
        }

        return speed;
    }

    /// <summary>|v × a| / |v|³, the inverse radius of the path. NaN where the eye stands still.</summary>
    public static double[] Curvature(double[] vx, double[] vy, double rate)
    {
        double[] ax = Derivative(vx, rate), ay = Derivative(vy, rate), curvature = Speed(vx, vy);
        for (var i = 0; i < curvature.Length; i++)
        {
            var cube = curvature[i] * curvature[i] * curvature[i];
            curvature[i] = cube > 0 ? Math.Abs((vx[i] * ay[i]) - (vy[i] * ax[i])) / cube : double.NaN;
        }

        return curvature;
    }
}
