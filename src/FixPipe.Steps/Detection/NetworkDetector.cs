using FixPipe.Steps.Preprocessing;
using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Detection;

[Step("detect.network", 1, "Detects saccades and microsaccades with a small neural network, which can adapt to your own labels.", Details =
    "The network sees each eye's velocity at 500 Hz, scaled to the local noise, and gives the log odds that a sample lies in a saccade; those of two eyes "
    + "are averaged. It was trained on simulated gaze, and tested at 250 to 1000 Hz. Give it unfiltered gaze. An event is a run of samples with odds above "
    + "even, with holes under 10 ms closed, that lasts 6 ms, reaches a probability of 0.82 and does not run into missing data. "
    + "confidence is its highest probability. The other columns are those of detect.engbert_kliegl, as means over the eyes." + ObservedRule)]
internal sealed record NetworkDetector : SaccadeDetector, ILearns
{
    private const double LeastRate = 250, MostRate = 1000, DoubtfulKappa = 0.3;
    private const int FewSaccades = 20;
    private const string Adapted = "adapted", AdaptationDoubt = "doubt about the labels", UntestedRate = "untested rate";

    private static readonly Field Confidence = new("confidence", "Confidence");

    [Param("Whether an event includes the swing back that follows the main movement. Analyses of drift need it included.")]
    public Overshoot Overshoot { get; init; } = Overshoot.Include;

    [Input(Kind.Events, "Saccades to adapt the network on, with onsets and offsets. Every item is used, and all the time that it "
        + "observed counts as labelled.", AnyClock = true)]
    public Reference? Labels { get; init; }

    [Input(Kind.Gaze, "The recordings in which the labels were made.", AnyClock = true)]
    public Reference? Labelled { get; init; }

    public IReadOnlyList<Reference> Examples => Labels is null || Labelled is null ? [] : [Labels, Labelled];

    public override IReadOnlyList<Output> Outputs => [EventsWith([.. Saccade.Fields, Confidence])];

    public override string Methods =>
        $"Saccades were detected by FixPipe's convolutional network, which follows the approach of U'n'Eye ({DetectionPapers.Bellet2019}) and was trained on "
        + $"simulated gaze. Events lasted at least {Quantity.Time(Evidence.ShortestSaccade)} and "
        + (Overshoot == Overshoot.Include ? "included any overshoot." : "ended before any overshoot.")
        + (Binocular == false ? BinocularSentence : " In binocular recordings, the log odds of the two eyes were averaged.");

    public override IReadOnlyList<Citation> Citations => [DetectionPapers.Bellet2019];

    private protected override string Noun => "saccades";

    public override IEnumerable<Problem> Check() => (Labels, Labelled) switch
    {
        (not null, null) => [new("labels", "labels needs labelled, the gaze in which they were made.")],
        (null, not null) => [new("labelled", "labelled needs labels, the saccades that were marked in it.")],
        _ => [],
    };

    public byte[] Learn(Func<Reference, IReadOnlyList<Item>> items, CancellationToken cancellation)
    {
        var (lessons, saccades, seconds) = LabelledGaze.Pair(items(Examples[0]), items(Examples[1]));
        return (Adaptation.Of(Weights.Shipped, lessons, cancellation) with { Saccades = saccades, Seconds = seconds }).ToBytes();
    }

    internal override string MethodsFrom(StepResult result) => string.Join(' ', Stated(result, Adapted).Append(base.MethodsFrom(result))).Trim();

    // What holds for many items is said once.
    internal override IEnumerable<Note> Review(StepResult result)
    {
        List<string> warnings = [.. Stated(result, AdaptationDoubt)];
        if (Stated(result, UntestedRate).ToList() is [_, ..] rates)
        {
            warnings.Add($"The network was tested at {LeastRate} to {MostRate} Hz, but recordings here have {Prose.Some(rates, 4)} Hz. "
                + "Check its events by eye, or score them against your own labels with estimate.agreement.");
        }

        return [.. base.Review(result), .. warnings.Select(warning => new Note(NoteKind.Warning, result.Name, "", warning))];
    }

    private protected override Events Detect(Gaze gaze, Keys keys, StepContext context)
    {
        if (gaze.NominalRate is < LeastRate or > MostRate)
        {
            context.State(UntestedRate, Number.Short(gaze.NominalRate), keys);
        }

        var logits = Evidence.Of(gaze, Examples.Count == 0 ? Weights.Shipped : AdaptedWeights(context), Overshoot, context);
        var touchesGap = Evidence.Candidates(logits, gaze.Rate)
            .ToLookup(candidate => gaze.Traces.Any(trace => Saccade.Touches(candidate, trace.X, VelocityEllipse.Reach)));
        var saccades = Measure([.. touchesGap[false]], gaze);
        var events = Conclude(gaze, new(saccades, [.. touchesGap[true]], VelocityEllipse.Reach), keys, context);
        return new(events.Table.With(Confidence.Of([.. saccades.Select(s => Pass.Probability(Evidence.Peak(logits, s.Samples)))])), events.Spans);
    }

    private static IEnumerable<string> Stated(StepResult result, string name) =>
        result.Facts.Where(fact => fact.Name == name).Select(fact => fact.Value).Distinct();

    private static List<Saccade> Measure(List<Stretch> stretches, Gaze gaze)
    {
        var velocity = new RunFilter(FivePoint.Width, (x, v) => FivePoint.Velocity(x, gaze.Rate, v));
        List<Movement> Movements(Trace trace)
        {
            using Scratch vx = new(gaze.Length), vy = new(trace.Y is null ? 0 : gaze.Length);
            velocity.Apply(trace.X, vx.Span);
            velocity.Apply(trace.Y, vy.Span);
            List<Movement> movements = [];
            foreach (var stretch in stretches)
            {
                movements.Add(Movement.Of(stretch, trace, vx.Span, vy.Span));
            }

            return movements;
        }

        return Saccade.Combine([.. gaze.Traces.Select(Movements)]);
    }

    private Weights AdaptedWeights(StepContext context)
    {
        context.Progress(0, "adapting to the labels");
        var adaptation = Adaptation.FromBytes(context.Learnt());
        context.Progress(0);
        var convention = adaptation.Taught == Overshoot ? "" : $", where the labels {adaptation.Taught.Name()}d overshoots";
        context.State(Adapted, $"The network was first adapted on {Prose.Count(adaptation.Saccades, "labelled saccade")} "
            + $"in {Number.Short(adaptation.Seconds, 3)} s of gaze{convention}.");
        if (!(adaptation.KappaBefore >= DoubtfulKappa))
        {
            context.State(AdaptationDoubt, $"The labels hardly agree with what the network saw before adapting (κ = {adaptation.KappaBefore:F2}), "
                + "so they may have spoilt it. Check that they are saccades, on the clock of labelled, "
                + "and complete within the time that they observed.");
        }
        else if (adaptation.Saccades < FewSaccades)
        {
            context.State(AdaptationDoubt, $"Adapting on {Prose.Count(adaptation.Saccades, "saccade")} can make the network worse. "
                + $"Label {FewSaccades} or more, from several subjects, or leave labels and labelled out.");
        }

        return adaptation.Weights;
    }
}
