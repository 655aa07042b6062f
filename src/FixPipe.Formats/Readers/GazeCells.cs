namespace FixPipe.Formats;

/// <summary>The columns of a sheet that gaze is read from: those that the pipeline names, completed by those that the format finds.</summary>
internal sealed class GazeCells
{
    private static readonly string[] UsuallyValid = ["1", "true", "valid"];

    private readonly Sheet sheet;
    private readonly Dictionary<string, Cells> cells = [];
    private readonly IReadOnlyList<string> valid;

    public GazeCells(Sheet sheet, ReadGaze step, Dictionary<string, int?> found)
    {
        (this.sheet, valid) = (sheet, step.Valid.Count > 0 ? step.Valid : UsuallyValid);
        var columns = Resolve(sheet, step, found);
        foreach (var (name, column) in columns)
        {
            var isPair = name.EndsWith('x') && !columns.ContainsKey(name[..^1] + "y") && PairedCells.AreIn(sheet, column);
            if (GazeColumns.IsValidity(name))
            {
                Marks.Add(Validity(GazeColumns.EyeOf(name), column));
            }
            else
            {
                cells[name] = name == GazeColumns.Time ? new(column, CellKind.Stamp) : isPair ? new(column, CellKind.Text)
                    : new(column, CellKind.Number) { Role = columns.ContainsKey(GazeColumns.Time) ? CellRole.Sample : CellRole.Other };
            }
        }

        // A file may be read for its pupil sizes alone.
        Eyes = [.. GazeColumns.Eyes.Where(eye => Axis(eye, "x") is not null)];
        FirstPosition = Eyes.Count > 0 ? Axis(Eyes[0], "x")?.Column : null;
        Eyes = Eyes.Count > 0 ? Eyes : [.. GazeColumns.Eyes.Where(eye => step.Columns.ContainsKey(GazeColumns.Name(eye, GazeColumns.Pupil)))];
        Check(step);
    }

    public List<Eye> Eyes { get; }

    public int? FirstPosition { get; }

    public Cells? Time => cells.GetValueOrDefault(GazeColumns.Time);

    /// <summary>All but the columns of <see cref="Marks"/>.</summary>
    public IEnumerable<Cells> All => cells.Values;

    public List<LossMark> Marks { get; } = [];

    /// <summary>The traces of all rows, once the cells have been read.</summary>
    public List<Trace> Traces(DataFile file)
    {
        foreach (var mark in Marks.Where(mark => mark.Cells.Labels.Count > 1 && !mark.Cells.Labels.Exists(IsValid)))
        {
            file.Warn($"Column {sheet.Show(mark.Cells.Column)} never holds {Prose.List(valid, "or")}, but "
                + $"{Prose.Some(mark.Cells.Labels.Select(label => Excerpt.Of(label)), 6)}. List the values that mean valid, as in valid: [0, 1].");
        }

        return Eyes.ConvertAll(eye =>
        {
            var across = Axis(eye, "x");
            (double[] x, double[]? y) = across?.Kind == CellKind.Text ? PairedCells.Split(sheet, across)
                : (across?.Values ?? Channels.Missing(All.First().Values.Length), Axis(eye, "y")?.Values);
            return new Trace(eye, x, y) { Pupil = PupilColumns.Of(eye, cells) };
        });
    }

    private static Dictionary<string, int> Resolve(Sheet sheet, ReadGaze step, Dictionary<string, int?> found)
    {
        var columns = step.Columns.Where(c => c.Key is not (GazeColumns.Message or GazeColumns.EyeOfRow))
            .ToDictionary(c => c.Key, c => sheet.IndexOf(c.Value, c.Key));
        void Complete(Func<string, bool> isOfKind, Func<IEnumerable<KeyValuePair<string, int?>>> guesses)
        {
            foreach (var (name, guess) in columns.Keys.Any(isOfKind) ? [] : guesses().Where(guess => isOfKind(guess.Key)))
            {
                if (guess is { } column && !columns.ContainsValue(column))
                {
                    columns[name] = column;
                }
            }
        }

        // Whoever gives positions and a rate but no time column wants the stamps ignored.
        var counts = step.TimeUnit == TimeUnit.Samples;
        var counter = counts ? sheet.Find("sample", "samples", "sample index", "counter", "cnt", "frame") : null;
        if (counts || step.Rate is null || !columns.Keys.Any(GazeColumns.IsPosition))
        {
            Complete(name => name == GazeColumns.Time, () => [new(GazeColumns.Time, counter ?? found.GetValueOrDefault(GazeColumns.Time))]);
        }

        Complete(GazeColumns.IsPosition, () => found);
        Complete(GazeColumns.IsValidity, () => found);
        Complete(GazeColumns.IsPupil, () => step.Pupil ? found : []);
        Complete(GazeColumns.IsPupil, () => step.Pupil ? PupilColumns.Guess(sheet) : []);
        return columns;
    }

    private Cells? Axis(Eye eye, string axis) => cells.GetValueOrDefault(GazeColumns.Name(eye, axis));

    private bool IsValid(string cell) => valid.Any(value => Cells.Means(cell, value));

    private LossMark Validity(Eye eye, int column)
    {
        bool[]? lost = null;
        return new(eye == Eye.Mono ? null : eye, new(column, CellKind.Text),
            (read, row) => (lost ??= [.. read.Labels.Select(label => !IsValid(label))])[(int)read.Values[row]]);
    }

    private void Check(ReadGaze step)
    {
        if (Eyes.Count == 0)
        {
            var present = sheet.Headers.Any(header => header.Length > 0)
                ? Prose.Some(sheet.Headers.Select((_, i) => sheet.Show(i)), 12)
                : $"{sheet.Headers.Count}, without headers";
            throw new StepException($"Say which columns hold gaze, such as columns: {{time: 1, x: 2, y: 3}}. The file has {present}.");
        }

        if (step.Valid.Count > 0 && Marks.Count == 0)
        {
            throw new StepException("valid lists the values of a column that says which samples are valid. Name it, as in columns: {valid: 4}.");
        }

        var stray = step.Columns.Keys.FirstOrDefault(name => GazeColumns.IsValidity(name) && name != GazeColumns.Valid && !Eyes.Contains(GazeColumns.EyeOf(name)));
        if (stray is not null)
        {
            throw new StepException($"{stray} needs {GazeColumns.Name(GazeColumns.EyeOf(stray), "x")}. For gaze of no single eye, name one column as valid.");
        }

        // One conversion serves all positions, and it follows the header of the first.
        var headed = cells.Where(named => step.Unit is null && GazeColumns.IsPosition(named.Key)).Select(named => named.Value.Column)
            .Where(column => Header.PositionUnitOf(sheet.UnitOf(column)) is not null || Header.IsLengthOrFraction(sheet.UnitOf(column)));
        if (headed.DistinctBy(column => Header.PositionUnitOf(sheet.UnitOf(column))).ToList() is [var first, var other, ..])
        {
            throw new StepException($"The columns {sheet.Show(first)} and {sheet.Show(other)} are in different units. "
                + "Name others in columns, or set unit if a header is wrong.");
        }
    }
}
