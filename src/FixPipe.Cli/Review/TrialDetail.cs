using FixPipe.Steps.Editing;

namespace FixPipe.Cli.Review;

/// <summary>All that the page shows of a trial but its samples. The events are corrected by the code that a run uses.</summary>
internal static class TrialDetail
{
    public static object Of(View view, string id)
    {
        var (trial, signals) = (view.TrialOf(id), view.SignalsOf(id));
        var (gaze, lines) = (signals.Gaze, view.Book?.Read().Lines[trial].ToList() ?? []);
        var correction = trial.Events is null ? null : new Correction(trial.Events.Load<Events>(), () => gaze, lines);
        double[] Pair(Interval time) => [time.Start, time.End];
        IEnumerable<Interval> Times(Events events) => events.Onsets.Zip(events.Offsets, (on, off) => new Interval(on, off)).Where(gaze.Span.Overlaps);
        return new
        {
            Id = id,
            gaze.Start,
            gaze.Span.End,
            gaze.Rate,
            signals.Channels,
            Gaps = signals.Gaps.Select(Pair),
            Events = correction is null ? [] : Rows(correction, gaze, view.Doubts),
            Deleted = correction?.Deleted.Select(Pair) ?? [],
            Lanes = view.Lanes.Select(lane => lane.Of(trial).SelectMany(item => Times(item.Load<Events>())).Select(Pair)),
            Rows = lines.Select(line => Change.Row.Of(line.Row)),
            Status = Marks.StatusOf(lines.ConvertAll(line => line.Row)),
            Warnings = correction?.Outcomes.Where(outcome => outcome.Value is not null)
                .Select(outcome => $"{view.Book?.Name}, line {outcome.Key.Number} fits nothing here, since {outcome.Value}.") ?? [],
        };
    }

    private static IEnumerable<object> Rows(Correction correction, Gaze gaze, Doubts doubts)
    {
        var events = correction.Result();
        var (offsets, made) = (events.Offsets, correction.Made.Select(time => time.Start).ToHashSet());
        double[] amplitude = Doubts.Column(events, "amplitude"), velocity = Doubts.Column(events, "peak_velocity");
        var confidence = Doubts.Column(events, "confidence");
        static float? Known(double value) => double.IsFinite(value) ? (float)value : null;
        return Enumerable.Range(0, events.Count).Where(i => gaze.Span.Contains(events.Onsets[i])).Select(i => new
        {
            Onset = events.Onsets[i],
            Offset = offsets[i],
            Amplitude = Known(amplitude[i]),
            Velocity = Known(velocity[i]),
            Confidence = Known(confidence[i]),
            ByHand = made.Contains(events.Onsets[i]),
            Doubtful = confidence[i] < Doubts.Sure || doubts.IsOff(amplitude[i], velocity[i]),
        });
    }
}
