namespace FixPipe.Formats;

/// <summary>A CSV or Parquet file in the layout that FixPipe writes, read back.</summary>
internal sealed class ResultFile
{
    private readonly string path;

    public ResultFile(string path)
    {
        this.path = path;
        var step = Reader([]);
        var file = step.Open([path]);
        var sheet = Damage.GuardAccess(() => Format.Of(file, step.Format).Open(file, step));
        var first = new Cells(0, CellKind.Text);
        Headers = sheet.Headers;
        IsEmpty = Damage.GuardAccess(() =>
        {
            sheet.Read([first]);
            return first.Values.Length == 0;
        });
    }

    public IReadOnlyList<string> Headers { get; }

    public bool IsEmpty { get; }

    public Table Table(IEnumerable<string> keys)
    {
        var step = Reader(keys);
        return IsEmpty
            ? new Table(Headers.Select(name => (step.Keys.ContainsKey(name) ? Field.ForKey(name) : new Field(name, name)).Of(Array.Empty<double>())))
            : step.Read(step.Open([path]))[0].Load<Table>();
    }

    /// <summary>Gaze from <c>time</c> in seconds and positions in degrees.</summary>
    public List<Item> Gaze(IEnumerable<string> keys, StepContext context)
    {
        var like = Reader(keys);
        var step = new ReadGaze
        {
            Path = like.Path,
            Format = like.Format,
            Separator = like.Separator,
            Header = like.Header,
            Keys = like.Keys,
            Columns = Columns(GazeColumns.All.Intersect(Headers)
                .Where(name => name == GazeColumns.Time || GazeColumns.IsPosition(name) || GazeColumns.IsPupil(name))),
            TimeUnit = TimeUnit.S,
            Unit = PositionUnit.Deg,
        };
        return step.Read(step.Open([path], context));
    }

    private static Dictionary<string, ColumnRef> Columns(IEnumerable<string> names) => names.ToDictionary(name => name, name => new ColumnRef(name));

    private ReadTable Reader(IEnumerable<string> keys) => path.EndsWith(".parquet", StringComparison.Ordinal)
        ? new() { Path = new(path, ""), Format = FormatName.Parquet, Keys = Columns(keys) }
        : new() { Path = new(path, ""), Format = FormatName.Text, Separator = SeparatorName.Comma, Header = true, Keys = Columns(keys) };
}
