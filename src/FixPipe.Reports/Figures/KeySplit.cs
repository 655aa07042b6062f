namespace FixPipe.Reports;

/// <summary>The keys of a plot that get a panel for each value, and those told apart by colour.</summary>
internal sealed record KeySplit(List<string> Panels, List<string> Colours)
{
    /// <summary>Beside those that the author names, keys that must stay apart become colours as far as the palette reaches, and then panels.</summary>
    public static KeySplit Of(Table table, ReportLayer layer, Func<Field, bool> staysApart)
    {
        var apart = table.Columns.Where(c => c.Field.IsKey && c.Name != layer.X && staysApart(c.Field) && c.Texts.Distinct().Skip(1).Any())
            .Select(c => c.Name).Except(layer.Series ?? []).Except(layer.Facets ?? []).Except(layer.Y).ToList();
        List<string> panels = [.. layer.Facets ?? []], colours = [.. layer.Series ?? []];
        foreach (var name in Enumerable.Reverse(apart))
        {
            var count = Enumerable.Range(0, table.RowCount).Select(row => Plot.KeysAt(table, row, colours.Append(name))).Distinct().Count();
            var fits = layer.Series is null && count * Math.Max(1, layer.Y.Count) <= Plot.MostSeries;
            (layer.Facets is not null || fits ? colours : panels).Insert(0, name);
        }

        return new(panels, colours);
    }
}
