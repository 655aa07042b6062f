namespace FixPipe.Steps.Signal;

/// <summary>Between times and samples.</summary>
internal static class Sampling
{
    private const double Rounding = 1e-3;

    /// <summary>A parameter as a number of samples, or a failure that names it and the rate if it is shorter than one.</summary>
    public static int AtLeastOneSample(this Gaze gaze, double duration, string parameter, string otherCure = "") =>
        duration * gaze.NominalRate >= 1 - Rounding ? gaze.Samples(duration) : throw new StepException(
            $"{parameter} is {Quantity.Time(duration)}, shorter than a sample at {Number.Short(gaze.Rate)} Hz. "
            + $"Make it {Math.Ceiling(1000 / gaze.NominalRate)} ms or more{otherCure}.");

    /// <summary>The first sample at or after a time, held within 0 and the length.</summary>
    public static int FirstSampleFrom(this Gaze gaze, double time) =>
        (int)Math.Clamp(Math.Ceiling(((time - gaze.Start) * gaze.Rate) - 1e-3), 0, gaze.Length);

    /// <summary>The samples from each event's onset through its offset; they may lie outside the recording.</summary>
    public static IEnumerable<Stretch> Covered(this Gaze gaze, Events events) =>
        events.Onsets.Zip(events.Offsets, (onset, offset) => new Stretch(gaze.SampleAt(onset), gaze.SampleAt(Math.Max(onset, offset)) + 1));

    /// <summary>The samples in which no event could have been seen.</summary>
    public static List<Stretch> Unobserved(this Gaze gaze, Events events)
    {
        int Sample(double time) => Math.Clamp(gaze.SampleAt(time), 0, gaze.Length);
        var unobserved = Runs.Complement(events.Observed.Select(stretch => new Stretch(Sample(stretch.Start), Sample(stretch.End))), gaze.Length);

        // A file of events may end at the last sample, and not a period after it.
        unobserved.Remove(new(gaze.Length - 1, gaze.Length));
        return unobserved;
    }

    /// <summary>The time that stretches last.</summary>
    public static Interval[] Spans(this Gaze gaze, IEnumerable<Stretch> stretches) =>
        [.. stretches.Select(s => new Interval(gaze.TimeOf(s.First), gaze.TimeOf(s.End)))];

    /// <summary>Whether two numbers differ by no more than rounding.</summary>
    public static bool Agree(double a, double b) => Math.Abs(a - b) <= Rounding * Math.Max(Math.Abs(a), Math.Abs(b));

    /// <summary>Fails unless an item can be pooled with those at the given rate.</summary>
    public static void RequireRate(double rate, double itemRate, Keys item)
    {
        if (!SamplingRate.Same(rate, itemRate) && SamplingRate.Nominal(rate) != SamplingRate.Nominal(itemRate))
        {
            throw new StepException(
                $"Recordings at {Number.Short(rate, 5)} Hz cannot be pooled with one at {Number.Short(itemRate, 5)} Hz ({item}). "
                + "Bring them to one rate with filter.resample, or keep them apart with by.");
        }
    }

    /// <summary>How many windows fit into a span. The clock's error must not cost it the last.</summary>
    public static double WindowsIn(Interval span, double length, double clockError)
    {
        var rounding = 2 * Slack(Math.Max(-span.Start, span.End));
        return Math.Floor((span.Length + rounding + Math.Min(1.01 * clockError * span.Length, length / 100)) / length);
    }

    /// <summary>How far apart two times near this one may lie and still be the same, given the rounding of their clock.</summary>
    public static double Slack(double time) => Math.Max(1e-9, 4e-16 * Math.Abs(time));
}
