namespace FixPipe.Formats;

/// <summary>Where the rows of one block go on a regular grid.</summary>
internal sealed class Grid
{
    /// <summary>A longer gap, in seconds, starts a new block.</summary>
    public const double LongestGap = 10;

    private readonly List<GridChange> changes;

    // For even stamps. A first one written as -0.0 starts at 0.
    private Grid(double[] stamps) => (Rows, Start, changes) = (stamps.Length, stamps[0] + 0.0, []);

    private Grid(double[] stamps, int first, int end, Clock clock)
    {
        (First, Rows) = (first, end - first);
        var walk = new GridWalk(stamps, first, end, clock.Rhythm);
        var centre = clock.Rhythm.IsExact ? 0 : Centre(walk, clock);
        changes = walk.HoldTo(centre);

        // Repeated stamps are rounded down. A block at 2000 Hz whose first millisecond appears only once began half a millisecond after it.
        Start = stamps[first] + (clock.Period * (clock.PerTick > 1 ? Math.Round(centre + ((clock.PerTick - 1) / 2.0)) : centre));
        (Slip, Corrections) = (walk.Slip * clock.Period, walk.Corrections);
        foreach (var (row, count) in changes)
        {
            Filled += Math.Max(count, 0);
            Surplus += count < 0 ? 1 : 0;
            Doubled += count < 0 && stamps[row] == stamps[row - 1] ? 1 : 0;
        }
    }

    /// <summary>The block's first row within the recording.</summary>
    public int First { get; }

    public int Rows { get; }

    /// <summary>How many missing samples fill the gaps.</summary>
    public long Filled { get; }

    /// <summary>How many rows were left out because their place was taken.</summary>
    public int Surplus { get; }

    /// <summary>How many of those have the stamp of the row before.</summary>
    public int Doubled { get; }

    /// <summary>How often a sample was added or left out only to keep up with the stamps.</summary>
    public int Corrections { get; }

    /// <summary>The time of the first sample, in the stamps' unit.</summary>
    public double Start { get; }

    /// <summary>The farthest that a sample lies from its stamp beyond the usual jitter, in the stamps' unit.</summary>
    public double Slip { get; }

    public static List<Grid> Blocks(double[] stamps, Clock clock)
    {
        if (clock is { Rhythm.IsExact: true, PerTick: 1 } && EvenStamps.Step(stamps) == clock.Period)
        {
            return [new(stamps)];
        }

        List<Grid> blocks = [];
        foreach (var (first, end) in Runs(stamps, Math.Max(LongestGap * clock.PerSecond, 1.5 * clock.Period)))
        {
            blocks.Add(new(stamps, first, end, clock));
            if (blocks.Count > 1000 && blocks.Count > end / 4)
            {
                throw new StepException("The time stamps jump back or ahead every few rows. Check the time column, sort the rows, "
                    + "or name with keys the column that tells the series apart.");
            }
        }

        return blocks;
    }

    /// <summary>The rows between steps back and steps that are longer than this.</summary>
    public static IEnumerable<(int First, int End)> Runs(double[] stamps, double longest)
    {
        for (int first = 0, end; first < stamps.Length; first = end)
        {
            end = EndOfRun(stamps, first, longest);
            yield return (first, end);
        }
    }

    /// <summary>The block's part of an axis, with NaN in the gaps.</summary>
    public double[] Place(double[] axis)
    {
        if (Rows == axis.Length && changes.Count == 0)
        {
            return axis;
        }

        var placed = LongArrays.Allocate((int)(Rows + Filled - Surplus));
        int from = First, to = 0;
        foreach (var (row, count) in changes.Append(new(First + Rows, 0)))
        {
            axis.AsSpan(from, row - from).CopyTo(placed.AsSpan(to));
            to += row - from;
            placed.AsSpan(to, Math.Max(count, 0)).Fill(double.NaN);
            (from, to) = count < 0 ? (row + 1, to) : (row, to + count);
        }

        return placed;
    }

    /// <summary>A range of the grid without the samples at its ends that only fill a gap.</summary>
    public (int First, int End) Trim(int first, int end)
    {
        var added = 0;
        foreach (var (row, count) in changes)
        {
            int from = row - First + added, to = from + count;
            (first, end) = (first >= from && first < to ? to : first, end > from && end <= to ? from : end);
            added += count;
        }

        return (first, end);
    }

    private static int EndOfRun(double[] stamps, int first, double longest)
    {
        var end = first + 1;
        while (end < stamps.Length && stamps[end] - stamps[end - 1] is var step && step >= 0 && step <= longest)
        {
            end++;
        }

        return end;
    }

    // The grid starts at the first stamp unless that is itself off, as the others show.
    private static double Centre(GridWalk walk, Clock clock)
    {
        walk.Follow();
        var middle = Math.Clamp((walk.Wander.Start + walk.Wander.End) / 2, walk.FirstLevel - 0.6, walk.FirstLevel + 0.6);
        return clock.PerTick == 1 && Math.Abs(middle) < 0.3 && Math.Abs(middle) + (walk.Wander.Length / 2) < 0.6 ? 0 : middle;
    }
}
