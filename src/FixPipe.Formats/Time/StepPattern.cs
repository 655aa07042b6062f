namespace FixPipe.Formats;

/// <summary>Tells whether the long steps between time stamps are lost samples, or a clock's way of catching up.</summary>
internal sealed class StepPattern
{
    // Rarer long steps of whole periods are taken for losses, however regular: they change the rate by less than 2 %.
    private const int LongestCycle = 50;

    // From one long step to the next: the rows, the time, and the long step at the end.
    private readonly List<(int Rows, double Time, double Step)> cycles = [];
    private readonly double tick;
    private readonly long count;
    private readonly long uneven;

    public StepPattern(IReadOnlyList<double[]> series, Cadence cadence)
    {
        tick = cadence.Tick;
        long early = 0, odd = 0;
        foreach (var stamps in series)
        {
            count += stamps.Length - 1;
            for (int i = 1, last = 0; i < stamps.Length; i++)
            {
                var step = stamps[i] - stamps[i - 1];
                if (Math.Abs(step - tick) <= 1e-3 * tick)
                {
                    continue;
                }

                var isLong = step > 1.35 * tick;
                if (isLong && last > 0)
                {
                    cycles.Add((i - last, stamps[i] - stamps[last], step));
                }

                last = isLong ? i : step < 0 ? 0 : last;
                odd += Math.Abs(step - tick) > 0.12 * tick ? 1 : 0;
                uneven += step >= 0 && step < 1.9 * tick ? 1 : 0;
                early += step >= 0 && step < 0.5 * tick ? 1 : 0;
            }
        }

        IsSteady = odd < 0.08 * count;

        // Where short steps are about as common as long ones, they make up for them.
        MeanStep = early > Math.Max(2, Math.Max(0.02 * count, 0.7 * cycles.Count)) && Cadence.Tally(series, 0, 2.5 * tick) is var (sum, near, _) ? sum / near : cadence.Period;
    }

    /// <summary>Whether every step is the usual one or a gap.</summary>
    public bool IsEven => uneven == 0;

    public bool IsSteady { get; }

    /// <summary>The mean of the steps that are no gaps, unless there is a <see cref="Cycle"/>.</summary>
    public double MeanStep { get; }

    /// <summary>The rows and mean step of the pattern in which long steps recur, such as 4, 4, 4, 8 ms; null if they come at random.</summary>
    public (int Rows, double Period)? Cycle()
    {
        if (cycles.Count < 4)
        {
            return null;
        }

        // The medians of the rows that a cycle holds, so that a cluster of losses counts for little.
        var byRows = cycles.OrderBy(cycle => cycle.Rows).ToList();
        long half = cycles.Sum(cycle => (long)cycle.Rows) / 2, passed = 0;
        var rows = byRows.First(cycle => (passed += cycle.Rows) >= half).Rows;
        var step = cycles.Select(cycle => cycle.Step).Order().ElementAt(cycles.Count / 2);
        var isJitter = step < 1.75 * tick || (step < 2.6 * tick && rows <= LongestCycle) || rows <= 4 || (rows <= LongestCycle && uneven > count / 2 && IsBurst(rows, step));
        if (rows < 2 || !isJitter)
        {
            return null;
        }

        foreach (var margin in (ReadOnlySpan<int>)[Math.Max(1, rows / 4), 0])
        {
            var alike = cycles.FindAll(cycle => Math.Abs(cycle.Rows - rows) <= margin && Math.Abs((cycle.Step / step) - 1) < 0.3);
            var covered = alike.Sum(cycle => (double)cycle.Rows);
            if (alike.Count >= 4 && covered >= 0.5 * count && BeatsChance(alike.Count, rows - margin, rows + margin))
            {
                return (rows, alike.Sum(cycle => cycle.Time) / covered);
            }
        }

        return null;
    }

    // Rows that a computer stamps as they arrive in packets take far less time than the wait for the next packet.
    private bool IsBurst(int rows, double step) => rows * tick < step / 2;

    // Between random losses the number of rows has a geometric distribution.
    private bool BeatsChance(int found, int least, int most)
    {
        var kept = 1 - (cycles.Count / cycles.Sum(cycle => (double)cycle.Rows));
        double chance = 0, term = 1 - kept;
        for (var rows = 1; rows <= most; rows++, term *= kept)
        {
            chance += rows >= least ? term : 0;
        }

        var expected = cycles.Count * chance;
        return found - expected > 4 * Math.Sqrt(expected * (1 - chance));
    }
}
