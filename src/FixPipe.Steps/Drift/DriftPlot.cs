using System.Globalization;

namespace FixPipe.Steps.Drift;

/// <summary>The figures of curves over lag.</summary>
internal static class DriftPlot
{
    // More bands than this in a panel hide each other.
    private const int MostBands = 3;

    public static Figure Msd(Table table) => LogLog(Components(Curves(table)), _ => []);

    public static Figure Scaling(Table msd, Table fits)
    {
        var groups = fits.GroupBy(field => field.IsKey && field.Name != "range");
        var curves = Curves(msd);
        List<(Keys Keys, Table Curve)> fitted = [.. groups
            .Select(group => (group.Keys, Pooled: curves.Where(curve => curve.Keys.Matches(group.Keys)).Select(curve => curve.Curve).ToList()))
            .Where(group => group.Pooled.Count > 0)
            .Select(group => (group.Keys, MsdCurves.Mean(group.Pooled)))];
        Table FitsOf(Keys keys) => groups.First(group => group.Keys.Equals(keys)).Table;
        var figure = LogLog(Components(fitted), keys => PowerLaws(FitsOf(keys)));

        // A panel with one curve has room for its exponents.
        string Exponents(Keys keys) => string.Join(", ", FitsOf(keys).Numbers(Drift.Scaling.Alpha.Name).Select(Exponent));
        Panel Titled(Panel panel) => panel.Series.Where(s => s.Tone == Tone.Colour).ToList() is [var only]
            ? panel with { Title = $"{panel.Title}: α = {Exponents(only.Keys)}".TrimStart(':', ' ') }
            : panel;
        return figure with { Panels = [.. figure.Panels.Select(Titled)] };
    }

    public static Figure Dacf(Table table, Table peaks)
    {
        var marks = peaks.GroupBy(field => field.IsKey);
        var figure = Draw(Curves(table), Drift.Dacf.Value, log: false, keys => marks.Where(peak => peak.Keys.Equals(keys)).Select(peak =>
            new Points(peak.Table.Numbers(LagEstimator.Lag.Name), peak.Table.Numbers(Drift.Dacf.Value.Name)) { Tone = Tone.Ink, Label = "first peak" }));
        return Restyle(figure, series => [new Rule(0) { Tone = Tone.Muted }, .. series]);
    }

    private static string Exponent(double alpha) => double.IsNaN(alpha) ? "none" : alpha.ToString("0.00;−0.00", CultureInfo.InvariantCulture);

    private static List<(Keys Keys, Table Curve)> Curves(Table table) => table.RowCount == 0 ? [] : MsdCurves.Split(table);

    // The sum of the two axes tells nothing that they do not, so it is drawn only where it stands alone.
    private static List<(Keys Keys, Table Curve)> Components(List<(Keys Keys, Table Curve)> curves) =>
        curves.Exists(curve => curve.Keys["axis"] == "y") ? curves.FindAll(curve => curve.Keys["axis"] != "xy") : curves;

    private static Figure LogLog(List<(Keys Keys, Table Curve)> curves, Func<Keys, IEnumerable<Series>> extras) =>
        Draw(curves, Drift.Msd.Value, log: true, extras);

    private static IEnumerable<Series> PowerLaws(Table fits) => Enumerable.Range(0, fits.RowCount).Select(row =>
    {
        double Cell(Field field) => fits.Numbers(field.Name)[row];
        double[] lags = [Cell(Drift.Scaling.FirstLag), Cell(Drift.Scaling.LastLag)];
        return new Line(lags, [.. lags.Select(lag => Portable.Exp10(Cell(Drift.Scaling.Intercept)) * Portable.Pow(lag, Cell(Drift.Scaling.Alpha)))])
        {
            Tone = Tone.Ink,
            Dashed = true,
            Label = "fitted power law",
        };
    });

    private static Figure Draw(List<(Keys Keys, Table Curve)> curves, Field y, bool log, Func<Keys, IEnumerable<Series>> extras)
    {
        var figure = Plot.Facet(
            curves,
            new Axis(LagEstimator.Lag.Title) { Log = log },
            new Axis(y.Title) { Log = log },
            (keys, curve) => [Plot.Curve(curve, LagEstimator.Lag, y, CurveAverage.Sd), .. extras(keys)]);
        figure = Restyle(figure, series => PairUp([.. series.OrderBy(s => s.Tone)]));
        var bands = figure.Panels.Select(panel => panel.Series.Count(s => s is Line { Lower: { } lower } && lower.Any(double.IsFinite))).DefaultIfEmpty().Max();
        return bands is > 0 and <= MostBands
            ? figure with { Remark = "Bands show ± 1 SD of the curves that were averaged." }
            : Restyle(figure, series => series.Select(s => s is Line line ? line with { Lower = null, Upper = null } : s));
    }

    // Where a panel compares two eyes or two versions of the data, an axis keeps its colour and the second version is dashed.
    private static IEnumerable<Series> PairUp(IReadOnlyList<Series> series)
    {
        var byAxis = series.Where(s => s.Tone == Tone.Colour).ToLookup(s => s.Keys["axis"]);
        return byAxis.Count < 2 || byAxis.Any(pair => pair.Count() != 2) ? series : series.Select(s =>
            s is Line { Tone: Tone.Colour } line && byAxis[s.Keys["axis"]].First() is var first && first != s
                ? line with { ColourOf = first.Label, Dashed = true, Lower = null, Upper = null }
                : s);
    }

    private static Figure Restyle(Figure figure, Func<IReadOnlyList<Series>, IEnumerable<Series>> change) =>
        figure with { Panels = [.. figure.Panels.Select(panel => panel with { Series = [.. change(panel.Series)] })] };
}
