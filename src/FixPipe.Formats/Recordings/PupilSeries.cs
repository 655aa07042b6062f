namespace FixPipe.Formats;

/// <summary>Pupil sizes that a format keeps apart from gaze, with stamps of their own in the same unit.</summary>
internal sealed record PupilSeries(Eye Eye, Stamps Stamps, double[] Sizes)
{
    /// <summary>The recording with the nearest size at each sample. Gaze of no single eye gets the mean of both.</summary>
    public static Recording AddTo(Recording recording, IReadOnlyList<PupilSeries> series)
    {
        double[]? Of(Eye eye) => series.FirstOrDefault(one => one.Eye == eye)?.At(recording.Times);
        return recording with
        {
            Traces = [.. recording.Traces.Select(trace => trace.WithPupil(
                Of(trace.Eye) ?? (trace.Eye == Eye.Mono ? Channels.Mean(Of(Eye.Left), Of(Eye.Right)) : Of(Eye.Mono)) ?? Channels.Missing(recording.Length)))],
        };
    }

    private double[] At(Stamps times)
    {
        var shift = (double)(times.Origin - Stamps.Origin);
        int[] rows = [.. Enumerable.Range(0, Sizes.Length).Where(row => double.IsFinite(Stamps.Values[row])).OrderBy(row => Stamps.Values[row])];
        var own = Array.ConvertAll(rows, row => Stamps.Values[row]);
        var reach = 0.75 * (Cadence.Of([own])?.Period ?? 0);
        double Nearest(double time)
        {
            var found = Array.BinarySearch(own, time);
            var after = found < 0 ? ~found : found;
            var nearest = after == own.Length || (after > 0 && time - own[after - 1] < own[after] - time) ? after - 1 : after;
            return nearest >= 0 && Math.Abs(own[nearest] - time) <= reach ? Sizes[rows[nearest]] : double.NaN;
        }

        return Array.ConvertAll(times.Values, time => Nearest(time + shift));
    }
}
