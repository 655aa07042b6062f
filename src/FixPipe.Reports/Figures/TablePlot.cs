namespace FixPipe.Reports;

/// <summary>Plots the rows of a table as they are: as lines, points, bars or a histogram.</summary>
internal sealed class TablePlot
{
    private const int MostCategories = 500;

    private readonly Table table;
    private readonly ReportLayer layer;
    private readonly Column x;
    private readonly PlotStyle style;
    private readonly List<string> categories = [];

    /// <summary>Takes rows that <c>where</c> has chosen, and whether the values of x are names.</summary>
    public TablePlot(Table table, ReportLayer layer, PlotStyle style, bool named)
    {
        (this.table, this.layer, this.style, x) = (table, layer, style, table[layer.X ?? ""]);
        if (style == PlotStyle.Bars || (named && style == PlotStyle.Points && layer.Fit != true) || (style == PlotStyle.Lines && HasText(x)))
        {
            CheckNameable(x);
            categories = [.. x.Texts.Distinct()];
        }
    }

    /// <summary>Which of an overlay's bar charts this is, so that their bars stand side by side.</summary>
    public (int Index, int Count) Lane { get; init; } = (0, 1);

    private bool Counts => style is PlotStyle.Histogram or PlotStyle.Polar;

    public static bool HasText(Column column) =>
        column.IsText && column.Texts.Where((text, row) => text.Length > 0 && double.IsNaN(column.Numbers[row])).Any();

    public static void CheckNameable(Column column)
    {
        if (column.Texts.Distinct().Count() is > MostCategories and var count)
        {
            throw new StepException($"{column.Name} takes {count} values, too many to name on an axis. Choose rows with where, or use style: lines.");
        }
    }

    public Figure Draw(bool logX)
    {
        // Points and histograms pool subjects and trials; a line or bar needs its own rows.
        var (panelKeys, colourKeys) = KeySplit.Of(table, layer, key => !(Counts || style == PlotStyle.Points) || key.Role == KeyRole.Distinct);
        var rows = Enumerable.Range(0, table.RowCount).ToList();
        List<Keys> lanes = [.. rows.Select(row => Plot.KeysAt(table, row, colourKeys).Without(x.Name)).Distinct()];
        var edges = style == PlotStyle.Histogram ? ColumnBins.Edges(table.Numbers(x.Name), layer.Bins, logX) : [];
        var across = Plot.Along(table, x.Field) with { Categories = categories.ConvertAll(Category) };
        var up = new Axis(Counts ? "Count" : YTitle());
        Panel Draw(IGrouping<Keys, int> panel)
        {
            var groups = panel.GroupBy(row => Plot.KeysAt(table, row, colourKeys)).Select(g => (Keys: g.Key, Rows: table.Take([.. g]))).ToList();
            (int, int) Slot(Keys keys, int y) => ((lanes.IndexOf(keys.Without(x.Name)) * layer.Y.Count) + y, lanes.Count * layer.Y.Count);
            var series = groups.SelectMany(g => (Counts ? [Histogram(g.Rows, edges) with { Label = Plot.Label(g.Keys) }]
                : layer.Y.SelectMany((y, i) => Marks(g.Rows, y, g.Keys, Slot(g.Keys, i)))).Select(s => s with { Keys = g.Keys }));
            var conditions = categories.Count == 0 ? [] : groups.SelectMany(g => g.Rows[x.Name].Texts.Distinct()
                .Select(level => (new Keys([x.Field.Key(level)]).With(g.Keys), Seat(categories.IndexOf(level), Slot(g.Keys, 0), 0.5))));
            return new(Plot.Label(panel.Key), across, up, [.. series, .. Equality(panel)]) { Keys = panel.Key, Conditions = [.. conditions] };
        }

        var figure = new Figure([.. rows.GroupBy(row => Plot.KeysAt(table, row, panelKeys)).Select(Draw)]);
        if (layer.Fit == true && (x.Field.IsCircular || layer.Y.Any(name => table[name].Field.IsCircular)))
        {
            throw new StepException("A straight line cannot be fitted to directions, which go round a circle. Remove fit.");
        }

        var shown = layer.Y.Concat(layer.Interval ?? []).Append(layer.Error).OfType<string>().Select(name => table[name].Field);
        return (layer.Fit == true ? FitPlots.Explained(figure, table, layer.Y[0], [.. panelKeys, .. colourKeys]) : figure).Showing(shown);
    }

