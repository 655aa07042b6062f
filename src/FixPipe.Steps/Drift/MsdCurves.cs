namespace FixPipe.Steps.Drift;

/// <summary>Reads MSD curves back from a table, whether estimate.msd made it or a file held it.</summary>
internal static class MsdCurves
{
    /// <summary>A curve for each combination of the keys left in the table, in rising order of lag.</summary>
    public static List<(Keys Keys, Table Curve)> Split(Table table) =>
        [.. table.GroupBy(field => field.IsKey && field.Name != LagEstimator.Lag.Name).Select(part => (part.Keys, Ordered(part.Table)))];

    /// <summary>The only curve, or the mean of several with their sd and number.</summary>
    public static Table Mean(IReadOnlyList<Table> curves)
    {
        if (curves is [var only])
        {
            return only;
        }

        var lags = curves.Select(Lags).MaxBy(l => l.Length) ?? [];
        var average = new CurveAverage();
        foreach (var curve in curves)
        {
            if (!Lags(curve).Zip(lags, SamplingRate.Same).All(agree => agree))
            {
                throw new StepException(
                    "The curves to be pooled have different lags. Bring the recordings to one rate with filter.resample, or keep them apart with by.");
            }

            average.Add(Values(curve));
        }

        return average.ToTable(LagEstimator.Lag, i => lags[i], Msd.Value, curves.Count > 0 ? curves[0][Msd.Value.Name].Rates?.FirstOrDefault() : null);
    }

    public static double[] Lags(Table curve) => curve.Numbers(LagEstimator.Lag.Name);

    public static double[] Values(Table curve) => curve.Numbers(Msd.Value.Name);

    private static Table Ordered(Table curve)
    {
        var lags = Lags(curve);
        var rising = true;
        for (var i = 0; i < lags.Length; i++)
        {
            rising &= i == 0 ? !double.IsNaN(lags[i]) : lags[i] > lags[i - 1];
        }

        if (rising)
        {
            return curve;
        }

        int[] rows = [.. Enumerable.Range(0, lags.Length).Where(row => !double.IsNaN(lags[row])).OrderBy(row => lags[row])];
        return rows.DistinctBy(row => lags[row]).Count() == rows.Length
            ? curve.Take(rows)
            : throw new StepException("A lag appears twice in one curve. Name the columns that tell the curves apart in the table's keys.");
    }
}
