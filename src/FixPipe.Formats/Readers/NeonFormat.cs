namespace FixPipe.Formats;

/// <summary>
/// Pupil Labs' Neon and Invisible exports: gaze.csv, and the lists of saccades, fixations, blinks and events. Time is in nanoseconds since 1970.
/// </summary>
internal sealed class NeonFormat : SheetFormat
{
    public const string EventsFile = "events.csv";
    public const string PupilFile = "3d_eye_states.csv";

    private const string BlinksFile = "blinks.csv";

    public override FormatName Name => FormatName.Neon;

    public override string Title => "Neon export";

    /// <summary>A list of events takes the time observed from the recording's begin and end, and from its blinks.</summary>
    public static IEnumerable<string> CompanionsOfList(string path) =>
        Path.GetFileName(path) is BlinksFile or "fixations.csv" or "saccades.csv" ? [EventsFile, BlinksFile] : [];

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

    public override IEnumerable<Recording> Gaze(DataFile file, ReadGaze step)
    {
        List<Recording> recordings = [.. base.Gaze(file, step)];
        if (!step.Pupil || recordings.Exists(recording => recording.Traces[0].Pupil is not null))
        {
            return recordings;
        }

        var path = Companions.Find(file, PupilFile) ?? throw new StepException($"Neon keeps pupil size in {PupilFile}, which is not beside this file.");
        var sizes = file.Within(path, ReadPupil);
        return recordings.Select(recording => PupilSeries.AddTo(recording, sizes));
    }

    public override Messages Log(DataFile file, ReadEvents step) =>
        step.Columns.ContainsKey(Messages.Text.Name) || Open(file, step).Find("name") is not null ? base.Log(file, step) : file.Within(
            Companions.Find(file, EventsFile) ?? throw new StepException($"Neon keeps its messages in {EventsFile}. Name that file, or for trials put it beside this one."),
            events => base.Log(events, step with { Columns = new Dictionary<string, ColumnRef>() }));

    public override string Tracker(DataFile file) => "Pupil Labs eye tracker";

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

        var trains = layout.Read(file, sheet, step);
        var observed = sheet.Find("start timestamp") is null ? null : Observed(file, step, sheet.Find("fixation id", "saccade id") is not null);
        return trains.Select(train => train with
        {
            Keys = step.Kind is null or EventKind.Messages ? train.Keys : train.Keys.With("eye", Eye.Mono.Name()),
            Spans = observed?.Invoke(train.Keys),
        });
    }

    protected override bool Recognises(DataFile file) => HasHeaders(file, "timestamp [ns]", " id") || HasHeaders(file, "timestamp [ns]", "azimuth");

    private Func<Keys, Coverage?> Observed(DataFile file, ReadEvents step, bool endsAtBlinks)
    {
        List<Train> Beside(string name, EventKind? kind) => Companions.Find(file, name) is not { } path ? [] : file.Within(path, other =>
        {
            var plain = new ReadEvents { Path = step.Path, Kind = kind };
            return Recognises(other) && Open(other, plain) is var sheet ? EventLayout.Guess(sheet, plain).Read(other, sheet, plain) : [];
        });
        var marks = Messages.Of(Beside(EventsFile, EventKind.Messages)).All;
        var blinks = endsAtBlinks ? Beside(BlinksFile, null) : [];
        return keys =>
        {
            double? Mark(string text) => marks.Where(m => m.Text == text && m.Keys.Matches(keys)).ToList() is [var only] ? only.Time : null;
            var closed = blinks.Where(train => train.Keys.Matches(keys) && train.Table.Find(Events.Offset.Name) is not null).SelectMany(train =>
                train.Table.Numbers(Events.Onset.Name).Zip(train.Table.Numbers(Events.Offset.Name), (start, end) => new Interval(start, end)));
            return Mark("recording.begin") is { } begin && Mark("recording.end") is { } end && end > begin
                ? Coverage.Of([new(begin, end)]).Without(Intervals.Union(closed.Where(blink => blink.Length >= 0)))
                : null;
        };
    }

    private static List<PupilSeries> ReadPupil(DataFile file)
    {
        var sheet = new DelimitedSheet(file);
        Cells Column(string header, CellKind kind = CellKind.Number) => new(sheet.IndexOf(new(header), header), kind);
        Cells time = Column("timestamp", CellKind.Stamp), left = Column("pupil diameter left"), right = Column("pupil diameter right");
        sheet.Read([time, left, right]);
        var stamps = new Stamps(time.Values, TimeUnit.Ns, time.Origin);
        return [new(Eye.Left, stamps, left.Values), new(Eye.Right, stamps, right.Values)];
    }

    private static double Flag(string text) =>
        NumberParser.WithEitherMark(text) ?? (bool.TryParse(text, out var flag) ? Convert.ToDouble(flag) : double.NaN);
}
