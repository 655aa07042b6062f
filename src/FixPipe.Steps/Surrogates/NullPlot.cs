namespace FixPipe.Steps.Surrogates;

/// <summary>The figure of a surrogate test: histograms for single numbers, bands for curves and long sweeps.</summary>
internal static class NullPlot
{
    private const int MostBins = 30, FewestForCurve = 4;

    public static Figure Of(StepResult result, Field statistic)
    {
        var table = result.Main.Table;
        static bool IsAxis(Column c) => !c.IsText
            || (c.Field.Role == KeyRole.Distinct && c.Numbers.All(double.IsFinite) && c.Texts.Distinct().Count() >= FewestForCurve);
        var along = table.Columns.TakeWhile(c => c.Name != SurrogateTest.Observed.Name).LastOrDefault(IsAxis)?.Field;
        return along is null ? Histograms(table, result["null"].Table, statistic) : Bands(table, along, statistic);
    }

    /// <summary>A dot for each subject or other group, as in Fig. 7A of Amit et al. (2017).</summary>
    public static Figure Means(Table table, Field statistic)
    {
        string observed = SurrogateTest.Observed.Name, mean = SurrogateTest.NullMean.Name;
        double[] all = [.. table.Numbers(observed).Concat(table.Numbers(mean)).Where(double.IsFinite).DefaultIfEmpty()], ends = [all.Min(), all.Max()];
        var figure = Plot.Facet(
            table.GroupBy(field => field.Role == KeyRole.Distinct),
            new Axis((statistic with { Label = $"{statistic.Label}, observed" }).Title),
            new Axis((statistic with { Label = $"{statistic.Label}, surrogates" }).Title),
            (_, rows) => [new Points(rows.Numbers(observed), rows.Numbers(mean))]);
        return figure with { Panels = [.. figure.Panels.Select(panel => panel with { Series = [new Line(ends, ends) { Tone = Tone.Muted }, .. panel.Series] })] };
    }

    private static Figure Histograms(Table table, Table surrogates, Field statistic)
    {
        bool Names(Field field) => field.IsKey || (table.Find(field.Name) is { IsText: true });
        var nulls = surrogates.GroupBy(Names).ToDictionary(part => part.Keys, part => part.Table.Numbers(SurrogateTest.Value.Name));
        var rows = table.GroupBy(Names);
        var figure = Plot.Facet(rows, new Axis(statistic.Title), new Axis("Surrogates"), (keys, row) =>
        [
            .. Histogram([.. nulls.GetValueOrDefault(keys, []).Where(double.IsFinite)]),
            .. row.Numbers(SurrogateTest.Observed.Name).Where(double.IsFinite)
            .Select(at => new Rule(at) { Vertical = true, Tone = Tone.Ink, Label = "observed" }),
        ], mostSeries: 3);
        return figure with { Panels = [.. figure.Panels.Select(Paired)], ShareAxes = false };
    }

    // Where a panel has several distributions, each observed value takes the colour of its own.
    private static Panel Paired(Panel panel)
    {
        var named = panel.Series.OfType<Bars>().Where(bars => bars.Label.Length > 0).ToDictionary(bars => bars.Keys, bars => bars.Label);
        return panel with
        {
            Series = [.. panel.Series.Select(series => series switch
            {
                Rule when named.TryGetValue(series.Keys, out var label) => series with { Tone = Tone.Colour, Label = "", ColourOf = label },
                Bars { Label: "" } => series with { Label = "surrogates" },
                _ => series,
            })],
        };
    }

    private static IEnumerable<Series> Histogram(double[] values)
    {
        if (values.Length == 0)
        {
            return [];
        }

        double low = values.Min(), range = values.Max() - low;
        var counts = new double[range > 1e-9 * Math.Abs(low) ? Math.Min((int)Math.Ceiling(Math.Sqrt(values.Length)), MostBins) : 1];
        var width = counts.Length > 1 ? range / counts.Length : Math.Max(Math.Abs(low) / 50, 1e-6);
        var start = counts.Length > 1 ? low : low - (width / 2);
        foreach (var value in values)
        {
            counts[Math.Min((int)((value - start) / width), counts.Length - 1)]++;
        }

        return [new Bars([.. counts.Select((_, i) => start + (i * width))], [.. counts.Select((_, i) => start + ((i + 1) * width))], counts)];
    }

    private static Figure Bands(Table table, Field along, Field statistic)
    {
        IEnumerable<Series> Draw(Keys keys, Table rows)
        {
            var curve = rows.Take([.. Enumerable.Range(0, rows.RowCount).OrderBy(row => rows[along.Name].Numbers[row])]);
            var twice = SurrogateTest.NullSd.Of([.. curve.Numbers(SurrogateTest.NullSd.Name).Select(sd => 2 * sd)]);
            yield return Plot.Curve(curve.With(twice), along, SurrogateTest.NullMean, SurrogateTest.NullSd) with { Label = "surrogates, mean ± 2 SD" };
            yield return Plot.Curve(curve, along, SurrogateTest.Observed) with { Tone = Tone.Ink, Label = "observed" };
        }

        var curves = table.GroupBy(field => field != along && table[field.Name].IsText);
        return Plot.Facet(curves, new Axis(along.Title), new Axis(statistic.Title), Draw, mostSeries: 1);
    }
}
