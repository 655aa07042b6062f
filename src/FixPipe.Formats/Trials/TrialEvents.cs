namespace FixPipe.Formats;

/// <summary>Cuts events and messages into trials. A trial without any is still a trial.</summary>
internal static class TrialEvents
{
    public static IEnumerable<Train> Cut(IEnumerable<Train> trains, List<Trial> trials, TrialMarks marks, Interval extent)
    {
        foreach (var source in trains.GroupBy(train => marks.Outer(train.Keys)))
        {
            // A list that does not say when it was recorded is taken to cover the trials.
            var blocks = source.Select(train => new Events(train.Table, train.Spans ?? [extent])).Where(events => events.Spans.Count > 0)
                .OrderBy(events => events.Spans[0].Start).ToList();
            foreach (var trial in trials.Where(trial => trial.Recording.Matches(source.Key)))
            {
                var pieces = blocks.Where(events => events.Spans[0].Start <= trial.Span.End && events.Spans[^1].End >= trial.Span.Start)
                    .Select(events => Piece(events, trial)).Where(piece => piece.Spans.Count > 0).ToList();
                if (pieces.Count > 0)
                {
                    var coverage = new Coverage(
                        [.. pieces.SelectMany(piece => piece.Spans).Distinct()], [.. pieces.SelectMany(piece => piece.Observed).Distinct()]);
                    var keys = source.Key.Without("eye").With(trial.Keys).With(source.Key);
                    yield return new(keys, Table.Concat(pieces.Select(piece => (Keys.None, piece.Table))), coverage);
                }
            }
        }
    }

    /// <summary>Messages go by their order, since the last of one trial and the first of the next often have the same time.</summary>
    public static IEnumerable<Train> OfMessages(DataFile file, Messages log, List<Trial> trials, string? pattern)
    {
        var choose = log.Chooser(file, pattern);
        var keyed = MessagePattern.KeyNames(pattern).Count > 0;
        var any = false;
        foreach (var trial in trials)
        {
            var kept = trial.Messages.Select(choose).OfType<Message>().ToList();
            var span = Messages.Widened(trial.Span with { End = Math.Min(trial.Span.End, log.Extent.End) }, kept);
            IEnumerable<Keys> values = keyed ? kept.Select(message => message.Keys).Distinct() : [Keys.None];
            foreach (var keys in values)
            {
                yield return new(trial.Recording.With(trial.Keys).With(keys), Messages.TableOf(kept.FindAll(m => m.Keys.Equals(keys))), [span]);
            }

            any |= kept.Count > 0;
        }

        if (!any)
        {
            throw new StepException($"The messages that fit \"{pattern}\" all lie outside the trials. Check the start and end of trials.");
        }
    }

    private static Events Piece(Events events, Trial trial)
    {
        var first = events.CountBefore(trial.Span.Start);
        var end = events.CountBefore(trial.HoldsEnd ? Math.BitIncrement(trial.Span.End) : trial.Span.End);
        return new(events.Table.Take([.. Enumerable.Range(first, end - first)]), events.Coverage.Within(trial.Span));
    }
}
