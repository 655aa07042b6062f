using System.Globalization;
using System.Text.RegularExpressions;

namespace FixPipe.Formats;

/// <summary>Reads the gaze and messages of any table that an <see cref="Export"/> describes.</summary>
internal sealed partial class ExportFormat(Export export) : SheetFormat
{
    private static readonly char[] Separators = ['\t', ';', ','];

    public override FormatName Name => export.Name;

    public override string Title => export.Title;

    public bool NeedsOrigin => export.NeedsOrigin;

    public bool HasPixels => export.Unit == PositionUnit.Px;

    public override string Tracker(DataFile file) => export.Tracker;

    public override IEnumerable<Recording> Gaze(DataFile file, ReadGaze step)
    {
        var sheet = new ExportSheet(Table(file), export) { AppliesValidity = !step.Columns.Keys.Any(GazeColumns.IsValidity) };
        RefuseFixations(sheet);
        int? First(string[] headers, Eye eye, string axis) => headers.Where(header => axis == "x" || header.Contains("{x}", StringComparison.Ordinal))
            .Select(header => sheet.Column(header, eye, axis)).FirstOrDefault(column => column is not null);
        var (time, unit) = Clock(sheet, step.Columns.GetValueOrDefault(GazeColumns.Time));
        var columns = GazeLayout.Eyes(
            time, axis => First(export.Gaze, Eye.Left, axis), axis => First(export.Gaze, Eye.Right, axis), axis => First(export.Gaze, Eye.Mono, axis));
        foreach (var eye in GazeColumns.Eyes)
        {
            columns[GazeColumns.Name(eye, GazeColumns.Pupil)] = First(export.Pupil, eye, "x");
        }

        // Other columns that the pipeline names may be in any unit.
        var isGaze = step.Columns.Where(named => GazeColumns.IsPosition(named.Key))
            .All(named => sheet.Columns(export.Gaze).Contains(sheet.IndexOf(named.Value, named.Key)));
        var layout = new GazeLayout(() => columns)
        {
            TimeUnit = unit,
            Unit = isGaze ? export.Unit : null,
            Projection = isGaze && !HasPixels ? () => OfFractions(step) : null,
            ZeroIsLoss = export.ZeroIsLoss,
            Filter = export.FilledInSamples is { } header && sheet.Find(header) is { } filled ? new(filled, cell => cell.Length > 0) : null,
        };
        return layout.Read(file, sheet, step, ScreenOf(file));
    }

    public override Messages Log(DataFile file, ReadEvents step)
    {
        if (step.Columns.ContainsKey(Messages.Text.Name))
        {
            return base.Log(file, step);
        }

        if (export.MessageStyle == MessageStyle.NeonEvents)
        {
            return new NeonFormat().Log(file, step);
        }

        var sheet = new ExportSheet(Table(file, leastWidth: 0), export);
        var (time, unit) = Clock(sheet, step.Columns.GetValueOrDefault(Events.Onset.Name));
        var perSecond = (step.TimeUnitFor(file, unit) ?? (step.NeedsOnlyOrder ? TimeUnit.S : throw Units.UnknownTime())).PerSecond(step.Rate);
        return new ExportMessages(file, sheet, export, step).Read(time ?? throw new StepException("The file has no time stamps for messages."), perSecond);
    }

    // The size in cm that PyGaze logs is a default that few experiments set.
    public override Screen? ScreenOf(DataFile file)
    {
        if (!HasPixels)
        {
            return null;
        }

        var table = Table(file);
        var texts = file.Lines.Select(line => line.Text).Where(text => text.Contains("resolution:", StringComparison.Ordinal));
        if (table.Find("RecordingResolution") is { } column)
        {
            var cells = new Cells(column, CellKind.Text);
            table.Read([cells], new(0, _ => true));
            texts = cells.Labels;
        }

        return texts.Select(text => Resolution().Match(text)).Where(size => size.Success).DistinctBy(size => size.Value).ToList() switch
        {
            [] => null,
            [var size] => new() { Pixels = [.. size.Groups.Values.Skip(1).Select(side => int.Parse(side.Value, CultureInfo.InvariantCulture))] },
            _ => throw new StepException("The recordings in this export have different screen resolutions. Export a file for each recording."),
        };
    }

    protected override bool Recognises(DataFile file) => file.Text.Header is not false && HeaderLine(file) is not null;

    [GeneratedRegex(@"\b([1-9][0-9]{2,4}) ?x ?([1-9][0-9]{2,4})\b")]
    private static partial Regex Resolution();

    private TextLine? HeaderLine(DataFile file) => file.Lines.TakeWhile(line => line.Text is not [>= '0' and <= '9', ..])
        .FirstOrDefault(line => Array.TrueForAll(export.Signature, part => line.Text.Contains(part, StringComparison.Ordinal)));

    // Where a log starts with more messages than samples, its layout cannot be told from its first rows.
    private DelimitedSheet Table(DataFile file, int? leastWidth = null)
    {
        if (export.FilledInSamples is null || HeaderLine(file) is not { } line)
        {
            return new(file) { Recordings = export.Keys };
        }

        var separator = file.Text.Separator ?? Separators.MaxBy(mark => line.Text.Count(mark));
        var headers = Fields.Split(line.Text, separator);
        var whole = new ExportSheet(new(file, new(separator, headers, line.Number, 0)), export).Columns(export.Gaze).DefaultIfEmpty().Max() + 1;
        return new(file, new(separator, headers, line.Number, leastWidth ?? whole)) { Recordings = export.Keys };
    }

    private (int? Column, TimeUnit? Unit) Clock(ExportSheet sheet, ColumnRef? named)
    {
        var clocks = export.Time.Select(clock => (Column: sheet.Column(clock.Header), clock.Unit)).Where(clock => clock.Column is not null).ToList();
        var column = named is null ? clocks.FirstOrDefault().Column : sheet.IndexOf(named, GazeColumns.Time);
        return (column, column is { } found ? Header.TimeUnitOf(sheet.UnitOf(found)) ?? clocks.Find(clock => clock.Column == found).Unit : null);
    }

    private Projection OfFractions(ReadGaze step)
    {
        var projection = Projection.Of(PositionUnit.Fraction, step.Screen);
        return NeedsOrigin && step.Screen?.Origin is null
            ? throw new StepException("The file does not say at which corner of the surface 0, 0 lies. Set origin in screen to top_left or bottom_left.")
            : projection;
    }

    private void RefuseFixations(ExportSheet sheet)
    {
        List<string> ids = export.FixationId is { } header && sheet.Find(header) is { } column ? [.. sheet.FirstCells(column)] : [];
        if (ids.Count > 2 && ids.Distinct().Count() == ids.Count)
        {
            throw new StepException("The file has a row for each fixation, not for each sample. Read the export that ends in all_gaze.csv.");
        }
    }
}
