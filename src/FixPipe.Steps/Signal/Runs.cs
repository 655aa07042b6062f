using System.Numerics;

namespace FixPipe.Steps.Signal;

/// <summary>The samples from <paramref name="First"/> up to, but without, <paramref name="End"/>.</summary>
internal readonly record struct Stretch(int First, int End)
{
    public int Count => End - First;

    public int Last => End - 1;

    public Range Range => First..End;

    /// <summary>With a margin on each side, within the samples from 0 to <paramref name="length"/>.</summary>
    public Stretch Widened(int margin, int length) => new(Math.Max(First - margin, 0), Math.Min(End + margin, length));
}

/// <summary>Maximal stretches of samples that share a property. Every list is in order and free of overlaps.</summary>
internal static class Runs
{
    public static List<Stretch> Valid(ReadOnlySpan<double> samples)
    {
        List<Stretch> runs = [];
        for (var at = 0; at < samples.Length; at++)
        {
            if (!double.IsNaN(samples[at]))
            {
                runs.Add(new(at, at += CountValid(samples[at..])));
            }
        }

        return runs;
    }

    public static List<Stretch> Missing(ReadOnlySpan<double> samples) => Complement(Valid(samples), samples.Length);

    /// <summary>Where any of the eyes is missing.</summary>
    public static List<Stretch> Missing(IEnumerable<Trace> traces) => Union(traces.SelectMany(trace => Missing(trace.X)));

    public static bool HasMissing(ReadOnlySpan<double> samples) => CountValid(samples) < samples.Length;

    public static bool IsAllMissing(ReadOnlySpan<double> samples)
    {
        foreach (var sample in samples)
        {
            if (!double.IsNaN(sample))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Where the values exceed the limit, which NaN never does.</summary>
    public static List<Stretch> Above(ReadOnlySpan<double> values, double limit)
    {
        List<Stretch> runs = [];
        for (var at = 0; at < values.Length; at++)
        {
            foreach (var lanes in values[at..^1].Vectors())
            {
                if (Vector.GreaterThanAny(lanes, new Vector<double>(limit)))
                {
                    break;
                }

                at += Vector<double>.Count;
            }

            if (values[at] > limit)
            {
                var first = at;
                while (at < values.Length && values[at] > limit)
                {
                    at++;
                }

                runs.Add(new(first, at));
            }
        }

        return runs;
    }

    /// <summary>Joins stretches that overlap, meet, or have at most <paramref name="bridge"/> samples between them.</summary>
    public static List<Stretch> Union(IEnumerable<Stretch> stretches, int bridge = 0)
    {
        List<Stretch> sorted = [.. stretches], joined = [];
        sorted.RemoveAll(stretch => stretch.Count <= 0);
        sorted.Sort((a, b) => a.First.CompareTo(b.First));
        foreach (var stretch in sorted)
        {
            if (joined.Count > 0 && stretch.First - joined[^1].End <= bridge)
            {
                joined[^1] = joined[^1] with { End = Math.Max(joined[^1].End, stretch.End) };
            }
            else
            {
                joined.Add(stretch);
            }
        }

        return joined;
    }

    /// <summary>What the stretches leave of the samples from 0 to <paramref name="length"/>.</summary>
    public static List<Stretch> Complement(IEnumerable<Stretch> stretches, int length)
    {
        List<Stretch> rest = [];
        var at = 0;
        foreach (var stretch in (List<Stretch>)[.. stretches, new(length, length)])
        {
            if (Math.Min(stretch.First, length) is var end && end > at)
            {
                rest.Add(new(at, end));
            }

            at = Math.Max(at, stretch.End);
        }

        return rest;
    }

    /// <summary>Makes these stretches of the samples missing, in place.</summary>
    public static double[] Blank(double[] samples, List<Stretch> stretches)
    {
        stretches.ForEach(stretch => samples.AsSpan(stretch.Range).Fill(double.NaN));
        return samples;
    }

    /// <summary>The values that are not missing, moved to the front of <paramref name="into"/>.</summary>
    public static Span<double> CopyValid(ReadOnlySpan<double> samples, Span<double> into)
    {
        var count = 0;
        foreach (var run in Valid(samples))
        {
            samples[run.Range].CopyTo(into[count..]);
            count += run.Count;
        }

        return into[..count];
    }

    private static int CountValid(ReadOnlySpan<double> samples)
    {
        // A NaN shows in a sum, so four vectors take one test. Opposite infinities only end the quick part early.
        var at = 0;
        for (var rest = samples.Vectors(); rest.Length >= 4; rest = rest[4..], at += 4 * Vector<double>.Count)
        {
            var sum = rest[0] + rest[1] + (rest[2] + rest[3]);
            if (!Vector.EqualsAll(sum, sum))
            {
                break;
            }
        }

        while (at < samples.Length && !double.IsNaN(samples[at]))
        {
            at++;
        }

        return at;
    }
}
