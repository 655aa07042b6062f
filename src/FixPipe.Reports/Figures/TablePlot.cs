namespace FixPipe.Reports;

/// <summary>Plots columns of any table as lines, points, bars or a histogram.</summary>
internal sealed class TablePlot
{
    private const int MostCategories = 500;

    private readonly Table table;
    private readonly ReportLayer layer;
    private readonly Column x;
    private readonly PlotStyle style;
    private readonly List<string> categories = [];

    public TablePlot(Result result, ReportLayer layer)
    {
        (table, this.layer) = (Selection.Rows(result.Table, layer.Where), layer);
        x = table[layer.X ?? ""];

        // Sweep keys are quantities; subjects and trials are names, even if they look like numbers.
        var named = x.IsText && (x.Field.Role is KeyRole.Group or KeyRole.Replicate || HasText(x));
        style = layer.Style ?? (layer.Y.Count == 0 ? PlotStyle.Histogram
            : x.Field.IsKey || named || result.Kind == Kind.Events ? PlotStyle.Points : PlotStyle.Lines);
        if (style == PlotStyle.Bars || (named && style == PlotStyle.Points) || (style == PlotStyle.Lines && HasText(x)))
        {
            categories = [.. x.Texts.Distinct()];
        }
    }

    /// <summary>Which of an overlay's bar charts this is, so that their bars stand side by side.</summary>
    public (int Index, int Count) Lane { get; init; } = (0, 1);

    public string Caption => style == PlotStyle.Histogram
        ? $"Distribution of {x.Name}."
        : $"{Prose.List(layer.Y.Select(name => table[name].Field.Label))} against {x.Name}{(layer.Error is { } error ? $", ± {error}" : "")}.";

    public Figure Draw(bool logX)
    {
        if (categories.Count > MostCategories)
        {
            throw new StepException($"{x.Name} takes {categories.Count} values, too many to name on an axis. Choose rows with where, or use style: lines.");
        }

        var (panelKeys, seriesKeys) = Split();
        var rows = Enumerable.Range(0, table.RowCount).ToList();
        List<string> labels = [.. rows.Select(row => Plot.Label(KeysAt(row, seriesKeys))).Distinct()];
        var edges = style == PlotStyle.Histogram ? ColumnBins.Edges(table.Numbers(x.Name), layer.Bins, logX) : [];
        IEnumerable<Series> Draw(IEnumerable<int> panel) => panel.GroupBy(row => KeysAt(row, seriesKeys)).SelectMany(group =>
            SeriesOf(table.Take([.. group]), Plot.Label(group.Key), labels, edges).Select(series => series with { Keys = group.Key }));

        var across = new Axis(PlainText.Titled(x.Field).Title) { Categories = categories.ConvertAll(Category) };
        var up = new Axis(style == PlotStyle.Histogram ? "Count" : YTitle());
        return new([.. rows.GroupBy(row => KeysAt(row, panelKeys))
            .Select(p => new Panel(Plot.Label(p.Key), across, up, [.. Draw(p), .. Equality(p)]) { Keys = p.Key })]);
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

    private static bool HasText(Column column) =>
        column.IsText && column.Texts.Where((text, row) => text.Length > 0 && double.IsNaN(column.Numbers[row])).Any();

    private string Category(string text) => x.Name == "source" ? Plot.Spaced(text)
        : !x.IsText && Number.TryParse(text, out var value) ? Number.Short(value, 6) : text;

    private Keys KeysAt(int row, IEnumerable<string> names) => new(names.Select(name => table[name].Field.Key(table[name].Texts[row])));

    private string YTitle()
    {
        Field[] fields = [.. layer.Y.Select(name => table[name].Field)];
        return fields.Length == 1 ? fields[0].Title
            : fields.All(field => field.Unit == fields[0].Unit) ? new Field("", "Value", fields[0].Unit).Title
            : throw new StepException($"{Prose.List(layer.Y)} differ in unit, so they cannot share an axis. Give each a panel under panels.");
    }

    /// <summary>
    /// Points and histograms pool subjects and trials; a line or bar needs its own rows. Keys that must stay apart
    /// become colours as far as the palette reaches, and panels beyond that.
    /// </summary>
    private (List<string> Panels, List<string> Series) Split()
    {
        var pools = style is PlotStyle.Points or PlotStyle.Histogram;
        var apart = table.Columns
            .Where(c => c.Field.IsKey && c != x && (!pools || c.Field.Role == KeyRole.Distinct) && c.Texts.Distinct().Skip(1).Any())
            .Select(c => c.Name).Except(layer.Series ?? []).Except(layer.Facets ?? []).ToList();
        List<string> panels = [.. layer.Facets ?? []], series = [.. layer.Series ?? []];
        foreach (var name in Enumerable.Reverse(apart))
        {
            var colours = Enumerable.Range(0, table.RowCount).Select(row => KeysAt(row, series.Append(name))).Distinct().Count();
            (layer.Facets is not null || (layer.Series is null && colours * Math.Max(1, layer.Y.Count) <= 8) ? series : panels).Insert(0, name);
        }

        return (panels, series);
    }

    private IEnumerable<Series> SeriesOf(Table rows, string label, List<string> labels, double[] edges)
    {
        if (style == PlotStyle.Histogram)
        {
            return [new Bars(edges[..^1], edges[1..], ColumnBins.Counts(rows.Numbers(x.Name), edges)) { Label = label }];
        }

        double[] Across(Table part) => categories.Count > 0 ? [.. part[x.Name].Texts.Select(name => (double)categories.IndexOf(name))] : part.Numbers(x.Name);
        var unsorted = Across(rows);
        if (style == PlotStyle.Bars && unsorted.Distinct().Count() < unsorted.Length)
        {
            throw new StepException($"Several rows have the same {x.Name}, so their bars would hide each other. Summarise them first, or use style: points.");
        }

        var sorted = rows.Take([.. Enumerable.Range(0, rows.RowCount).OrderBy(row => unsorted[row])]);
        return layer.Y.SelectMany((y, i) => Marks(
            Across(sorted),
            sorted,
            y,
            layer.Y.Count == 1 ? label : $"{sorted[y].Field.Label}, {label}".TrimEnd(',', ' '),
            ((labels.IndexOf(label) * layer.Y.Count) + i, labels.Count * layer.Y.Count)));
    }

    private IEnumerable<Series> Marks(double[] xs, Table rows, string y, string label, (int Index, int Count) slot)
    {
        var ys = rows.Numbers(y);
        double[]? End(int side) => layer.Interval is { } ends ? rows.Numbers(ends[side])
            : layer.Error is { } error ? [.. rows.Numbers(error).Select((width, i) => ys[i] + (side == 0 ? -width : width))] : null;
        double[] Within(double share) => [.. xs.Select(at => at - 0.4 + (0.8 * (Lane.Index + ((slot.Index + share) / slot.Count)) / Lane.Count))];
        return style switch
        {
            PlotStyle.Lines => [new Line(xs, ys) { Lower = End(0), Upper = End(1), Label = label }],
            PlotStyle.Points => [new Points(xs, ys) { Lower = End(0), Upper = End(1), Label = label }],
            _ =>
            [
                new Bars(Within(0.04), Within(0.96), ys) { Label = label },
                .. End(0) is null ? [] : new[] { new Points(Within(0.5), ys) { Lower = End(0), Upper = End(1), Tone = Tone.Ink } },
            ],
        };
    }
}
