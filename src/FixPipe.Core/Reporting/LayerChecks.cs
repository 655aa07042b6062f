namespace FixPipe.Core;

/// <summary>Finds the mistakes in a figure's options before any work. An option that would be ignored is one.</summary>
internal static class LayerChecks
{
    public static IEnumerable<Problem> Of(ReportLayer layer, IOutline pipeline) => layer switch
    {
        { Figure: { }, Plot: { } } => [new("plot", "Give figure or plot, not both. To draw both in one panel, put one under overlay.")],
        { Figure: { } figure } => [.. OfFigure(layer, pipeline, figure), .. OfConsulted(layer, pipeline)],
        { Plot: { } plot } => [.. OfPlot(layer, pipeline, plot), .. OfConsulted(layer, pipeline)],
        { Events: { } } and not ReportPanel =>
        [
            .. layer.DrawingOptions().Except(["events", "label"]).Select(name => new Problem(name, $"{name} needs figure or plot.")),
            .. OfConsulted(layer, pipeline),
        ],
        _ => [new("figure", "Name a step with figure (its own figure) or plot (columns of its table).")],
    };

    public static IEnumerable<Problem> OfPanel(ReportPanel panel, IOutline pipeline)
    {
        var shaded = panel.Overlay.Prepend(panel).Where(layer => layer.Events is not null).ToList();
        if (shaded.Count > 0 && panel.Plot is not null)
        {
            yield return new("plot", "events are shaded on traces. Write figure with a step that gives gaze.");
        }

        if (shaded.Count(layer => layer.Label is null || layer.Figure is not null) > 1)
        {
            yield return new("overlay", "Several kinds of events need a name each. List them under overlay, as {events: blinks, label: Blinks}.");
        }

        foreach (var layer in shaded)
        {
            if (panel.Figure is { } traces && layer.Events is { } events && pipeline.CheckClocks(traces, events) is { } clocks)
            {
                yield return new(layer.Figure is null ? "overlay" : "events", clocks);
            }
        }

        foreach (var (name, axis, column) in panel.Y.Select(y => ("y_axis", panel.YAxis, (string?)y)).Prepend(("x_axis", panel.XAxis, panel.X)))
        {
            // A column's unit may be known only once the data are read.
            if (axis?.Unit is { } unit && panel.Plot is { } plot && column is not null && Quantity.Parse("1 " + unit) is not null
                && pipeline.FieldOf(plot, column) is { Unit.Length: > 0 } field && axis.FactorFrom(field.Unit) is null)
            {
                yield return new(name, $"{column} is in {field.Unit}, so it cannot be shown in {unit}. Name a unit of its own kind.");
            }
        }

        if ((panel.Figure ?? panel.Plot) is { } source && panel.Overlay.Count == 0)
        {
            foreach (var problem in pipeline.CheckColumns(source, "levels", panel.Levels.Keys.Where(IsListed)))
            {
                yield return problem;
            }
        }
    }

    // Traces have eyes and axes without their being keys.
    private static bool IsListed(string name) => name is not ("eye" or "axis");

    private static IEnumerable<Problem> OfConsulted(ReportLayer layer, IOutline pipeline)
    {
        foreach (var test in layer.Test ?? [])
        {
            var noTest = pipeline.CheckColumn(test, "p") is null && test.Output.Length == 0 ? null : $"{test} is no test. Name a step that gives a p.";
            if ((pipeline.CheckOutput(test, Kind.Table) ?? noTest) is { } problem)
            {
                yield return new("test", problem);
            }
        }

        if (layer.Events is { } events && pipeline.CheckOutput(events, Kind.Events) is { } noEvents)
        {
            yield return new("events", noEvents);
        }

        if (layer.Items is not null && (layer.ItemCount is null || layer.Plot is not null))
        {
            yield return new("items", layer.Plot is null ? "items is a whole number from 1, or all." : "items belongs to a figure of traces.");
        }
    }

    private static IEnumerable<Problem> OfFigure(ReportLayer layer, IOutline pipeline, Reference figure) =>
        pipeline.CheckFigure(figure) is { } noFigure ? [new("figure", noFigure)] :
        [
            .. layer.PlotOptions.Select(name =>
                new Problem(name, $"{name} belongs to plot: write plot: {figure}. For limits and labels, use x_axis and y_axis.")),
            .. pipeline.CheckColumns(figure, "where", layer.Where.Keys.Where(IsListed)),
            .. pipeline.CheckColumns(figure, "facets", (layer.Facets ?? []).Where(IsListed)),
        ];

    private static IEnumerable<Problem> OfPlot(ReportLayer layer, IOutline pipeline, Reference plot)
    {
        if (pipeline.CheckOutput(plot, layer.Style == PlotStyle.Raster ? Kind.Events : Kind.Table | Kind.Events) is { } noTable)
        {
            return [new("plot", noTable)];
        }

        var style = layer.Style ?? (layer.Y.Count == 0 ? PlotStyle.Histogram : null);
        var counts = style is PlotStyle.Histogram or PlotStyle.Polar;
        var spread = layer.Error is not null ? "error" : layer.Interval is not null ? "interval" : null;
        var averaged = layer.Average ?? [];
        var taken = averaged.FirstOrDefault(key => key == layer.X || layer.Series?.Contains(key) == true || layer.Facets?.Contains(key) == true);
        var given = layer.DrawingOptions().ToHashSet();
        IEnumerable<(bool, string, string)> Unless(bool fits, string owner, params string[] options) =>
            options.Select(name => (!fits && given.Contains(name), name, $"{name} belongs to {owner}."));
        (bool Broken, string Parameter, string Message)[] rules =
        [
            (layer.X is null && style != PlotStyle.Raster, "plot", "Name the column or key of the horizontal axis with x."),
            (!counts && style != PlotStyle.Raster && layer.Y.Count == 0, "style", "Name the column of the vertical axis with y."),
            (counts && layer.Y.Count > 0, "y", "A histogram counts the values of x and takes no y."),
            (spread is not null && layer.Y.Count != 1, spread ?? "", $"{spread} needs exactly one column in y."),
            (layer.Error is not null && layer.Interval is not null, "interval", "Give error or interval, not both."),
            (style == PlotStyle.Map && (layer.Z is null || layer.Y.Count > 1), "style", "A map needs one column each in x, y and z."),
            (layer.Average is not null && (averaged.Count == 0 || layer.Y.Count != 1), "average", "average needs a key, and exactly one column in y."),
            (layer.Average is not null && spread is not null, spread ?? "", "average finds its own errors. Choose them with spread."),
            (taken is not null, "average", $"{taken} cannot be both averaged over and told apart. Remove it from one."),
            (layer.Within == true && layer.Spread == ErrorBar.None, "within", "With spread: none there are no errors for within to change."),
            .. Unless(counts, "style: histogram", "bins"),
            .. Unless(style == PlotStyle.Map, "style: map", "z", "contours"),
            .. Unless(layer.Average is not null, "average, as in average: subject", "spread", "within", "individuals"),
            .. Unless(style is null or PlotStyle.Points && layer.Average is null, "style: points, without average", "fit"),
            .. Unless(style != PlotStyle.Raster, "other styles: a raster shows onsets against items", "x", "y"),
            .. Unless(style != PlotStyle.Map, "other styles: a map has its own colours", "series", "error", "interval"),
            .. Unless(style is null or PlotStyle.Lines or PlotStyle.Points or PlotStyle.Bars, "lines, points or bars", "average", "test"),
        ];
        return rules.Where(rule => rule.Broken).Select(rule => new Problem(rule.Parameter, rule.Message));
    }
}
