using FixPipe.Steps.Preprocessing;

namespace FixPipe.Steps.Simulation;

[Step("model.experiment", 1, "Simulates a cueing experiment: gaze and pupil size in trials, with cues, conditions and behaviour.", Details =
    "It is meant for trying and checking analyses, and is fitted to nobody. Each subject does the eight conditions of side (left, right), load "
    + "(low, high) and cue (endogenous, exogenous) in random order. The cue comes 700 to 900 ms into a trial, which ends 1.2 s later. Microsaccades "
    + "are mostly horizontal. Their rate dips around 130 ms and rebounds around 380 ms, and from 250 to 550 ms they lean towards the cued side. "
    + "The pupil dilates to a peak at 900 ms, and the lid shrinks it around a blink. Both eyes drift as in model.recording, at 500 Hz. "
    + "Set an effect to 0 for data without it.")]
internal sealed record ExperimentModel : Step
{
    private const int MostTrials = 20_000;
    private static readonly Field[] Keyed = [Field.ForKey("subject"), Field.ForKey("trial")];
    private static readonly Field Side = new("side", "side"), Load = new("load", "load"), Cue = new("cue", "cue");
    private static readonly Field Correct = new("correct", "correct"), ResponseTime = new("rt", "rt");

    [Param("The number of subjects.", Min = 1, Max = 1000)]
    public int Subjects { get; init; } = 12;

    [Param("How often each subject does each of the eight conditions.", Min = 1, Max = 1000)]
    public int Repeats { get; init; } = 6;

    [Param("The rate of microsaccades before the cue.", Unit.Hertz, Min = 0, Max = 10)]
    public double BaseRate { get; init; } = 1.7;

    [Param("How far the rate falls after the cue.", Unit.Fraction, Min = 0, Max = 1)]
    public double Inhibition { get; init; } = 0.9;

    [Param("How far the rate then rises above the base rate, in every condition.", Unit.Fraction, Min = 0, Max = 10)]
    public double Rebound { get; init; } = 0.2;

    [Param("How much further it rises under low load.", Unit.Fraction, Min = 0, Max = 10)]
    public double LoadEffect { get; init; } = 2.4;

    [Param("How much further it rises after an exogenous cue.", Unit.Fraction, Min = 0, Max = 10)]
    public double CueEffect { get; init; } = 1.4;

    [Param("By how much more than half of the microsaccades in the rebound go towards the cued side.", Unit.Fraction, Min = 0, Max = 0.5)]
    public double SideEffect { get; init; } = 0.3;

    [Param("The pupil's dilation under low load, from a size of about 1200.", Min = 0, Max = 1000)]
    public double Dilation { get; init; } = 50;

    [Param("How much more it dilates under high load.", Min = 0, Max = 1000)]
    public double PupilEffect { get; init; } = 40;

    [Param("The share of trials with a blink.", Unit.Fraction, Min = 0, Max = 1)]
    public double Blinks { get; init; } = 0.1;

    [Param("The share of trials with a saccade of 3 deg and its return.", Unit.Fraction, Min = 0, Max = 1)]
    public double LargeSaccades { get; init; } = 0.05;

    [Param("The share of wrong answers.", Unit.Fraction, Min = 0, Max = 1)]
    public double Errors { get; init; } = 0.06;

    public override IReadOnlyList<Output> Outputs =>
    [
        new(Kind.Gaze, Keyed),
        new(Kind.Events, [.. Keyed, Events.Onset]) { Name = "cues", Help = "The cue of each trial." },
        new(Kind.Table, [.. Keyed, Side, Load, Cue]) { Name = "variables", Help = "The condition of each trial, as read.table gives it with trials." },
        new(Kind.Table, [.. Keyed, Correct, ResponseTime]) { Name = "behaviour", Help = "correct (1 or 0) and the response time rt in ms." },
        new(Kind.Events, [.. Keyed, .. Saccade.Fields]) { Name = "saccades", Help = "The true saccades, in continuous time." },
    ];

    public override bool IsRandom => true;

    public override bool Simulates => true;

    public override string Methods => $"A cueing experiment was simulated, with {Prose.Count(Subjects, "subject")} and {Trials} trials each.";

    public override IReadOnlyList<Drawing> Drawings =>
        [new("Simulated eye position, with the true saccades shaded.", result => EventMarks.Traces(result.Main.Items, result["saccades"].Items, "saccades"))];

    private int Trials => Repeats * TrialCondition.All.Count;

    public override IEnumerable<Problem> Check() =>
        Subjects * Trials > MostTrials ? [new("repeats", $"The experiment comes to over {MostTrials} trials. Simulate fewer subjects or repeats.")] : [];

    internal override string EventNoun(Func<Reference, Step> behind) => "cue";

    public override void Run(StepContext context)
    {
        for (var subject = 1; subject <= Subjects; subject++)
        {
            var random = context.Random.Fork(subject);
            var participant = new SimulatedParticipant(this, random);
            TrialCondition[] order = [.. Enumerable.Repeat(TrialCondition.All, Repeats).SelectMany(all => all)];
            random.Shuffle(order.AsSpan());
            var trials = new SimulatedTrial[Trials];
            context.For(Trials, i =>
            {
                context.Cancellation.ThrowIfCancellationRequested();
                trials[i] = participant.Perform(order[i], random.Fork(i));
            });

            var keys = Keys.Of("subject", subject);
            foreach (var (i, trial) in trials.Index())
            {
                context.Emit(trial.Gaze, keys.With("trial", i + 1));
                context.Emit(new Events([trial.Cue], [trial.Gaze.Span]), keys.With("trial", i + 1), "cues");
                context.Emit(trial.Saccades, keys.With("trial", i + 1), "saccades");
            }

            var numbers = Keyed[1].Of([.. Enumerable.Range(1, Trials).Select(i => (double)i)]);
            Column Words(Field field, Func<TrialCondition, string> word) => field.Of([.. order.Select(word)]);
            Column Answers(Field field, Func<SimulatedTrial, double> value) => field.Of([.. trials.Select(value)]);
            context.Emit(new Table(numbers, Words(Side, c => c.Side), Words(Load, c => c.Load), Words(Cue, c => c.Cue)), keys, "variables");
            context.Emit(new Table(numbers, Answers(Correct, t => t.Correct ? 1 : 0), Answers(ResponseTime, t => t.ResponseTime)), keys, "behaviour");
        }
    }
}
