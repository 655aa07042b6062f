using System.Text.RegularExpressions;

namespace FixPipe.Formats;

/// <summary>Finds out what a file holds by proposing a step and trying it.</summary>
internal sealed partial class Inspector
{
    private const int PreviewRows = 5000;

    private readonly List<(string Name, string Value)> facts = [];
    private readonly FilePath path;
    private readonly DataFile file;
    private readonly Format format;

    private Inspector(string given, CancellationToken cancellation)
    {
        var full = Path.GetFullPath(given).TrimEnd(Path.DirectorySeparatorChar);

        // The other eye of a BIDS recording lies in a file beside this one.
        var pattern = BidsFiles.IsData(full) ? RecordingEntity().Replace(Path.GetFileName(full), "_recording-*") : null;
        string[] matches = pattern is null ? [full] : [.. Directory.GetFiles(Path.GetDirectoryName(full) ?? "", pattern).Order(NaturalOrder.Instance)];
        path = new(matches.Length > 1 ? Path.Join(Path.GetDirectoryName(given), pattern) : given, Environment.CurrentDirectory);
        file = new(Format.Gather(matches.Select(match => new Source(Keys.None, [match]))).First().Files) { Cancellation = cancellation };
        format = Format.Of(file, null);
    }

    /// <summary>Fails with a <see cref="StepException"/> only where no step can be proposed at all.</summary>
    public static Inspection Inspect(string path, CancellationToken cancellation = default) =>
        Damage.GuardAccess(() => new Inspector(path, cancellation).Run());

    [GeneratedRegex("_recording-[^_]+")]
    private static partial Regex RecordingEntity();

    private Inspection Run()
    {
        var proposal = Propose();
        (string, string) title = ("format", format.Title + (file.IsGzip ? ", gzipped" : ""));
        if (proposal.Refusal is { } reason)
        {
            return new([title, .. facts, ("no step", reason)], proposal, [], null);
        }

        var screen = proposal.Step is ReadGaze ? format.ScreenOf(file) : null;
        var attempt = Try(proposal);
        if (attempt.Failure is not null && proposal.Step is ReadGaze gaze && Lacking(screen, gaze) is var lacking && lacking != new Screen())
        {
            var second = Try(proposal.LackingScreen(lacking));
            attempt = second.Failure?.Message == attempt.Failure.Message ? attempt : second;
        }

        if (attempt is { Proposal.Step: ReadGaze plain, File.Suspects: [_, ..] suspects })
        {
            attempt = Try((attempt.Proposal with { Step = plain with { Missing = suspects } }).Guessing("missing", "a guess at track loss: check it"));
        }

        if (attempt is { Failure: null, Proposal.Step: ReadGaze whole } && MessagesOf(attempt.File, whole) is { } messages)
        {
            facts.AddRange(messages.Facts);
            if (messages.Trials() is { } marks && attempt.Items?[0].Keys[TrialMarks.Key] is null)
            {
                var cut = attempt.Proposal with { Step = whole with { Trials = marks } };
                var trials = Try(marks == new TrialMarks() ? cut : cut.Guessing("trials", "a guess from the messages: check it"));
                attempt = trials.Failure is null ? trials : attempt;
            }
        }

        // What follows from a made-up value says nothing about the file.
        var warnings = attempt.File.Warnings.Distinct().Where(text => !(attempt.Proposal.LacksScreen && text.Contains("screen", StringComparison.Ordinal)));
        var contents = attempt.Items is null ? [] : Contents.Of(attempt.Items, !attempt.Proposal.LacksRate);
        (string, string)[] display = screen?.ToString() is { Length: > 0 } known ? [("screen", known)] : [];
        return new([title, .. contents, .. display, .. facts], attempt.Proposal, [.. warnings], attempt.Failure);
    }

    // Most formats have none, and say so by failing.
    private MessageGuess? MessagesOf(DataFile read, ReadGaze step)
    {
        try
        {
            return new(step.Log(read, format));
        }
        catch (StepException)
        {
            return null;
        }
    }

