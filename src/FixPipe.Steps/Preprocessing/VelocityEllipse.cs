using System.Numerics;
using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Preprocessing;

/// <summary>The velocity noise of one axis, in deg/s.</summary>
/// <param name="Sigma">The median-based estimate; 0 if the axis never moves, NaN without data.</param>
/// <param name="FellBack">Whether that estimate was 0, so that the standard deviation stands in.</param>
internal readonly record struct VelocityNoise(double Sigma, bool FellBack);

/// <summary>The monocular part of Engbert and Kliegl's (2003) detector.</summary>
internal static class VelocityEllipse
{
    /// <summary>The sample beside a gap has no velocity, so a movement that runs into the gap stops one short of it.</summary>
    public const int Reach = 2;

    // Rounding leaves velocities of about 1e-13 deg/s where a quantised trace stands still.
    private const double Still = 1e-9;

    /// <summary>The stretches in which one eye's velocity lies outside the ellipse, and the noise on each axis. Those at a gap go to <paramref name="discarded"/>.</summary>
    public static (List<Movement> Candidates, VelocityNoise[] Noise) Find(Trace trace, double rate, double threshold, int minSamples, List<Stretch> discarded)
    {
        var length = trace.X.Length;
        var velocity = new RunFilter(FivePoint.Width, (x, v) => FivePoint.Velocity(x, rate, v));
        using Scratch vx = new(length), vy = new(trace.Y is null ? 0 : length), work = new(length);
        velocity.Apply(trace.X, vx.Span);
        velocity.Apply(trace.Y, vy.Span);
        VelocityNoise[] noise = trace.Y is null ? [Noise(vx.Span, work.Span)] : [Noise(vx.Span, work.Span), Noise(vy.Span, work.Span)];
        work.Span.Clear();
        AddSquares(vx.Span, threshold * noise[0].Sigma, work.Span);
        AddSquares(vy.Span, threshold * noise[^1].Sigma, work.Span);

        List<Movement> candidates = [];
        foreach (var run in Runs.Above(work.Span, 1))
        {
            if (Saccade.Touches(run, trace.X, Reach))
            {
                discarded.Add(run);
            }
            else if (run.Count >= minSamples)
            {
                candidates.Add(Movement.Of(run, trace, vx.Span, vy.Span));
            }
        }

        return (candidates, noise);
    }

    private static VelocityNoise Noise(ReadOnlySpan<double> velocity, Span<double> work)
    {
        var values = Runs.CopyValid(velocity, work);
        Elementwise.Square(values, Selection.MedianInPlace(values), values);
        var sigma = Math.Sqrt(Selection.MedianInPlace(values));
        if (!(sigma < Still))
        {
            return new(sigma, false);
        }

        var sd = Descriptive.Sd(Runs.CopyValid(velocity, work));
        return new(sd < Still ? 0 : sd, true);
    }

    private static void AddSquares(ReadOnlySpan<double> velocity, double radius, Span<double> sums)
    {
        if (!(radius > 0))
        {
            return;
        }

        var from = velocity.Vectors();
        var to = sums.Vectors()[..from.Length];
        for (var i = 0; i < from.Length; i++)
        {
            var scaled = from[i] / radius;
            to[i] += scaled * scaled;
        }

        for (var i = from.Length * Vector<double>.Count; i < velocity.Length; i++)
        {
            var scaled = velocity[i] / radius;
            sums[i] += scaled * scaled;
        }
    }
}
