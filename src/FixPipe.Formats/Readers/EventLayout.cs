namespace FixPipe.Formats;

/// <summary>Which columns of a sheet hold events.</summary>
internal sealed record EventLayout(Dictionary<string, int> Columns)
{
    public TimeUnit? TimeUnit { get; init; }

    /// <summary>For a format that counts durations in another unit than times.</summary>
    public TimeUnit? DurationUnit { get; init; }

    /// <summary>The measures whose label and unit the file tells.</summary>
    public IReadOnlyDictionary<string, Field> Fields { get; init; } = new Dictionary<string, Field>();

    /// <summary>The columns that hold text, besides that of messages.</summary>
    public IReadOnlyList<string> Texts { get; init; } = [];

    /// <summary>The columns that the pipeline names, else those whose headers leave no doubt.</summary>
    public static EventLayout Guess(Sheet sheet, ReadEvents step)
    {
        var columns = step.Columns.ToDictionary(c => c.Key, c => sheet.IndexOf(c.Value, c.Key));
        var named = columns.ContainsKey(Events.Onset.Name);
        void Add(Field field, params string[] headers)
        {
            if (sheet.Find([field.Name, .. headers]) is { } found)
            {
                columns.TryAdd(field.Name, found);
            }
        }

        if (!named)
        {
            Add(Events.Onset, "start timestamp", "start time", "spike time", "spike times", "time", "timestamp", "times", "t");
            Add(Events.Offset, "end timestamp", "stop time", "end time");
        }

        if (step.Kind == EventKind.Messages)
        {
            Add(Messages.Text, "message", "name", "label", "trial_type", "event", "msg", "messages", "marker", "trigger");
        }

        if (sheet.Headers.Count == 1 && step.Keys.Count == 0)
        {
            columns.TryAdd(Events.Onset.Name, 0);
        }

        var lacking = !columns.ContainsKey(Events.Onset.Name) ? Events.Onset
            : step.Kind == EventKind.Messages && !columns.ContainsKey(Messages.Text.Name) ? Messages.Text
            : null;
        if (lacking is not null)
        {
            throw new StepException($"Say which column holds the {lacking.Name}, such as columns: {{{lacking.Name}: 1}}. "
                + $"The file has the columns {Prose.Some(sheet.Headers.Select((_, i) => sheet.Show(i)), 12)}.");
        }

        return new(columns);
    }

    public List<Train> Read(DataFile file, Sheet sheet, ReadEvents step)
    {
        var table = Rows(file, sheet, step, out var groups);
        return [.. groups.Select(group => new Train(group.Keys, group.Of(table)))];
    }

    /// <summary>All rows in seconds, and their groups by the keys.</summary>
    public Table Rows(DataFile file, Sheet sheet, ReadEvents step, out IReadOnlyList<RowGroup> groups)
    {
        Field FieldOf(string name, int column) => Fields.GetValueOrDefault(name)
            ?? (Header.IsDirection(sheet.Headers[column]) || Header.IsDirection($"{name} [{sheet.UnitOf(column)}]")
                ? EventFields.AsDirection(EventFields.Named(name))
                : EventFields.Named(name));
        Cells CellsOf(string name, int column) => name == Messages.Text.Name ? new(column, CellKind.Text) { Role = CellRole.Message }
            : new(column, Texts.Contains(name) ? CellKind.Text : CellKind.Number);
        var cells = Columns.OrderBy(c => c.Key != Events.Onset.Name).ThenBy(c => c.Key != Events.Offset.Name)
            .Select(c => (Field: FieldOf(c.Key, c.Value), Cells: CellsOf(c.Key, c.Value))).ToList();
        var ofOnset = Header.TimeUnitOf(sheet.UnitOf(cells[0].Cells.Column));
        var unit = step.TimeUnitFor(file, TimeUnit ?? ofOnset) ?? (step.NeedsOnlyOrder ? Formats.TimeUnit.S : throw Units.UnknownTime());
        cells.ForEach(c => WarnOfUnit(file, sheet, c.Field, c.Cells.Column));
        groups = step.ReadGroups(file, sheet, [.. cells.Select(c => c.Cells)]);
        Column Convert(Field field, Cells read)
        {
            // An offset that is headed like the onset shares its unit, even where time_unit overrules both.
            var headed = Header.TimeUnitOf(sheet.UnitOf(read.Column));
            var own = field == EventFields.Duration ? headed ?? DurationUnit : headed == ofOnset ? null : headed;
            var perSecond = field.Unit == "s" ? (own ?? unit).PerSecond(step.Rate) : 1;
            return read.Kind == CellKind.Text ? field.Of(read.Texts()) : field.Of(Array.ConvertAll(read.Values, t => t / perSecond));
        }

        return EventFields.WithDirections(WithOffsets(new Table(cells.Select(c => Convert(c.Field, c.Cells)))), step.Directions);
    }

    // These two names promise degrees to every later step, and Neon, for one, also exports them in pixels.
    private static void WarnOfUnit(DataFile file, Sheet sheet, Field field, int column)
    {
        if (field != EventFields.Amplitude && field != EventFields.PeakVelocity)
        {
            return;
        }

        var unit = sheet.UnitOf(column);
        var length = field == EventFields.PeakVelocity && unit is [.., 's'] ? unit[..^1] : unit;
        if (Header.PositionUnitOf(length) is not (null or PositionUnit.Deg) || Header.IsLengthOrFraction(length))
        {
            file.Warn($"Column {sheet.Show(column)} is not in {field.Unit}, but its numbers were taken unchanged as {field.Name}, which is. "
                + "Choose another column, or give it another name in columns.");
        }
    }

    private static Table WithOffsets(Table table)
    {
        if (table.Find(Events.Offset.Name) is not null || table.Find(EventFields.Duration.Name) is not { } durations)
        {
            return table;
        }

        var onsets = table.Columns[0];
        var offsets = Events.Offset.Of([.. onsets.Numbers.Zip(durations.Numbers, (onset, duration) => onset + duration)]);
        return new([onsets, offsets, .. table.Columns.Skip(1)]);
    }
}
