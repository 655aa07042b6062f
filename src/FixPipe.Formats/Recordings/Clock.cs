namespace FixPipe.Formats;

/// <summary>The rate and time unit of a recording, settled between the pipeline, the file and the stamps.</summary>
/// <param name="Rate">Samples per second.</param>
/// <param name="PerSecond">Stamp units per second.</param>
/// <param name="LongestStep">The largest difference of stamps that is no gap.</param>
/// <param name="PerTick">How many samples share each stamp, if that is a whole number above 1; else 1.</param>
internal sealed record Clock(double Rate, double PerSecond, double LongestStep, int PerTick = 1)
{
    private const double Tolerance = 0.02;

    public double Period => PerSecond / Rate;

    /// <summary>Whether repeated stamps are to be expected.</summary>
    public bool IsCoarse { get; init; }

    public static Clock Settle(IReadOnlyList<double[]> series, Cadence? cadence, TimeUnit? unit, double? given, double? ofFile)
    {
        var stated = given ?? ofFile;
        var perSecond = (unit ?? InferUnit(cadence, stated)).PerSecond();
        if (cadence is null)
        {
            return stated is { } only && series.All(stamps => stamps.Length <= 4)
                ? new(only, perSecond, 1.5 * perSecond / only)
                : throw new StepException("The time stamps never increase, so they give no rate. Check the time column, or leave it out and set rate.");
        }

        var perTick = SamplesPerTick(cadence, perSecond / stated ?? cadence.Period);

        // Ten digits lose less than a microsecond an hour, and undo the rounding of stamps such as 0.002.
        var measured = Number.Round(perSecond / (perTick > 1 ? cadence.Tick / perTick : cadence.Period), 10);
        var rate = stated ?? Believable(measured, cadence, unit);
        var period = perSecond / rate;
        var longest = 1.500001 * (cadence.IsCoarse ? Math.Max(period, cadence.Tick) : period);
        var rounding = cadence.Count < 50 && cadence.Period != cadence.Tick ? 1.0 / cadence.Count : 0;
        if (stated is not null && Math.Abs((measured / rate) - 1) > Tolerance + rounding)
        {
            // Stamps rounded to whole ticks, such as 1, 1, 1, 2 ms at 800 Hz, look like a faster clock with gaps.
            longest = 2.000001 * cadence.Tick;
            var (sum, near, _) = Cadence.Tally(series, 0, longest);
            if (period < cadence.Tick || period > 1.6 * cadence.Tick || Math.Abs((sum / near / period) - 1) > Tolerance)
            {
                throw Contradiction(measured, rate, given is not null, cadence, unit);
            }
        }

        return new(rate, perSecond, longest, perTick) { IsCoarse = cadence.IsCoarse };
    }

    private static int SamplesPerTick(Cadence cadence, double period)
    {
        var whole = Math.Round(cadence.Tick / period);
        var fits = Math.Abs((cadence.Tick / cadence.Period / whole) - 1) < Tolerance + (2.0 / cadence.Count);
        return cadence.IsCoarse && whole is >= 2 and < 1000 && fits ? (int)whole : 1;
    }

    private static TimeUnit InferUnit(Cadence? cadence, double? rate)
    {
        var fitting = Enum.GetValues<TimeUnit>().Where(unit => unit.PerSecond() / cadence?.Period / rate is > 0.1 and < 10).ToList();
        return fitting is [var only] ? only : throw Units.UnknownTime(Advice(cadence));
    }

    private static double Believable(double rate, Cadence cadence, TimeUnit? unit) => rate is >= 4 and < 20_000 ? rate : throw new StepException(
        $"With time in {unit?.Name()} the stamps give {Quantity.Frequency(Number.Round(rate, 4))}, which no eye tracker has. "
            + $"{Advice(cadence)} If the rate is right, state it as rate.");

    private static StepException Contradiction(double measured, double stated, bool given, Cadence cadence, TimeUnit? unit)
    {
        var cure = measured / stated is > 100 or < 0.01 ? Advice(cadence)
            : given ? "Correct rate, or leave it out."
            : "Set rate if the stamps are right.";
        var claim = given ? "rate is" : "The file states";
        var stamps = unit is { } known ? $"the time stamps, in {known.Name()}," : "the time stamps";
        return new($"{claim} {Quantity.Frequency(stated)}, but {stamps} give {Quantity.Frequency(Number.Round(measured, 4))}. {cure}");
    }

    private static string Advice(Cadence? cadence) => cadence is not null && Units.Plausible(cadence.Period) is { } unit
        ? $"Set time_unit: {unit.Name()}, which gives {Quantity.Frequency(Number.Round(unit.PerSecond() / cadence.Period, 4))}."
        : "Set time_unit to s, ms, us or ns, and check the time column.";
}
