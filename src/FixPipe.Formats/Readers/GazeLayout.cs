namespace FixPipe.Formats;

/// <summary>Marks an eye's samples, or with no eye all, as lost where a column says so.</summary>
internal sealed record LossMark(Eye? Eye, Cells Cells, Func<Cells, int, bool> IsLost);

/// <summary>Which columns of a sheet hold gaze, and what a format knows about them.</summary>
/// <param name="Columns">Finds the columns, under their names in <c>columns</c>, where the pipeline names none.</param>
internal sealed record GazeLayout(Func<Dictionary<string, int?>> Columns)
{
    public TimeUnit? TimeUnit { get; init; }

    public double? Rate { get; init; }

    public double Start { get; init; }

    public PositionUnit? Unit { get; init; }

    /// <summary>For positions in none of the usual units.</summary>
    public Func<Projection>? Projection { get; init; }

    public RowFilter? Filter { get; init; }

    public IReadOnlyList<LossMark> Marks { get; init; } = [];

    /// <summary>Whether the format writes 0, 0 for a lost sample.</summary>
    public bool ZeroIsLoss { get; init; }

    /// <summary>Whether the format writes rows as they become ready, so that they must be sorted by time.</summary>
    public bool IsUnordered { get; init; }

    /// <summary>The format's own way of naming the eye of each row.</summary>
    public EyeColumn? EyeOfRow { get; init; }

    /// <summary>The columns whose headers leave no doubt; both eyes in preference to one.</summary>
    public static Dictionary<string, int?> Guess(Sheet sheet)
    {
        int? Side(string side, string axis) => sheet.Find(
            side + axis, axis + side, side[..1] + axis, axis + side[..1],
            $"{side}eye{axis}", $"{side}gaze{axis}", $"gaze{side}{axis}", $"gaze{axis}{side}", $"{side[0]}por{axis}");
        int? Mono(string axis) => sheet.Find(axis, "gaze" + axis, "eye" + axis, axis + "pos", "pos" + axis, axis + "coordinate");
        return Eyes(sheet.Find("time", "timestamp", "t", "times", "timestamps"), axis => Side("left", axis), axis => Side("right", axis), Mono);
    }

    public static Dictionary<string, int?> Eyes(int? time, Func<string, int?> left, Func<string, int?> right, Func<string, int?> mono) =>
        left("x") is null && right("x") is null
            ? new() { [GazeColumns.Time] = time, ["x"] = mono("x"), ["y"] = mono("y") }
            : new() { [GazeColumns.Time] = time, ["left.x"] = left("x"), ["left.y"] = left("y"), ["right.x"] = right("x"), ["right.y"] = right("y") };

    public List<Recording> Read(DataFile file, Sheet sheet, ReadGaze step, Screen? screen)
    {
        var columns = new GazeCells(sheet, step, Columns());
        var projection = columns.FirstPosition is { } first ? Project(file, sheet, first, step, screen) : Formats.Projection.Of(PositionUnit.Deg, null);
        List<LossMark> marks = [.. Marks, .. columns.Marks];
        var eyeOfRow = columns.Eyes is [Eye.Mono] ? EyeOfRow ?? EyeColumn.Find(sheet, step) : null;
        Cells[] eyeCells = eyeOfRow is null ? [] : [eyeOfRow.Cells];
        var groups = step.ReadGroups(file, sheet, [.. columns.All, .. marks.Select(mark => mark.Cells), .. eyeCells], Filter);
        var traces = columns.Traces(file);
        traces.ForEach(trace => MarkLoss(trace, marks));
        var recordings = Recordings(file, sheet, step, groups, columns.Time, traces, projection);
        return [.. recordings.Zip(groups, (recording, group) => eyeOfRow?.Split(recording, group, InOrder) ?? InOrder(recording))];
    }

    /// <summary>The rows of each group, with their stamps.</summary>
    public List<Recording> Recordings(
        DataFile file, Sheet sheet, ReadGaze step, IReadOnlyList<RowGroup> groups, Cells? time, List<Trace> traces, Projection projection)
    {
        var unit = time is null ? null : step.TimeUnitFor(file, TimeUnit ?? Header.TimeUnitOf(sheet.UnitOf(time.Column)));
        return [.. groups.Select(group => new Recording(group.Keys, [.. traces.Select(trace => trace.MapAll(group.Of<double>))], projection)
        {
            Stamps = time is null ? null : new(group.Of(time.Values), unit, time.Origin),
            Rate = Rate,
            Start = Start,
        })];
    }

    private Recording InOrder(Recording recording) => IsUnordered && recording.Stamps is { } stamps
        ? recording.Take(Enumerable.Range(0, recording.Length).OrderBy(i => stamps.Values[i]))
        : recording;

    private Projection Project(DataFile file, Sheet sheet, int column, ReadGaze step, Screen? screen)
    {
        var named = Header.PositionUnitOf(sheet.UnitOf(column));
        if (Projection is not null && named is null && (step.Unit is null || step.Unit == Unit))
        {
            return Projection();
        }

        // Exports hold the same point in several units, and the format's usual one must not stand in for the header's.
        return step.Unit is null && Header.IsLengthOrFraction(sheet.UnitOf(column))
            ? throw new StepException($"Column {sheet.Show(column)} is in neither pixels nor an angle. "
                + "Name others in columns, or set unit to fraction, mm, cm or m if it lies on the screen.")
            : step.ProjectionFor(file, named ?? Unit, screen);
    }

    private void MarkLoss(Trace trace, List<LossMark> marks)
    {
        for (var row = 0; ZeroIsLoss && row < trace.X.Length; row++)
        {
            trace.X[row] = trace.X[row] == 0 && (trace.Y?[row] ?? 0) == 0 ? double.NaN : trace.X[row];
        }

        foreach (var mark in marks.Where(mark => mark.Eye is null || mark.Eye == trace.Eye))
        {
            for (var row = 0; row < trace.X.Length; row++)
            {
                if (mark.IsLost(mark.Cells, row))
                {
                    trace.X[row] = double.NaN;
                    trace.Pupil?[row] = double.NaN;
                }
            }
        }
    }
}
