using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Detection;

[Step("estimate.agreement", 1, "Scores events against reference events, such as a detector's against a person's labels.", Details =
    "Only the samples that both sides observed count. An event covers the samples from its onset through its offset, and events that meet are one. "
    + "Each reference event, in order, takes the earliest free event that shares a sample with it, which makes a hit. "
    + "A reference event that touches an end of the observed time does not count, nor does an unmatched event there. "
    + "f1 = 2 hits / (2 hits + misses + false_alarms). kappa is Cohen's, of the samples within an event against all others. "
    + "onset_error and offset_error are mean absolute differences over the hits.")]
internal sealed record Agreement : Step
{
    // In ms. A few events that were split or joined would otherwise squeeze all the others into one line.
    private const double WidestShown = 30;

    private static readonly Field OnsetDifference = new("onset_difference", "Onset − reference", "s");
    private static readonly Field OffsetDifference = new("offset_difference", "Offset − reference", "s");
    private static readonly Field Outcome = new("outcome", "Outcome");
    private static readonly Field[] Scores =
    [
        new("f1", "F1"), new("kappa", "Cohen's κ"), new("onset_error", "Onset error", "s"), new("offset_error", "Offset error", "s"),
        new("hits", "Hits"), new("misses", "Misses"), new("false_alarms", "False alarms"),
    ];

    [Input(Kind.Events, "The events to score.")]
    public required Reference From { get; init; }

    [Input(Kind.Events, "The reference events.")]
    public required Reference With { get; init; }

    [Input(Kind.Gaze, "The recordings, on whose samples the two are compared.")]
    public required Reference Gaze { get; init; }

    public override IReadOnlyList<Output> Outputs =>
    [
        new(Kind.Table, Scores),
        new(Kind.Table, Events.Onset, Outcome, OnsetDifference, OffsetDifference)
        {
            Name = "events",
            Help = "Each hit, miss and false alarm, at the reference's onset where there is one. A positive difference is later than the reference.",
        },
    ];

    public override Grouping Grouping => Grouping.PoolReplicates;

    public override string Methods =>
        "Agreement with the reference events was measured, in the time that both had observed, by the F1 score of events matched by overlap "
        + $"({DetectionPapers.Bellet2019}), by κ over samples ({DetectionPapers.Cohen1960}), "
        + "and by the mean absolute differences of matched onsets and offsets.";

    public override IReadOnlyList<Citation> Citations => [DetectionPapers.Bellet2019, DetectionPapers.Cohen1960];

    public override IReadOnlyList<Drawing> Drawings =>
        [new("Agreement with the reference: the events found by both or by one side only, and how far the shared ones differ in time.", Draw)];

    public override void Run(StepContext context)
    {
        var tally = new AgreementTally();
        List<(Keys Keys, Table Table)> compared = [];
        foreach (var item in context.Items(From))
        {
            var found = item.Load<Events>();
            foreach (var recording in context.Partners(item, Gaze))
            {
                var gaze = recording.Load<Gaze>();
                var keys = item.Keys.With(recording.Keys);
                foreach (var partner in context.Items(With).Where(other => other.Keys.Matches(keys)))
                {
                    var reference = partner.Load<Events>();
                    var observed = AgreementTally.Intersect(gaze.ObservedBy(found), gaze.ObservedBy(reference));
                    var pairs = tally.Add(Runs.Union(gaze.Covered(found)), Runs.Union(gaze.Covered(reference)), observed);
                    compared.Add((keys.With(partner.Keys), Tabulate(pairs, gaze)));
                }
            }
        }

        if (double.IsNaN(tally.F1))
        {
            context.Warn("Neither side has an event in the time that both observed, so there is nothing to score. Check that they share their clock.");
        }

        if (context.All<Events>(From).Concat(context.All<Events>(With)).Any(Observation.LacksOffsets))
        {
            context.Warn("Some events have no offsets, so each covers one sample and the scores are too low. Read that column too.");
        }

        var events = Table.Concat(compared);
        double Error(Field difference) => Descriptive.Mean(Descriptive.Present(events.Numbers(difference.Name).Select(Math.Abs)));
        double[] scores = [tally.F1, tally.Kappa, Error(OnsetDifference), Error(OffsetDifference), tally.Hits, tally.Misses, tally.FalseAlarms];
        context.Emit(Tables.OfRows(Scores, scores));
        context.Emit(events, output: "events");
    }

    private static Table Tabulate(List<EventPair> pairs, Gaze gaze) => new(
        Events.Onset.Of([.. pairs.Select(pair => gaze.TimeOf((pair.Reference ?? pair.Found).GetValueOrDefault().First))]),
        Outcome.Of([.. pairs.Select(pair => pair.Found is null ? "miss" : pair.Reference is null ? "false alarm" : "hit")]),
        OnsetDifference.Of([.. pairs.Select(pair => (pair.Found?.First - pair.Reference?.First) / gaze.Rate ?? double.NaN)]),
        OffsetDifference.Of([.. pairs.Select(pair => (pair.Found?.End - pair.Reference?.End) / gaze.Rate ?? double.NaN)]));

    private static Figure Draw(StepResult result)
    {
        var events = result["events"].Table;
        var groups = result.Main.Table.GroupBy(field => field.IsKey);
        var varying = Plot.Varying(groups.Select(group => group.Keys));
        var own = events.GroupBy(field => field.IsKey && varying.Contains(field.Name));
        IEnumerable<Panel> Panels(Keys keys, Table scores)
        {
            var title = Plot.Label(keys.Filter(key => varying.Contains(key.Name)));
            double[] counts = [.. Scores[^3..].Select(count => scores.Numbers(count.Name)[0])];
            var bars = new Bars([-0.35, 0.65, 1.65], [0.35, 1.35, 2.35], counts) { Tone = Tone.Muted };
            yield return new(title, new("") { Categories = ["Hits", "Misses", "False alarms"] }, new("Events"), [bars]) { Keys = keys };

            var rows = own.FirstOrDefault(part => part.Keys.Matches(keys)).Table;
            Series[] curves = [Cumulative(rows, OnsetDifference, "Onset"), Cumulative(rows, OffsetDifference, "Offset")];
            var time = new Axis("Difference from the reference (ms)") { Min = -WidestShown, Max = WidestShown };
            yield return new(title, time, new("Cumulative share of hits") { Min = 0, Max = 1 }, curves) { Keys = keys };
        }

        return new([.. groups.Where(group => group.Table.RowCount > 0).SelectMany(group => Panels(group.Keys, group.Table))]) { Columns = 2, Aspect = 0.6 };
    }

    // A staircase needs no bins, which would have to suit the sampling rate.
    private static Line Cumulative(Table? events, Field difference, string label)
    {
        double[] sorted = [.. Descriptive.Present(events?.Numbers(difference.Name) ?? []).Order()];
        double[] shares = [.. Enumerable.Range(1, 2 * sorted.Length).Select(corner => (double)(corner / 2) / sorted.Length)];
        return new([.. sorted.SelectMany(seconds => Enumerable.Repeat(1000 * seconds, 2))], shares) { Label = label };
    }
}
