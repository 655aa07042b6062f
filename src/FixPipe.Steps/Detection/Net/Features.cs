using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static FixPipe.Steps.Detection.AxisMotion;

namespace FixPipe.Steps.Detection;

/// <summary>
/// What the net sees of each sample: eight speeds, seven projections of one velocity on another's direction, and whether
/// the sample is missing. They hardly depend on direction or noise level, and the projections change sign where an overshoot turns back.
/// </summary>
internal static class Features
{
    private const float Missing = 2;

    /// <summary>A row for each sample of one eye at the net's rate.</summary>
    public static float[] Of(Trace trace)
    {
        var length = trace.X.Length;
        var features = new float[length * Rows.Width];
        double[] x = trace.X, y = trace.Y ?? new double[length];
        List<int> seen = new(length);
        for (var t = 0; t < length; t++)
        {
            if (double.IsFinite(x[t] + y[t]))
            {
                seen.Add(t);
            }
            else
            {
                features[((t + 1) * Rows.Width) - 1] = Missing;
            }
        }

        if (seen.ToArray() is [_, ..] valid)
        {
            Describe(new(x, valid), new(y, valid), valid, features);
        }

        return features;
    }

    private static void Describe(AxisMotion x, AxisMotion y, int[] valid, float[] features)
    {
        var last = x.Velocity.Length - 1;
        Planar[] u = [.. x.Signals.Zip(y.Signals, (alongX, alongY) => new Planar(alongX, alongY))];
        Planar u0 = u[V0], u1 = u[V1], u2 = u[V2];
        Planar e1 = u1.Direction(), e4 = u[V4].Direction(), e8 = u[V8].Direction(), velocity = new(x.Velocity, y.Velocity);
        foreach (var t in valid)
        {
            var row = features.AsSpan(t * Rows.Width, Rows.Width);
            for (var signal = 0; signal < Count; signal++)
            {
                row[signal] = u[signal].Dot(t, u[signal], t);
            }

            // The one feature in absolute units, of 10 deg/s.
            row[7] = velocity.Dot(t, velocity, t) / 100;
            row[8] = u0.Dot(t, e4, t);
            row[9] = u0.Dot(Math.Min(t + 1, last), e4, t);
            row[10] = u1.Dot(t, e8, t);
            row[11] = u1.Across(t, e8);
            row[12] = u2.Dot(t, e4, Math.Max(t - 5, 0));
            row[13] = u2.Dot(t, e4, Math.Min(t + 5, last));
            row[14] = u0.Dot(t, e1, Math.Max(t - 2, 0));
        }

        Compress(features, valid);
    }

    // ln(1 + r) − 0.8 of the speeds, which come squared, and ½ asinh of the projections.
    private static void Compress(Span<float> features, int[] valid)
    {
        var halves = features.Halves();
        Vector256<float> one = Vector256<float>.One, most = Vector256.Create(1e12f);
        foreach (var t in valid)
        {
            var speeds = Vector256.Sqrt(Vector256.Min(halves[2 * t], most));
            var sizes = Vector256.Min(Vector256.Abs(halves[(2 * t) + 1]), most);
            halves[2 * t] = Rows.Log(one + speeds) - Vector256.Create(0.8f);
            halves[(2 * t) + 1] = Vector256.CopySign(0.5f * Rows.Log(sizes + Vector256.Sqrt((sizes * sizes) + one)), halves[(2 * t) + 1]);
        }
    }

    /// <summary>A vector in the plane for each sample.</summary>
    private readonly record struct Planar(double[] X, double[] Y)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public float Dot(int t, Planar other, int at) => (float)((X[t] * other.X[at]) + (Y[t] * other.Y[at]));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public float Across(int t, Planar other) => (float)Math.Abs((X[t] * other.Y[t]) - (Y[t] * other.X[t]));

        /// <summary>Unit vectors that shrink where the movement is within the noise.</summary>
        public Planar Direction()
        {
            var direction = new Planar(new double[X.Length], new double[X.Length]);
            for (var t = 0; t < X.Length; t++)
            {
                var scale = 1 / (MathF.Sqrt(Dot(t, this, t)) + 0.5f);
                (direction.X[t], direction.Y[t]) = (scale * X[t], scale * Y[t]);
            }

            return direction;
        }
    }
}
