namespace FixPipe.Formats;

/// <summary>Turns what any reader found into gaze: missing samples marked, degrees, a regular grid, blocks.</summary>
internal sealed class GazeAssembly(DataFile file, ReadGaze step)
{
    private const string BlockKey = "block";

    private double samples;
    private double filled;

    public List<Item> Assemble(IEnumerable<Recording> found, Format format)
    {
        var positions = new Positions(file, step.Missing);
        List<Recording> recordings = [.. found.Select(WithoutUnstamped).Where(recording => recording.Length > 0)];
        if (recordings.Count == 0)
        {
            throw new StepException("The file holds no samples.");
        }

        recordings.ForEach(positions.Convert);
        positions.Report();
        RequirePupil(recordings);
        List<double[]> series = [.. recordings.Select(r => r.Stamps?.Values).OfType<double[]>()];
        var shared = Cadence.Of(series);
        var parts = recordings.ConvertAll(recording => Place(recording, shared, alone: series.Count == 1));
        var items = step.Trials is { } marks
            ? TrialGaze.Cut(file, [.. parts.SelectMany(blocks => blocks)], step.FindTrials(file, format, marks), marks)
            : AsItems(parts);
        List<Item> all = [.. step.Zero == TimeZero.FirstSample ? FromZero(items) : items];
        all.ForEach(WarnIfEmpty);
        if (all.FindAll(item => item.Load<Gaze>().Length == 1) is [var single, ..] singles && all.Count > 1)
        {
            file.Warn($"{Prose.Count(singles.Count, "item")} of just one sample, such as this. Check keys, and look for stray rows.", single.Keys);
        }

        return all;
    }

    private static List<Item> AsItems(List<List<GazeBlock>> parts)
    {
        var split = parts.Exists(blocks => blocks.Count > 1);
        return [.. parts.SelectMany(blocks => blocks.Select((block, i) => new Item(split ? Numbered(block.Keys, i + 1) : block.Keys, block.Gaze)))];
    }

    private static Keys Numbered(Keys keys, int block) =>
        keys[BlockKey] is null ? keys.With(BlockKey, block) : keys.With(new Key("part", $"{block}", KeyRole.Replicate));

    // Blocks of one recording keep their distance, so that its events still line up with all of them.
    private static IEnumerable<Item> FromZero(IEnumerable<Item> items)
    {
        foreach (var blocks in items.GroupBy(item => item.Keys.Without(BlockKey).Without("part")))
        {
            var zero = blocks.First().Load<Gaze>().Start;
            foreach (var item in blocks)
            {
                var gaze = item.Load<Gaze>();
                yield return new Item(item.Keys, gaze.StartingAt(Math.Round(gaze.Start - zero, 9)));
            }
        }
    }

    private static bool IsEmpty(Trace trace) => Array.TrueForAll(trace.X, double.IsNaN) && Array.TrueForAll(trace.Pupil ?? [], double.IsNaN);

    private void WarnIfEmpty(Item item)
    {
        foreach (var trace in item.Load<Gaze>().Traces.Where(IsEmpty))
        {
            file.Warn(trace.Eye == Eye.Mono ? "There is no valid sample." : $"The {trace.Eye.Name()} eye has no valid sample.", item.Keys);
        }
    }

    private void RequirePupil(List<Recording> recordings)
    {
        var sizes = recordings.SelectMany(recording => recording.Traces).Select(trace => trace.Pupil).OfType<double[]>().ToList();
        if (step.KeepsPupil && sizes.Count == 0)
        {
            throw new StepException("No pupil size was found in the file. Name its column, as in columns: {pupil: 4}, or leave pupil out.");
        }

        if (step.KeepsPupil && sizes.TrueForAll(pupil => Array.TrueForAll(pupil, double.IsNaN)))
        {
            file.Warn("Every pupil size is missing, zero or negative. Check its column; sizes must not have a baseline subtracted.");
        }
    }

    private Recording WithoutUnstamped(Recording recording)
    {
        if (recording.Stamps is not { } stamps || double.IsFinite(Descriptive.Sum(stamps.Values)))
        {
            return recording;
        }

        var kept = recording.Take(Enumerable.Range(0, recording.Length).Where(i => double.IsFinite(stamps.Values[i])));
        file.Warn($"{Prose.Count(recording.Length - kept.Length, "row")} without a time stamp left out.", recording.Keys);
        return kept;
    }

