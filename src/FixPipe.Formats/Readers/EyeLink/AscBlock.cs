using System.Runtime.CompilerServices;

namespace FixPipe.Formats;

/// <summary>The pixels of a DISPLAY_COORDS or GAZE_COORDS message; both edges belong to the display.</summary>
internal sealed record AscFrame(double Left, double Top, double Right, double Bottom)
{
    public Screen Screen => new() { Pixels = [(int)Math.Round(Right - Left + 1), (int)Math.Round(Bottom - Top + 1)] };
}

/// <summary>One recording block of an ASC file, from START to END. Times are in milliseconds.</summary>
internal sealed class AscBlock(int number, long line, double start)
{
    private readonly List<(Eye Eye, double[] Row)> events = [];
    private NumberBuffer[] columns = [];

    public int Number { get; } = number;

    public long Line { get; } = line;

    public double Start { get; } = start;

    public Keys Keys => Keys.Of("block", Number);

    /// <summary>The eyes that the START or SAMPLES line names, left first.</summary>
    public Eye[] Eyes { get; set; } = [];

    public string SampleType { get; set; } = "GAZE";

    public double? Rate { get; set; }

    public double Prescaler { get; set; } = 1;

    public AscFrame? Frame { get; set; }

    /// <summary>Pixels per degree, from the END line.</summary>
    public (double X, double Y)? Resolution { get; set; }

    public double? End { get; set; }

    public long Samples { get; private set; }

    public double First { get; private set; }

    public double Last { get; private set; }

    /// <summary>The block that goes on from here after a jump in time.</summary>
    public AscBlock Continued(long line, double time) =>
        new(Number + 1, line, time) { Eyes = Eyes, SampleType = SampleType, Rate = Rate, Prescaler = Prescaler, Frame = Frame };

    /// <summary>Counts a sample, and keeps its time and positions if they are given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double time, ReadOnlySpan<double> row)
    {
        if (Samples++ == 0)
        {
            Begin(time, row.Length);
        }

        Last = time;
        for (var i = 0; i < row.Length; i++)
        {
            columns[i].Add(row[i]);
        }
    }

    /// <summary>Adds an event: onset, offset and duration, and for a saccade its amplitude, peak velocity and whether it holds a blink.</summary>
    public void Add(Eye eye, double[] row) => events.Add((eye, row));

    public double[] TakeStamps() => columns[0].Take();

    public List<Trace> TakeTraces() => [.. Eyes.Select((eye, i) => new Trace(eye, columns[1 + (2 * i)].Take(), columns[2 + (2 * i)].Take()))];

    public IEnumerable<Train> Trains(EventKind kind)
    {
        Field[] measures = kind == EventKind.Saccades ? [EventFields.Amplitude, EventFields.PeakVelocity, EventFields.Blink] : [];
        Field[] fields = [Events.Onset, Events.Offset, EventFields.Duration, .. measures];

        // Events are observed for as long as there are samples, and at 2000 Hz the last stamp stands for two.
        var (start, end) = Samples > 0 ? (First, Last + Math.Max(1, 1000 / Rate ?? 0)) : (Start, End ?? Start);
        var span = new Interval(events.Select(e => e.Row[0]).Append(start).Min() / 1000,
            events.Select(e => e.Row[1]).Append(Math.Max(start, end)).Max() / 1000);
        Column Measure(Eye eye, Field field, int place) =>
            field.Of([.. events.Where(e => e.Eye == eye).Select(e => e.Row[place] / (field.Unit == "s" ? 1000 : 1))]);
        return Eyes.Union(events.Select(e => e.Eye)).Order()
            .Select(eye => new Train(Keys.With("eye", eye.Name()), new Table(fields.Select((field, i) => Measure(eye, field, i))), [span]));
    }

    private void Begin(double time, int width) => (First, columns) = (time, [.. Enumerable.Range(0, width).Select(_ => new NumberBuffer(width))]);
}
