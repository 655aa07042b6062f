using System.Runtime.InteropServices;

namespace FixPipe.Steps.Samples;

/// <summary>
/// A Gaussian kernel density of positions, binned linearly on a grid and smoothed axis by axis (Wand 1994).
/// Only the cells near a sample exist, so a far outlier costs the core none of its resolution.
/// </summary>
internal sealed class KernelDensity(double originX, double originY, double bandwidthX, double bandwidthY)
{
    private const int CellsPerBandwidth = 3, Reach = 4 * CellsPerBandwidth, MostCells = 10_000_000;

    private static readonly double[] Kernel = MakeKernel();
    private readonly double width = bandwidthX / CellsPerBandwidth, height = bandwidthY / CellsPerBandwidth;
    private Dictionary<Cell, double> cells = [];
    private double count;

    public void Add(double[] xs, double[] ys)
    {
        for (var i = 0; i < xs.Length; i++)
        {
            if (!double.IsNaN(xs[i] + ys[i]))
            {
                var (cell, u, v) = Locate(xs[i], ys[i]);
                Deposit(cells, cell, (1 - u) * (1 - v));
                Deposit(cells, cell.Moved(1, 0), u * (1 - v));
                Deposit(cells, cell.Moved(0, 1), (1 - u) * v);
                Deposit(cells, cell.Moved(1, 1), u * v);
                count++;
            }
        }
    }

    /// <summary>Turns the binned samples into the density. Called once, after the last <see cref="Add"/>.</summary>
    public void Smooth(CancellationToken cancellation = default)
    {
        cells = Spread(1, 0, 1 / (count * width), cancellation);
        cells = Spread(0, 1, 1 / height, cancellation);
    }

    /// <summary>The density in 1/deg².</summary>
    public double At(double x, double y)
    {
        var (cell, u, v) = Locate(x, y);
        double Row(int up) => ((1 - u) * cells.GetValueOrDefault(cell.Moved(0, up))) + (u * cells.GetValueOrDefault(cell.Moved(1, up)));
        return ((1 - v) * Row(0)) + (v * Row(1));
    }

    /// <summary>The densest region that holds this share of the mass: its area, and the density on its contour.</summary>
    public (double Area, double Level) Region(double coverage)
    {
        double[] densities = [.. cells.Values];
        Array.Sort(densities);
        var wanted = coverage / (width * height);
        var taken = 1;
        for (; taken < densities.Length && wanted > densities[^taken]; taken++)
        {
            wanted -= densities[^taken];
        }

        return ((taken - 1 + (wanted / densities[^taken])) * width * height, densities[^taken]);
    }

    /// <summary>The box around the cells of at least this density.</summary>
    public (Interval X, Interval Y) Bounds(double level)
    {
        var inside = cells.Where(cell => cell.Value >= level).Select(cell => cell.Key).ToList();
        return (
            new(originX + (inside.Min(cell => cell.I) * width), originX + (inside.Max(cell => cell.I) * width)),
            new(originY + (inside.Min(cell => cell.J) * height), originY + (inside.Max(cell => cell.J) * height)));
    }

    /// <summary>The highest point, placed between the cells by a parabola on each axis.</summary>
    public (double X, double Y) Peak()
    {
        var (top, middle) = cells.MaxBy(cell => cell.Value);
        double Shift(int right, int up)
        {
            double before = cells[top.Moved(-right, -up)], after = cells[top.Moved(right, up)], bend = before + after - (2 * middle);
            return bend < 0 ? (before - after) / (2 * bend) : 0;
        }

        return (originX + ((top.I + Shift(1, 0)) * width), originY + ((top.J + Shift(0, 1)) * height));
    }

    // Linear binning has already spread each sample, by a variance of 1/6 of a squared cell.
    private static double[] MakeKernel()
    {
        const double Variance = (CellsPerBandwidth * CellsPerBandwidth) - (1.0 / 6);
        double[] weights = [.. Enumerable.Range(-Reach, (2 * Reach) + 1).Select(k => Portable.Exp(-k * k / (2 * Variance)))];
        var total = Descriptive.Sum(weights);
        return Array.ConvertAll(weights, weight => weight / total);
    }

    private static void Deposit(Dictionary<Cell, double> into, Cell cell, double mass) =>
        CollectionsMarshal.GetValueRefOrAddDefault(into, cell, out _) += mass;

    private (Cell Cell, double U, double V) Locate(double x, double y)
    {
        double i = (x - originX) / width, j = (y - originY) / height;
        return (new((long)Math.Floor(i), (long)Math.Floor(j)), i - Math.Floor(i), j - Math.Floor(j));
    }

    private Dictionary<Cell, double> Spread(int right, int up, double scale, CancellationToken cancellation)
    {
        Dictionary<Cell, double> spread = new(cells.Count);
        foreach (var (cell, mass) in cells)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var k = -Reach; k <= Reach; k++)
            {
                Deposit(spread, cell.Moved(k * right, k * up), scale * mass * Kernel[k + Reach]);
            }

            if (spread.Count > MostCells)
            {
                throw new StepException($"A bandwidth of {Number.Short(bandwidthX, 2)} deg is too small for positions that lie so far apart. "
                    + "Raise bandwidth, or drop the excursions with filter.reject.");
            }
        }

        return spread;
    }

    private readonly record struct Cell(long I, long J)
    {
        public Cell Moved(int right, int up) => new(I + right, J + up);
    }
}
