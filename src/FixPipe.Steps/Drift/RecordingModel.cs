using FixPipe.Steps.Preprocessing;

namespace FixPipe.Steps.Drift;

[Step("model.recording", 2, "Simulates what a video tracker records during fixation, with the true microsaccades.", Details =
    "It is meant for trying and checking analyses, and is fitted to nobody. Each eye drifts on its own: velocity has an inertia of 10 ms and negative "
    + "feedback of gain 0.5, delayed by 55 ms on x and 40 ms on y, and position relaxes to the target in 2 s. So drift is persistent at short lags and "
    + "confined at long ones. Saccades move both eyes alike, at first-order times (Amit et al. 2017, eq. 3), towards a point near the target. Their "
    + "amplitude A is log-normal and their peak velocity about 60 deg/s × (A / 1 deg)^0.8. Blinks are gaps of 100 to 250 ms in which no saccade occurs. "
    + "For something like free viewing, try amplitude: 4 deg, base_rate: 5 Hz, rebound: 1 and duration: 3 min.")]
internal sealed record RecordingModel : Step
{
    private const double MostSamples = 5e7;

    private static readonly Field[] Keyed = [Field.ForKey("subject"), Field.ForKey("trial")];

    [Param("The number of subjects.", Min = 1, Max = 10_000)]
    public int Subjects { get; init; } = 1;

    [Param("The number of trials of each subject.", Min = 1, Max = 100_000)]
    public int Trials { get; init; } = 5;

    [Param("The length of a trial.", Unit.Seconds, Positive = true)]
    public double Duration { get; init; } = 20;

    [Param("The sampling rate.", Unit.Hertz, Min = 10, Max = 20_000)]
    public double Rate { get; init; } = 500;

    [Param("Whether to record both eyes; otherwise there is one, mono.")]
    public bool Binocular { get; init; } = true;

    [Param("The drift's mean squared displacement per axis and second, at lags of a few hundred milliseconds.", Unit.SquareDegreesPerSecond, Min = 0)]
    public double Diffusion { get; init; } = 0.03;

    [Param("The median amplitude of saccades.", Unit.Degrees, Min = 0.001, Max = 45)]
    public double Amplitude { get; init; } = 0.4;

    [Param("The rate of saccades long after the last one; 0 Hz gives drift alone.", Unit.Hertz, Min = 0, Max = 100)]
    public double BaseRate { get; init; } = 1.5;

    [Param("The mean time after a saccade's onset in which no other starts.", Unit.Seconds, Min = 0, Max = 60)]
    public double Inhibition { get; init; } = 0.15;

    [Param("The standard deviation of that time.", Unit.Seconds, Min = 0, Max = 60)]
    public double InhibitionSd { get; init; } = 0.03;

    [Param("The factor on the rate from the end of inhibition until rebound_end.", Min = 1, Max = 100)]
    public double Rebound { get; init; } = 2;

    [Param("The end of the rebound, counted from the saccade's onset.", Unit.Seconds, Min = 0)]
    public double ReboundEnd { get; init; } = 0.3;

    [Param("The rate of blinks; 0 Hz gives none.", Unit.Hertz, Min = 0, Max = 5)]
    public double Blinks { get; init; } = 0.05;

    [Param("The standard deviation of the tracker's white noise on each axis.", Unit.Degrees, Min = 0)]
    public double Noise { get; init; } = 0.003;

    [Param("How much subjects differ in base rate, amplitude and diffusion (an SD); delays vary half as much.", Unit.Fraction, Min = 0, Max = 1)]
    public double Variability { get; init; } = 0.2;

    public override IReadOnlyList<Output> Outputs =>
    [
        new(Kind.Gaze, Keyed),
        new(Kind.Events, [.. Keyed, .. Saccade.Fields]) { Name = "microsaccades", Help = "The true saccades, in continuous time." },
        new(Kind.Events, [.. Keyed, Events.Onset, Events.Offset, Saccade.Duration]) { Name = "blinks", Help = "The true blinks." },
    ];

    public override bool IsRandom => true;

    public override bool Simulates => true;

    public override string Methods =>
        $"Recordings were simulated for {Prose.Count(Subjects, "subject")}, with {Prose.Count(Trials, "trial")} of {Quantity.Time(Duration)} each, "
        + $"{(Binocular ? "of both eyes" : "of one eye")} at {Quantity.Frequency(Rate)}. They held drift under delayed feedback "
        + $"({Quantity.Show(Diffusion, Unit.SquareDegreesPerSecond)}), "
        + (BaseRate > 0
            ? $"saccades of about {Quantity.Angle(Amplitude)} at self-paced times (base rate {Quantity.Frequency(BaseRate)}; {Papers.Amit2017}), "
            : "")
        + (Blinks > 0 ? $"blinks at {Quantity.Frequency(Blinks)} " : "no blinks ") + $"and white noise of {Quantity.Angle(Noise)}.";

    public override IReadOnlyList<Citation> Citations => BaseRate > 0 ? [Papers.Amit2017] : [];

    public override IReadOnlyList<Drawing> Drawings =>
    [
        new("Simulated eye position, with the true saccades shaded.",
            result => EventMarks.Traces(result.Main.Items, result["microsaccades"].Items, "saccades")),
    ];

    public override IEnumerable<Problem> Check()
    {
        if ((double)Subjects * Trials * (Duration + 1) * Rate > MostSamples)
        {
            yield return new("duration", $"The trials come to over {MostSamples / 1e6} million samples. Simulate fewer or shorter ones.");
        }

        if (Duration * Rate < 1)
        {
            yield return new("duration", $"duration is shorter than a sample at {Quantity.Frequency(Rate)}.");
        }
    }

    public override void Run(StepContext context)
    {
        var trials = new (Gaze Gaze, Events Saccades, Events Blinks)[Subjects * Trials];
        context.For(trials.Length, i =>
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var subject = context.Random.Fork(i / Trials);
            trials[i] = new SimulatedObserver(this, subject).Record(subject.Fork(i % Trials));
        });

        for (var i = 0; i < trials.Length; i++)
        {
            var keys = Keys.Of("subject", (i / Trials) + 1).With("trial", (i % Trials) + 1);
            context.Emit(trials[i].Gaze, keys);
            context.Emit(trials[i].Saccades, keys, "microsaccades");
            context.Emit(trials[i].Blinks, keys, "blinks");
        }
    }
}
