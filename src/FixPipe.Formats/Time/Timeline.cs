namespace FixPipe.Formats;

/// <summary>A stretch of gaze on its grid.</summary>
/// <param name="Keys">The keys of its recording.</param>
/// <param name="Gaze">The samples.</param>
/// <param name="Grid">Tells the file's samples from those that fill gaps; null if there were no stamps.</param>
internal sealed record GazeBlock(Keys Keys, Gaze Gaze, Grid? Grid = null);

/// <summary>Puts the recordings of a file on regular grids, and says what was odd about their stamps.</summary>
internal sealed class Timeline(DataFile file, ReadGaze step)
{
    private double samples;
    private double filled;

    /// <summary>The blocks of each recording.</summary>
    public List<List<GazeBlock>> Place(List<Recording> recordings)
    {
        var clocks = Clocks(recordings);
        return [.. recordings.Select((recording, i) =>
            recording.Stamps is { } stamps && clocks[i] is { } clock ? Stamped(recording, stamps, clock) : [Unstamped(recording)])];
    }

    private static double? StatedRate(Recording recording) => recording.Rate is > 0 and < double.PositiveInfinity ? recording.Rate : null;

    // The trials of a file share one rate, so that their lags agree, unless one plainly has another.
    private Clock?[] Clocks(List<Recording> recordings)
    {
        var clocks = new Clock?[recordings.Count];
        foreach (var alike in recordings.Index().Where(one => one.Item.Stamps is not null).GroupBy(one => (StatedRate(one.Item), one.Item.Times.Unit)))
        {
            var (rate, unit) = alike.Key;
            var all = alike.Select(one => one.Item.Times.Values).ToList();
            var shared = Cadence.Of(all);
            List<double[]> usual = [];
            foreach (var (i, recording) in alike)
            {
                var stamps = recording.Times.Values;
                if (all.Count > 1 && shared is { IsGapless: false } && Cadence.Of([stamps]) is { Count: >= 8 } own
                    && Math.Abs((own.Period / shared.Period) - 1) > Clock.Tolerance + (1.0 / own.Count))
                {
                    clocks[i] = Clock.Settle([stamps], own, unit, step.Rate, rate);
                }
                else
                {
                    usual.Add(stamps);
                }
            }

            Clock? common = null;
            foreach (var (i, _) in alike)
            {
                clocks[i] ??= common ??= Clock.Settle(usual, shared, unit, step.Rate, rate);
            }
        }

        return clocks;
    }

    private GazeBlock Unstamped(Recording recording)
    {
        var stated = StatedRate(recording);
        var rate = step.Rate ?? stated ?? throw new StepException("The samples have no times. Name a time column in columns, or set rate.");
        if (Math.Abs((rate / stated ?? 1) - 1) > Clock.Tolerance)
        {
            file.Warn($"rate is {Quantity.Frequency(rate)}, but the file states {Quantity.Frequency(stated ?? 0)}. Leave rate out unless the file is wrong.");
        }

        return new(recording.Keys, new Gaze(double.IsFinite(recording.Start) ? recording.Start : 0, rate, recording.Traces));
    }

    private List<GazeBlock> Stamped(Recording recording, Stamps stamps, Clock clock)
    {
        var grids = Grid.Blocks(stamps.Values, clock);
        RequireRoom(grids, recording);
        Remark(grids, clock, stamps.Values, recording.Keys);

        // Counting from the first stamp keeps the digits that the distance from 1970 would cost.
        var fromZero = step is { Zero: TimeZero.FirstSample, Trials: null } && recording.Keys["block"] is null && recording.Invalid.Count == 0;
        var origin = fromZero ? 0 : stamps.Origin;
        double Seconds(double stamp) =>
            origin == 0 || Math.Abs(stamp) > 1e20 ? stamp / clock.PerSecond : (double)((origin + (decimal)stamp) / (decimal)clock.PerSecond);
        return grids.ConvertAll(grid =>
            new GazeBlock(recording.Keys, new Gaze(Seconds(grid.Start), clock.Rate, recording.Traces.Select(trace => trace.MapAll(grid.Place))), grid));
    }

    private void RequireRoom(List<Grid> grids, Recording recording)
    {
        samples += recording.Length;
        filled += grids.Sum(grid => (double)grid.Filled);
        if (filled > 1e7 && filled > 100 * samples)
        {
            throw new StepException($"Filling the gaps between the time stamps would add {Number.Short(filled, 3)} missing samples "
                + $"to {Number.Short(samples, 3)} real ones, past the limit that protects memory. Check the time column, time_unit and rate.");
        }

        MemoryBudget.Numbers(filled == 0 ? 0 : (samples + filled) * recording.Traces.Sum(trace => trace.Axes.Count),
            "Filling the gaps between the time stamps");
    }

    private void Remark(List<Grid> grids, Clock clock, double[] stamps, Keys keys)
    {
        const string Cure = "If rows are doubled, remove them; if they belong to different eyes, name that column as eye in columns.";
        string Rate() => Quantity.Frequency(Number.Round(clock.Rate, 5));
        int surplus = grids.Sum(grid => grid.Surplus), doubled = grids.Sum(grid => grid.Doubled);
        if (clock.PerTick > 1 && clock.Rate < 990)
        {
            file.Warn($"Each time stamp equals that of a neighbouring row. All rows were kept as samples, at {Rate()}. {Cure}", keys);
        }
        else if (doubled > 0 && doubled == surplus)
        {
            file.Warn($"{Prose.Count(doubled, "time stamp")} equal{(doubled == 1 ? "s" : "")} the one before, and only the first such row was kept. {Cure}",
                keys);
        }
        else if (surplus + grids.Sum(grid => grid.Corrections) > Math.Max(2, 0.05 * stamps.Length))
        {
            file.Warn($"The time stamps are uneven. Rows went to the nearest place on a grid of {Rate()}, which left out {surplus} and added "
                + $"{Prose.Count(grids.Sum(grid => grid.Filled), "missing sample")}. Velocities are unreliable. If the rate changes, split the file.", keys);
        }
        else if (surplus > 0)
        {
            file.Exclude($"{Prose.Count(surplus, "row")} too close to the one before for a grid of {Rate()}.", keys);
        }

        var slip = grids.Max(grid => grid.Slip);
        if (slip > Math.Max(3 * clock.Period, 0.005 * clock.PerSecond) + (2 * clock.Rhythm.Jitter * clock.Period))
        {
            file.Warn($"Some rows are stamped up to {Quantity.Time(Number.Round(slip / clock.PerSecond, 2))} late, and those after them catch up. "
                + $"They were taken for samples that arrived late, and kept {Quantity.Time(Number.Round(1 / clock.Rate, 3))} apart.", keys);
        }

        bool Stumbles(Grid grid) => stamps[grid.First - 1] - stamps[grid.First] is > 0 and var back && back < 10 * clock.Period;
        if (grids.Skip(1).Count(Stumbles) is > 0 and var stumbles)
        {
            file.Warn($"The time stamps step back a little in {Prose.Count(stumbles, "place")}, each of which starts a new block. "
                + "If rows are out of order, sort them.", keys);
        }
    }
}
