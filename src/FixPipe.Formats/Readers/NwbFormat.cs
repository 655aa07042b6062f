using PureHDF;

namespace FixPipe.Formats;

/// <summary>Neurodata Without Borders 2: gaze from a SpatialSeries, spikes from the Units table, and tables of time intervals.</summary>
internal sealed class NwbFormat : Format
{
    private const string What = "NWB file";
    private const int MostGroups = 20_000;

    public override FormatName Name => FormatName.Nwb;

    public override string Title => "NWB";

    /// <summary>The paths of the series of gaze and of the tables of events.</summary>
    public static (List<string> Series, List<string> Tables) Contents(DataFile file) => Hdf5.Read(file, What, hdf =>
    {
        var groups = Groups(hdf);
        return (EyeSeries(groups).ConvertAll(group => group.Path), groups.Where(group => IsTable(group.Node)).Select(group => group.Path).ToList());
    });

    public override IEnumerable<Recording> Gaze(DataFile file, ReadGaze step) => Hdf5.Read<List<Recording>>(file, What, hdf =>
    {
        var groups = Groups(hdf);
        var series = step.Variable is { } name ? [Named(groups, name, group => group.LinkExists("data"), "series")] : EyeSeries(groups);
        var recording = series switch
        {
            [] => throw new StepException("The file holds no SpatialSeries. Name another series as variable, or read spikes with read.events."),
            [var only] => ReadSeries(file, hdf, only, step),
            [var a, var b] when EyeOf(a) != EyeOf(b) && EyeOf(a) != Eye.Mono && EyeOf(b) != Eye.Mono =>
                EyeJoin.Join(ReadSeries(file, hdf, a, step), ReadSeries(file, hdf, b, step)),
            _ => throw new StepException($"The file holds several series. Set variable to one of {Prose.Some(series.Select(s => s.Path), 8)}."),
        };
        recording = recording with { Invalid = InvalidTimes(hdf) };
        return [step.Pupil && recording.Traces[0].Pupil is null ? PupilSeries.AddTo(recording, Pupils(hdf, groups)) : recording];
    });

    public override IEnumerable<Train> Trains(DataFile file, ReadEvents step) => Hdf5.Read(file, What, hdf =>
    {
        if (step.Kind is not null || step.TimeUnit is not (null or TimeUnit.S) || step.Columns.Count + step.Keys.Count > 0)
        {
            throw new StepException("An NWB file describes its own events, so leave out kind, time_unit, columns and keys; "
                + "variable chooses the table.");
        }

        var table = Named(Groups(hdf), step.Variable ?? "units", IsTable, "table of spikes or intervals").Node;
        double[] Column(string name) => hdf.Numbers(Hdf5.Dataset(table, name));
        if (!table.LinkExists("spike_times"))
        {
            return [new Train(Keys.None, new Table(Events.Onset.Of(Column("start_time")), Events.Offset.Of(Column("stop_time"))))];
        }

        var ids = Column("id");
        var spikes = Ragged(Column("spike_times"), Column("spike_times_index"), ids.Length, 1);
        var observed = table.LinkExists("obs_intervals") ? Ragged(Column("obs_intervals"), Column("obs_intervals_index"), ids.Length, 2) : null;
        if (ids.Distinct().Count() < ids.Length)
        {
            throw new StepException("Two rows of the Units table have the same id. Give each unit its own.");
        }

        var invalid = InvalidTimes(hdf);
        var times = spikes.SelectMany(unit => unit).Where(double.IsFinite).DefaultIfEmpty();
        List<Interval> whole = invalid.Count == 0 ? [] : [step.Span ?? new(times.Min(), times.Max())];
        IReadOnlyList<Interval>? Observed(List<Interval>? own) => invalid.Count == 0 ? own : Coverage.Of(own ?? whole).Without(invalid);
        var valid = spikes.ConvertAll(unit => Array.FindAll(unit, time => !invalid.Exists(span => time >= span.Start && time < span.End)));
        if (spikes.Sum(unit => unit.Length) - valid.Sum(unit => unit.Length) is > 0 and var lost)
        {
            file.Exclude($"{Prose.Count(lost, "spike")} within the file's invalid_times.");
        }

        return ids.Select((id, i) => new Train(Keys.Of(EventAssembly.UnitKey, Number.Exact(id)), valid[i]) { Spans = Observed(Spans(observed?[i])) })
            .ToList();
    });

