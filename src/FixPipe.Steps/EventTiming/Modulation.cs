namespace FixPipe.Steps.EventTiming;

[Step("estimate.modulation", 2, "Gives the strength and frequency of the strongest rhythm in a band.", Details =
    "At the highest power S of estimate.spectrum in the closed band, index = 2 √(max(S − r, 0) / T′) / r, where r is the rate in the windows that "
    + "gave S, and T′ = (∫w)² / ∫w², which is 0.7338 × window without gaps (Amit et al. 2017, eq. 1). A train with the rate r (1 + m sin 2πft) reads m. Noise alone gives "
    + "an index above 0, the more so with few events, so judge it with test.surrogate. Without a whole window, or with fewer than 10 events in them, "
    + "index and frequency are empty.")]
internal sealed record Modulation : Step
{
    private const int FewestEvents = 10;

    private static readonly Field Index = new("index", "Modulation index"), Rate = new("rate", "Rate", "Hz");

    [Input(Kind.Events, "Saccades, spikes or any other events.")]
    public required Reference From { get; init; }

    [Param("The length of the spectrum's windows.", Unit.Seconds, Positive = true)]
    public double Window { get; init; } = 10;

    [Param("The frequencies to search, both ends included.", Unit.Hertz, Positive = true)]
    public Interval Band { get; init; } = new(2, 6);

    public override IReadOnlyList<Output> Outputs => [new(Kind.Table, Index, Spectrum.Frequency, Rate)];

    public override Grouping Grouping => Grouping.PoolReplicates;

    public override string Methods =>
        $"The modulation index is the relative amplitude of the sinusoidal rate that would give the highest power from {Quantity.Frequency(Band.Start)} "
        + $"to {Quantity.Frequency(Band.End)}, in Welch spectra with windows of {Quantity.Time(Window)} ({Papers.Amit2017}).";

    public override IReadOnlyList<Citation> Citations => [Papers.Amit2017];

    public static IEnumerable<Problem> Check(double window, Interval band) =>
        band.End * window > Spectrum.MostFrequencies
            ? [new("band", $"The band ends more than {Spectrum.MostFrequencies} steps of 1 / window above 0. Lower it, or shorten window.")]
        : Steps(window, band).Count < 1
            ? [new("band", $"The band holds no multiple of 1 / window = {Quantity.Frequency(1 / window)}. Widen it, or lengthen window.")]
        : [];

    /// <summary>The sinusoidal rate that would explain the spectrum's peak. With too few events it warns, and index and frequency are NaN.</summary>
    public static Oscillator Estimate(Trains trains, double window, Interval band, StepContext context)
    {
        var spectrum = new WelchSpectrum(trains, window);
        if (!Spectrum.Suffices(spectrum, trains, window, FewestEvents, context))
        {
            return new(trains.Rate, double.NaN, double.NaN);
        }

        var (first, count) = Steps(window, band);
        var power = spectrum.Power(first, count, context.Cancellation);
        var peak = Array.IndexOf(power, power.Max());
        var rate = spectrum.Events / spectrum.Duration;
        return new(rate, 2 * Math.Sqrt(Math.Max(power[peak] - rate, 0) / spectrum.EffectiveLength) / rate, (first + peak) / window);
    }

    public override IEnumerable<Problem> Check() => Check(Window, Band);

    public override void Run(StepContext context)
    {
        var found = Estimate(Trains.Of(context, From), Window, Band, context);
        context.Emit(new Table(Index.Of(found.Index), Spectrum.Frequency.Of(found.Frequency), Rate.Of(found.Rate)));
    }

    private static (int First, int Count) Steps(double window, Interval band)
    {
        var first = Math.Max((int)Math.Ceiling((band.Start * window) - 1e-9), 1);
        return (first, (int)((band.End * window) + 1e-9) - first + 1);
    }
}