    // On axes with limits of their own, predictions that miss by far would look as good as those that hit.
    private IEnumerable<Series> Equality(IEnumerable<int> rows)
    {
        if (style != PlotStyle.Points || (x.Name, layer.Y) is not (("observed", ["predicted"]) or ("predicted", ["observed"])))
        {
            return [];
        }

        double[] all = [.. rows.SelectMany(row => new[] { x.Numbers[row], table.Numbers(layer.Y[0])[row] }).Where(double.IsFinite).Order()];
        return all.Length == 0 ? [] : [new Line([all[0], all[^1]], [all[0], all[^1]]) { Tone = Tone.Muted, Dashed = true, Label = "equality" }];
    }

    private string Category(string text) => !x.IsText && Number.TryParse(text, out var value) ? Number.Short(value, 6) : Plot.Level(x.Field.Key(text));

    /// <summary>The words that the labels of the columns begin with, or else all the labels.</summary>
    private string YTitle()
    {
        var labels = layer.Y.Select(name => Symbols.Heading(table[name].Field)).ToList();
        var common = labels.Select(label => label.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries).AsEnumerable())
            .Aggregate((one, other) => one.Zip(other).TakeWhile(words => words.First == words.Second).Select(words => words.First));
        var label = labels.Count > 1 && string.Join(' ', common) is { Length: > 0 } start and not "Mean" ? start
            : Prose.List(labels.Select((words, i) => i == 0 ? words : Symbols.Lower(words)));
        return (table[layer.Y[0]].Field with { Label = label }).Title;
    }

    private Bars Histogram(Table rows, double[] edges) => style == PlotStyle.Polar
        ? PolarPlot.Sectors(rows.Numbers(x.Name), layer.Bins ?? PolarPlot.DefaultBins)
        : new Bars(edges[..^1], edges[1..], ColumnBins.Counts(rows.Numbers(x.Name), edges));

    /// <summary>A place across a bar, from 0 at its left to 1. Points move apart in the same way where brackets must reach them.</summary>
    private double Seat(double at, (int Index, int Count) slot, double share) =>
        style == PlotStyle.Bars ? at - 0.4 + (0.8 * (Lane.Index + ((slot.Index + share) / slot.Count)) / Lane.Count)
        : style == PlotStyle.Points && layer.Test is not null && categories.Count > 0 ? at - 0.3 + (0.6 * (slot.Index + 0.5) / slot.Count)
        : at;

    private IEnumerable<Series> Marks(Table unsorted, string y, Keys keys, (int Index, int Count) slot)
    {
        double[] Across(Table part) =>
            categories.Count > 0 ? [.. part[x.Name].Texts.Select(name => (double)categories.IndexOf(name))] : Plot.Places(part, x.Name);
        var places = Across(unsorted);
        if (style == PlotStyle.Bars && places.Distinct().Count() < places.Length)
        {
            throw new StepException(
                $"Several rows have the same {x.Name}, so their bars would hide each other. Write average: subject, or use style: points.");
        }

        var rows = unsorted.Take([.. Enumerable.Range(0, unsorted.RowCount).OrderBy(row => places[row])]);
        double[] xs = Across(rows), ys = rows.Numbers(y);
        var label = layer.Y.Count == 1 ? Plot.Label(keys) : $"{Symbols.Heading(rows[y].Field)}, {Plot.Label(keys)}".TrimEnd(',', ' ');
        double[]? End(int side) => layer.Interval is { } ends ? rows.Numbers(ends[side])
            : layer.Error is { } error ? [.. rows.Numbers(error).Select((width, i) => ys[i] + (side == 0 ? -width : width))] : null;
        double[] Seats(double share) => [.. xs.Select(at => Seat(at, slot, share))];
        var points = new Points(Seats(0.5), ys) { Lower = End(0), Upper = End(1) };
        return style switch
        {
            PlotStyle.Lines => [new Line(xs, ys) { Lower = End(0), Upper = End(1), Label = label }],
            PlotStyle.Points when layer.Fit == true => [points with { Label = label }, FitPlots.Fitted(xs, ys) with { Tone = Tone.Colour, ColourOf = label }],
            PlotStyle.Points => [points with { Label = label }],
            _ => [new Bars(Seats(0.04), Seats(0.96), ys) { Label = label }, .. End(0) is null ? [] : new[] { points with { Tone = Tone.Ink, Bare = true } }],
        };
    }
}
