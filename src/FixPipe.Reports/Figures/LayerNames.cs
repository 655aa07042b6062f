namespace FixPipe.Reports;

/// <summary>Names the layers of a panel in its legend, by what they show and never by their step.</summary>
internal static class LayerNames
{
    public static List<Figure> Apply(IReadOnlyList<ReportLayer> layers, IReadOnlyList<Figure> figures)
    {
        var names = layers.Select(layer => layer.Label ?? (layers.Count > 1 ? null : "")).ToArray();
        var series = figures.Select(figure => figure.Panels.SelectMany(panel => panel.Series).ToList()).ToList();

        // Dots on bars, and layers whose own labels differ, explain themselves.
        var dotted = series is [var first, var second] && first.Exists(s => s is Bars) && second.TrueForAll(s => s is Points { Lower: null });
        var labels = series.ConvertAll(all => all.Where(s => s.Tone == Tone.Colour).Select(Palette.Owner).ToHashSet());
        bool Plain(int i) => dotted || (!labels[i].Contains("") && labels.Count(labels[i].Overlaps) == 1);
        string Quantity(int i) => figures[i].Panels is [var panel, ..] ? Axes.QuantityOf(panel.Y) : "";
        bool Unique(int i, Func<int, string> name) => name(i).Length > 0 && Enumerable.Range(0, layers.Count).Count(k => name(k) == name(i)) == 1;
        string Traits(int i) => TraitsOf(layers[i], layers);
        return [.. figures.Select((figure, i) =>
        {
            var name = names[i] ?? (dotted ? "" : Unique(i, Traits) ? Traits(i) : Plain(i) ? "" : Unique(i, Quantity) ? Quantity(i) : null);
            var named = figure with { Panels = [.. figure.Panels.Select(panel => Overlay.Labelled(panel, name ?? $"data {i + 1}"))] };
            return name is null ? named.Noting($"Data {i + 1}: {Plot.Spaced($"{layers[i].Figure ?? layers[i].Plot}")}.") : named;
        })];
    }

    /// <summary>Where a step is drawn twice, the conditions and columns that set this layer apart.</summary>
    private static string TraitsOf(ReportLayer layer, IReadOnlyList<ReportLayer> all)
    {
        static IEnumerable<string> Traits(ReportLayer one) => one.Y.Select(Symbols.Of).Concat(one.Where.Select(w =>
            w.Value.Values is [var only] ? Plot.Label(Keys.Of(w.Key, only)) : $"{Symbols.Of(w.Key)} {w.Value}"));
        var twins = all.Where(other => $"{other.Figure ?? other.Plot}" == $"{layer.Figure ?? layer.Plot}").ToList();
        return string.Join(", ", Traits(layer).Where(trait => !twins.TrueForAll(other => Traits(other).Contains(trait))));
    }
}
