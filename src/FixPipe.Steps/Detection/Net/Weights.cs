using System.Buffers.Binary;

namespace FixPipe.Steps.Detection;

/// <summary>Whether a saccade ends with its main movement or with the swing back that follows. The net has an output for each.</summary>
internal enum Overshoot
{
    Exclude,
    Include,
}

/// <summary>
/// The parameters of the net, or their gradient. Each layer has a bias, and a square matrix for each sample that it reads.
/// Of the last layer's sixteen outputs two are used.
/// </summary>
internal sealed class Weights
{
    public const int Outputs = 2;

    private const int Square = Rows.Width * Rows.Width;

    private static readonly int[] Dilations = [1, 2, 4, 8, 16, 32, 2, 1];

    /// <summary>For each layer, the samples that it reads, counted from the one that it makes.</summary>
    public static int[][] Taps { get; } = [[0], .. Dilations.Select(d => new[] { -d, 0, d }), [0]];

    /// <summary>How many samples on each side bear on a logit.</summary>
    public static int Reach => Dilations.Sum();

    public static int Last => Taps.Length - 1;

    private static readonly int[] Starts =
        [.. Enumerable.Range(0, Taps.Length + 1).Select(layer => Taps[..layer].Sum(taps => Rows.Width + (taps.Length * Square)))];

    private static readonly Lazy<Weights> Embedded = new(() =>
    {
        using var stream = typeof(Weights).Assembly.GetManifestResourceStream("network.weights")!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return FromBytes(bytes);
    });

    /// <summary>What <see cref="Pretraining"/> gives.</summary>
    public static Weights Shipped => Embedded.Value;

    public float[] Values { get; } = new float[Starts[^1]];

    /// <summary>Small normal weights, and outputs that start out at the share of samples that saccades take.</summary>
    public static Weights Untrained(RandomStream random)
    {
        var weights = new Weights();
        for (var layer = 0; layer <= Last; layer++)
        {
            var sd = layer == 0 ? 0.25 : layer == Last ? 0.02 : 0.5 / Math.Sqrt(3 * Rows.Width);
            for (var i = Starts[layer] + Rows.Width; i < Starts[layer + 1]; i++)
            {
                weights.Values[i] = layer < Last || i % Rows.Width < Outputs ? (float)random.Normal(0, sd) : 0;
            }
        }

        weights.Bias(Last)[..Outputs].Fill(-3);
        return weights;
    }

    public static Weights FromBytes(ReadOnlySpan<byte> bytes)
    {
        var weights = new Weights();
        for (var i = 0; i < weights.Values.Length; i++)
        {
            weights.Values[i] = BinaryPrimitives.ReadSingleLittleEndian(bytes[(i * sizeof(float))..]);
        }

        return weights;
    }

    public byte[] ToBytes()
    {
        var bytes = new byte[Values.Length * sizeof(float)];
        for (var i = 0; i < Values.Length; i++)
        {
            BinaryPrimitives.WriteSingleLittleEndian(bytes.AsSpan(i * sizeof(float)), Values[i]);
        }

        return bytes;
    }

    public Span<float> Bias(int layer) => Values.AsSpan(Starts[layer], Rows.Width);

    /// <summary>A row for each channel read, and a column for each channel made.</summary>
    public Span<float> Matrix(int layer, int tap) => Values.AsSpan(Starts[layer] + Rows.Width + (tap * Square), Square);
}
