using FixPipe.Steps.Editing;

namespace FixPipe.Cli.Review;

/// <summary>The trials with the reasons to doubt them, and their main sequence. Both go by the detected events, so no edit reorders them.</summary>
internal static class TrialList
{
    // More would only hide each other.
    private const int MostPoints = 20_000;

    public static object Of(View view)
    {
        var doubts = view.Doubts;
        var stride = 1 + (doubts.Saccades.Count / MostPoints);
        return new
        {
            view.Events,
            File = view.Book?.Name,
            Keys = view.Keys.Select(key => new { key.Name, Condition = View.IsCondition(key) }),
            Lanes = view.Lanes.Select(lane => lane.Name),
            Trials = view.Trials.Zip(doubts.Trials, (trial, doubt) => new
            {
                Id = view.IdOf(trial),
                Keys = view.Keys.Select(key => trial.Keys[key.Name] ?? ""),
                doubt.Events,
                doubt.Unsure,
                doubt.Off,
                Loss = Math.Round(doubt.Loss, 4),
                Doubt = Math.Round(doubt.Score, 3),
            }),
            Sequence = doubts.Saccades.Where((saccade, i) => i % stride == 0 || IsOff(saccade)).Select(saccade =>
                new[] { saccade.Trial, saccade.Onset, (float)saccade.Amplitude, (float)saccade.PeakVelocity, IsOff(saccade) ? 1 : 0 }),
        };

        bool IsOff(Doubts.Point saccade) => doubts.IsOff(saccade.Amplitude, saccade.PeakVelocity);
    }
}
