using System.Runtime.Intrinsics;

namespace FixPipe.Steps.Detection;

/// <summary>
/// The net at work on one stretch of samples. A linear layer mixes the features, each of eight residual layers adds
/// max(0, A h[t − d] + B h[t] + C h[t + d] + b) to h[t], and a linear layer gives the logits. h is 0 beyond the ends.
/// </summary>
internal sealed class Pass
{
    private static readonly int Margin = Weights.Taps.Max(taps => taps[^1]);

    // What each layer read and what it summed. Only learning needs them afterwards; otherwise the layers share their memory.
    private readonly float[][] inputs, sums;
    private readonly float[] gradient, gated;
    private int length;

    public Pass(int capacity, bool learns)
    {
        float[] Buffer() => new float[(Margin + capacity + Rows.AtOnce + Margin) * Rows.Width];
        float[][] PerLayer() => learns ? [.. Weights.Taps.Select(_ => Buffer())] : [.. Enumerable.Repeat(Buffer(), Weights.Taps.Length)];
        (inputs, sums) = (PerLayer(), PerLayer());
        (gradient, gated) = learns ? (Buffer(), Buffer()) : ([], []);
    }

    public static double Probability(double logit) => 1 / (1 + Portable.Exp(-logit));

    public float Logit(int sample, int output) => sums[^1][((Margin + sample) * Rows.Width) + output];

    public void Forward(Weights weights, ReadOnlySpan<float> features)
    {
        length = features.Length / Rows.Width;
        features.CopyTo(Fresh(inputs[0]));
        Convolve(weights, 0);
        Samples(sums[0]).CopyTo(Fresh(inputs[1]));
        for (var layer = 1; layer < Weights.Last; layer++)
        {
            Convolve(weights, layer);
            Span<Vector256<float>> before = Samples(inputs[layer]).Halves(), sum = Samples(sums[layer]).Halves();
            var after = Fresh(inputs[layer + 1]).Halves();
            for (var i = 0; i < after.Length; i++)
            {
                after[i] = before[i] + WherePositive(sum[i], sum[i]);
            }
        }

        Convolve(weights, Weights.Last);
    }

    /// <summary>Adds the gradient of the last forward pass's summed cross-entropy. A target of NaN has no loss.</summary>
    public void Backward(Weights weights, ReadOnlySpan<float> targets, Weights total)
    {
        var errors = Fresh(gated);
        errors.Clear();
        for (var i = 0; i < targets.Length; i++)
        {
            var (sample, output) = Math.DivRem(i, Weights.Outputs);
            var error = Probability(Math.Clamp(Logit(sample, output), -15, 15)) - targets[i];
            errors[(sample * Rows.Width) + output] = double.IsNaN(error) ? 0 : (float)error;
        }

        Fresh(gradient).Clear();
        Propagate(weights, Weights.Last, total);
        for (var layer = Weights.Last - 1; layer > 0; layer--)
        {
            Span<Vector256<float>> from = Samples(gradient).Halves(), sum = Samples(sums[layer]).Halves(), to = Samples(gated).Halves();
            for (var i = 0; i < to.Length; i++)
            {
                to[i] = WherePositive(sum[i], from[i]);
            }

            Propagate(weights, layer, total);
        }

        Rows.AddUp(Samples(gradient), total.Bias(0));
        Rows.AddOuterProducts(Samples(inputs[0]), Samples(gradient), total.Matrix(0, 0));
    }

    private static Vector256<float> WherePositive(Vector256<float> sum, Vector256<float> value) =>
        value & Vector256.GreaterThan(sum, Vector256<float>.Zero);

    private void Convolve(Weights weights, int layer)
    {
        Rows.Fill(Rounded(sums[layer]), weights.Bias(layer));
        for (var tap = 0; tap < Weights.Taps[layer].Length; tap++)
        {
            Rows.AddProduct(Rounded(inputs[layer], Weights.Taps[layer][tap]), weights.Matrix(layer, tap), Rounded(sums[layer]));
        }
    }

    // From the gradient at a layer's sum to those at its weights and at its input.
    private void Propagate(Weights weights, int layer, Weights total)
    {
        Span<float> transposed = stackalloc float[Rows.Width * Rows.Width];
        Rows.AddUp(Samples(gated), total.Bias(layer));
        for (var tap = 0; tap < Weights.Taps[layer].Length; tap++)
        {
            var shift = Weights.Taps[layer][tap];
            Rows.AddOuterProducts(Rounded(inputs[layer], shift), Samples(gated), total.Matrix(layer, tap));
            Rows.Transpose(weights.Matrix(layer, tap), transposed);
            Rows.AddProduct(Rounded(gated, -shift), transposed, Rounded(gradient));
        }
    }

    private Span<float> Samples(float[] buffer) => buffer.AsSpan(Margin * Rows.Width, length * Rows.Width);

    /// <summary>The samples, with the zeros after them restored that a longer stretch may have overwritten.</summary>
    private Span<float> Fresh(float[] buffer)
    {
        buffer.AsSpan((Margin + length) * Rows.Width, (Rows.AtOnce + Margin) * Rows.Width).Clear();
        return Samples(buffer);
    }

    /// <summary>The samples and the few more that the kernel makes with them.</summary>
    private Span<float> Rounded(float[] buffer, int shift = 0) =>
        buffer.AsSpan((Margin + shift) * Rows.Width, (length + Rows.AtOnce - 1) / Rows.AtOnce * Rows.AtOnce * Rows.Width);
}
