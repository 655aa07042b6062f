namespace FixPipe.Formats;

/// <summary>Makes one binocular recording of two that a format keeps apart.</summary>
internal static class EyeJoin
{
    public static Recording Join(Recording a, Recording b)
    {
        if (a.Traces.Any(trace => trace.Eye == Eye.Mono || b.Traces.Any(other => other.Eye == trace.Eye || other.Eye == Eye.Mono)))
        {
            throw new StepException("The recordings that belong together are not of a left and a right eye. Keep them apart with a key in path, "
                + "such as recording-{tracker}.");
        }

        if (a.Rate != b.Rate || a.Projection != b.Projection || a.Stamps?.Unit != b.Stamps?.Unit || (a.Stamps is null) != (b.Stamps is null)
            || (a.Traces[0].Y is null) != (b.Traces[0].Y is null))
        {
            throw new StepException("The two eyes differ in their rate, units or columns, so they cannot be joined. Read each in a step of its own.");
        }

        Stamps first = a.Times, second = b.Times;
        var shift = (double)(second.Origin - first.Origin);
        if (shift == 0 && first.Values.AsSpan().SequenceEqual(second.Values))
        {
            return a with { Traces = [.. a.Traces, .. b.Traces] };
        }

        var (stamps, rowsA, rowsB) = Merge(first.Values, Array.ConvertAll(second.Values, stamp => stamp + shift));
        static IEnumerable<Trace> Spread(Recording eye, List<int> rows) =>
            eye.Traces.Select(trace => trace.MapAll(axis => [.. rows.Select(row => row < 0 ? double.NaN : axis[row])]));
        return a with { Stamps = first with { Values = [.. stamps] }, Traces = [.. Spread(a, rowsA), .. Spread(b, rowsB)] };
    }

    // Samples less than half a period apart are the same moment; where one eye has none, it is missing.
    // Cameras that run freely pass through every phase, so eyes that are paired stay so a little longer.
    private static (List<double> Stamps, List<int> A, List<int> B) Merge(double[] a, double[] b)
    {
        var period = Cadence.Of([a, b])?.Period ?? 0;
        var near = 0.500001 * period;
        (List<double> Stamps, List<int> A, List<int> B) merged = ([], [], []);
        for (int i = 0, j = 0; i < a.Length || j < b.Length;)
        {
            var takeA = i < a.Length && (j == b.Length || !(a[i] > b[j] + near));
            var takeB = j < b.Length && (i == a.Length || b[j] <= a[i] + near || double.IsNaN(b[j]));
            merged.Stamps.Add(takeA ? a[i] : b[j]);
            merged.A.Add(takeA ? i++ : -1);
            merged.B.Add(takeB ? j++ : -1);
            near = (takeA && takeB ? 0.8 : 0.500001) * period;
        }

        return merged;
    }
}
