namespace FixPipe.Core;

/// <summary>The figures that many steps share, laid out from the keys of their data.</summary>
internal static class Plot
{
    private const int MostSeries = 8;

    /// <summary>A curve of y on x for each combination of keys, with a band of ± spread if given.</summary>
    public static Figure Curves(Table table, Field x, Field y, Field? spread = null, bool logX = false, bool logY = false) =>
        Facet(
            table.GroupBy(field => field.IsKey && field.Name != x.Name),
            new Axis(x.Title) { Log = logX },
            new Axis(y.Title) { Log = logY },
            (_, curve) => [Curve(curve, x, y, spread)]);

    public static Line Curve(Table curve, Field x, Field y, Field? spread = null)
    {
        double[] ys = curve.Numbers(y.Name);
        var widths = spread is null ? null : curve.Find(spread.Name)?.Numbers;
        return new Line(curve.Numbers(x.Name), ys)
        {
            Lower = widths?.Select((width, i) => ys[i] - width).ToArray(),
            Upper = widths?.Select((width, i) => ys[i] + width).ToArray(),
        };
    }

    /// <summary>
    /// Spreads keyed parts over panels. The last keys that vary become series, as many as the palette can tell apart;
    /// the others, and always <c>subject</c>, become panels. A series drawn in colour without a label gets its keys as one.
    /// </summary>
    public static Figure Facet<T>(
        IReadOnlyList<(Keys Keys, T Data)> parts, Axis x, Axis y, Func<Keys, T, IEnumerable<Series>> draw, int mostSeries = MostSeries)
    {
        var varying = Varying(parts.Select(part => part.Keys));
        var inSeries = new HashSet<string>();
        foreach (var name in varying.Where(name => name != "subject").Reverse())
        {
            if (parts.Select(part => part.Keys.Filter(k => k.Name == name || inSeries.Contains(k.Name))).Distinct().Count() <= mostSeries)
            {
                inSeries.Add(name);
            }
        }

        Series Named(Series series, Keys keys) => series with
        {
            Keys = keys,
            Label = series is { Label: "", ColourOf: null, Tone: Tone.Colour } ? Label(keys.Filter(k => inSeries.Contains(k.Name))) : series.Label,
        };

        return new Figure([.. parts
            .GroupBy(part => part.Keys.Filter(k => !inSeries.Contains(k.Name)))
            .Select(panel => new Panel(
                Label(panel.Key.Filter(k => varying.Contains(k.Name))),
                x,
                y,
                [.. panel.SelectMany(part => draw(part.Keys, part.Data).Select(series => Named(series, part.Keys)))])
            { Keys = panel.Key })]);
    }

    /// <summary>Keys as a legend or panel title has them: "subject 02, left eye, x".</summary>
    public static string Label(Keys keys)
    {
        // Beside other keys, an eye without a side tells nothing.
        List<Key> filled = [.. keys.Where(k => k.Value.Length > 0)];
        return string.Join(", ", filled.Where(k => filled.Count == 1 || k is not { Name: "eye", Value: "mono" }).Select(key => key.Name switch
        {
            "eye" => key.Value == "mono" ? "one eye" : $"{key.Value} eye",
            "range" => $"{key.Value} range",
            "source" => Spaced(key.Value),
            "axis" or "parameter" => key.Value,
            _ => $"{Spaced(key.Name)} {Signed(key.Value, key.Unit)} {key.Unit}".TrimEnd(),
        }));
    }

    /// <summary>The name of a step or key as words: "first order" for first_order.</summary>
    public static string Spaced(string name) => name.Replace('_', ' ');

    /// <summary>A key's value, with a true minus if its unit shows it to be a number.</summary>
    public static string Signed(string value, string unit) => unit.Length > 0 && value.StartsWith('-') ? "−" + value[1..] : value;

    /// <summary>The names of the keys that take more than one value.</summary>
    public static List<string> Varying(IEnumerable<Keys> keys) =>
        [.. keys.SelectMany(k => k).GroupBy(k => k.Name).Where(named => named.DistinctBy(k => k.Value).Skip(1).Any()).Select(named => named.Key)];
}
