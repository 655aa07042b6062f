namespace FixPipe.Formats;

/// <summary>
/// Pupil Labs' Neon and Invisible exports: gaze.csv, and the lists of saccades, fixations, blinks and events. Time is in nanoseconds since 1970.
/// </summary>
internal sealed class NeonFormat : SheetFormat
{
    public override FormatName Name => FormatName.Neon;

    public override string Title => "Neon export";

    public override GazeLayout Layout(DataFile file, Sheet sheet, ReadGaze step)
    {
        if (sheet.Find("timestamp") is null)
        {
            throw new StepException("This is one of Neon's lists of events. Read it with read.events, or read gaze.csv.");
        }

        LossMark? Mark(string header, Func<double, bool> isLost) =>
            sheet.Find(header) is { } column ? new(null, new(column, CellKind.Text), (cells, row) => isLost(Flag(cells[row]))) : null;
        return new(() => new()
        {
            [GazeColumns.Time] = sheet.Find("timestamp"),
            ["x"] = sheet.Find("azimuth", "gaze x"),
            ["y"] = sheet.Find("elevation", "gaze y"),
        })
        {
            Marks = [.. new[] { Mark("worn", worn => worn == 0), Mark("blink id", id => id >= 0) }.OfType<LossMark>()],
        };
    }

    public override IEnumerable<Train> Trains(DataFile file, ReadEvents step)
    {
        var sheet = Open(file, step);
        if (step.Kind is { } kind and not EventKind.Messages
            && (sheet.Find(kind.Name()[..^1] + " id") is null || sheet.Find("start timestamp") is null))
        {
            throw new StepException($"Neon keeps its {kind.Name()} in {kind.Name()}.csv. Name that file in path.");
        }

        var layout = EventLayout.Guess(sheet, step);
        void Add(Field field, int? found)
        {
            if (found is { } column)
            {
                layout.Columns.TryAdd(field.Name, column);
            }
        }

        Add(EventFields.Duration, sheet.Find("duration"));
        Add(EventFields.Amplitude, sheet.FindIn("amplitude", "deg"));

        return layout.Read(file, sheet, step)
            .Select(train => step.Kind is null or EventKind.Messages ? train : train with { Keys = train.Keys.With("eye", Eye.Mono.Name()) });
    }

    protected override bool Recognises(DataFile file) => HasHeaders(file, "timestamp [ns]", " id") || HasHeaders(file, "timestamp [ns]", "azimuth");

    private static double Flag(string text) =>
        NumberParser.WithEitherMark(text) ?? (bool.TryParse(text, out var flag) ? Convert.ToDouble(flag) : double.NaN);
}
