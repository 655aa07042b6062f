using FixPipe.Steps.Drift;
using FixPipe.Steps.Preprocessing;

namespace FixPipe.Steps.Simulation;

[Step("model.cohort", 1, "Simulates fixation for the patients and controls of a table, with effects of disease, age and acuity.", Details =
    "It is meant for trying and checking a clinical analysis, and is fitted to nobody. Each subject is an observer of model.recording, with both eyes "
    + "at 500 Hz, whose drift and saccades grow by the factors below. In a square-wave jerk, a horizontal saccade of 0.6 to 1.6 deg is undone "
    + "150 to 280 ms later; 5 % of a control's saccades are replaced by one. With every effect at 0 %, the subjects differ by chance alone.")]
internal sealed record CohortModel : Step
{
    private const double UsualJerks = 0.05, UsualAge = 60;
    private static readonly Field Trial = Field.ForKey("trial");

    [Input(Kind.Table, "A row for each subject, with the columns group (patient, or anything else for a control) and age in years.")]
    public required Reference From { get; init; }

    [Input(Kind.Table, "A row for each subject, with the column logmar.")]
    public Reference? Acuity { get; init; }

    [Param("The number of trials of each subject.", Min = 1, Max = 100)]
    public int Trials { get; init; } = 3;

    [Param("The length of a trial.", Unit.Seconds, Min = 0.1, Max = 600)]
    public double Duration { get; init; } = 8;

    [Param("How much more the patients' drift diffuses.", Unit.Fraction, Min = 0, Max = 100)]
    public double DiseaseEffect { get; init; } = 1;

    [Param("How much more drift diffuses with every ten years of age.", Unit.Fraction, Min = 0, Max = 1)]
    public double AgeEffect { get; init; } = 0.25;

    [Param("How much larger saccades are with every line of acuity lost (0.1 logMAR).", Unit.Fraction, Min = 0, Max = 1)]
    public double AcuityEffect { get; init; } = 0.2;

    [Param("The further share of the patients' saccades in whose place a square-wave jerk comes.", Unit.Fraction, Min = 0, Max = 0.95)]
    public double SquareWaves { get; init; } = 0.25;

    [Param("The rate of blinks; 0 Hz gives none.", Unit.Hertz, Min = 0, Max = 5)]
    public double Blinks { get; init; }

    public override IReadOnlyList<Output> Outputs =>
        [new(Kind.Gaze, Trial), new(Kind.Events, [Trial, .. Saccade.Fields]) { Name = "saccades", Help = "The true saccades, in continuous time." }];

    public override Grouping Grouping => Grouping.KeepAll with { ReadsKeys = true };

    public override bool IsRandom => true;

    public override bool Simulates => true;

    public override string Methods => $"Binocular fixation was simulated in {Prose.Count(Trials, "trial")} of {Quantity.Time(Duration)} for each subject. "
        + $"Drift diffused {Percent(DiseaseEffect)} more in patients and {Percent(AgeEffect)} more per decade of age, "
        + (Acuity is null ? "" : $"saccades grew by {Percent(AcuityEffect)} per 0.1 logMAR, ")
        + $"and square-wave jerks replaced {Percent(UsualJerks + SquareWaves)} of the patients' saccades and {Percent(UsualJerks)} of the controls'.";

    public override IReadOnlyList<Drawing> Drawings =>
        [new("Simulated eye position, with the true saccades shaded.", result => EventMarks.Traces(result.Main.Items, result["saccades"].Items, "saccades"))];

    public override void Run(StepContext context)
    {
        var person = context.One<Table>(From);
        var age = Only(person, "age", 0, 120);
        var logmar = Acuity is null ? 0 : Only(context.One<Table>(Acuity), "logmar", -1, 2);
        var patient = (context.Keys["group"] ?? person["group"].Texts[0]) == "patient" ? 1 : 0;
        var model = new RecordingModel
        {
            Duration = Duration,
            Blinks = Blinks,
            Variability = 0.15,
            Diffusion = 0.008 * (1 + (patient * DiseaseEffect)) * Portable.Pow(1 + AgeEffect, (age - UsualAge) / 10),
            Amplitude = 0.3 * Portable.Pow(1 + AcuityEffect, logmar / 0.1),
        };
        var observer = new SimulatedObserver(model, context.Random) { SquareWaves = UsualJerks + (patient * SquareWaves) };
        for (var trial = 1; trial <= Trials; trial++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var (gaze, saccades, _) = observer.Record(context.Random.Fork(trial));
            context.Emit(gaze, Keys.Of(Trial.Name, trial));
            context.Emit(saccades, Keys.Of(Trial.Name, trial), "saccades");
        }
    }

    private static string Percent(double share) => Quantity.Show(share, Unit.Fraction);

    private static double Only(Table rows, string column, double min, double max) => rows.Numbers(column) is [var value] && value >= min && value <= max
        ? value
        : throw new StepException($"Each subject needs one row, with {column} from {min} to {max}. Name the subject among the table's keys.");
}
