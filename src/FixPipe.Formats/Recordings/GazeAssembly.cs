namespace FixPipe.Formats;

/// <summary>Turns what any reader found into gaze: missing samples marked, degrees, a regular grid, blocks or trials.</summary>
internal sealed class GazeAssembly(DataFile file, ReadGaze step)
{
    private const string Block = "block";
    private const string Part = "part";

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
        var parts = new Timeline(file, step).Place(recordings);
        foreach (var (recording, blocks) in recordings.Zip(parts))
        {
            blocks.ForEach(block => Blank(block.Gaze, recording.Invalid));
        }

        var items = step.Trials is { } marks
            ? TrialGaze.Cut(file, [.. parts.SelectMany(blocks => blocks)], step.FindTrials(file, format, marks), marks)
            : AsItems(parts);
        items = WithoutAbsentEyes(step.Zero switch
        {
            TimeZero.FirstSample => [.. FromZero(items)],
            TimeZero.Task => OnTaskClock(items, recordings[0], parts[0][0].Gaze),
            _ => items,
        });
        items.ForEach(WarnIfEmpty);
        if (items.FindAll(item => item.Load<Gaze>().Length == 1) is [var single, ..] singles && items.Count > 1)
        {
            file.Warn($"{Prose.Count(singles.Count, "item")} of just one sample, such as this. Check keys, and look for stray rows.", single.Keys);
        }

        return items;
    }

    private static List<Item> AsItems(List<List<GazeBlock>> parts)
    {
        var split = parts.Exists(blocks => blocks.Count > 1);
        return [.. parts.SelectMany(blocks => blocks.Select((block, i) => new Item(split ? Numbered(block.Keys, i + 1) : block.Keys, block.Gaze)))];
    }

    private static Keys Numbered(Keys keys, int block) =>
        keys[Block] is null ? keys.With(Block, block) : keys.With(new Key(Part, $"{block}", KeyRole.Replicate));

    private static void Blank(Gaze gaze, IReadOnlyList<Interval> invalid)
    {
        int CountBefore(double time) => (int)Math.Clamp(Math.Ceiling(((time - gaze.Start) * gaze.Rate) - 1e-6), 0, gaze.Length);
        foreach (var (start, end) in invalid.Where(stretch => stretch.Length > 0))
        {
            foreach (var channel in gaze.Traces.SelectMany(trace => new[] { trace.X, trace.Y, trace.Pupil }).OfType<double[]>())
            {
                channel.AsSpan(CountBefore(start)..CountBefore(end)).Fill(double.NaN);
            }
        }
    }

    private static Item Shifted(Item item, double zero) =>
        new(item.Keys, item.Load<Gaze>().StartingAt(Math.Round(item.Load<Gaze>().Start - zero, 9)));

    // Blocks of one recording keep their distance, so that its events still line up with all of them.
    private static IEnumerable<Item> FromZero(IEnumerable<Item> items) => items.GroupBy(item => item.Keys.Without(Block).Without(Part))
        .SelectMany(blocks => blocks.Select(item => Shifted(item, blocks.First().Load<Gaze>().Start)));

    private static List<Item> OnTaskClock(List<Item> items, Recording first, Gaze start) => first.TaskStart is { } time
        ? items.ConvertAll(item => Shifted(item, start.Start - time))
        : throw new StepException("zero: task needs a BIDS recording whose sidecar gives its StartTime. Leave zero out, or set it to first_sample.");

    private static bool IsEmpty(Trace trace) => Array.TrueForAll(trace.X, double.IsNaN) && Array.TrueForAll(trace.Pupil ?? [], double.IsNaN);

    // Where both eyes are tracked in some trials, one that is lost for a whole trial stays: that trial must not pass for monocular.
    private List<Item> WithoutAbsentEyes(List<Item> items)
    {
        static Keys RecordingOf(Item item) => item.Keys.Filter(key => key.Role != KeyRole.Replicate);
        static List<Trace> Present(Item item) => [.. item.Load<Gaze>().Traces.Where(trace => !IsEmpty(trace))];
        var binocular = items.Where(item => Present(item).Count > 1).Select(RecordingOf).ToHashSet();
        HashSet<(Keys, Eye)> said = [];
        return items.ConvertAll(item =>
        {
            var gaze = item.Load<Gaze>();
            if (gaze.Traces.Count == 1 || binocular.Contains(RecordingOf(item)) || Present(item) is not [var only])
            {
                return item;
            }

            if (said.Add((RecordingOf(item), only.Eye)))
            {
                file.Exclude($"The {gaze.Traces.First(trace => trace != only).Eye.Name()} eye, which has no valid sample.", RecordingOf(item));
            }

            return new Item(item.Keys, gaze.Only(only.Eye));
        });
    }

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
}
