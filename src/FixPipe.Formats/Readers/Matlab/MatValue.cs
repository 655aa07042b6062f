namespace FixPipe.Formats;

/// <summary>A MATLAB variable, whichever version of the file held it. Its parts are read when they are asked for.</summary>
internal abstract record MatValue
{
    /// <summary>What the value is, as MATLAB's <c>whos</c> might put it.</summary>
    public abstract string Summary { get; }

    /// <summary>The value at a path such as <c>ETdata.pos</c>. A field of a struct array is a cell array with an element for each.</summary>
    public MatValue At(string path) => path.Split(['.', '/'], StringSplitOptions.RemoveEmptyEntries).Aggregate(this, (value, name) => value.Field(name.Trim()));

    protected virtual MatValue Field(string name) => throw new StepException($"{name} is asked of a {Summary}, which has no fields. Check variable.");

    protected static MatValue FieldOf(MatValue value, string name) => value.Field(name);
}

/// <summary>Numbers, column after column.</summary>
internal sealed record MatArray(int Rows, int Columns, Func<double[]> Read) : MatValue
{
    private double[]? values;

    public static MatArray Empty { get; } = new(0, 0, () => []);

    public override string Summary => $"{Rows} × {Columns} matrix";

    public double[] Values => values ??= Read() is var read && read.Length == (long)Rows * Columns ? read
        : throw new StepException($"A {Summary} holds {read.Length} numbers, so the file is damaged. Save it again.");

    public bool IsVector => Math.Min(Rows, Columns) <= 1;

    /// <summary>The column, or the row, of this index.</summary>
    public double[] Line(int index, bool isColumn) =>
        isColumn ? Values[(index * Rows)..((index + 1) * Rows)] : [.. Enumerable.Range(0, Columns).Select(column => Values[(column * Rows) + index])];

    /// <summary>As in <c>posX.2</c>: that column, or that row of a matrix that is wider than long.</summary>
    protected override MatValue Field(string name) => int.TryParse(name, out var line) && line >= 1 && line <= Math.Min(Rows, Columns)
        ? new MatArray(Math.Max(Rows, Columns), 1, () => Line(line - 1, Rows >= Columns))
        : base.Field(name);
}

internal sealed record MatText(string Text) : MatValue
{
    public override string Summary => "text";
}

internal sealed record MatStruct(IReadOnlyList<string> Names, Func<int, MatValue> Read) : MatValue
{
    private readonly Dictionary<int, MatValue> known = [];

    public override string Summary => "struct";

    public MatValue this[int index] => known.TryGetValue(index, out var value) ? value : known[index] = Read(index);

    protected override MatValue Field(string name) =>
        Names.ToList().IndexOf(name) is var index and >= 0 ? this[index]
            : throw new StepException(Suggestion.Unknown("variable or field", name, Names.Select(n => Excerpt.Of(n, 64))));
}

/// <summary>A cell array, column after column.</summary>
internal sealed record MatCell(int Rows, int Columns, Func<int, MatValue> Read) : MatValue
{
    public override string Summary => $"{Rows} × {Columns} cell array";

    public IEnumerable<MatValue> Elements => Enumerable.Range(0, Rows * Columns).Select(Read);

    protected override MatValue Field(string name) => this with { Read = index => FieldOf(Read(index), name) };
}

/// <summary>What FixPipe cannot read: objects such as tables and strings, and sparse, complex or three-dimensional arrays.</summary>
internal sealed record MatOther(string What) : MatValue
{
    public override string Summary => What;
}
