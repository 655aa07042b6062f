namespace FixPipe.Formats;

internal enum TimeUnit
{
    S,
    Ms,
    Us,
    Ns,
    Samples,
}

internal enum PositionUnit
{
    Deg,
    Arcmin,
    Rad,
    Px,
    Fraction,
    Mm,
    Cm,
    M,
}

internal static class Units
{
    /// <summary>The units that need no rate.</summary>
    public static IReadOnlyList<TimeUnit> OfTime { get; } = [TimeUnit.S, TimeUnit.Ms, TimeUnit.Us, TimeUnit.Ns];

    /// <summary>Times are divided by this, which rounds correctly where multiplying by 0.001 would not.</summary>
    public static double PerSecond(this TimeUnit unit, double? rate = null) => unit switch
    {
        TimeUnit.S => 1,
        TimeUnit.Ms => 1e3,
        TimeUnit.Us => 1e6,
        TimeUnit.Ns => 1e9,
        _ => rate ?? throw new StepException("Times that count samples need a rate. Set rate, or another time_unit."),
    };

    public static StepException UnknownTime(string cure = "Set time_unit to s, ms, us or ns.") =>
        new("The file does not say in which unit it counts time. " + cure);

    /// <summary>The unit in which stamps so far apart come from an eye tracker, if any: units differ more than trackers do.</summary>
    public static TimeUnit? Plausible(double step) =>
        OfTime.Cast<TimeUnit?>().FirstOrDefault(unit => unit?.PerSecond() / step is >= 9 and < 9000);
}