    private Screen Lacking(Screen? known, ReadGaze step)
    {
        var inFractions = format is PupilCoreFormat or ExportFormat { HasPixels: false } || step.Unit == PositionUnit.Fraction;
        return new()
        {
            Width = known?.Width is null ? 0.53 : null,
            Height = known?.Height is null ? 0.3 : null,
            Distance = known?.Distance is null ? 0.6 : null,
            Pixels = known?.Pixels is null && !inFractions ? [1920, 1080] : null,
            Origin = format is ExportFormat { NeedsOrigin: true } ? ScreenOrigin.TopLeft : null,
        };
    }

    private (Proposal Proposal, DataFile File, List<Item>? Items, StepException? Failure) Try(Proposal proposal)
    {
        var fresh = new DataFile(file.Files) { Cancellation = file.Cancellation };
        try
        {
            return (proposal, fresh, proposal.Step.Read(fresh), null);
        }
        catch (StepException failure)
        {
            return (proposal, fresh, null, failure);
        }
    }

    private Proposal Propose()
    {
        ReadGaze gaze = new() { Path = path };
        ReadEvents events = new() { Path = path };
        switch (format.Name)
        {
            case FormatName.Eyelink:
                facts.Add(("events", "read.events gives its saccades, blinks, fixations or messages, by kind"));
                return new(new AscScanner(file).Scan().Exists(block => block.Samples > 0) ? gaze : events with { Kind = EventKind.Saccades });
            case FormatName.Phy:
                return new(events);
            case FormatName.Matrix:
                var axes = new SheetGuess(new MatSheet(TextMatrixFormat.Variables(file)), path).Propose();
                return axes with { Step = axes.Step is ReadGaze trials ? trials with { Columns = gaze.Columns } : axes.Step };
            case FormatName.Mat or FormatName.Numpy or FormatName.Hdf5:
                var (variables, proposal) = ((ArrayFormat)format).With(file, root => MatGuess.Of(root, path));
                facts.Add(("variables", variables));
                return proposal;
            case FormatName.Nwb:
                var (series, tables) = NwbFormat.Contents(file);
                facts.Add(("variables", Prose.Some(series.Concat(tables).Select(name => Excerpt.Of(name, 120)), 20, "\n")));
                return series.Count == 1 || (series.Count > 1 && Try(new(gaze)).Failure is null) ? new(gaze)
                    : series.Count > 1 ? new Proposal(gaze with { Variable = series[0] }).Guessing("variable", "a guess, the first one: check it")
                    : tables.Count == 0 ? Proposal.None(path, "the file holds no series of gaze, and no table of spikes or intervals")
                    : new(tables.Contains("units") ? events : events with { Variable = tables.FirstOrDefault() });
            default:
                return ProposeForSheet(gaze, events);
        }
    }

    private Proposal ProposeForSheet(ReadGaze gaze, ReadEvents events)
    {
        if (format is ExportFormat)
        {
            return new(gaze);
        }

        var sheet = format is TextFormat ? new DelimitedSheet(file) { MostRows = PreviewRows } : format.Open(file, gaze);
        facts.Add(("columns", sheet.Headers.Any(header => header.Length > 0)
            ? string.Join('\n', sheet.Headers.Take(120).Select(header => Excerpt.Of(header, 60)).Chunk(6).Select(line => string.Join(", ", line)))
            : $"{sheet.Headers.Count}, without headers"));
        return format.Name switch
        {
            FormatName.Text or FormatName.Xlsx or FormatName.Parquet => new SheetGuess(sheet, path).Propose(),
            FormatName.Neon when sheet.Find("azimuth", "gaze x") is null || sheet.Find("timestamp") is null => new(events),
            FormatName.Pupil when sheet.Find("start_timestamp") is not null => new(events),
            FormatName.Bids when !BidsFiles.Is(file.Path, BidsFiles.Physio) => new(events),
            _ => new(gaze),
        };
    }
}
