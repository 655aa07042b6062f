namespace FixPipe.Formats;

/// <summary>A file of named arrays. Whichever program wrote them, they are seen as MATLAB would see them.</summary>
internal abstract class ArrayFormat : Format
{
    private const int MostTrials = 1_000_000;

    /// <summary>An array of up to three dimensions; the first of three counts trials.</summary>
    /// <param name="shape">The length of each dimension.</param>
    /// <param name="byColumns">Whether the first dimension varies fastest, and not the last.</param>
    /// <param name="read">Gives all the numbers.</param>
    public static MatValue Shaped(double[] shape, bool byColumns, Func<double[]> read)
    {
        if (shape.Length > 3 || shape.Any(side => side > int.MaxValue) || shape is [> MostTrials, _, _])
        {
            return new MatOther("array of more than three dimensions, or too large");
        }

        var stored = new Lazy<double[]>(read);
        int Side(int index) => index < shape.Length ? (int)shape[index] : 1;
        var (trials, rows, columns) = shape.Length == 3 ? (Side(0), Side(1), Side(2)) : (1, Side(0), Side(1));
        double[] Matrix(int trial)
        {
            var all = stored.Value;
            if (trials == 1 && (byColumns || rows == 1 || columns == 1))
            {
                return all;
            }

            double At(int i) => all[byColumns ? (i * trials) + trial : (((trial * rows) + (i % rows)) * columns) + (i / rows)];
            return [.. Enumerable.Range(0, all.Length / trials).Select(At)];
        }

        return shape.Contains(0) ? MatArray.Empty
            : trials == 1 ? new MatArray(rows, columns, () => Matrix(0))
            : new MatCell(trials, 1, trial => new MatArray(rows, columns, () => Matrix(trial)));
    }

    /// <summary>Works on the file's variables, which cannot be read once the function has returned.</summary>
    public abstract T With<T>(DataFile file, Func<MatStruct, T> use);

    public override Sheet Open(DataFile file, ReadStep step) => With(file, variables => new LoadedSheet(new MatSheet(Chosen(variables, step, []))));

    public override IEnumerable<Recording> Gaze(DataFile file, ReadGaze step) => With(file, variables =>
    {
        var value = Chosen(variables, step, step.Columns.Values);
        if (step.Columns.Count == 0 && step.Rate is not null && value is MatArray matrix && Math.Min(matrix.Rows, matrix.Columns) > 2)
        {
            file.Warn($"The {matrix.Summary} was read as {Math.Min(matrix.Rows, matrix.Columns)} trials of horizontal position. "
                + "If it holds time, x and y, set columns.");
            value = new MatStruct(["x"], _ => matrix);
        }

        var sheet = new MatSheet(value);
        if (step.Columns.Count == 0 && value is not MatStruct && sheet.Headers.Count > 1)
        {
            throw new StepException($"The {Title} file holds a {value.Summary}. Say which columns hold gaze, such as columns: {{time: 1, x: 2, y: 3}}.");
        }

        var layout = new GazeLayout(() => value is not MatStruct && sheet.Headers.Count == 1 ? new() { ["x"] = 0 } : GazeLayout.Guess(sheet));
        var recordings = layout.Read(file, sheet, step, null);
        if (sheet.TakenForTwoTrials is { } name)
        {
            file.Warn($"The two columns of {name} were read as two trials. If they are the eyes, or x and y, name each in columns: "
                + $"{name}.1 and {name}.2.");
        }

        return recordings;
    });

    public override IEnumerable<Train> Trains(DataFile file, ReadEvents step) => With(file, variables =>
    {
        var value = Chosen(variables, step, step.Columns.Values);
        if (value is MatCell cell && step.Columns.Count == 0)
        {
            return SpikeTrains(file, cell, step);
        }

        var sheet = new MatSheet(value);
        return EventLayout.Guess(sheet, step).Read(file, sheet, step);
    });

    private static MatValue Chosen(MatStruct variables, ReadStep step, IEnumerable<ColumnRef> columns) => step.Variable is { } path ? variables.At(path)
        : variables.Names is [var only] && !columns.Any(column => column.Header?.Split('.')[0] == only) ? variables[0]
        : variables;

    // For a cell array, keys name its dimensions: 1 for the rows and 2 for the columns.
    private static List<Train> SpikeTrains(DataFile file, MatCell cell, ReadEvents step)
    {
        var perSecond = (step.TimeUnit ?? throw Units.UnknownTime()).PerSecond();
        var flat = cell.Rows == 1 || cell.Columns == 1;
        List<string> usual = flat ? [EventAssembly.UnitKey] : [EventAssembly.UnitKey, "trial"];
        var names = step.Keys.Count > 0 ? [.. step.Keys.OrderBy(key => key.Value.Position).Select(key => key.Key)] : usual;
        if (names.Count > 2 || (!flat && names.Count < 2) || step.Keys.Values.Any(key => key.Position is not (1 or 2)))
        {
            throw new StepException($"For a {cell.Summary}, keys names what its rows (1) and columns (2) stand for, such as keys: {{unit: 1, trial: 2}}.");
        }

        if (!flat && step.Keys.Count == 0)
        {
            file.Warn($"The rows of the {cell.Summary} were taken as units and its columns as trials. "
                + "Say so with keys: {unit: 1, trial: 2}, or swap the numbers.");
        }

        Keys KeysAt(int i) => names is [var only] ? Keys.Of(only, i + 1) : Keys.Of(names[0], (i % cell.Rows) + 1).With(names[1], (i / cell.Rows) + 1);
        double[] Seconds(MatValue element) => element is MatArray { IsVector: true } times
            ? Array.ConvertAll(times.Values, time => time / perSecond)
            : throw MatSheet.Unreadable(element);
        return [.. cell.Elements.Select((element, i) => new Train(KeysAt(i), Seconds(element)))];
    }

    /// <summary>Every column of a sheet, read while its file is open.</summary>
    private sealed class LoadedSheet : Sheet
    {
        private readonly List<Cells> columns;

        public LoadedSheet(Sheet sheet)
        {
            Headers = sheet.Headers;
            columns = [.. Headers.Select((_, column) => new Cells(column, CellKind.Text))];
            sheet.Read(columns);
        }

        public override IReadOnlyList<string> Headers { get; }

        public override void Read(IReadOnlyList<Cells> wanted, RowFilter? filter = null)
        {
            foreach (var cells in wanted)
            {
                cells.Values = Array.ConvertAll(columns[cells.Column].Texts(),
                    text => cells.Kind == CellKind.Text ? cells.Code(text) : Number.TryParse(text, out var number) ? number : double.NaN);
            }
        }
    }
}
