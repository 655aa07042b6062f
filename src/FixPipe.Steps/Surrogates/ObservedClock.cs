using FixPipe.Steps.EventTiming;

namespace FixPipe.Steps.Surrogates;

/// <summary>A clock that stands still in the gaps of a span. Events that are moved on it cannot land where none could be seen.</summary>
internal sealed class ObservedClock
{
    private readonly Train train;

    // What the clock reads at the start of each observed stretch.
    private readonly double[] readings;

    public ObservedClock(Train train)
    {
        (this.train, readings) = (train, new double[train.Observed.Count]);
        var end = train.Span.Start;
        for (var i = 0; i < readings.Length; i++)
        {
            (readings[i], end) = (end, end + train.Observed[i].Length);
        }

        Span = Runs ? train.Span : new(train.Span.Start, end);
    }

    /// <summary>The span as this clock counts it.</summary>
    public Interval Span { get; }

    private bool Runs => !train.HasGaps || readings.Length == 0;

    /// <summary>Replaces times within the span by this clock's readings.</summary>
    public void Enter(Span<double> times)
    {
        foreach (ref var time in Runs ? [] : times)
        {
            var i = Math.Min(train.StretchAt(time), readings.Length - 1);
            time = readings[i] + Math.Clamp(time - train.Observed[i].Start, 0, train.Observed[i].Length);
        }
    }

    /// <summary>Replaces readings in rising order by the times that they stand for.</summary>
    public void Leave(Span<double> times)
    {
        var i = 0;
        foreach (ref var time in Runs ? [] : times)
        {
            while (i + 1 < readings.Length && readings[i + 1] <= time)
            {
                i++;
            }

            time = Math.Min(train.Observed[i].Start + (time - readings[i]), Math.BitDecrement(train.Observed[i].End));
        }
    }
}
