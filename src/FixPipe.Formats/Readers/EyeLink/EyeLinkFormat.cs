namespace FixPipe.Formats;

/// <summary>The ASC files that SR Research's edf2asc writes (EyeLink user manual, section 4.9).</summary>
internal sealed class EyeLinkFormat : Format
{
    // HREF positions are points on a plane this far from the eye, in its own units.
    private const double HrefDistance = 15000;

    public override FormatName Name => FormatName.Eyelink;

    public override string Title => "EyeLink ASC";

    public override IEnumerable<Recording> Gaze(DataFile file, ReadGaze step)
    {
        RequireOwnLayout(step, step.Columns.Count);
        file.Log = step.Trials is null ? null : new();
        var blocks = new AscScanner(file) { KeepsSamples = true, KeepsPupil = step.Pupil, Messages = file.Log }.Scan();
        if (blocks.TrueForAll(block => block.Samples == 0))
        {
            throw new StepException("The file holds no samples. Convert it again with edf2asc, without -e or -ns.");
        }

        foreach (var type in blocks.Select(block => block.PupilType).OfType<string>().Distinct().Where(_ => step.Pupil))
        {
            file.State(ReadGaze.PupilMeasure, type);
        }

        List<Recording> recordings = [];
        var projections = new Dictionary<(AscFrame?, string, double), Projection>();
        foreach (var block in blocks)
        {
            if (block.Samples == 0)
            {
                file.Exclude("The block holds no samples.", block.Keys);
                continue;
            }

            // One conversion for each display, so that a doubt about it is voiced once.
            var display = (block.Frame, block.SampleType, block.Prescaler);
            var projection = step.Screen is null or { Distance: null, Pixels: null } ? Project(file, step, block, blocks)
                : projections.TryGetValue(display, out var known) ? known : projections[display] = Project(file, step, block, blocks);
            recordings.Add(new(block.Keys, block.TakeTraces(), projection)
            {
                Stamps = new(block.TakeStamps(), TimeUnit.Ms),
                Rate = block.Rate,
                MarksLoss = true,
            });
        }

        return recordings;
    }

    public override IEnumerable<Train> Trains(DataFile file, ReadEvents step)
    {
        RequireOwnLayout(step, step.Columns.Count);
        var kind = step.Kind ?? throw new StepException(
            "An EyeLink file holds several kinds of events. Set kind to saccades, blinks, fixations or messages.");
        file.Log = step.Trials is null ? null : new();
        return [.. new AscScanner(file) { Kind = kind, Messages = file.Log }.Scan().SelectMany(block => block.Trains(kind))];
    }

    public override Messages Log(DataFile file, ReadEvents step)
    {
        RequireOwnLayout(step, step.Columns.Count);
        var messages = new Messages();
        new AscScanner(file) { Kind = EventKind.Messages, Messages = messages }.Scan();
        return messages;
    }

    // The header gives the version of the host's software, whose first digit goes with the model.
    public override string Tracker(DataFile file)
    {
        var host = file.Lines.Select(line => Fields.Split(line.Text, ' ')).FirstOrDefault(words => words is ["**", "EYELINK", "II", ..]);
        return "SR Research EyeLink" + host switch
        {
            [_, _, _, ['v', '1' or '2', '.', ..], ..] => " II",
            [_, _, _, "CL", ['v', '3' or '4', '.', ..], ..] => " 1000",
            [_, _, _, "CL", ['v', '5', '.', ..], ..] => " 1000 Plus",
            [_, _, _, "CL", ['v', '6', '.', ..], ..] => " Portable Duo",
            _ => "",
        };
    }

    public override Sheet Open(DataFile file, ReadStep step) =>
        throw new StepException("An EyeLink file holds no table but that of its trial variables. Set trials: true, or use read.gaze or read.events.");

    public override Screen? ScreenOf(DataFile file) => new AscScanner(file) { StopsAtFirstSample = true }.Scan().FirstOrDefault()?.Frame?.Screen;

    protected override bool Recognises(DataFile file) => AscScanner.IsEdf(file) || file.Lines.Any(line => IsTelling(line.Text));

    private static bool IsTelling(string line)
    {
        var text = line.AsSpan().TrimStart();
        if (text is ['M' or 'S', ..])
        {
            // PyGaze's logs of the Eye Tribe have MSG too, before a date.
            return Fields.Split(line, ' ') is ["MSG", [>= '0' and <= '9', ..] and not [_, _, _, _, '-', ..], _, ..]
                or ["START", [>= '0' and <= '9', ..], "LEFT" or "RIGHT", ..];
        }

        return text.StartsWith("** CONVERTED FROM") || text.StartsWith("** TYPE: EDF_FILE") || text.StartsWith("** VERSION: EYELINK");
    }

    private static void RequireOwnLayout(ReadStep step, int columns)
    {
        if (columns > 0 || step.Keys.Count > 0)
        {
            throw new StepException("An EyeLink file describes its own layout, so leave out columns and keys. "
                + "For its trials and pupil size, set trials: true and pupil: true.");
        }
    }

    private static Projection Project(DataFile file, ReadGaze step, AscBlock block, List<AscBlock> blocks)
    {
        var scale = 1 / block.Prescaler;
        if (block.SampleType == "HREF")
        {
            return new(new(0, scale / HrefDistance, true), new(0, -scale / HrefDistance, true));
        }

        if (block.SampleType != "GAZE")
        {
            var message = $"The samples are {Excerpt.Of(block.SampleType)} coordinates, which are not calibrated. Convert the file again with edf2asc -sg.";
            throw new StepException(message) { Line = block.Line };
        }

        if (step.Unit is not (null or PositionUnit.Px) || step.TimeUnit is not (null or TimeUnit.Ms))
        {
            throw new StepException("An EyeLink file gives gaze in pixels and time in ms. Leave out unit and time_unit.");
        }

        var own = block.Frame ?? blocks.Find(other => other.Frame is not null)?.Frame;
        var screen = step.ScreenFor(file, own?.Screen) ?? new();
        var hasGeometry = screen is { Width: not null } or { Height: not null } or { Distance: not null };
        var size = hasGeometry || screen.Pixels is null ? Projection.OfPixels(screen) : ByResolution(file, block, blocks);
        var pixels = screen.Pixels is [var across, var down] ? AscFrame.Of(across, down, screen.Origin, own).Centred(size.X, size.Y) : size;
        AxisMap Prescaled(AxisMap map) => map with { Centre = map.Centre / scale, Scale = map.Scale * scale, Reach = map.Reach / scale };
        return new(Prescaled(pixels.X), Prescaled(pixels.Y));
    }

    private static Projection ByResolution(DataFile file, AscBlock block, List<AscBlock> blocks)
    {
        var nearest = block.Resolution is not null ? block
            : blocks.Where(other => other.Resolution is not null).MinBy(other => Math.Abs(other.Number - block.Number));
        if (nearest?.Resolution is not var (across, down))
        {
            const string Message = "No END line gives the pixels per degree. Give your own values for screen: {width: 53 cm, height: 30 cm, distance: 60 cm}.";
            throw new StepException(Message) { Line = block.Line };
        }

        if (nearest != block)
        {
            file.Warn($"The block does not give its pixels per degree, so those of block {nearest.Number} were used. Set screen to avoid that.",
                block.Keys);
        }

        return new(new(0, 1 / across), new(0, 1 / down));
    }
}
