namespace FixPipe.Formats;

/// <summary>The table of an <see cref="Export"/>, in which a measure is missing where its column of validity says so.</summary>
internal sealed class ExportSheet(DelimitedSheet table, Export export) : Sheet
{
    public override IReadOnlyList<string> Headers => table.Headers;

    public override IEnumerable<KeyColumn> ImpliedKeys => table.ImpliedKeys;

    /// <summary>False where the pipeline names columns of validity itself.</summary>
    public bool AppliesValidity { get; init; } = true;

    public override IEnumerable<string> FirstCells(int column) => table.FirstCells(column);

    // A message row has a date where samples have their stamp.
    public override string UnitOf(int column) => export.MessageStyle == MessageStyle.Row ? base.UnitOf(column) : table.UnitOf(column);

    /// <summary>The column with this header for that eye and axis. A header without an eye serves only <see cref="Eye.Mono"/>.</summary>
    public int? Column(string header, Eye eye = Eye.Mono, string axis = "x")
    {
        if (header.Contains("{e", StringComparison.Ordinal) == (eye == Eye.Mono))
        {
            return null;
        }

        var name = Header.Plain(header.Replace("{eye}", eye.Name()).Replace("{e}", eye.Name()[..1]).Replace("{x}", axis));
        var whole = Headers.Select(Header.Plain).ToList().IndexOf(name);
        return whole >= 0 ? whole : Find(name);
    }

    /// <summary>The columns of both axes and all eyes that these headers stand for.</summary>
    public IEnumerable<int> Columns(params string[] headers) =>
        headers.SelectMany(header => GazeColumns.Eyes.SelectMany(eye => new[] { Column(header, eye), Column(header, eye, "y") })).OfType<int>();

    public override void Read(IReadOnlyList<Cells> wanted, RowFilter? filter = null)
    {
        Dictionary<int, Cells> flags = [];
        List<(Cells Measure, Cells Flags)> guarded = [];
        foreach (var ((measure, validity), eye) in export.Validity.SelectMany(pair => GazeColumns.Eyes, (pair, eye) => (pair, eye)))
        {
            int?[] columns = [Column(measure, eye), Column(measure, eye, "y")];
            if (AppliesValidity && Column(validity, eye) is { } column)
            {
                foreach (var cells in wanted.Where(cells => columns.Contains(cells.Column)))
                {
                    flags.TryAdd(column, new(column, CellKind.Text));
                    guarded.Add((cells, flags[column]));
                }
            }
        }

        table.Read([.. wanted, .. flags.Values], filter);
        guarded.ForEach(pair => Blank(pair.Measure, pair.Flags));
    }

    private void Blank(Cells measure, Cells flags)
    {
        var isValid = flags.Labels.ConvertAll(label => export.ValidCodes.Any(code => Cells.Means(label, code)));
        var missing = measure.Kind == CellKind.Text ? measure.Code("") : double.NaN;
        for (var row = 0; row < measure.Values.Length; row++)
        {
            measure.Values[row] = isValid[(int)flags.Values[row]] ? measure.Values[row] : missing;
        }
    }
}
