namespace FixPipe.Formats;

/// <summary>Where the samples of one block go on a regular grid.</summary>
internal sealed class Grid
{
    /// <summary>A longer gap, in seconds, starts a new block.</summary>
    public const double LongestGap = 10;

    private readonly List<(int Sample, int Count)> gaps = [];

    private Grid(int first) => First = first;

    /// <summary>The block's first sample within the recording.</summary>
    public int First { get; }

    public int Samples { get; private set; }

    /// <summary>How many missing samples fill the gaps.</summary>
    public long Filled { get; private set; }

    /// <summary>The time of the first sample, in the stamps' unit.</summary>
    public double Start { get; private set; }

    /// <summary>The farthest that a sample lies from its stamp, in the stamps' unit.</summary>
    public double Slip { get; private set; }

    /// <summary>How many stamps equal the one before.</summary>
    public int Repeats { get; private set; }

    public static List<Grid> Blocks(double[] stamps, Clock clock)
    {
        List<Grid> blocks = [];
        double period = clock.Period, longestGap = Math.Max(LongestGap * clock.PerSecond, clock.LongestStep);
        for (var first = 0; first < stamps.Length; first += blocks[^1].Samples)
        {
            var block = new Grid(first) { Start = stamps[first] + (Lead(stamps, first, clock) * period) };
            var next = first + 1;
            double slip = 0, start = block.Start, place = 0, gap = clock.PerTick > 1 ? 0 : clock.LongestStep;
            for (; next < stamps.Length && stamps[next] - stamps[next - 1] is var step && step >= 0 && step <= longestGap; next++)
            {
                var late = stamps[next] - start - (++place * period);
                if (step == 0)
                {
                    block.Repeats++;
                }
                else if (step > gap)
                {
                    // Stamps that repeat do not tell the step, but they do tell the place.
                    var count = (int)Math.Clamp(clock.PerTick > 1 ? Math.Round(late / period) : Math.Round(step / period) - 1, 0, int.MaxValue);
                    block.Fill(next - first, count);
                    (late, place) = (late - (count * period), place + count);
                }

                slip = Math.Abs(late) > slip ? Math.Abs(late) : slip;
            }

            (block.Samples, block.Slip) = (next - first, slip);
            blocks.Add(block);
            if (blocks.Count > 1000 && blocks.Count > next / 4)
            {
                throw new StepException("The time stamps jump back or ahead every few rows. Check the time column, sort the rows, "
                    + "or name with keys the column that tells the series apart.");
            }
        }

        return blocks;
    }

    /// <summary>The block's part of an axis, with NaN in the gaps.</summary>
    public double[] Place(double[] axis)
    {
        if (Samples == axis.Length && Filled == 0)
        {
            return axis;
        }

        var placed = LongArrays.Allocate((int)(Samples + Filled));
        int from = 0, to = 0;
        foreach (var (sample, count) in gaps.Append((Samples, 0)))
        {
            axis.AsSpan(First + from, sample - from).CopyTo(placed.AsSpan(to));
            placed.AsSpan(to + sample - from, count).Fill(double.NaN);
            (to, from) = (to + sample - from + count, sample);
        }

        return placed;
    }

    /// <summary>A range of the grid without the samples at its ends that only fill a gap.</summary>
    public (int First, int End) Trim(int first, int end)
    {
        var filled = 0;
        foreach (var (sample, count) in gaps)
        {
            int from = sample + filled, to = from + count;
            (first, end) = (first >= from && first < to ? to : first, end > from && end <= to ? from : end);
            filled += count;
        }

        return (first, end);
    }

    // A block at 2000 Hz whose first millisecond stamp appears only once began half a millisecond after it.
    private static int Lead(double[] stamps, int first, Clock clock)
    {
        var same = 1;
        while (same < clock.PerTick && first + same < stamps.Length && stamps[first + same] == stamps[first])
        {
            same++;
        }

        return first + same < stamps.Length ? clock.PerTick - same : 0;
    }

    private void Fill(int before, int count)
    {
        if (count > 0)
        {
            gaps.Add((before, count));
            Filled += count;
        }
    }
}
