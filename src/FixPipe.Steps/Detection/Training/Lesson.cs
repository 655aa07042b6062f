using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Detection;

/// <summary>A stretch of one eye's gaze that someone has labelled.</summary>
/// <param name="Gaze">One eye.</param>
/// <param name="Labels">For each sample, 1 in a saccade, 0 outside, and NaN where no one looked.</param>
internal sealed record Lesson(Gaze Gaze, double[] Labels)
{
    // Unlabelled gaze on each side still tells the noise level, and what came before and after. In seconds.
    private const double Context = 0.5;

    private const double LongestOvershoot = 0.04;

    /// <summary>The samples that are labelled and not missing.</summary>
    public List<Stretch> Known { get; } = AgreementTally.Intersect(Runs.Valid(Labels), Runs.Valid(Gaze.Traces[0].X));

    public List<Stretch> Saccades => Runs.Above(Labels, 0.5);

    public double Seconds => Known.Sum(stretch => stretch.Count) / Gaze.Rate;

    /// <summary>What the events tell of each eye of a recording, within the time that they observed.</summary>
    public static IEnumerable<Lesson> Of(Gaze gaze, Events events)
    {
        var observed = gaze.ObservedBy(events);
        var labels = new double[gaze.Length];
        Array.Fill(labels, double.NaN);
        observed.ForEach(stretch => labels.AsSpan(stretch.Range).Clear());
        AgreementTally.Intersect(Runs.Union(gaze.Covered(events)), observed).ForEach(stretch => labels.AsSpan(stretch.Range).Fill(1));

        return Runs.Union(observed.Select(stretch => stretch.Widened(gaze.Samples(Context), gaze.Length)))
            .SelectMany(part => gaze.Traces.Select(trace => new Lesson(gaze.Only(trace.Eye).Slice(part.First, part.Count), labels[part.Range])))
            .Where(lesson => lesson.Known.Count > 0);
    }

    /// <summary>A piece for labels of the given convention. Half of the pieces are turned, scaled and stretched, and half get more noise.</summary>
    public Example Piece(Overshoot taught, RandomStream random)
    {
        const int Longest = 1024;
        var varied = random.Chance(0.5);
        var stride = Grid.Stride(Gaze.Rate);
        var part = random.Stretch((int)Math.Ceiling(Longest * stride), Labels.Length);
        var trace = Gaze.Slice(part.First, part.Count).Traces[0];
        trace = random.Chance(0.5) ? new(trace.Eye, WithNoise(trace.X, random), trace.Y is null ? null : WithNoise(trace.Y, random)) : trace;
        trace = varied ? Turned(trace, random) : trace;
        stride *= varied ? Portable.Exp(random.Uniform(-0.15, 0.15)) : 1;
        var labels = Labels[part.Range];
        return Example.Of(Evidence.OnGrid(trace, stride), output => Grid.Resample(output == taught ? labels : WithoutEnds(labels, taught), stride));
    }

    private static double[] WithNoise(double[] axis, RandomStream random)
    {
        var step = Selection.MedianOfValid([.. axis.Zip(axis.Skip(1), (from, to) => Math.Abs(to - from))]);
        var sd = double.IsFinite(step) ? step * random.Uniform() : 0;
        return Array.ConvertAll(axis, position => random.Normal(position, sd));
    }

    private static Trace Turned(Trace trace, RandomStream random)
    {
        var scale = Portable.Exp(random.Uniform(-0.25, 0.25));
        var (sin, cos) = Portable.SinCosTurns(random.Uniform());
        double[] Mix(double ofX, double ofY) => [.. trace.X.Zip(trace.Y, (x, y) => scale * ((ofX * x) + (ofY * y)))];
        return trace.Y is null ? new(trace.Eye, Array.ConvertAll(trace.X, x => scale * x)) : new(trace.Eye, Mix(cos, -sin), Mix(sin, cos));
    }

    // The output of the other convention learns which saccades there are and where they start, but not where they end.
    private double[] WithoutEnds(double[] labels, Overshoot taught)
    {
        double[] known = [.. labels];
        var saccades = Runs.Above(labels, 0.5);
        foreach (var (saccade, next) in saccades.Zip([.. saccades.Skip(1).Select(s => s.First), labels.Length]))
        {
            var first = taught == Overshoot.Exclude ? saccade.End : saccade.End - (saccade.Count / 2);
            known.AsSpan(first..Math.Min(saccade.End + Gaze.Samples(LongestOvershoot), next)).Fill(double.NaN);
        }

        return known;
    }
}
