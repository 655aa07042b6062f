namespace FixPipe.Formats;

/// <summary>Samples as a file holds them: in its own units, in its order, and perhaps with gaps. The arrays are changed in place.</summary>
internal sealed record Recording(Keys Keys, IReadOnlyList<Trace> Traces, Projection Projection)
{
    public Stamps? Stamps { get; init; }

    /// <summary>The rate that the file states.</summary>
    public double? Rate { get; init; }

    /// <summary>The time of the first sample where there are no stamps.</summary>
    public double Start { get; init; }

    /// <summary>Whether the format marks lost samples itself, so that no value need be suspected of meaning that.</summary>
    public bool MarksLoss { get; init; }

    /// <summary>The times, in seconds, that the file marks as invalid. Their samples are missing.</summary>
    public IReadOnlyList<Interval> Invalid { get; init; } = [];

    /// <summary>The time of the first sample on the task's clock, where the file gives one.</summary>
    public double? TaskStart { get; init; }

    public int Length => Traces[0].X.Length;

    /// <summary>The stamps, or else those that start and rate give.</summary>
    public Stamps Times => Stamps ?? new([.. Enumerable.Range(0, Length).Select(i => Start + (i / (Rate is > 0 and var rate ? rate : 1)))], TimeUnit.S);

    /// <summary>These samples with their stamps, in this order.</summary>
    public Recording Take(IEnumerable<int> samples)
    {
        int[] rows = [.. samples];
        double[] Taken(double[] values) => Array.ConvertAll(rows, row => values[row]);
        return this with
        {
            Stamps = Stamps is null ? null : Stamps with { Values = Taken(Stamps.Values) },
            Traces = [.. Traces.Select(trace => trace.MapAll(Taken))],
        };
    }
}

/// <summary>Time stamps in the file's unit, less an origin that would cost them digits.</summary>
/// <param name="Values">The stamps.</param>
/// <param name="Unit">Null if nobody has said.</param>
/// <param name="Origin">What has been subtracted.</param>
internal sealed record Stamps(double[] Values, TimeUnit? Unit, decimal Origin = 0);
