namespace FixPipe.Formats;

/// <summary>Eye tracking in BIDS: a <c>_physio.tsv.gz</c> without headers for each eye, described by JSON sidecars.</summary>
internal sealed class BidsFormat : Format
{
    public override FormatName Name => FormatName.Bids;

    public override string Title => "BIDS eye tracking";

    public override Sheet Open(DataFile file, ReadStep step) =>
        new BidsSidecar(file, file.Path, BidsFiles.Is(file.Path, BidsFiles.Physio) ? BidsFiles.Physio : BidsFiles.PhysioEvents).SheetOf(file);

    public override IEnumerable<Recording> Gaze(DataFile file, ReadGaze step)
    {
        var all = Recordings(file, BidsFiles.Physio);
        var tracked = all.FindAll(one => one.Sidecar.Text("PhysioType") == "eyetrack" || one.Sidecar.Texts("Columns").Contains("x_coordinate"));
        var eyes = (tracked.Count > 0 ? tracked : all)
            .ConvertAll(one => file.Within(one.Path, data => ReadEye(data, one.Sidecar, new(file, file.Path, "events"), step)));

        // A third file with the mean of both eyes adds nothing to them.
        eyes.RemoveAll(eye => eyes.Count == 3 && eye.TrueForAll(recording => recording.Traces[0].Eye == Eye.Mono));
        return eyes.SelectMany(eye => eye).GroupBy(recording => recording.Keys).Select(group => group.Aggregate(EyeJoin.Join));
    }

    public override IEnumerable<Train> Trains(DataFile file, ReadEvents step) =>
        Recordings(file, BidsFiles.PhysioEvents).ConvertAll(one => file.Within(one.Path, data => BidsEvents.Read(data, one.Sidecar, step)));

    // The eyes' files share most messages, but each may have some of its own.
    public override Messages Log(DataFile file, ReadEvents step)
    {
        var merged = new Messages();
        Dictionary<Message, int> known = [];
        foreach (var log in Trains(file, step).Select(eye => Messages.Of([eye with { Keys = Keys.None }])))
        {
            merged.Cover(log.Extent);
            Dictionary<Message, int> own = [];
            foreach (var message in log.All)
            {
                if ((own[message] = own.GetValueOrDefault(message) + 1) > known.GetValueOrDefault(message))
                {
                    known[message] = own[message];
                    merged.Add(message);
                }
            }
        }

        return merged;
    }

    public override string? Tracker(DataFile file)
    {
        if (!BidsFiles.IsData(file.Path))
        {
            return null;
        }

        var sidecar = new BidsSidecar(file, BidsFiles.Counterpart(file.Path, BidsFiles.Physio), BidsFiles.Physio);
        return $"{sidecar.Text("Manufacturer")} {sidecar.Text("ManufacturersModelName")}".Trim() is { Length: > 0 } name ? Excerpt.Of(name, 80) : null;
    }

    public override Screen ScreenOf(DataFile file) => BidsFrame.ScreenOf(new(file, file.Path, "events"));

    // The standard fixes the names, and the content is bare numbers.
    protected override bool Recognises(DataFile file) => BidsFiles.IsData(file.Path);

    private static List<(string Path, BidsSidecar Sidecar)> Recordings(DataFile file, string suffix)
    {
        var found = file.Files.Where(path => BidsFiles.Is(path, suffix)).Select(path => (path, new BidsSidecar(file, path, suffix))).ToList();
        return found.Count > 0
            ? found
            : throw new StepException($"The recording has no _{suffix}.tsv.gz file. A task's _events.tsv can be read by its own name.");
    }

    private static List<Recording> ReadEye(DataFile file, BidsSidecar sidecar, BidsSidecar events, ReadGaze step)
    {
        var sheet = sidecar.SheetOf(file);
        var eye = sidecar.Eye;
        double? start = sidecar.Numbers("StartTime") is [var given] && double.IsFinite(given) ? given : null;
        var layout = new GazeLayout(() => new()
        {
            [GazeColumns.Time] = sheet.Find("timestamp", "eye_timestamp"),
            [GazeColumns.Name(eye, "x")] = sheet.Find("x_coordinate"),
            [GazeColumns.Name(eye, "y")] = sheet.Find("y_coordinate"),
        })
        {
            TimeUnit = sidecar.TimeUnitOf("timestamp"),
            Rate = sidecar.Numbers("SamplingFrequency") is [var rate] ? rate : null,
            Start = start ?? 0,
            Unit = BidsFrame.UnitOf(sidecar, "x_coordinate"),
            Projection = () => BidsFrame.Project(file, sidecar, events, step),
        };
        return layout.Read(file, sheet, step, BidsFrame.ScreenOf(events)).ConvertAll(recording => recording with { TaskStart = start });
    }
}
