namespace FixPipe.Formats;

/// <summary>Pupil Player's exports: gaze_positions.csv, gaze on a surface, and its lists of events. Time is in seconds.</summary>
internal sealed class PupilCoreFormat : SheetFormat
{
    public const string AnnotationsFile = "annotations.csv";
    public const string PupilFile = "pupil_positions.csv";

    // What Pupil Player itself takes as the least confidence worth using.
    private const double UsualConfidence = 0.6;

    public override FormatName Name => FormatName.Pupil;

    public override string Title => "Pupil Core export";

    public override GazeLayout Layout(DataFile file, Sheet sheet, ReadGaze step)
    {
        if (sheet.Find("eye_id") is not null && step.Columns.Count == 0)
        {
            throw new StepException("This file holds the pupil's place in the eye camera, not gaze. Read gaze_positions.csv instead.");
        }

        if (ListedIn(sheet) is { } kind)
        {
            throw new StepException($"This is a list of {kind.Name()}. Read it with read.events, or read gaze_positions.csv.");
        }

        return new(() => new()
        {
            [GazeColumns.Time] = sheet.Find("gaze_timestamp", "timestamp"),
            ["x"] = sheet.Find("norm_pos_x", "x_norm"),
            ["y"] = sheet.Find("norm_pos_y", "y_norm"),
        })
        {
            TimeUnit = TimeUnit.S,
            Unit = step.Unit == PositionUnit.Fraction ? step.Unit : null,
            Projection = () => Projection.OfFractions(step.Screen, ScreenOrigin.BottomLeft),
            IsUnordered = true,
            EyeOfRow = sheet.Find("base_data") is { } cameras ? new(new(cameras, CellKind.Text) { Gist = CameraOf }, EyeColumn.OfCamera) : null,
            Marks = sheet.Find("confidence") is { } column
                ? [new(null, new(column, CellKind.Number), (cells, row) => !(cells.Values[row] >= (step.MinConfidence ?? UsualConfidence)))]
                : [],
        };
    }

    public override IEnumerable<Recording> Gaze(DataFile file, ReadGaze step)
    {
        List<Recording> recordings = [.. base.Gaze(file, step)];
        if (!step.Pupil || recordings.Exists(recording => recording.Traces[0].Pupil is not null))
        {
            return recordings;
        }

        var path = Companions.Find(file, PupilFile)
            ?? throw new StepException($"Pupil Player keeps pupil size in {PupilFile}, which is not beside this file.");
        var sizes = file.Within(path, pupil => ReadPupil(pupil, step.MinConfidence ?? UsualConfidence));
        return recordings.Select(recording => PupilSeries.AddTo(recording, sizes));
    }

    public override Messages Log(DataFile file, ReadEvents step) =>
        step.Columns.ContainsKey(Messages.Text.Name) || Open(file, step).Find("label") is not null ? base.Log(file, step) : file.Within(
            Companions.Find(file, AnnotationsFile)
                ?? throw new StepException($"Pupil Player keeps its messages in {AnnotationsFile}. Name that file, or for trials put it beside this one."),
            annotations => base.Log(annotations, step with { Columns = new Dictionary<string, ColumnRef>() }));

    public override string Tracker(DataFile file) => "Pupil Labs Pupil Core";

    public override IEnumerable<Train> Trains(DataFile file, ReadEvents step)
    {
        var sheet = Open(file, step);
        var listed = ListedIn(sheet);
        if (step.Kind is { } kind and not EventKind.Messages && kind != listed)
        {
            throw new StepException(kind == EventKind.Saccades ? "Pupil Player exports no saccades. Use a detect step on the gaze."
                : $"Pupil Player keeps its {kind.Name()} in {kind.Name()}.csv. Name that file in path.");
        }

        // Only fixations have their durations in milliseconds.
        var layout = EventLayout.Guess(sheet, step) with { TimeUnit = TimeUnit.S, DurationUnit = listed == EventKind.Fixations ? TimeUnit.Ms : null };
        if (listed is not null && sheet.Find("duration") is { } duration)
        {
            layout.Columns.TryAdd(EventFields.Duration.Name, duration);
        }

        return layout.Read(file, sheet, step);
    }

    protected override bool Recognises(DataFile file) =>
        HasHeaders(file, "timestamp", "norm_pos_x", "confidence") || HasHeaders(file, "gaze_timestamp", "x_norm")
        || HasHeaders(file, "start_timestamp", "end_timestamp", "start_frame_index");

    // base_data lists the frames behind a row, each as its time and camera, such as "342391.2015-0 342391.2054-1".
    private static string CameraOf(string frames) => frames.Contains(' ') ? "" : frames[(frames.LastIndexOf('-') + 1)..];

    // Each frame has a row of the 2D detector, in pixels, and mostly one of the 3D model, in millimetres.
    private static List<PupilSeries> ReadPupil(DataFile file, double leastConfidence)
    {
        var sheet = new DelimitedSheet(file);
        Cells Column(string header) => new(sheet.IndexOf(new(header), header), CellKind.Number);
        Cells time = new(sheet.Find("pupil_timestamp") ?? Column("timestamp").Column, CellKind.Stamp);
        Cells camera = Column("eye_id"), confidence = Column("confidence"), flat = Column("diameter");
        Cells[] solid = sheet.Find("diameter_3d") is { } column ? [new(column, CellKind.Number)] : [];
        sheet.Read([time, camera, confidence, flat, .. solid]);
        var sizes = solid is [var model] && model.Values.Any(size => size > 0) ? model.Values : flat.Values;
        return [.. Enumerable.Range(0, sizes.Length).Where(row => !double.IsNaN(sizes[row])).GroupBy(row => EyeColumn.OfCamera(Number.Exact(camera.Values[row]))).Select(
            eye => new PupilSeries(
                eye.Key,
                new([.. eye.Select(row => time.Values[row])], TimeUnit.S, time.Origin),
                [.. eye.Select(row => confidence.Values[row] >= leastConfidence ? sizes[row] : double.NaN)]))];
    }

    private static EventKind? ListedIn(Sheet sheet) =>
        sheet.Find("start_timestamp") is null ? null : sheet.Find("dispersion") is null ? EventKind.Blinks : EventKind.Fixations;
}
