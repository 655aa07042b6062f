using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Preprocessing;

/// <summary>A step that finds events in gaze, in both eyes together or in each alone.</summary>
internal abstract record Detector : Step
{
    private protected static readonly Field EyeKey = Field.ForKey("eye");

    [Input(Kind.Gaze, "The recordings.")]
    public required Reference From { get; init; }

    [Param("Whether an event must show in both eyes; by default it must when there are two. With false each eye has its own events, under the key eye.")]
    public bool? Binocular { get; init; }

    public override IReadOnlyList<Drawing> Drawings => [new($"Eye position, with the detected {Noun} shaded.", Traces)];

    internal override string EventNoun(Func<Reference, Step> behind) => Noun.TrimEnd('s');

    /// <summary>What the events are called, in the plural.</summary>
    private protected abstract string Noun { get; }

    private protected string BinocularSentence => Binocular switch
    {
        false => " Each eye was treated alone.",
        true => " Only events that overlapped in both eyes were kept.",
        null => " In binocular recordings, only events that overlapped in both eyes were kept.",
    };

    public sealed override void Run(StepContext context)
    {
        var gaze = context.One<Gaze>(From);
        if (Binocular == true && gaze.Traces.Count < 2)
        {
            throw new StepException("binocular is true, but the recording has one eye. Leave binocular out, or read both eyes.");
        }

        if (Binocular != false)
        {
            context.Emit(Detect(gaze, Keys.None, context));
            return;
        }

        foreach (var trace in gaze.Traces)
        {
            var keys = Keys.Of("eye", trace.Eye.Name());
            context.Emit(Detect(gaze.Only(trace.Eye), keys, context), keys);
        }
    }

    /// <summary>The recording without its missing stretches longer than the gap. Nothing is observed if no sample is valid in every eye.</summary>
    private protected static Coverage Observed(Gaze gaze, double maxGap, Keys keys, StepContext context)
    {
        var missing = Runs.Missing(gaze.Traces);
        if (missing.Sum(gap => gap.Count) < gaze.Length)
        {
            var spans = gaze.Spans(Runs.Complement(missing.Where(gap => gap.Count > gaze.Samples(maxGap)), gaze.Length));
            return new(spans, spans) { Origin = gaze.NominalStart, Recorded = gaze.Span, ClockError = Math.Abs((gaze.Rate / gaze.NominalRate) - 1) };
        }

        context.Warn(
            gaze.Traces.All(trace => Runs.IsAllMissing(trace.X))
                ? "No sample is valid, so nothing was observed."
                : "No sample is valid in both eyes, so nothing was observed. To use one eye, set binocular: false or select it.",
            keys);
        return Coverage.Of([]);
    }

    private protected Output EventsWith(IEnumerable<Field> columns) => new(Kind.Events, Binocular == false ? [EyeKey, .. columns] : [.. columns]);

    /// <summary>The events that all the eyes of this gaze share. The keys are for messages.</summary>
    private protected abstract Events Detect(Gaze gaze, Keys keys, StepContext context);

    private Figure Traces(StepResult result) => EventMarks.Traces(result.Input(From).Items, result.Main.Items, Noun);
}
