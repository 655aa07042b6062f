namespace FixPipe.Formats;

/// <summary>So many missing samples come before this row; −1 leaves the row out.</summary>
internal readonly record struct GridChange(int Row, int Count);

/// <summary>
/// Walks along stamps that never step back, and finds where the rows part from an even grid. A row goes to the next place
/// unless the stamps stay late from there on, which is a gap, or stay early, which is a row too many. All is counted in periods.
/// </summary>
internal sealed class GridWalk(double[] stamps, int first, int end, Rhythm rhythm)
{
    private const double Jump = 0.65;
    private const double Farthest = 0.9;
    private const int LongestCatchingUp = 1000;

    private readonly double perPeriod = 1 / rhythm.Period;

    /// <summary>From the least to the most by which the stamps, their jitter aside, were late until they first changed phase.</summary>
    public Interval Wander { get; private set; }

    /// <summary>The farthest that a row lies from its stamp.</summary>
    public double Slip { get; private set; }

    /// <summary>How many changes only kept the rows from drifting away from their stamps.</summary>
    public int Corrections { get; private set; }

    /// <summary>How late the first rows are on a grid from the first stamp, which may itself be late unless the next two bear it out.</summary>
    public double FirstLevel => rhythm.Jitter < 0.1 && end - first > 2 && Math.Abs(Late(first + 1)) + Math.Abs(Late(first + 2)) < 0.2 ? 0
        : Math.Min(Earliest(first, out _), 0) + rhythm.Jitter;

    /// <summary>Follows the stamps however far they drift, and adds how late each place is to the fit.</summary>
    public void Follow(CommonSlope? drift = null) => Walk(0, double.PositiveInfinity, drift);

    /// <summary>The changes that hold the rows within a period of a grid that starts so late after the first stamp.</summary>
    public List<GridChange> HoldTo(double centre) => Walk(centre, Farthest, null);

    private double Late(int row) => ((stamps[row] - stamps[first]) * perPeriod) - (row - first);

    // shift is the centre and all changes so far, and level how late the stamps have recently been.
    private List<GridChange> Walk(double shift, double limit, CommonSlope? drift)
    {
        List<GridChange> changes = [];
        double jitter = rhythm.Jitter, gain = 1.0 / rhythm.Window;
        var level = FirstLevel - shift;
        double least = level, most = level, slip = 0;
        var inPhase = true;
        drift?.Add(first, Math.Min(0, level + jitter));
        for (int row = first + 1, caughtUp = 0; row < end; row++)
        {
            var late = Late(row) - shift;
            if (Math.Abs(late - level) > jitter + 0.25 || Math.Abs(late) > limit + jitter)
            {
                var count = late <= level && late <= limit ? Surplus(row, shift, level, limit)
                    : row < caughtUp ? 0
                    : Gap(row, shift, level, limit, out caughtUp);
                if (count != 0)
                {
                    changes.Add(new(row, count));
                    (shift, late) = (shift + count, late - count);

                    // Unless a short gap is one of whole periods, the stamps go on in another phase.
                    if (count < 0 || count > Rhythm.LongGap || Math.Abs(late - level) > jitter + 0.3)
                    {
                        level = count < 0 ? Math.Clamp(late, level, level + 1) : count > Rhythm.LongGap ? Earliest(row, out _) + jitter - shift : level;
                        drift?.EndStretch();
                        inPhase = false;
                    }
                }

                slip = count < 0 ? slip : Math.Max(slip, Math.Abs(late));
                late = row < caughtUp ? level : Math.Clamp(late, level - jitter - 0.5, level + jitter + 0.5);
            }

            drift?.Add(row + shift, late);
            level += gain * (late - level);
            (least, most) = (inPhase && level < least ? level : least, inPhase && level > most ? level : most);
        }

        drift?.EndStretch();
        (Wander, Slip) = (new(least, most), slip);
        return changes;
    }

    private int Gap(int row, double shift, double level, double limit, out int caughtUp)
    {
        var stays = Earliest(row, out caughtUp) + rhythm.Jitter - shift;

        // At the end, too few stamps follow to show that one was merely late.
        var least = row >= end - 2 ? Farthest : Jump;
        var jumps = stays - level >= least && Late(row) - shift - level >= least - 0.05 && Late(row) - Late(row - 1) > (rhythm.IsSteady ? 0.72 : 0.2);
        if (!jumps && stays <= limit)
        {
            // Rows up to the earliest are known to be merely late only if it is on time.
            caughtUp = stays - level < Jump / 2 ? caughtUp : 0;
            return 0;
        }

        caughtUp = 0;
        Corrections += jumps ? 0 : 1;

        // The earliest stamp tells too much where another gap follows at once.
        stays = Math.Min(stays, Late(row) - shift + Math.Max(0, (2 * rhythm.Jitter) - 0.5));
        var count = Math.Round(stays - level);
        count = jumps && Math.Abs(stays - count) < limit - 0.25 ? count : Math.Round(stays);
        return (int)Math.Clamp(count, 0, int.MaxValue);
    }

    private int Surplus(int row, double shift, double level, double limit)
    {
        var latest = double.MinValue;
        for (var i = row; i < Math.Min(end, row + rhythm.Window); i++)
        {
            latest = Math.Max(latest, Late(i));
        }

        var jumps = latest - rhythm.Jitter - shift - level <= -Jump && Late(row) - Late(row - 1) < -0.2 && end - row > 2 * rhythm.Jitter;
        var strays = Late(row) - shift + rhythm.Jitter < -limit;
        Corrections += strays && !jumps ? 1 : 0;
        return jumps || strays ? -1 : 0;
    }

    // After a stall the rows come in a rush, which is followed for as long as it gains on the grid.
    private double Earliest(int row, out int at)
    {
        var least = double.MaxValue;
        at = row;
        for (int i = row, until = row + rhythm.Window; i < Math.Min(until, end); i++)
        {
            var late = Late(i);
            until = late < least - 0.5 && i > row && i - row < LongestCatchingUp ? Math.Max(until, i + 2) : until;
            (least, at) = late < least ? (late, i) : (least, at);
        }

        return least;
    }
}
