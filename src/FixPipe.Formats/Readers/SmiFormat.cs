namespace FixPipe.Formats;

/// <summary>Samples from SMI's IDF Converter or BeGaze: a preamble of <c>##</c> lines, then SMP and MSG rows in microseconds.</summary>
internal sealed class SmiFormat : SheetFormat
{
    public override FormatName Name => FormatName.Smi;

    public override string Title => "SMI iView text";

    public override GazeLayout Layout(DataFile file, Sheet sheet, ReadGaze step) =>
        new(() => Columns(sheet))
        {
            TimeUnit = TimeUnit.Us,
            Rate = Setting(file, "Sample Rate") is [var rate, ..] ? rate : null,
            Unit = PositionUnit.Px,
            ZeroIsLoss = true,
            Filter = sheet.Find("Type") is { } type ? new(type, text => text.Equals("SMP", StringComparison.OrdinalIgnoreCase)) : null,
        };

    public override IEnumerable<Train> Trains(DataFile file, ReadEvents step) => step.Kind is null && step.Columns.Count > 0 ? base.Trains(file, step)
        : throw new StepException("Besides samples, an SMI file holds only messages. Set kind: messages, or use a detect step on the gaze.");

    public override Messages Log(DataFile file, ReadEvents step)
    {
        var separator = Dialect.Detect(file.Lines, file.Text).Separator;
        var messages = new Messages();
        using var lines = file.OpenLines();
        while (lines.TryRead(out var line))
        {
            if (NumberParser.Read(line.TrimStart(" \""u8), 0, '.', out var stamp) < 0)
            {
                continue;
            }

            messages.Cover(new(stamp / 1e6, stamp / 1e6));
            if (line.IndexOf("MSG"u8) >= 0 && Fields.Split(file.Decode(line, lines.Number), separator) is [_, "MSG", _, .. var words])
            {
                var text = string.Join(' ', words).TrimStart('#', ' ');
                text = text.StartsWith("Message:", StringComparison.Ordinal) ? text["Message:".Length..] : text;
                messages.Add(new(stamp / 1e6, text.Trim(), Keys.None));
            }
        }

        return messages;
    }

    // The System ID reads like "serial number//SMI_REDn Scientific///Binoc".
    public override string Tracker(DataFile file) =>
        file.Lines.FirstOrDefault(line => line.Text.Contains("System ID:", StringComparison.Ordinal))?.Text.Split('/')
            .FirstOrDefault(part => part.StartsWith("SMI_", StringComparison.Ordinal))?.Replace('_', ' ').Trim() ?? "SMI eye tracker";

    public override Screen ScreenOf(DataFile file)
    {
        var size = Setting(file, "Stimulus Dimension [mm]");
        return new()
        {
            Pixels = Setting(file, "Calibration Area") is [> 0 and < 1e6 and var across, > 0 and < 1e6 and var down, ..]
                ? [(int)across, (int)down] : null,
            Width = size is [> 0, > 0, ..] ? size[0] / 1000 : null,
            Height = size is [> 0, > 0, ..] ? size[1] / 1000 : null,
            Distance = Setting(file, "Head Distance [mm]") is [> 0 and var distance, ..] ? distance / 1000 : null,
        };
    }

    protected override bool Recognises(DataFile file) => HasHeaders(file, "Time", "Type", "POR X") || HasHeaders(file, "## [iView]");

    private static Dictionary<string, int?> Columns(Sheet sheet) => GazeLayout.Eyes(
        sheet.Find("Time"),
        axis => sheet.Find("L POR " + axis),
        axis => sheet.Find("R POR " + axis),
        axis => sheet.Find("B POR " + axis, "POR " + axis));

    private static double[] Setting(DataFile file, string name)
    {
        var line = file.Lines.Select(l => l.Text.TrimStart('#', ' ', '"'))
            .FirstOrDefault(text => text.StartsWith(name + ":", StringComparison.OrdinalIgnoreCase)) ?? name + ":";
        var values = line[(name.Length + 1)..];
        char[] separators = values.AsSpan().ContainsAny('\t', ';') ? ['\t', ';', ' ', '"'] : [',', '|', ' ', '"'];
        return [.. values.Split(separators, StringSplitOptions.RemoveEmptyEntries).Select(word => NumberParser.WithEitherMark(word) ?? double.NaN)];
    }
}
