namespace FixPipe.Core;

/// <summary>Directions around a circle.</summary>
internal static class PolarPlot
{
    public const int DefaultBins = 24;

    /// <summary>A polar histogram of directions in degrees for each part, with whatever <paramref name="marks"/> gives for it.</summary>
    public static Figure Histograms(
        IReadOnlyList<(Keys Keys, double[] Directions)> parts, Field field, Func<Keys, IEnumerable<Series>>? marks = null, int bins = DefaultBins) =>
        Polar(Plot.Facet(parts, Plot.AxisOf(field), new Axis("Count"), (keys, all) => [Sectors(all, bins), .. marks?.Invoke(keys) ?? []], mostSeries: 1));

    /// <summary>The same figure with x as the direction. A vertical <see cref="Rule"/> is then a ray from the centre.</summary>
    public static Figure Polar(Figure figure) =>
        figure.Noting("The length of a sector is its count.") with
        {
            Panels = [.. figure.Panels.Select(panel => panel with { Polar = true })],
            Aspect = 1,
            ShareAxes = false,
        };

    /// <summary>The first sector is centred on 0, so that the horizontal directions of most saccades are not split in two.</summary>
    public static Bars Sectors(IEnumerable<double> directions, int bins = DefaultBins)
    {
        var (width, counts) = (360.0 / bins, new double[bins]);
        foreach (var direction in directions.Where(double.IsFinite))
        {
            counts[((int)Math.Floor((direction % 360 / width) + 0.5) + bins) % bins]++;
        }

        double[] Edges(double side) => [.. Enumerable.Range(0, bins).Select(i => (i + side) * width)];
        return new(Edges(-0.5), Edges(0.5), counts);
    }
}
