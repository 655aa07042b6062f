using OxyPlot;

namespace FixPipe.Reports;

/// <summary>A legend. It stands in rows above its panels, where it cannot cover data.</summary>
internal static class Legend
{
    private const int MostEntries = 30;
    private const int MostOwnLegends = 12;
    private const double KeyWidth = 15;
    private const double RowHeight = 10.5;

    /// <summary>One legend serves where a panel has all the entries, and most of the others have some of them.</summary>
    public static bool IsShared(IReadOnlyList<Panel> panels)
    {
        var labels = panels.Select(panel => Listed(panel).Select(s => s.Label).ToHashSet()).Where(set => set.Count > 0).ToList();
        var nested = labels.Exists(set => labels.TrueForAll(set.IsSupersetOf));
        return panels.Count is 1 or > MostOwnLegends || (nested && 2 * labels.Count > panels.Count);
    }

    public static Sheet Of(IEnumerable<Panel> panels, Palette palette, double width, bool centred = true)
    {
        var entries = panels.SelectMany(Listed).OrderBy(s => s.Tone != Tone.Colour)
            .GroupBy(s => (s.Label, palette[s].Colour)).ToList();
        var shown = entries.Take(MostEntries).Select(entry => (entry.Key.Label, Series: Sample([.. entry])));
        List<List<Mark>> rows = [];
        List<double> ends = [];
        foreach (var (label, series) in entries.Count > MostEntries ? shown.Append(($"and {entries.Count - MostEntries} more", [])) : shown)
        {
            var text = FigureType.Label.Shorten(PlainText.Clean(label), width - KeyWidth - 8);
            var need = KeyWidth + 3 + FigureType.Label.Width(text);
            if (rows.Count == 0 || ends[^1] + 10 + need > width - 4)
            {
                rows.Add([]);
                ends.Add(-10);
            }

            var words = new Words(KeyWidth + 3, FigureType.Label.Drop, text, FigureType.Label);
            rows[^1].Add(new Cluster([.. series.SelectMany(s => Key(s, palette)), words], ends[^1] + 10));
            ends[^1] += 10 + need;
        }

        var left = centred ? (width - ends.DefaultIfEmpty().Max()) / 2 : 0;
        var height = rows.Count == 0 ? 0 : (rows.Count * RowHeight) + 4;
        return new(width, height, [.. rows.Select((row, i) => new Cluster(row, left, 1 + ((i + 0.5) * RowHeight)))]);
    }

    private static IEnumerable<Series> Listed(Panel panel) =>
        panel.Series.Where(s => !panel.Unlisted && s.Label.Length > 0 && s is not (HeatMap or Shading { Stretches.Count: 0 }));

    // A raster's stroke would cross out the key of a curve of its label.
    private static List<Series> Sample(List<Series> alike) =>
        [.. alike.Where(s => s is not Points { Ticks: true }).DefaultIfEmpty(alike[0]).DistinctBy(s => s.GetType())];

    private static List<Mark> Key(Series series, Palette palette)
    {
        var look = palette[series];
        Patch Swatch(double opacity) => Patch.Of(new(0, -3, KeyWidth, 6), look.Faded(opacity));
        var line = Stroke.Level(0, KeyWidth, 0, look.Colour, 1, look.DashesOf(series));
        return series switch
        {
            Line { Lower: { } } => [Swatch(Palette.BandOpacity), line],
            Points { Ticks: true } => [new Stroke([new(KeyWidth / 2, -3), new(KeyWidth / 2, 3)], look.Colour, 0.7)],
            Points { Joined: true } => [line, .. Marker(look)],
            Points => Marker(look),
            Bars bars => [Patch.Of(new(0, -3, KeyWidth, 6), palette.Fill(bars))],
            Underline => [Stroke.Level(0, KeyWidth, 0, look.Colour, Annotations.UnderlineWidth)],
            Shading => [Swatch(Palette.ShadingOpacity)],
            _ => [line],
        };
    }

    private static List<Mark> Marker(Look look)
    {
        var recorder = new Recorder();
        recorder.DrawMarker(new(KeyWidth / 2, 0), look.Marker, null, 2, look.Colour, OxyColors.Undefined, 0, EdgeRenderingMode.Automatic);
        return recorder.Marks;
    }
}
