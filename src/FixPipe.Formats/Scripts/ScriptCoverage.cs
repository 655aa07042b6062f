namespace FixPipe.Formats;

/// <summary>When a script could have seen events: as its input events were observed, or where its input gaze has samples.</summary>
internal static class ScriptCoverage
{
    public static Coverage Whole(Item source) =>
        source.Kind == Kind.Events ? source.Load<Events>().Coverage : Coverage.Of(source.Handle.Extent is { } extent ? [extent] : []);

    /// <summary>Without the samples that the eye lacks; for events of no single eye, those that either lacks.</summary>
    public static Coverage Tracked(Item source, string? eye)
    {
        if (source.Kind != Kind.Gaze)
        {
            return Whole(source);
        }

        var gaze = source.Load<Gaze>();
        var traces = gaze.Traces.Where(trace => trace.Eye.Name() == eye).ToList() is [_] own ? own : [.. gaze.Traces];
        var loss = new TrackLoss(1 / gaze.Rate, double.PositiveInfinity);
        for (var i = 0; i < gaze.Length; i++)
        {
            var tracked = true;
            foreach (var trace in traces)
            {
                tracked &= !double.IsNaN(trace.X[i]);
            }

            loss.Add(gaze.TimeOf(i), tracked);
        }

        return Whole(source).Without([.. loss.Gaps]);
    }

    /// <summary>Whether each onset lies in the time observed, give or take the rounding of a script's output.</summary>
    public static bool HoldsAll(Events events)
    {
        const double Slack = 1e-6;
        return events.Observed.Sum(stretch => events.CountBefore(stretch.End - Slack) - events.CountBefore(stretch.Start - Slack)) >= events.Count;
    }
}
