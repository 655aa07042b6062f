namespace FixPipe.Formats;

/// <summary>Marks an eye's samples, or with no eye all, as lost where a column says so.</summary>
internal sealed record LossMark(Eye? Eye, Cells Cells, Func<Cells, int, bool> IsLost);

/// <summary>Which columns of a sheet hold gaze, and what a format knows about them.</summary>
/// <param name="Columns">Finds the columns where the pipeline names none.</param>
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
        var cells = Resolve(sheet, step)
            .ToDictionary(c => c.Key, c => new Cells(c.Value, c.Key == GazeColumns.Time ? CellKind.Stamp : CellKind.Number));
        var eyes = GazeColumns.Eyes.Where(eye => cells.ContainsKey(GazeColumns.Name(eye, "x"))).ToList();
        var pupilAlone = eyes.Count == 0;
        eyes = pupilAlone ? [.. GazeColumns.Eyes.Where(eye => step.Columns.ContainsKey(GazeColumns.Name(eye, GazeColumns.Pupil)))] : eyes;
        if (eyes.Count == 0)
        {
            var present = sheet.Headers.Any(header => header.Length > 0)
                ? Prose.Some(sheet.Headers.Select((_, i) => sheet.Show(i)), 12)
                : $"{sheet.Headers.Count}, without headers";
            throw new StepException($"Say which columns hold gaze, such as columns: {{time: 1, x: 2, y: 3}}. The file has {present}.");
        }

        RequireOneUnit(sheet, step, cells.Where(c => GazeColumns.IsPosition(c.Key)).Select(c => c.Value));
        var projection = pupilAlone ? Formats.Projection.Of(PositionUnit.Deg, null)
            : Project(file, sheet, cells[GazeColumns.Name(eyes[0], "x")].Column, step, screen);
        var groups = step.ReadGroups(file, sheet, [.. cells.Values, .. Marks.Select(mark => mark.Cells)], Filter);
        var rows = cells.Values.First().Values.Length;
        double[]? Axis(Eye eye, string axis) => cells.GetValueOrDefault(GazeColumns.Name(eye, axis))?.Values;
        var traces = eyes.ConvertAll(eye => new Trace(eye, Axis(eye, "x") ?? Channels.Missing(rows), Axis(eye, "y")) { Pupil = PupilColumns.Of(eye, cells) });
        traces.ForEach(MarkLoss);
        return Recordings(file, sheet, step, groups, cells.GetValueOrDefault(GazeColumns.Time), traces, projection);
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

    // One conversion serves all positions, and it follows the header of the first.
    private static void RequireOneUnit(Sheet sheet, ReadGaze step, IEnumerable<Cells> columns)
    {
        int? first = null;
        foreach (var cells in columns)
        {
            var unit = sheet.UnitOf(cells.Column);
            if (step.Unit is not null || (Header.PositionUnitOf(unit) is null && !Header.IsLengthOrFraction(unit)))
            {
                continue;
            }

            first ??= cells.Column;
            if (Header.PositionUnitOf(unit) != Header.PositionUnitOf(sheet.UnitOf(first.Value)))
            {
                throw new StepException($"The columns {sheet.Show(first.Value)} and {sheet.Show(cells.Column)} are in different units. "
                    + "Name others in columns, or set unit if a header is wrong.");
            }
        }
    }

    private Dictionary<string, int> Resolve(Sheet sheet, ReadGaze step)
    {
        var columns = step.Columns.Where(c => c.Key != GazeColumns.Message).ToDictionary(c => c.Key, c => sheet.IndexOf(c.Value, c.Key));
        var hasPositions = columns.Keys.Any(GazeColumns.IsPosition);

        // Whoever gives positions and a rate but no time column wants the stamps ignored.
        if (!hasPositions || !(columns.ContainsKey(GazeColumns.Time) || step.Rate is not null))
        {
            foreach (var (name, found) in Columns().Where(c => !hasPositions || c.Key == GazeColumns.Time))
            {
                if (found is { } column && !columns.ContainsValue(column))
                {
                    columns.TryAdd(name, column);
                }
            }
        }

        if (step.Pupil && !columns.Keys.Any(GazeColumns.IsPupil))
        {
            foreach (var (name, column) in PupilColumns.Guess(sheet).Where(c => !columns.ContainsValue(c.Value)))
            {
                columns[name] = column;
            }
        }

        return columns;
    }

    private Projection Project(DataFile file, Sheet sheet, int column, ReadGaze step, Screen? screen)
    {
        var named = Header.PositionUnitOf(sheet.UnitOf(column));
        if (step.Unit is null && named is null && Projection is not null)
        {
            return Projection();
        }

        // Exports hold the same point in several units, and the format's usual one must not stand in for the header's.
        return step.Unit is null && Header.IsLengthOrFraction(sheet.UnitOf(column))
            ? throw new StepException($"Column {sheet.Show(column)} is in neither pixels nor an angle. "
                + "Name others in columns, or set unit if the header is wrong.")
            : step.ProjectionFor(file, named ?? Unit, screen);
    }

    private void MarkLoss(Trace trace)
    {
        for (var row = 0; ZeroIsLoss && row < trace.X.Length; row++)
        {
            trace.X[row] = trace.X[row] == 0 && (trace.Y?[row] ?? 0) == 0 ? double.NaN : trace.X[row];
        }

        foreach (var mark in Marks.Where(mark => mark.Eye is null || mark.Eye == trace.Eye))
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
