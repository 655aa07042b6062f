namespace FixPipe.Steps.Samples;

/// <summary>A density on a square grid: as a table, and as a heat map with its contour.</summary>
internal static class DensityMap
{
    private const int Cells = 64;

    // A map that is smaller still than its neighbours would be a speck on their scale.
    private const double MostWidening = 8;

    private static readonly Field X = Channel.X.Field(), Y = Channel.Y.Field();

    public static Field Value { get; } = new("density", "Density", "1/deg²");

    /// <summary>The grid reaches to where the density has fallen to a tenth of that on the contour.</summary>
    public static Table Tabulate(KernelDensity density, double level)
    {
        var (across, up) = density.Bounds(level / 10);
        var step = 1.1 * Math.Max(across.Length, up.Length) / Cells;
        double Place(Interval bounds, int cell) => ((bounds.Start + bounds.End) / 2) + ((cell - ((Cells - 1) / 2.0)) * step);
        double[] xs = [.. Enumerable.Range(0, Cells * Cells).Select(i => Place(across, i / Cells))];
        double[] ys = [.. Enumerable.Range(0, Cells * Cells).Select(i => Place(up, i % Cells))];
        return new(X.Of(xs), Y.Of(ys), Value.Of([.. xs.Zip(ys, density.At)]));
    }

    /// <summary>A panel for each map. Small ones get an empty border, so that a degree is equally long in all and areas can be compared by eye.</summary>
    public static Figure Draw(Table maps, Table regions, Field level)
    {
        var whole = maps.GroupBy(field => field.IsKey).Where(map => map.Table.RowCount == Cells * Cells).ToList();
        var levels = regions.GroupBy(field => field.IsKey);
        var varying = Plot.Varying(whole.Select(map => map.Keys));
        var widest = whole.Select(map => StepOf(map.Table)).DefaultIfEmpty().Max();
        Panel Draw(Keys keys, Table map)
        {
            var heat = Bordered(map, (int)Math.Round((Math.Min(widest / StepOf(map), MostWidening) - 1) * Cells / 2));
            var contours = levels.Where(region => region.Keys.Equals(keys)).Select(region => Contour.Of(heat, region.Table.Numbers(level.Name)[0]));
            var title = Plot.Label(keys.Filter(key => varying.Contains(key.Name)));
            return new(title, new(X.Title), new(Y.Title), [heat, .. contours]) { Keys = keys, EqualScales = true };
        }

        return new([.. whole.Select(map => Draw(map.Keys, map.Table))]) { ShareAxes = false };
    }

    private static double StepOf(Table map) => map.Numbers(Y.Name)[1] - map.Numbers(Y.Name)[0];

    private static HeatMap Bordered(Table map, int border)
    {
        var values = new double[Cells + (2 * border), Cells + (2 * border)];
        foreach (var (i, value) in map.Numbers(Value.Name).Index())
        {
            values[border + (i / Cells), border + (i % Cells)] = value;
        }

        var margin = (border + 0.5) * StepOf(map);
        Interval Edges(Field axis) => new(map.Numbers(axis.Name)[0] - margin, map.Numbers(axis.Name)[^1] + margin);
        return new(values, Edges(X), Edges(Y), Value.Title);
    }
}
