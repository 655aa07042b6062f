namespace FixPipe.Steps.Drift;

[Step("noise.subtract", 1, "Subtracts the share of white measurement noise from an MSD.", Details =
    "White noise adds twice its variance per axis at every lag (Ben-Shushan et al. 2022, eq. 19), so xy loses that of both axes. The variance is "
    + "variance, or half the first-lag MSD of noise on the same axis, or by default half the curve's own first lag, which then becomes 0. "
    + "The same eye of noise is used where it has one, else the mean of its eyes. Values at or below 0 stay in the table and are left off logarithmic plots. "
    + "If by pools several curves, each is corrected and their mean returned.")]
internal sealed record SubtractNoise : Step
{
    [Input(Kind.Table, "A table with the columns lag and msd.")]
    public required Reference From { get; init; }

    [Input(Kind.Table, "The MSD of a fixed coil or an artificial eye.", Keeps = ["eye", "axis"])]
    public Reference? Noise { get; init; }

    [Param("The variance of the noise on each axis, if known.", Unit.SquareDegrees, Min = 0)]
    public double? Variance { get; init; }

    public override IReadOnlyList<Output> Outputs => [new(Kind.Table) { KeepsColumns = true }];

    public override Grouping Grouping => Grouping.KeepAll with { ReadsKeys = true };

    public override string Methods =>
        $"Twice the variance of the measurement noise on each axis was subtracted from the MSD ({Papers.BenShushan2022}). {VarianceSentence}";

    private string VarianceSentence => (Variance, Noise) switch
    {
        ({ } variance, _) => $"The variance was {Quantity.Show(variance, Unit.SquareDegrees)}.",
        (_, null) => "The variance was taken as half of each curve's value at its first lag.",
        _ => "The variance was taken as half the first-lag MSD of a recording without eye movement.",
    };

    public override IReadOnlyList<Citation> Citations => [Papers.BenShushan2022];

    public override IReadOnlyList<Drawing> Drawings =>
        [new("Mean squared displacement without the measurement noise; values at or below 0 are left off.", result => DriftPlot.Msd(result.Main.Table))];

    public override IEnumerable<Problem> Check() => Variance is not null && Noise is not null ? [new("variance", "Give variance or noise, not both.")] : [];

    public override void Run(StepContext context)
    {
        Table Corrected(Keys keys, Table curve)
        {
            var floor = Variance is { } variance ? (keys["axis"] == "xy" ? 4 : 2) * variance
                : Noise is null ? AtFirstLag(curve)
                : Measured(context.One<Table>(Noise), keys);
            return curve.With(Msd.Value.Of([.. MsdCurves.Values(curve).Select(msd => msd - floor)]).At(curve[Msd.Value.Name].Rates));
        }

        var parts = MsdCurves.Split(context.One<Table>(From));
        context.Emit(MsdCurves.Mean(parts.ConvertAll(part => Corrected(context.Keys.With(part.Keys), part.Curve))));
    }

    private static double AtFirstLag(Table curve) =>
        Array.FindIndex(MsdCurves.Lags(curve), lag => lag > 0) is var row and >= 0 && MsdCurves.Values(curve)[row] is var msd and >= 0
            ? msd
            : throw new StepException("The MSD at the first lag is missing or negative, so it cannot measure the noise. Give variance.");

    private static double Measured(Table noise, Keys keys)
    {
        var axis = keys["axis"] ?? "x";
        var curves = MsdCurves.Split(noise).FindAll(curve => (curve.Keys["axis"] ?? axis) == axis);
        if (curves.Count == 0)
        {
            throw new StepException($"noise has no curve for the axis {axis}. Select the axes that it has, or give variance.");
        }

        var sameEye = curves.FindAll(curve => curve.Keys["eye"] == keys["eye"]);
        return (sameEye.Count > 0 ? sameEye : curves).Average(curve => (curve.Keys["axis"] is null && axis == "xy" ? 2 : 1) * AtFirstLag(curve.Curve));
    }
}
