namespace FixPipe.Steps.Neurons.Motoneurons;

internal enum DropScope
{
    Trial,
    Segment,
}

/// <summary>A step that relates each unit's spikes to the horizontal gaze recorded with them.</summary>
internal abstract record MotoneuronStep : Step
{
    private protected const string TrialRule =
        " The linear model holds only above threshold, so a trial in which an interval between spikes exceeds 1 / min_rate is dropped; so is one "
        + "whose gaze begins or ends with such a silence. Where the spikes are one continuous train, each item of gaze counts as a trial. A unit left "
        + "with nothing is listed among the exclusions, and the others go on." + SpikeTrains.Evidence;

    [Input(Kind.Gaze, "The gaze, of which x is used.")]
    public required Reference From { get; init; }

    [Input(Kind.Events, "The spike trains, on the clock of the gaze.")]
    public required Reference Spikes { get; init; }

    [Param("The lowest instantaneous rate that a trial may have; 0 Hz keeps all.", Unit.Hertz, Min = 0)]
    public double MinRate { get; init; } = 20;

    [Param("What a lower rate drops: the whole trial, or only the segment of gaze in which it occurs, which suits long trials.")]
    public DropScope Drop { get; init; }

    public override Grouping Grouping => Grouping.PoolReplicates with { PerEye = true };

    public override IReadOnlyList<Citation> Citations => [Papers.BenShushan2022];

    private protected string DropSentence => MinRate > 0 ? $" {Drop}s in which the rate fell below {Quantity.Frequency(MinRate)} were dropped." : "";

    /// <summary>The trials that can be used. If there is none, the unit has been excluded with the reason.</summary>
    private protected List<UnitTrial> Trials(StepContext context)
    {
        var all = Paired(context).ToList();
        if (!all.Exists(pair => pair.Trial.FiresDuringGaze))
        {
            context.Exclude(all.Count == 0 ? "The unit was not observed at any time of the gaze. Check that both use the same clock."
                : all.TrueForAll(pair => pair.Trial.Spikes.Count == 0) ? "The unit is silent in every trial that has gaze."
                : "The unit is silent during the gaze, and fires only at other times. Check that both use the same clock.");
            return [];
        }

        List<UnitTrial> kept = [];
        int judged = 0, dropped = 0;
        foreach (var (trial, isKeyed) in all)
        {
            var whole = isKeyed && Drop == DropScope.Trial;
            var good = whole ? (trial.StaysAbove(MinRate, wholeTrain: true) ? trial.Segments : [])
                : [.. trial.Segments.Where(segment => (trial with { Segments = [segment] }).StaysAbove(MinRate, wholeTrain: false))];
            judged += whole ? 1 : trial.Segments.Count;
            dropped += whole ? (good.Count == 0 ? 1 : 0) : trial.Segments.Count - good.Count;
            if (good.Count > 0)
            {
                kept.Add(trial with { Segments = good });
            }
        }

        if (dropped > 0)
        {
            context.Exclude(kept.Count > 0
                ? $"Left out {dropped} of {Prose.Count(judged, Drop.Name())}, in which the rate falls below {Quantity.Frequency(MinRate)}."
                : $"The unit's rate falls below {Quantity.Frequency(MinRate)} in every {Drop.Name()}. Lower min_rate, "
                    + "or cut the gaze into shorter segments and set drop: segment.");
        }

        return kept;
    }

    private IEnumerable<(UnitTrial Trial, bool IsKeyed)> Paired(StepContext context)
    {
        IReadOnlyList<Item> gaze = context.Items(From), trains = context.Items(Spikes);
        foreach (var rivals in trains.GroupBy(train => train.Keys.Filter(key => gaze[0].Keys[key.Name] is not null)))
        {
            SpikeTrains.InSequence(rivals, "spike trains");
        }

        var gazeOf = SpikeTrains.Matching(gaze, trains[0].Keys);
        foreach (var train in trains)
        {
            var during = SpikeTrains.InSequence(gazeOf(train.Keys)
                .Where(item => train.Extent() is { } a && item.Extent() is { } b && a.SharesTime(b)), "items of gaze");
            if (during.Length > 0)
            {
                yield return (new(train.Load<Events>().Unbridged(), [.. during.Select(item => (item.Keys.With(train.Keys), item.Load<Gaze>()))]),
                    train.Keys["trial"] is not null);
            }
        }
    }
}
