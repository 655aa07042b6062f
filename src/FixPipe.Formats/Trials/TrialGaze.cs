namespace FixPipe.Formats;

/// <summary>Cuts gaze into trials.</summary>
internal static class TrialGaze
{
    // A sample with a message's own stamp must not slip to its other side by a rounding error.
    private const double Slack = 1e-3;

    public static List<Item> Cut(DataFile file, IReadOnlyList<GazeBlock> blocks, List<Trial> trials, TrialMarks marks)
    {
        List<Item> items = [];
        foreach (var recording in blocks.GroupBy(block => marks.Outer(block.Keys)))
        {
            GazeBlock[] inOrder = [.. recording.OrderBy(block => block.Gaze.Start)];
            var own = trials.FindAll(trial => trial.Recording.Matches(recording.Key));
            if (own.Count == 0)
            {
                file.Exclude("No message starts a trial in this recording.", recording.Key);
            }

            var passed = 0;
            foreach (var trial in own)
            {
                while (passed < inOrder.Length && inOrder[passed].Gaze.Span.End < trial.Span.Start)
                {
                    passed++;
                }

                var keys = recording.Key.With(trial.Keys);
                var pieces = inOrder.Skip(passed).TakeWhile(block => block.Gaze.Start <= trial.Span.End).Select(block => Piece(block, trial));
                if (pieces.OfType<Gaze>().ToList() is [_, ..] found)
                {
                    items.Add(new(keys, found is [var only] ? only : Join(found, keys)));
                }
                else
                {
                    file.Exclude("The trial holds no samples.", keys);
                }
            }
        }

        return items.Count > 0 ? items
            : throw new StepException("No trial holds a sample. Check the start and end of trials, and that messages and samples are on one clock.");
    }

    private static Gaze? Piece(GazeBlock block, Trial trial)
    {
        var gaze = block.Gaze;
        int CountBefore(double time, double slack) => (int)Math.Clamp(Math.Ceiling(((time - gaze.Start) * gaze.Rate) + slack), 0, gaze.Length);
        int first = CountBefore(trial.Span.Start, -Slack), end = CountBefore(trial.Span.End, trial.HoldsEnd ? Slack : -Slack);
        (first, end) = block.Grid?.Trim(first, end) ?? (first, end);
        return end <= first ? null : end - first == gaze.Length ? gaze : gaze.Slice(first, end - first);
    }

    // Recording may stop and start again within a trial, as for a drift check.
    private static Gaze Join(List<Gaze> pieces, Keys keys)
    {
        var lead = pieces[0];
        var places = pieces.ConvertAll(piece => lead.SampleAt(piece.Start));
        for (var i = 1; i < pieces.Count; i++)
        {
            if (pieces[i].Rate != lead.Rate || places[i] < places[i - 1] + pieces[i - 1].Length)
            {
                throw new StepException($"Within {keys} the {(pieces[i].Rate != lead.Rate ? "sampling rate changes" : "clock steps back")}. "
                    + "Mark trials by other messages, or set keys to tell the recordings apart.");
            }
        }

        var length = MemoryBudget.Numbers((double)places[^1] + pieces[^1].Length, "The pauses within a trial");
        double[]? Channel(Eye eye, Func<Trace, double[]?> channel)
        {
            double[]? joined = null;
            foreach (var (piece, place) in pieces.Zip(places))
            {
                if (piece.Traces.FirstOrDefault(trace => trace.Eye == eye) is { } trace && channel(trace) is { } samples)
                {
                    samples.CopyTo(joined ??= Channels.Missing(length), place);
                }
            }

            return joined;
        }

        var eyes = pieces.SelectMany(piece => piece.Traces).Select(trace => trace.Eye).Distinct();
        return new(lead.Start, lead.Rate, eyes.Select(
            eye => new Trace(eye, Channel(eye, trace => trace.X) ?? [], Channel(eye, trace => trace.Y)) { Pupil = Channel(eye, trace => trace.Pupil) }));
    }
}
