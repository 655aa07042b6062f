namespace FixPipe.Formats;

/// <summary>
/// A MATLAB value as rows and columns. The columns of a matrix lie along its short side, and those of a struct are its
/// fields. A cell array, or a field that is a matrix, holds several trials, whose rows follow each other.
/// </summary>
internal sealed class MatSheet : Sheet
{
    private const int TrialColumn = int.MaxValue;

    private readonly MatValue root;
    private readonly List<string> headers;
    private readonly List<MatArray> matrices = [];
    private readonly bool timeRunsDown;

    public MatSheet(MatValue root)
    {
        this.root = root;
        if (root is MatStruct fields)
        {
            headers = [.. fields.Names];
            return;
        }

        matrices = [.. (root is MatCell cell ? cell.Elements : [root]).Select(value => value as MatArray ?? throw Unreadable(value))];
        var largest = matrices.MaxBy(matrix => (long)matrix.Rows * matrix.Columns) ?? MatArray.Empty;
        timeRunsDown = largest.Rows >= largest.Columns;
        headers = [.. Enumerable.Repeat("", largest.Values.Length == 0 ? 1 : Math.Min(largest.Rows, largest.Columns))];
    }

    public override IReadOnlyList<string> Headers => headers;

    /// <summary>A matrix that was read as two trials, which more often are two eyes or axes.</summary>
    public string? TakenForTwoTrials { get; private set; }

    public static StepException Unreadable(MatValue value) =>
        new($"The variable is or holds a {value.Summary}, where numbers are needed. Choose another, or save it as a plain matrix.");

    public override IEnumerable<KeyColumn> ImpliedKeys => [new("trial", TrialColumn)];

    public override int IndexOf(ColumnRef column, string purpose)
    {
        if (root is MatStruct && column.Header is null)
        {
            throw new StepException($"{purpose} is given by position, which needs a matrix. Set variable to one, or name a variable in columns. "
                + $"There are {Prose.Some(headers, 12)}.");
        }

        if (root is MatStruct && column.Header is { } path && path.AsSpan().ContainsAny('.', '/') && !headers.Contains(path))
        {
            headers.Add(path);
        }

        return base.IndexOf(column, purpose);
    }

    public override void Read(IReadOnlyList<Cells> wanted, RowFilter? filter = null)
    {
        var real = wanted.Where(cells => cells.Column != TrialColumn).ToList();

        // A vector of times tells which side of a matrix is time, even where there are more trials than samples.
        var samples = root is MatStruct && real.Find(cells => cells.Kind == CellKind.Stamp) is { } time
            && root.At(headers[time.Column]) is MatArray { IsVector: true } vector
            ? vector.Values.Length
            : -1;
        var columns = real.ConvertAll(cells => Trials(cells, samples));
        var trials = columns.Select(column => column.Count).DefaultIfEmpty().Max();
        var lengths = Enumerable.Range(0, trials).Select(trial => columns.Where(column => column.Count == trials).Max(column => column[trial].Length))
            .ToList();
        MemoryBudget.Numbers(lengths.Sum(length => (double)length) * wanted.Count, "The variables");
        foreach (var (cells, column) in real.Zip(columns))
        {
            cells.Values = Flatten(cells, column, lengths);
        }

        foreach (var cells in wanted.Except(real))
        {
            cells.Values = [.. lengths.SelectMany((length, trial) => Enumerable.Repeat((double)cells.Code($"{trial + 1}"), length))];
        }
    }

    private static double[] Coded(Cells cells, double[] numbers) =>
        cells.Kind == CellKind.Text ? Array.ConvertAll(numbers, n => (double)cells.Code(Number.Exact(n))) : numbers;

    private double[] ColumnOf(MatArray matrix, int column)
    {
        if ((headers.Count == 1 && matrix.IsVector) || matrix.Values.Length == 0)
        {
            return matrix.Values;
        }

        return (timeRunsDown ? matrix.Columns : matrix.Rows) == headers.Count
            ? matrix.Line(column, timeRunsDown)
            : throw new StepException($"The matrices in the cell array differ in width: one is a {matrix.Summary}. Save them alike.");
    }

    private List<double[]> Trials(Cells cells, int samples)
    {
        if (root is not MatStruct)
        {
            return matrices.ConvertAll(matrix => Coded(cells, ColumnOf(matrix, cells.Column)));
        }

        double[] One(MatValue value) => value switch
        {
            MatArray { IsVector: true } vector => Coded(cells, vector.Values),
            MatText text when cells.Kind == CellKind.Text => [cells.Code(text.Text)],
            _ => throw new StepException(
                $"{headers[cells.Column]} is or holds a {value.Summary}, where a vector of numbers is needed. Check columns and variable."),
        };
        switch (root.At(headers[cells.Column]))
        {
            case MatArray { IsVector: false } matrix:
                var down = matrix.Columns != samples && (matrix.Rows == samples || matrix.Rows > matrix.Columns);
                TakenForTwoTrials ??= (down ? matrix.Columns : matrix.Rows) == 2 ? headers[cells.Column] : null;
                return [.. Enumerable.Range(0, matrix.Values.Length / (down ? matrix.Rows : matrix.Columns))
                    .Select(trial => Coded(cells, matrix.Line(trial, down)))];
            case MatCell cell:
                var elements = cell.Elements.Select(One).ToList();
                return elements.TrueForAll(element => element.Length == 1) ? [[.. elements.Select(element => element[0])]] : elements;
            case var value:
                return [One(value)];
        }
    }

    // One vector may serve all trials, such as their times, or give a value for each, such as their conditions.
    private double[] Flatten(Cells cells, List<double[]> column, List<int> lengths)
    {
        var all = new double[lengths.Sum()];
        for (int trial = 0, at = 0; trial < lengths.Count; at += lengths[trial++])
        {
            var part = column.Count == lengths.Count ? column[trial] : column is [var shared] ? shared : [];
            part = cells.Kind == CellKind.Text && column.Count == 1 && lengths.Count > 1 && part.Length == lengths.Count ? [part[trial]] : part;
            if (part.Length == lengths[trial])
            {
                part.CopyTo(all, at);
            }
            else if (part is [var constant] && cells.Kind == CellKind.Text)
            {
                Array.Fill(all, constant, at, lengths[trial]);
            }
            else
            {
                throw Mismatch(cells, part.Length, lengths[trial]);
            }
        }

        return all;
    }

    private StepException Mismatch(Cells cells, int found, int needed) =>
        new($"{Show(cells.Column)} has {Prose.Count(found, "value")} where the other columns have {needed}. Name variables of the same size.");
}