    protected override bool Recognises(DataFile file) => file.HasHdf5At(0) && Hdf5.Read(file, "NWB or HDF5 file", hdf =>
        hdf.Root.AttributeExists("nwb_version")
        || Groups(hdf).Exists(group => group.Node.AttributeExists("neurodata_type") || group.Node.LinkExists("spike_times_index")));

    private static List<Interval> InvalidTimes(Hdf5 hdf)
    {
        if (!hdf.Root.LinkExists("intervals") || !hdf.Root.Group("intervals").LinkExists("invalid_times"))
        {
            return [];
        }

        double[] Column(string name) => hdf.Numbers(Hdf5.Dataset(hdf.Root.Group("intervals/invalid_times"), name));
        return Intervals.Union(Column("start_time").Zip(Column("stop_time"), (start, stop) => new Interval(start, stop)).Where(span => span.Length > 0));
    }

    private static bool IsTable(IH5Group group) => group.LinkExists("spike_times") || group.LinkExists("start_time");

    private static Eye EyeOf(Group series)
    {
        var name = series.Path.Split('/')[^1].ToUpperInvariant().Replace("BRIGHT", "");
        return name.Contains("LEFT", StringComparison.Ordinal) ? Eye.Left : name.Contains("RIGHT", StringComparison.Ordinal) ? Eye.Right : Eye.Mono;
    }

    // Links may lead in a circle, so both depth and count are bounded.
    private static List<Group> Groups(Hdf5 hdf)
    {
        List<Group> all = [new("", hdf.Root, "", 0)];
        for (var next = 0; next < all.Count && all.Count < MostGroups; next++)
        {
            if (all[next] is { Depth: < 5, Path: not ("specifications" or "general") } parent)
            {
                var type = Hdf5.Text(parent.Node, "neurodata_type") ?? "";
                all.AddRange(parent.Node.Children().OfType<IH5Group>().Take(MostGroups)
                    .Select(child => new Group($"{parent.Path}/{child.Name}".TrimStart('/'), child, type, parent.Depth + 1)));
            }
        }

        return all;
    }

    // The animal's position and heading are spatial series too.
    private static List<Group> EyeSeries(List<Group> groups)
    {
        var spatial = groups.FindAll(group => Hdf5.Text(group.Node, "neurodata_type") == "SpatialSeries");
        return spatial.FindAll(group => group.ParentType == "EyeTracking") is { Count: > 0 } eyes ? eyes
            : spatial.FindAll(group => group.ParentType is not ("Position" or "CompassDirection"));
    }

    private static Group Named(List<Group> groups, string name, Func<IH5Group, bool> fits, string what)
    {
        var candidates = groups.FindAll(group => fits(group.Node));
        var wanted = name.Trim('/');
        if (candidates.Find(group => group.Path == wanted) is { } exact)
        {
            return exact;
        }

        return candidates.FindAll(group => group.Path.EndsWith("/" + wanted, StringComparison.Ordinal)) switch
        {
            [var only] => only,
            [] => throw new StepException(Suggestion.Unknown(what, name, candidates.Select(group => group.Path)) + " It is chosen with variable."),
            var several => throw new StepException(
                $"{name} fits {Prose.Some(several.Select(group => group.Path), 8)}. Give the whole path as variable."),
        };
    }

