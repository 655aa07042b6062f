using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Neurons.Synchrony;

/// <summary>A stretch of one recording, with the eye's mean horizontal position in it if that is known.</summary>
internal sealed record Fixation(Keys Keys, Interval Span, double Position);

/// <summary>The spike trains of units that were recorded together.</summary>
internal sealed class Population
{
    private readonly IReadOnlyList<Item> trains;
    private readonly Item[][] byUnit;

    public Population(IReadOnlyList<Item> trains)
    {
        static string UnitOf(Item train) => train.Keys[SpikeTrains.UnitKey.Name] ?? throw new StepException(
            "The spikes have no key unit. Take it from a column with keys: {unit: COLUMN}, or from the file's name with {unit}.");
        var units = trains.GroupBy(UnitOf).OrderBy(unit => unit.Key, NaturalOrder.Instance).ToList();
        (this.trains, Units, byUnit) = (trains, [.. units.Select(unit => unit.Key)], [.. units.Select(unit => unit.ToArray())]);
    }

    /// <summary>The units' names, in natural order.</summary>
    public string[] Units { get; }

    public Keys KeysOf(int unit) => Keys.Of(SpikeTrains.UnitKey.Name, Units[unit]);

    /// <summary>The fixations that have valid gaze. Of two eyes, the position is their mean.</summary>
    public List<Fixation> Fixations(IReadOnlyList<Item> gaze, StepContext context)
    {
        var fixations = gaze.GroupBy(item => item.Keys.Filter(key => trains[0].Keys[key.Name] is not null))
            .SelectMany(recording => SpikeTrains.InSequence(recording, "fixations"))
            .Select(item => (item.Keys, Gaze: item.Load<Gaze>()))
            .Select(item => new Fixation(item.Keys, item.Gaze.Span, MeanPosition(item.Gaze))).ToList();
        if (fixations.RemoveAll(fixation => double.IsNaN(fixation.Position)) is var empty and > 0)
        {
            context.Exclude($"Left out {empty} of {Prose.Count(gaze.Count, "fixation")}, without a valid sample.");
        }

        return fixations;
    }

    /// <summary>The start of each trial or segment of the spikes: the earliest moment from which the most units were observed for the length given.</summary>
    public List<Fixation> Beginnings(double length) =>
    [
        .. trains.Where(train => train.Extent() is not null).GroupBy(train => train.Keys.Without(SpikeTrains.UnitKey.Name)).Select(trial =>
        {
            Interval[] observed = [.. trial.Select(train => train.Extent()).OfType<Interval>()];
            var start = observed.Select(span => span.Start).Distinct().Order()
                .MaxBy(time => observed.Count(span => Covers(span, new(time, time + length))));
            return new Fixation(trial.Key, new(start, observed.Max(span => span.End)), double.NaN);
        }),
    ];

    /// <summary>A unit's spikes in each fixation; null where it was not observed throughout. A spike on an edge belongs to what follows.</summary>
    public ArraySegment<double>?[] SpikesIn(int unit, IReadOnlyList<Fixation> fixations)
    {
        var found = new ArraySegment<double>?[fixations.Count];
        var trainsOf = SpikeTrains.Matching(byUnit[unit], fixations.Count > 0 ? fixations[0].Keys : Keys.None);
        var loaded = new Dictionary<Item, Events>();
        for (var i = 0; i < found.Length; i++)
        {
            var window = fixations[i].Span;
            var covering = trainsOf(fixations[i].Keys).Where(train => train.Extent() is { } extent && Covers(extent, window)).ToList();
            if (covering.Count == 0)
            {
                continue;
            }

            var train = covering.Count == 1 ? covering[0] : SpikeTrains.InSequence(covering, "spike trains")[0];
            var events = loaded.TryGetValue(train, out var known) ? known : loaded[train] = train.Load<Events>();
            if (events.Observed.Any(span => Covers(span, window)))
            {
                var first = events.CountBefore(window.Start - Sampling.Slack(window.Start));
                var end = events.CountBefore(window.End - Sampling.Slack(window.End));
                found[i] = new(events.Onsets, first, end - first);
            }
        }

        return found;
    }

    private static bool Covers(Interval span, Interval window) =>
        span.Start <= window.Start + Sampling.Slack(window.Start) && span.End >= window.End - Sampling.Slack(window.End);

    private static double MeanPosition(Gaze gaze) =>
        Descriptive.Mean(Descriptive.Present(gaze.Traces.Select(trace => Descriptive.Mean(Descriptive.Present(trace.X)))));
}
