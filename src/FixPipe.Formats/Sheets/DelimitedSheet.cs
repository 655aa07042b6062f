namespace FixPipe.Formats;

/// <summary>Delimited text, read as a stream.</summary>
internal sealed class DelimitedSheet(DataFile file, Dialect dialect) : Sheet
{
    public DelimitedSheet(DataFile file)
        : this(file, Dialect.Detect(file.Lines, file.IsWorkbook ? file.Text with { Separator = '\t' } : file.Text))
    {
    }

    public override IReadOnlyList<string> Headers => dialect.Headers;

    /// <summary>Headers that tell several recordings in one export apart, with the keys that they become.</summary>
    public IReadOnlyList<(string Key, string Header)> Recordings { get; init; } = [];

    /// <summary>Reading stops after so many rows, for a look at the start of a file.</summary>
    public int MostRows { get; init; } = int.MaxValue;

    public override IEnumerable<KeyColumn> ImpliedKeys =>
        Recordings.Count == 0 ? [] : Recordings.Select(key => Find(key.Header) is { } column ? new KeyColumn(key.Key, column) : null).OfType<KeyColumn>()
            .DistinctBy(key => key.Name);

    public override void Read(IReadOnlyList<Cells> wanted, RowFilter? filter = null)
    {
        using var lines = file.OpenLines();
        new RowParser(file, this, dialect, lines, wanted, filter).Run(MostRows);
    }

    public override IEnumerable<string> FirstCells(int column) => file.Lines.Where(line => line.Number > dialect.Preamble).Take(20)
        .Select(line => Fields.Split(line.Text, dialect.Separator).ElementAtOrDefault(column) ?? "");

    // Dates and times are read as seconds.
    public override string UnitOf(int column) =>
        FirstCells(column).FirstOrDefault(cell => !NumberParser.IsMissing(cell)) is { } first && IsoStamp.Seconds(first) is not null ? "s" : base.UnitOf(column);

    public override Column Typed(Field field, Cells text)
    {
        static double? Special(string label) => label.ToUpperInvariant() switch
        {
            "INF" or "+INF" => double.PositiveInfinity,
            "-INF" => double.NegativeInfinity,
            _ => NumberParser.IsMissing(label) ? double.NaN : null,
        };

        // Dates such as 24.12.2025 are text, and so are labels such as 007.
        static bool IsNumber(string label) =>
            NumberParser.LooksNumeric(label) && !Cells.HasLeadingZero(label)
            && (label.Count('.') <= 1 || label.Split(',')[0].Split('.')[^1].Length == 3);
        if (!text.Labels.TrueForAll(label => Special(label) is not null || IsNumber(label)))
        {
            return field.Of(text.Texts());
        }

        try
        {
            var spelling = new NumberSpelling(file.Text.DecimalMark, dialect.Separator);
            var numbers = text.Labels.ConvertAll(label => Special(label) ?? (Number.TryParse(spelling.Normalise(label, 0), out var n) ? n : null));
            spelling.Finish();
            return AsNumbers(field, text, numbers);
        }
        catch (StepException error)
        {
            throw new StepException($"Column {Show(text.Column)}: {error.Message}", error);
        }
    }
}