    private static Recording ReadSeries(DataFile file, Hdf5 hdf, Group series, ReadGaze step)
    {
        var data = Hdf5.Dataset(series.Node, "data");
        var values = hdf.Numbers(data);
        var width = data.Space.Dimensions switch
        {
            [_] => 1,
            [_, > 0 and < 100 and var columns] => (int)columns,
            _ => throw new StepException($"The data of {series.Path} are not a row for each sample."),
        };
        double conversion = Hdf5.Number(data, "conversion") ?? 1, offset = Hdf5.Number(data, "offset") ?? 0;
        double[]? Axis(string name, int? usual) => (step.Columns.Count == 0 ? usual : step.Columns.GetValueOrDefault(name)?.Position) switch
        {
            null => null,
            { } position when position >= 1 && position <= width =>
                [.. Enumerable.Range(0, values.Length / width).Select(row => (values[(row * width) + position - 1] * conversion) + offset)],
            _ => throw new StepException($"{name} must be a position from 1 to {width}, the columns of {series.Path}."),
        };
        List<Trace> traces = [];
        foreach (var eye in step.Columns.Count == 0 ? [EyeOf(series)] : GazeColumns.Eyes)
        {
            if (Axis(GazeColumns.Name(eye, "x"), 1) is { } x)
            {
                traces.Add(new(eye, x, Axis(GazeColumns.Name(eye, "y"), width > 1 ? 2 : null))
                {
                    Pupil = Axis(GazeColumns.Name(eye, GazeColumns.Pupil), null),
                });
            }
        }

        var named = Hdf5.Text(data, "unit") ?? "";
        var unit = Header.PositionUnitOf(
            named.Contains("degree", StringComparison.OrdinalIgnoreCase) && !named.Contains('/') ? "deg" : Header.Plain(named));
        if (traces.Count == 0 || (unit is null && step.Unit is null))
        {
            throw new StepException(traces.Count == 0 ? "columns needs x."
                : $"{series.Path} is in \"{Excerpt.Of(named)}\", which is no angle. If it is gaze, set unit.");
        }

        return Timed(new(Keys.None, traces, step.ProjectionFor(file, unit, null)), hdf, series);
    }

    // PupilTracking may also hold the pupil's place, which has two columns.
    private static List<PupilSeries> Pupils(Hdf5 hdf, List<Group> groups)
    {
        var found = groups.FindAll(group => group.ParentType == "PupilTracking" && group.Node.LinkExists("data")
            && group.Node.Dataset("data").Space.Dimensions is [_] or [_, 1]);
        if (found.Count == 0 || found.DistinctBy(EyeOf).Count() < found.Count)
        {
            throw new StepException(found.Count == 0 ? "The file holds no series of pupil size under PupilTracking. Leave pupil out."
                : $"The file holds several series of pupil size for one eye: {Prose.Some(found.Select(group => group.Path), 8)}. Leave pupil out.");
        }

        return found.ConvertAll(series =>
        {
            var data = Hdf5.Dataset(series.Node, "data");
            double conversion = Hdf5.Number(data, "conversion") ?? 1, offset = Hdf5.Number(data, "offset") ?? 0;
            var sizes = Array.ConvertAll(hdf.Numbers(data), size => (size * conversion) + offset);
            var timed = Timed(new(Keys.None, [new(Eye.Mono, sizes)], Projection.Of(PositionUnit.Deg, null)), hdf, series);
            return new PupilSeries(EyeOf(series), timed.Times, sizes);
        });
    }

    private static Recording Timed(Recording recording, Hdf5 hdf, Group series)
    {
        if (series.Node.LinkExists("timestamps") && hdf.Numbers(Hdf5.Dataset(series.Node, "timestamps")) is var stamps)
        {
            return stamps.Length == recording.Length ? recording with { Stamps = new(stamps, TimeUnit.S) }
                : throw new StepException($"{series.Path} has {recording.Length} samples but {stamps.Length} time stamps. Export it again.");
        }

        return series.Node.LinkExists("starting_time") && Hdf5.Dataset(series.Node, "starting_time") is var start
            ? recording with { Start = hdf.Numbers(start)[0], Rate = Hdf5.Number(start, "rate") }
            : recording;
    }

    // An index holds the end of each row within the column.
    private static List<double[]> Ragged(double[] values, double[] ends, int rows, int width) =>
        ends.Length == rows && ends.Zip(ends.Prepend(0)).All(pair => pair.First >= pair.Second) && ends.LastOrDefault() * width == values.Length
            ? [.. ends.Zip(ends.Prepend(0), (end, start) => values[((int)start * width)..((int)end * width)])]
            : throw new StepException("An index of the Units table does not fit its column, so the file is damaged. Export it again.");

    private static List<Interval>? Spans(double[]? bounds)
    {
        List<Interval> spans = [];
        foreach (var span in (bounds ?? []).Chunk(2).Select(pair => new Interval(pair[0], pair[1]))
            .Where(span => span.Length is >= 0 and < double.MaxValue).OrderBy(span => span.Start))
        {
            if (spans is [.., var last] && span.Start < last.End)
            {
                spans[^1] = last with { End = Math.Max(last.End, span.End) };
            }
            else
            {
                spans.Add(span);
            }
        }

        return spans.Count > 0 ? spans : null;
    }

    private sealed record Group(string Path, IH5Group Node, string ParentType, int Depth);
}
