namespace FixPipe.Steps.Detection;

/// <summary>Minimises the cross-entropy by AdamW (Loshchilov and Hutter 2019), at a rate that rises briefly and falls as a cosine.</summary>
/// <param name="weights">The net, which is changed in place.</param>
/// <param name="steps">The length of the whole training.</param>
/// <param name="peakRate">The learning rate after the rise.</param>
/// <param name="random">Places the windows.</param>
internal sealed class Trainer(Weights weights, int steps, double peakRate, RandomStream random)
{
    private const int Window = 256;
    private const double Beta1 = 0.9, Beta2 = 0.99, Epsilon = 1e-8, Decay = 0.05, LargestNorm = 0.5, Rise = 0.05;

    private readonly Pass pass = new(Window, learns: true);
    private readonly Weights gradient = new();
    private readonly double[] mean = new double[weights.Values.Length], meanSquare = new double[weights.Values.Length];
    private int step;

    /// <summary>Learns from one window of each example.</summary>
    public void Step(IEnumerable<Example> batch)
    {
        Array.Clear(gradient.Values);
        var samples = 0;
        foreach (var example in batch)
        {
            var (first, end) = random.Stretch(Window, example.Length);
            pass.Forward(weights, example.Features.AsSpan((first * Rows.Width)..(end * Rows.Width)));
            pass.Backward(weights, example.Targets.AsSpan((first * Weights.Outputs)..(end * Weights.Outputs)), gradient);
            samples += end - first;
        }

        Update(samples);
    }

    private void Update(int samples)
    {
        step++;
        double squares = 0;
        foreach (double slope in gradient.Values)
        {
            squares += slope * slope;
        }

        var scale = Math.Min(1.0 / samples, LargestNorm / Math.Sqrt(squares));
        var rate = peakRate * Math.Min(1, step / (Rise * steps)) * (1 + Portable.SinCosTurns(0.5 * step / steps).Cos) / 2;
        double unbias1 = 1 / (1 - Portable.Pow(Beta1, step)), unbias2 = 1 / (1 - Portable.Pow(Beta2, step));
        for (var i = 0; i < mean.Length; i++)
        {
            var slope = scale * gradient.Values[i];
            mean[i] = (Beta1 * mean[i]) + ((1 - Beta1) * slope);
            meanSquare[i] = (Beta2 * meanSquare[i]) + ((1 - Beta2) * slope * slope);
            var direction = unbias1 * mean[i] / (Math.Sqrt(unbias2 * meanSquare[i]) + Epsilon);
            weights.Values[i] -= (float)(rate * (direction + (Decay * weights.Values[i])));
        }
    }
}
