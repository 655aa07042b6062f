namespace FixPipe.Formats;

/// <summary>The rate and time unit of a recording, settled between the pipeline, the file and the stamps.</summary>
/// <param name="Rate">Samples per second.</param>
/// <param name="PerSecond">Stamp units per second.</param>
/// <param name="Rhythm">The grid of that rate, and how the stamps keep to it.</param>
/// <param name="PerTick">How many samples share each stamp, if that is a whole number above 1; else 1.</param>
internal sealed record Clock(double Rate, double PerSecond, Rhythm Rhythm, int PerTick = 1)
{
    public const double Tolerance = 0.02;

    public double Period => Rhythm.Period;

    /// <param name="series">The stamps of recordings that share a rate.</param>
    /// <param name="cadence">What their differences say.</param>
    /// <param name="unit">Their unit, if it is known.</param>
    /// <param name="given">The rate in the pipeline.</param>
    /// <param name="ofFile">The rate that the file states.</param>
    public static Clock Settle(IReadOnlyList<double[]> series, Cadence? cadence, TimeUnit? unit, double? given, double? ofFile)
    {
        var stated = given ?? ofFile;
        var perSecond = (unit ?? InferUnit(cadence, stated)).PerSecond(stated);
        if (cadence is null)
        {
            return stated is { } only && series.All(stamps => stamps.Length <= 4)
                ? new(only, perSecond, new(perSecond / only, Jitter: 2))
                : throw new StepException("The time stamps never increase, so they give no rate. Check the time column, or leave it out and set rate.");
        }

        var rhythm = Rhythm.Of(series, cadence, perSecond / stated, trusted: ofFile is not null || unit == TimeUnit.Samples);

        // Ten digits lose less than a microsecond an hour, and undo the rounding of stamps such as 0.002.
        double RateOf(double period) => Number.Round(perSecond / period, 10);
        var measured = RateOf(rhythm.Period);
        var rounding = cadence.Count < 50 && !rhythm.IsExact ? 1.0 / cadence.Count : 0;
        if (stated is { } claimed && Math.Abs((measured / claimed) - 1) > Tolerance + rounding)
        {
            throw Contradiction(measured, claimed, given is not null, cadence, unit);
        }

        // The first of these whose grid stays with the stamps: a rate that is a little off would have to be made up for by false gaps.
        var whole = cadence.IsCoarse ? Math.Round(cadence.Tick / rhythm.Period) : 1;
        var nominal = measured is > 0 and < 1e9 ? SamplingRate.Nominal(measured) : double.NaN;
        double[] rates = [stated ?? double.NaN, whole > 1 ? RateOf(cadence.Tick / whole) : double.NaN, RateOf(cadence.Period), nominal];
        var rate = rates.FirstOrDefault(one => rhythm.Drift(perSecond / one) < 0.5, measured);
        var perTick = whole is > 1 and < 1000 && Math.Abs((cadence.Tick * rate / perSecond / whole) - 1) < 1e-6 ? (int)whole : 1;
        return new(stated is null ? Believable(rate, cadence, unit) : rate, perSecond, rhythm with { Period = perSecond / rate }, perTick);
    }

    private static TimeUnit InferUnit(Cadence? cadence, double? rate)
    {
        var fitting = Units.OfTime.Where(unit => unit.PerSecond() / cadence?.Period / rate is > 0.1 and < 10).ToList();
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
