namespace FixPipe.Core;

/// <summary>Regular samples of one eye or both. Sample i lies at <c>Start + i / Rate</c> seconds.</summary>
public sealed class Gaze : Value
{
    public Gaze(double start, double rate, params IEnumerable<Trace> traces)
    {
        Trace[] sorted = [.. traces];
        Array.Sort(sorted, (a, b) => a.Eye - b.Eye);
        (Start, Rate, Traces) = (start, rate, sorted.AsReadOnly());
        if (!double.IsFinite(start) || !double.IsFinite(rate) || rate <= 0)
        {
            throw new ArgumentException("Gaze needs a finite start and a positive rate.");
        }

        NominalRate = SamplingRate.Nominal(rate);
        var fitting = sorted.Length > 0;
        for (var i = 1; i < sorted.Length; i++)
        {
            fitting &= sorted[i].X.Length == sorted[0].X.Length && sorted[i].Eye != sorted[i - 1].Eye;
        }

        if (!fitting)
        {
            throw new ArgumentException("Gaze needs traces of different eyes and equal length.", nameof(traces));
        }
    }

    public override Kind Kind => Kind.Gaze;

    public double Start { get; }

    public double Rate { get; }

    /// <summary>Left before right.</summary>
    public IReadOnlyList<Trace> Traces { get; }

    public int Length => Traces[0].X.Length;

    /// <summary>The time observed: n samples last n / rate.</summary>
    public Interval Span => new(Start, TimeOf(Length));

    /// <summary>The rate without the error of the tracker's clock. Durations, lags and frequencies go by it, so that recordings pool point by point.</summary>
    internal double NominalRate { get; }

    /// <summary>The start, likewise: a window around an event begins a whole number of samples before it, whatever the clock's error.</summary>
    internal double NominalStart => Math.Round(Start * Rate) is < 0 and var samples && Start == samples / Rate ? samples / NominalRate : Start;

    public double TimeOf(int sample) => Start + (sample / Rate);

    /// <summary>The nearest sample, which may lie outside the recording.</summary>
    public int SampleAt(double time) => Nearest((time - Start) * Rate);

    /// <summary>A duration as the nearest whole number of samples, the same for rates that differ by clock error.</summary>
    public int Samples(double duration) => Nearest(duration * NominalRate);

    /// <summary>Applies a function, which returns a new array, to each axis of each eye. Pupil size stays as it is.</summary>
    public Gaze Map(Func<double[], double[]> change) => new(Start, Rate, Traces.Select(t => t.Map(change)));

    /// <summary>Some of the samples, with their times unchanged.</summary>
    public Gaze Slice(int first, int count) =>
        new(TimeOf(first), Rate, Traces.Select(t => t.MapAll(axis => axis.AsSpan(first, count).ToArray())));

    public Gaze StartingAt(double start) => new(start, Rate, Traces);

    public Gaze Only(Eye eye) => new(Start, Rate, Traces.Where(t => t.Eye == eye));

    /// <summary>Applies a function that cuts or moves samples to every channel of each eye.</summary>
    internal Gaze MapAll(Func<double[], double[]> change) => new(Start, Rate, Traces.Select(t => t.MapAll(change)));

    // A half rounds up, whatever its last bit.
    private static int Nearest(double samples) => (int)Math.Clamp(Math.Floor(samples + 0.5 + 1e-9), -1e9, 1e9);
}
