using FixPipe.Steps.Drift;

namespace FixPipe.Steps.Walks;

/// <summary>A sample of one trial.</summary>
internal readonly record struct Moment(int Trial, int Sample);

/// <summary>An event, with its length in samples and the moments of other trials at which it could as well have begun.</summary>
internal sealed record MatchedEvent(Moment Onset, int Length, Moment[] Controls);

/// <summary>
/// Averages a series per trial around events and around their controls. A control is a moment of another trial at which the eye had
/// waited just as long since the last event. If only that wait sets the chance of an event, the two are alike in all that went before.
/// </summary>
internal sealed class LockedAverage
{
    // More would cost time and add no precision.
    private const int MostControls = 100;

    private readonly double[][] trials;
    private readonly double[] sums;
    private readonly int[] counts;

    public LockedAverage(double[][] trials)
    {
        var longest = trials.Max(trial => trial.Length);
        (this.trials, sums, counts) = (trials, new double[longest], new int[longest]);
        foreach (var trial in trials)
        {
            for (var t = 0; t < trial.Length; t++)
            {
                if (!double.IsNaN(trial[t]))
                {
                    sums[t] += trial[t];
                    counts[t]++;
                }
            }
        }
    }

    /// <summary>The events at whose onset the series has a value.</summary>
    public List<MatchedEvent> Match(IReadOnlyList<WaitingTimes> timing)
    {
        List<MatchedEvent> events = [.. timing.SelectMany((times, trial) => times.Events
            .Where(e => !double.IsNaN(trials[trial][e.Onset])).Select(e => new MatchedEvent(new(trial, e.Onset), e.Offset - e.Onset, [])))];
        int Wait(Moment moment) => timing[moment.Trial].Waits[moment.Sample];
        var alike = events.Select(e => Wait(e.Onset)).Distinct().ToDictionary(wait => wait, _ => new List<Moment>());
        for (var trial = 0; trial < trials.Length; trial++)
        {
            foreach (var (t, wait) in timing[trial].Waits.Index())
            {
                if (wait != WaitingTimes.Impossible && !double.IsNaN(trials[trial][t]) && alike.TryGetValue(wait, out var moments))
                {
                    moments.Add(new(trial, t));
                }
            }
        }

        return events.ConvertAll(e =>
        {
            var others = alike[Wait(e.Onset)].FindAll(moment => moment.Trial != e.Onset.Trial);
            var count = Math.Min(others.Count, MostControls);
            return e with { Controls = [.. Enumerable.Range(0, count).Select(i => others[(int)((i + 0.5) * others.Count / count)])] };
        });
    }

    /// <summary>The series so many samples after the event's onset, and the mean over its controls. Where the controls have no value, neither has.</summary>
    public (double Observed, double Control) At(MatchedEvent e, int lag)
    {
        double observed = Value(e.Onset.Trial, e.Onset.Sample + lag), sum = 0, count = 0;
        if (double.IsNaN(observed) || e.Controls.Length == 0)
        {
            return (observed, double.NaN);
        }

        foreach (var (trial, sample) in e.Controls)
        {
            if (Value(trial, sample + lag) is var value && !double.IsNaN(value))
            {
                // The series and the rate of events may both change in the course of a trial, so the control is moved to the event's time in it.
                var trend = Elsewhere(e.Onset.Sample + lag, e.Onset.Trial, trial) - Elsewhere(sample + lag, e.Onset.Trial, trial);
                (sum, count) = (sum + value + (double.IsNaN(trend) ? 0 : trend), count + 1);
            }
        }

        return (count > 0 ? observed : double.NaN, sum / count);
    }

    /// <param name="events">The events.</param>
    /// <param name="firstLag">For each event, the first sample of its curve, counted from its onset.</param>
    /// <param name="length">The number of samples in a curve.</param>
    public (CurveAverage Observed, CurveAverage Control) Around(IEnumerable<MatchedEvent> events, Func<MatchedEvent, int> firstLag, int length)
    {
        CurveAverage observed = new(), control = new();
        double[] here = new double[length], elsewhere = new double[length];
        foreach (var e in events)
        {
            for (int i = 0, first = firstLag(e); i < length; i++)
            {
                (here[i], elsewhere[i]) = At(e, first + i);
            }

            observed.Add(here);
            control.Add(elsewhere);
        }

        return (observed, control);
    }

    private double Value(int trial, int sample) => sample >= 0 && sample < trials[trial].Length ? trials[trial][sample] : double.NaN;

    /// <summary>The mean at a sample over all trials but the two that are compared, so that it rests on neither.</summary>
    private double Elsewhere(int sample, int one, int other)
    {
        double a = Value(one, sample), b = Value(other, sample);
        var count = counts[sample] - (double.IsNaN(a) ? 0 : 1) - (double.IsNaN(b) ? 0 : 1);
        return count > 0 ? (sums[sample] - (double.IsNaN(a) ? 0 : a) - (double.IsNaN(b) ? 0 : b)) / count : double.NaN;
    }
}
