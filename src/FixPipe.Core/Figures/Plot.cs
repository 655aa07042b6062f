namespace FixPipe.Core;

/// <summary>The figures that many steps share, laid out from the keys of their data.</summary>
internal static class Plot
{
    public const int MostSeries = 8;

    /// <summary>The column that gives the middle of each bin of <c>time</c>.</summary>
    public const string Centre = "centre";

    /// <summary>An axis named after a column or key. The names of sources speak for themselves.</summary>
    public static Axis AxisOf(Field field) =>
        new(field is { Name: "source", IsKey: true } ? "" : (field with { Label = Symbols.Heading(field) }).Title);

    /// <summary>The axis for the <see cref="Places"/> of a column.</summary>
    public static Axis Along(Table table, Field x) => Binned(table, x.Name) && table.RowCount > 0
        ? AxisOf(x.Name == Centre ? table["time"].Field : x) with { HalfBin = table[Centre].Numbers[0] - table["time"].Numbers[0] }
        : AxisOf(x);

    /// <summary>Where the rows are drawn along a column. A bin is drawn at its centre.</summary>
    public static double[] Places(Table table, string x) => table.Numbers(Binned(table, x) ? Centre : x);

    /// <summary>A curve of y on x for each combination of keys, with a band of ± spread if given.</summary>
    public static Figure Curves(Table table, Field x, Field y, Field? spread = null, bool logX = false, bool logY = false) =>
        Facet(
            table.GroupBy(field => field.IsKey && field.Name != x.Name),
            Along(table, x) with { Log = logX },
            AxisOf(y) with { Log = logY },
            (_, curve) => [Curve(curve, x, y, spread)])
        .Showing(table.Find(y.Name)?.Field, spread is null ? null : table.Find(spread.Name)?.Field);

    public static Line Curve(Table curve, Field x, Field y, Field? spread = null)
    {
        double[] ys = curve.Numbers(y.Name);
        var widths = spread is null ? null : curve.Find(spread.Name)?.Numbers;
        return new Line(Places(curve, x.Name), ys)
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
            "axis" => key.Value,
            "subject" when key.Value.StartsWith("sub-", StringComparison.Ordinal) => key.Value,
            "parameter" => Symbols.Of(key.Value),
            _ when key.Unit == "s" && Number.TryParse(key.Value, out var seconds) => $"{Symbols.Of(key.Name)} {Signed(Quantity.Time(seconds), key.Unit)}",
            _ => $"{Symbols.Of(key.Name)} {Signed(key.Value, key.Unit)} {key.Unit}".TrimEnd(),
        }));
    }

    /// <summary>A key's value as it stands along an axis that names the key.</summary>
    public static string Level(Key key) => key.Name switch
    {
        "source" => Spaced(key.Value),
        "parameter" => Symbols.Of(key.Value),
        _ => Signed(key.Value, key.Unit),
    };

    /// <summary>The values of the named keys or columns in a row.</summary>
    public static Keys KeysAt(Table table, int row, IEnumerable<string> names) =>
        new(names.Select(name => table[name].Field.Key(table[name].Texts[row])));

    /// <summary>The name of a step or key as words: "first order" for first_order.</summary>
    public static string Spaced(string name) => name.Replace('_', ' ');

    /// <summary>A key's value, with a true minus if its unit shows it to be a number.</summary>
    public static string Signed(string value, string unit) => unit.Length > 0 && value.StartsWith('-') ? "−" + value[1..] : value;

    /// <summary>The names of the keys that take more than one value.</summary>
    public static List<string> Varying(IEnumerable<Keys> keys) =>
        [.. keys.SelectMany(k => k).GroupBy(k => k.Name).Where(named => named.DistinctBy(k => k.Value).Skip(1).Any()).Select(named => named.Key)];

    private static bool Binned(Table table, string x) =>
        x is "time" or Centre && table.Find("time") is { } time && table.Find(Centre) is { IsText: false } centre && centre.Field.Unit == time.Field.Unit;
}
