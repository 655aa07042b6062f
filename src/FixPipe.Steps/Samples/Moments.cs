namespace FixPipe.Steps.Samples;

/// <summary>The running mean and SD of the values that are not missing (Welford's update). NaN while they are too few.</summary>
internal struct Moments
{
    private double mean, squares;

    public long Count { get; private set; }

    public readonly double Mean => Count > 0 ? mean : double.NaN;

    public readonly double Sd => Count > 1 ? Math.Sqrt(squares / (Count - 1)) : double.NaN;

    public void Add(double value)
    {
        if (!double.IsNaN(value))
        {
            var departure = value - mean;
            mean += departure / ++Count;
            squares += departure * (value - mean);
        }
    }

    public void Add(ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            Add(value);
        }
    }
}
