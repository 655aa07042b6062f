namespace FixPipe.Formats;

/// <summary>The data export of Tobii Pro Lab, as text or workbook. It mixes the rows of all sensors and events.</summary>
internal sealed class TobiiFormat : SheetFormat
{
    private const string Timestamp = "Recording timestamp";

    public override FormatName Name => FormatName.Tobii;

    public override string Title => "Tobii Pro Lab export";

    public override Sheet Open(DataFile file, ReadStep step) =>
        new DelimitedSheet(file) { Recordings = step is ReadTable ? [] : [("participant", "Participant name"), ("recording", "Recording name")] };

    public override GazeLayout Layout(DataFile file, Sheet sheet, ReadGaze step)
    {
        // The same names stand for millimetres and for fractions of the stimulus, too.
        int? Point(string name) => sheet.FindIn("Gaze point " + name, "", "px", "dacspx");
        return new(() => GazeLayout.Eyes(sheet.Find(Timestamp), axis => Point("left " + axis), axis => Point("right " + axis), Point))
        {
            TimeUnit = step.Columns.ContainsKey(GazeColumns.Time) ? null : TimeUnitOf(file, sheet),
            Unit = PositionUnit.Px,
            Filter = Samples(sheet),
            Marks = [.. new[] { Eye.Left, Eye.Right }.Select(eye => sheet.Find($"Validity {eye}") is { } column ? Validity(eye, column) : null)
                .OfType<LossMark>()],
        };
    }

    public override IEnumerable<Train> Trains(DataFile file, ReadEvents step)
    {
        if (step.Columns.Count > (step.Kind == EventKind.Messages && step.Columns.ContainsKey(Events.Onset.Name) ? 1 : 0))
        {
            return base.Trains(file, step);
        }

        var sheet = Open(file, step);
        var stamps = step.Columns.GetValueOrDefault(Events.Onset.Name) is { } named ? sheet.IndexOf(named, Events.Onset.Name) : sheet.Find(Timestamp);
        if (step.Kind != EventKind.Messages || (stamps, sheet.Find("Event")) is not ({ } timeColumn, { } eventColumn))
        {
            throw new StepException("Of a Tobii export's events FixPipe reads the column Event, with kind: messages. "
                + "For saccades and blinks use a detect step on the gaze.");
        }

        Cells time = new(timeColumn, CellKind.Number), name = new(eventColumn, CellKind.Text);
        Cells[] value = sheet.Find("Event value") is { } column ? [new(column, CellKind.Text)] : [];
        var groups = step.ReadGroups(file, sheet, [time, name, .. value]);
        var unit = stamps == sheet.Find(Timestamp) ? TimeUnitOf(file, sheet) : Header.TimeUnitOf(sheet.UnitOf(timeColumn));
        var perSecond = (step.TimeUnitFor(file, unit) ?? throw Units.UnknownTime("Set time_unit to ms or us.")).PerSecond();
        string Text(int row) => name[row].Length > 0 && value is [var detail] ? $"{name[row]} {detail[row]}" : name[row];
        var table = new Table(
            Events.Onset.Of(Array.ConvertAll(time.Values, stamp => stamp / perSecond)),
            Messages.Text.Of([.. Enumerable.Range(0, time.Values.Length).Select(Text)]));
        return [.. groups.Select(group => new Train(group.Keys, group.Of(table)))];
    }

    public override string Tracker(DataFile file) => "Tobii eye tracker";

    public override Screen? ScreenOf(DataFile file)
    {
        var sheet = new DelimitedSheet(file);
        if ((sheet.Find("Recording resolution width"), sheet.Find("Recording resolution height")) is not ({ } width, { } height))
        {
            return null;
        }

        Cells[] sides = [new(width, CellKind.Text), new(height, CellKind.Text)];
        sheet.Read(sides);
        var sizes = Array.ConvertAll(sides, side => side.Labels.Select(label => Pixels(label)).Where(n => n > 0).Distinct().ToList());
        if (sizes.Any(size => size.Count > 1))
        {
            throw new StepException("The recordings in this export have different screen resolutions. Export a file for each recording.");
        }

        return sizes is [[var across], [var down]] ? new() { Pixels = [across, down] } : null;
    }

    protected override bool Recognises(DataFile file) => HasHeaders(file, Timestamp);

    // No screen is less than ten pixels wide, so 1.920 has a mark for thousands.
    private static int Pixels(string label) =>
        int.TryParse(string.Concat((label is [_, '.' or ',', _, _, _] ? label : Cells.AsKey(label)).Where(char.IsAsciiDigit)), out var n) ? n : 0;

    private static LossMark Validity(Eye eye, int column) =>
        new(eye, new(column, CellKind.Text), (cells, row) => cells[row].Equals("Invalid", StringComparison.OrdinalIgnoreCase));

    private static RowFilter? Samples(Sheet sheet) =>
        sheet.Find("Sensor") is { } sensor ? new(sensor, text => text.Equals("Eye Tracker", StringComparison.OrdinalIgnoreCase))
        : sheet.Find("Validity left", "Validity right") is { } validity ? new(validity, text => text.Length > 0)
        : sheet.Find("Event") is { } name ? new(name, text => text.Length == 0)
        : null;

    // Whether the headers carry units is an option of the export, as is the unit itself.
    private static TimeUnit? TimeUnitOf(DataFile file, Sheet sheet)
    {
        if (sheet.Find(Timestamp) is not { } column)
        {
            return null;
        }

        if (Header.TimeUnitOf(sheet.UnitOf(column)) is { } named)
        {
            return named;
        }

        var stamps = new Cells(column, CellKind.Number);
        new DelimitedSheet(file) { MostRows = 2000 }.Read([stamps], Samples(sheet));
        return Cadence.Of([stamps.Values]) is { } cadence ? Units.Plausible(cadence.Period) : null;
    }
}
