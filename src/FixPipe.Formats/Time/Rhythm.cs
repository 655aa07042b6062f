namespace FixPipe.Formats;

/// <summary>The even grid behind time stamps that jitter, are rounded or have gaps, in the stamps' own unit.</summary>
/// <param name="Period">The time between samples that fits the whole of each stretch without a long gap.</param>
/// <param name="Jitter">How far the stamps usually stray to either side of the grid, in periods.</param>
/// <param name="Window">Within how many rows a stamp that is merely late is followed by one that is not.</param>
/// <param name="Reach">The longest such stretch, in periods.</param>
internal sealed record Rhythm(double Period, double Jitter = 0, int Window = Rhythm.UsualWindow, double Reach = 1)
{
    /// <summary>After a gap of more periods a tracker need not go on in phase.</summary>
    public const int LongGap = 20;

    private const int UsualWindow = 8;
    private const int FewestFitted = 30;

    public double LongStep => LongGap * Math.Max(1, 2 * Jitter) * Period;

    /// <summary>Whether every step is the period or a gap, so that nothing had to be fitted.</summary>
    public bool IsExact { get; private init; }

    /// <summary>Whether nearly all steps are alike, so that a lost sample plainly doubles one.</summary>
    public bool IsSteady { get; private init; }

    /// <param name="series">The stamps of recordings that share a rate.</param>
    /// <param name="cadence">What their differences say.</param>
    /// <param name="stated">The period that someone states, from which the search starts if it is near.</param>
    /// <param name="trusted">Whether long steps are losses, however regular, if the others have the stated period.</param>
    public static Rhythm Of(IReadOnlyList<double[]> series, Cadence cadence, double? stated, bool trusted)
    {
        var exact = new Rhythm(cadence.Period, Reach: series.Max(stamps => stamps.Length)) { IsExact = true };
        if (cadence.IsGapless)
        {
            return exact;
        }

        var steps = new StepPattern(series, cadence);
        var cycle = trusted && Math.Abs((cadence.Period / stated ?? 0) - 1) < Clock.Tolerance ? null : steps.Cycle();
        if (cycle is null && steps.IsEven)
        {
            return exact;
        }

        var period = cycle?.Period ?? steps.MeanStep;

        // Where stamps repeat, a lost sample leaves no long step, and only makes the rate seem a little lower.
        var whole = cadence.Tick / Math.Max(1, Math.Round(cadence.Tick / period));
        var doubt = 2.0 / cadence.Count;
        period = stated is { } near && Math.Abs((period / near) - 1) < Clock.Tolerance + doubt ? near
            : cadence.IsCoarse && (period / whole) - 1 is var slower && slower >= -doubt && slower < Clock.Tolerance + doubt ? whole
            : period;
        var rhythm = new Rhythm(period, Window: (int)Math.Clamp(2 * Math.Max(cycle?.Rows ?? 0, cadence.Tick / period), UsualWindow, 200))
        {
            IsSteady = steps.IsSteady,
        };
        if (cadence.Count < FewestFitted)
        {
            return rhythm with { Jitter = cadence.IsCoarse || cycle is not null ? rhythm.JitterOf(series) : 0, Reach = FewestFitted };
        }

        for (var round = 0; round < 4; round++)
        {
            var before = rhythm.Period;
            rhythm = (rhythm with { Jitter = rhythm.JitterOf(series) }).Refitted(series);
            if (Math.Abs((rhythm.Period / before) - 1) < 1e-4)
            {
                break;
            }
        }

        return rhythm;
    }

    /// <summary>By how many periods a grid of another period would part from this one.</summary>
    public double Drift(double period) => Math.Abs((period / Period) - 1) * Reach;

    // A loss only ever makes stamps later, so how far they fall back within a window is jitter alone.
    private double JitterOf(IReadOnlyList<double[]> series)
    {
        var stride = Math.Max(Window, (int)(series.Sum(stamps => (long)stamps.Length) / 500));
        List<double> falls = [];
        foreach (var stamps in series)
        {
            for (var first = 0; first + 2 < stamps.Length; first += stride)
            {
                double latest = 0, fall = 0;
                for (var i = first + 1; i <= first + Window && i < stamps.Length && stamps[i] >= stamps[i - 1]; i++)
                {
                    var late = ((stamps[i] - stamps[first]) / Period) - (i - first);
                    (latest, fall) = (Math.Max(latest, late), Math.Max(fall, latest - late));
                }

                falls.Add(double.IsFinite(fall) ? fall : 0);
            }
        }

        falls.Sort();
        return falls.Count == 0 ? 0 : falls[falls.Count / 2] / 2;
    }

    private Rhythm Refitted(IReadOnlyList<double[]> series)
    {
        var drift = new CommonSlope();
        double reach = 1;
        foreach (var stamps in series)
        {
            foreach (var (first, end) in Grid.Runs(stamps, LongStep))
            {
                new GridWalk(stamps, first, end, this).Follow(drift);
                reach = Math.Max(reach, (stamps[end - 1] - stamps[first]) / Period);
            }
        }

        return this with { Period = Math.Abs(drift.Slope) < 0.5 ? Period * (1 + drift.Slope) : Period, Reach = reach };
    }
}