    private List<GazeBlock> Place(Recording recording, Cadence? shared, bool alone)
    {
        if (recording.Rate is { } stated && !(stated > 0 && double.IsFinite(stated)))
        {
            recording = recording with { Rate = null };
        }

        if (recording.Stamps is not { } stamps)
        {
            var rate = step.Rate ?? recording.Rate ?? throw new StepException("The samples have no times. Name a time column in columns, or set rate.");
            if (Math.Abs((rate / recording.Rate ?? 1) - 1) > 0.02)
            {
                file.Warn($"rate is {Quantity.Frequency(rate)}, but the file states {Quantity.Frequency(recording.Rate ?? 0)}. "
                    + "Leave rate out unless the file is wrong.");
            }

            return [new(recording.Keys, new Gaze(double.IsFinite(recording.Start) ? recording.Start : 0, rate, recording.Traces))];
        }

        // The trials of a file share one estimate of the rate, so that their lags agree, unless one plainly has another.
        var own = alone ? shared : Cadence.Of([stamps.Values]);
        var differs = own is { Count: >= 8 } && shared is not null && Math.Abs((own.Period / shared.Period) - 1) > 0.02 + (1.0 / own.Count);
        var cadence = differs ? own : shared;
        var clock = Clock.Settle([stamps.Values], cadence, stamps.Unit, step.Rate, recording.Rate);
        var blocks = Grid.Blocks(stamps.Values, clock);
        RequireRoom(blocks, recording);
        Remark(blocks, clock, stamps.Values, recording.Keys);

        // Counting from the first stamp keeps the digits that the distance from 1970 would cost.
        var origin = step.Zero == TimeZero.FirstSample && recording.Keys[BlockKey] is null && step.Trials is null ? 0 : stamps.Origin;
        double Seconds(double stamp) =>
            origin == 0 || Math.Abs(stamp) > 1e20 ? stamp / clock.PerSecond : (double)((origin + (decimal)stamp) / (decimal)clock.PerSecond);
        return blocks.ConvertAll(grid =>
            new GazeBlock(recording.Keys, new Gaze(Seconds(grid.Start), clock.Rate, recording.Traces.Select(trace => trace.MapAll(grid.Place))), grid));
    }

    private void RequireRoom(List<Grid> blocks, Recording recording)
    {
        samples += recording.Length;
        filled += blocks.Sum(block => (double)block.Filled);
        if (filled > 1e7 && filled > 100 * samples)
        {
            throw new StepException($"Filling the gaps between the time stamps would add {Number.Short(filled, 3)} missing samples "
                + $"to {Number.Short(samples, 3)} real ones, past the limit that protects memory. Check the time column, time_unit and rate.");
        }

        MemoryBudget.Numbers(filled == 0 ? 0 : (samples + filled) * recording.Traces.Sum(trace => trace.Axes.Count),
            "Filling the gaps between the time stamps");
    }

    private void Remark(List<Grid> blocks, Clock clock, double[] stamps, Keys keys)
    {
        var repeats = blocks.Sum(block => block.Repeats);
        if (repeats > 0 && !(clock.IsCoarse && clock.Rate > 990))
        {
            file.Warn($"{Prose.Count(repeats, "time stamp")} equal{(repeats == 1 ? "s" : "")} the one before. All rows were kept as samples, at "
                + $"{Quantity.Frequency(Number.Round(clock.Rate, 5))}; if rows are doubled or belong to different eyes, remove them or set keys.", keys);
        }

        var slip = blocks.Max(block => block.Slip);
        if (slip > Math.Max(2 * clock.LongestStep, 0.005 * clock.PerSecond))
        {
            file.Warn($"The time stamps are uneven: on a grid of {Quantity.Frequency(Number.Round(clock.Rate, 6))}, samples lie up to "
                + $"{Quantity.Time(Number.Round(slip / clock.PerSecond, 2))} from their stamps. "
                + "Events from elsewhere line up no better than that.", keys);
        }

        bool Stumbles(Grid block) => stamps[block.First - 1] - stamps[block.First] is > 0 and var back && back < 10 * clock.Period;
        if (blocks.Skip(1).Count(Stumbles) is > 0 and var stumbles)
        {
            file.Warn($"The time stamps step back a little in {Prose.Count(stumbles, "place")}, each of which starts a new block. "
                + "If rows are out of order, sort them.", keys);
        }
    }
}
