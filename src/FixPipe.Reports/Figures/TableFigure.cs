namespace FixPipe.Reports;

/// <summary>The figure of a <c>plot</c>: chooses its kind from the options and the columns.</summary>
internal sealed class TableFigure(Result result, ReportLayer layer, Levels levels)
{
    private readonly Table table = levels.Sorted(Selection.Rows(result.Table, layer.Where));

    /// <summary>Which of an overlay's bar charts this is, so that their bars stand side by side.</summary>
    public (int Index, int Count) Lane { get; init; } = (0, 1);

    public bool LogX { get; init; }

    private Column X => table[layer.X ?? ""];

    // Sweep keys are quantities; subjects and trials are names, even if they look like numbers.
    private bool Named => X.IsText && (X.Field.Role is KeyRole.Group or KeyRole.Replicate || TablePlot.HasText(X));

    public Composed Draw()
    {
        var style = layer.Style ?? DefaultStyle();
        return style switch
        {
            PlotStyle.Raster => new(Raster(), "Onsets of the events, a row for each item."),
            PlotStyle.Map => new(TableMap.Of(table, layer), $"{Words(layer.Z ?? "")} against {Lower(X.Name)} and {Lower(layer.Y[0])}."),
            PlotStyle.Polar => new(Polar(), $"Distribution of {Lower(X.Name)}."),
            PlotStyle.Histogram => new(Plain(layer, style), $"Distribution of {Lower(X.Name)}."),
            _ => new(layer.Average is { } keys ? Means(keys, style) : ByUnit(style), Subject() + Errors(style)),
        };
    }

    private string Subject() =>
        $"{Prose.List(layer.Y.Select((name, i) => i == 0 ? Words(name) : Lower(name)))} {(Named ? "by" : "against")} {Lower(X.Name)}.";

    private string Words(string column) => Symbols.Heading(table[column].Field);

    private string Lower(string column) => Symbols.Lower(Words(column));

    private string Errors(PlotStyle style)
    {
        var marks = style == PlotStyle.Lines ? "Bands" : "Error bars";
        return layer.Error is { } error ? $" {marks} span ±1 {Lower(error)}."
            : layer.Interval is [var lower, var upper] ? $" {marks} run from {Lower(lower)} to {Lower(upper)}." : "";
    }

    private PlotStyle DefaultStyle()
    {
        if (layer.Y.Count == 0)
        {
            return X.Field.IsCircular ? PlotStyle.Polar : PlotStyle.Histogram;
        }

        // With one row for each subject or item, x is a measure, and there is no curve to draw.
        var measures = table.Columns.Any(c => c.Field.IsKey) && table.GroupBy(field => field.IsKey).Count == table.RowCount;
        var points = Named || (layer.Average is null && (X.Field.IsKey || result.Kind == Kind.Events || measures || layer.Fit == true));
        return points ? PlotStyle.Points : PlotStyle.Lines;
    }

    private Figure Plain(ReportLayer part, PlotStyle style) => new TablePlot(table, part, style, Named) { Lane = Lane }.Draw(LogX);

    /// <summary>Columns that differ in unit get panels of their own.</summary>
    private Figure ByUnit(PlotStyle style)
    {
        var parts = layer.Y.GroupBy(name => table[name].Field.Unit).Select(names => Plain(layer with { Y = [.. names] }, style)).ToList();
        return parts[0] with { Panels = [.. parts.SelectMany(part => part.Panels)], Caveats = [.. parts.SelectMany(part => part.Caveats).Distinct()] };
    }

    private Figure Means(IReadOnlyList<string> averaged, PlotStyle style)
    {
        // Whichever way the keys are listed, a subject counts once.
        var unit = averaged.FirstOrDefault(Subjects.IsName) ?? averaged[0];
        List<string> pooled = [.. averaged, .. Subjects.IsName(unit) ? MeanPlot.Traits(table, unit) : []];
        var (panels, colours) = KeySplit.Of(table, layer, key => key.Role != KeyRole.Replicate && !pooled.Contains(key.Name));
        MeanPlot plot = style == PlotStyle.Lines && !TablePlot.HasText(X)
            ? new MeanCurves(table, X.Name, layer.Y[0]) { Individuals = layer.Individuals ?? false }
            : new ConditionPlot(table, X.Name, layer.Y[0]) { Individuals = layer.Individuals ?? true, Bars = style == PlotStyle.Bars };
        plot = plot with { Units = [unit], Colours = colours, Panels = panels, Spread = layer.Spread ?? ErrorBar.Sem, Within = layer.Within ?? false };
        if (plot is ConditionPlot)
        {
            TablePlot.CheckNameable(X);
        }

        return plot.Within && !plot.Repeated
            ? throw new StepException(
                $"within needs several conditions of one {unit} in a panel, and there are none. Remove it, or move a key from facets to series.")
            : plot.Draw();
    }

    private Figure Polar()
    {
        if (!X.Field.IsCircular && X.Field.Unit is not ("deg" or ""))
        {
            throw new StepException($"{X.Name} is in {X.Field.Unit}, but a polar histogram needs directions in degrees. Use style: histogram.");
        }

        return PolarPlot.Polar(Plain(layer, PlotStyle.Polar));
    }

    private Figure Raster()
    {
        var items = levels.Sorted(new Selection(layer.Where).Narrow(result)).Items;
        if ((layer.Series ?? []).Concat(layer.Facets ?? []).FirstOrDefault(name => items.All(item => item.Keys[name] is null)) is { } column)
        {
            throw new StepException($"A raster has a row for each item, so {column} must be a key. Make it one with compute.");
        }

        var parts = items.GroupBy(item => item.Keys.Filter(key => layer.Facets?.Contains(key.Name) == true))
            .Select(part => (Keys: part.Key, Figure: ItemPlot.Raster([.. part], colours: layer.Series))).ToList();
        return parts.Aggregate(parts[0].Figure, (all, part) => all.Noting(part.Figure.Remark)) with
        {
            Panels = [.. parts.Select(part => part.Figure.Panels[0] with { Title = Plot.Label(part.Keys), Keys = part.Keys })],
            Columns = parts.Count > 1 ? 0 : 1,
        };
    }
}
