namespace FixPipe.Steps.Detection;

/// <summary>The net after further training on a lab's own labels.</summary>
/// <param name="Weights">The adapted net.</param>
/// <param name="Taught">The output that fitted the labels better, and so learnt from them.</param>
/// <param name="KappaBefore">How well that output agreed with the labels beforehand.</param>
internal sealed record Adaptation(Weights Weights, Overshoot Taught, double KappaBefore)
{
    private const int Labelled = 12, Simulated = 4;

    /// <summary>How many saccades were labelled.</summary>
    public int Saccades { get; init; }

    /// <summary>The length of the labelled gaze.</summary>
    public double Seconds { get; init; }

    public static Adaptation Of(Weights start, IReadOnlyList<Lesson> lessons, CancellationToken cancellation)
    {
        var (taught, kappa) = Enum.GetValues<Overshoot>().Select(output => (output, Kappa: Kappa(start, output, lessons))).MaxBy(fit => fit.Kappa);
        double seconds = 0;
        double[] ends = [.. lessons.Select(lesson => seconds += lesson.Seconds)];
        Lesson Any(RandomStream stream) => lessons[Array.BinarySearch(ends, stream.Uniform(0, seconds)) is var at && at < 0 ? ~at : at];

        // Few saccades are soon learnt by heart, so they get a short and gentle training.
        var saccades = lessons.Sum(lesson => lesson.Saccades.Count);
        var steps = Math.Clamp(3 * saccades, 300, 1500);
        var rate = 0.0005 + (steps / 600_000.0);

        // The same labels give the same net, whatever the pipeline's seed or the step's name.
        var random = new RandomStream("detect.network/adaptation");
        var pieces = new ExamplePool(size: 400, uses: 24, random.Fork("pieces"), stream => Any(stream).Piece(taught, stream));

        // Simulated trials keep teaching the other output where saccades end.
        var trials = new ExamplePool(size: Math.Min(200, steps / 8), uses: 24, random.Fork("trials"), stream => new SimulatedTrial(stream).Example(untaught: taught));
        var weights = Weights.FromBytes(start.ToBytes());
        var trainer = new Trainer(weights, steps, rate, random.Fork("windows"));
        for (var step = 0; step < steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            trainer.Step(Enumerable.Range(0, Labelled + Simulated).Select(i => (i < Labelled ? pieces : trials).Draw()));
        }

        // Part of the way back to the start, a net does better on new data (Wortsman et al. 2022). More labels keep more of the way.
        var kept = 0.5f + (0.35f * saccades / (saccades + 100));
        for (var i = 0; i < weights.Values.Length; i++)
        {
            weights.Values[i] = start.Values[i] + (kept * (weights.Values[i] - start.Values[i]));
        }

        return new(weights, taught, kappa);
    }

    public static Adaptation FromBytes(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        var weights = Weights.FromBytes(reader.ReadBytes(reader.ReadInt32()));
        return new(weights, (Overshoot)reader.ReadByte(), reader.ReadDouble()) { Saccades = reader.ReadInt32(), Seconds = reader.ReadDouble() };
    }

    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        var weights = Weights.ToBytes();
        writer.Write(weights.Length);
        writer.Write(weights);
        writer.Write((byte)Taught);
        writer.Write(KappaBefore);
        writer.Write(Saccades);
        writer.Write(Seconds);
        return bytes.ToArray();
    }

    private static double Kappa(Weights weights, Overshoot output, IReadOnlyList<Lesson> lessons)
    {
        var tally = new AgreementTally();
        foreach (var lesson in lessons)
        {
            tally.Add(Evidence.Candidates(Evidence.Of(lesson.Gaze, weights, output), lesson.Gaze.Rate), lesson.Saccades, lesson.Known);
        }

        return tally.Kappa;
    }
}
