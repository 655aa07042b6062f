namespace FixPipe.Formats;

/// <summary>One pass over an ASC file. Gaze and events go through the same pass, so that they number the blocks alike.</summary>
internal sealed class AscScanner(DataFile file)
{
    private const int MostBlocks = 100_000;

    private readonly List<AscBlock> blocks = [];
    private readonly HashSet<Eye> blinking = [];
    private readonly AscLog log = new(file);
    private AscBlock? open;
    private long kept;
    private (long Count, long Line) strays;

    public bool KeepsSamples { get; init; }

    public bool KeepsPupil { get; init; }

    public bool StopsAtFirstSample { get; init; }

    /// <summary>The tracker's events to keep.</summary>
    public EventKind? Kind { get; init; }

    public Messages? Messages { get => log.Messages; init => log.Messages = value; }

    // Saccades and fixations are observed only while the eye is tracked, which the samples tell.
    private bool ReadsPositions => KeepsSamples || Kind is EventKind.Saccades or EventKind.Fixations;

    public static bool IsEdf(DataFile file) => file.Head.StartsWith("SR_RESEARCH"u8) || file.Path.EndsWith(".edf", StringComparison.OrdinalIgnoreCase);

    public List<AscBlock> Scan()
    {
        if (file.Head.StartsWith("SR_RESEARCH"u8) || (IsEdf(file) && !file.Head.StartsWith("**"u8)))
        {
            throw new StepException("This is an EDF file, which only SR Research's software can read. "
                + "Convert it with edf2asc, and name the .asc file in path.");
        }

        using var lines = file.OpenLines();
        ReadLines(lines);
        if (!StopsAtFirstSample)
        {
            Close();
        }

        if (blocks.Count == 0 && Kind != EventKind.Messages)
        {
            throw new StepException("The file has no START line, so no recording block. If it holds samples alone, set format: text and columns; "
                + "else convert it again with edf2asc.");
        }

        if (strays.Count > 0)
        {
            file.Warn($"{Prose.Count(strays.Count, "sample")} outside any START and END left out, the first in line {strays.Line}.");
        }

        foreach (var block in blocks)
        {
            var end = Math.Max(block.End ?? block.Start, block.Samples > 0 ? block.Last + (1000 / block.Rate ?? 0) : block.Start);
            Messages?.Cover(new(block.Start / 1000, end / 1000));
        }

        return blocks;
    }

    private static Eye[] EyesIn(List<string> words) => (words.Contains("LEFT"), words.Contains("RIGHT")) switch
    {
        (true, true) => [Eye.Left, Eye.Right],
        (true, false) => [Eye.Left],
        (false, true) => [Eye.Right],
        _ => [],
    };

    private void ReadLines(LineReader lines)
    {
        Span<double> row = stackalloc double[7];
        var inMessage = false;
        var usualLayout = 0;
        var following = new AscRows(KeepsSamples);
        while (lines.TryRead(out var line))
        {
            var text = line.Length > 0 && line[0] <= ' ' ? line.TrimStart(" \t"u8) : line;
            if (text.IsEmpty || !char.IsAsciiDigit((char)text[0]))
            {
                inMessage |= text.StartsWith("MSG"u8);
                Keyword(text, lines);
                continue;
            }

            // The numbers under a calibration message are indented, and have nothing to do with the time.
            var at = AscSample.Next(text, 0, out row[0]);
            var layout = at >= 0 && at < text.Length ? (text.Length < line.Length ? -1 : 1) * text[at] : 0;
            if (inMessage && open is not null && !lines.IsCut && ContinuesMessage(open, text, at, row, layout == usualLayout))
            {
                continue;
            }

            if (open is null || (text.Length < line.Length && !(Math.Abs(row[0] - (open.Samples > 0 ? open.Last : open.Start)) < 1000)))
            {
                var stray = open is null && text.Length == line.Length && at >= 0 && row[0] > 1000 && AscSample.Positions(text, at, row[1..4]) >= 0;
                strays = stray ? (strays.Count + 1, strays.Count == 0 ? lines.Number : strays.Line) : strays;
            }
            else if (StopsAtFirstSample)
            {
                return;
            }
            else
            {
                (inMessage, usualLayout) = (false, layout);
                var end = Sample(open, text, at, row[..(1 + (3 * open.Eyes.Length))], lines);
                if (end >= 0 && layout == '\t' && (KeepsSamples || !ReadsPositions))
                {
                    Count(following.Read(open, lines, hasMore: end < text.Length));
                }
            }
        }
    }

    // A message may hold a line break, and its next line start with a number.
    private static bool ContinuesMessage(AscBlock block, ReadOnlySpan<byte> line, int at, Span<double> row, bool laidOutAsSample)
    {
        var isNear = Math.Abs(row[0] - (block.Samples > 0 ? block.Last : block.Start)) < 1000;
        var isWhole = at >= 0 && AscSample.Positions(line, at, row[1..(1 + (3 * block.Eyes.Length))]) >= 0;
        return block.Samples > 0 ? !laidOutAsSample || !(isNear || isWhole) : !isNear && !(isWhole && row[0] > block.Start);
    }

    /// <returns>Where the fields that were read end; -1 if the line was left out.</returns>
    private int Sample(AscBlock block, ReadOnlySpan<byte> line, int at, Span<double> row, LineReader lines)
    {
        at = at >= 0 && (ReadsPositions || lines.IsCut) ? AscSample.Positions(line, at, row[1..]) : at;
        if ((at < 0 || block.Samples == 0) && !Fits(block, line, at, lines))
        {
            return -1;
        }

        if (block.Samples > 0 && (row[0] < block.Last || row[0] - block.Last > Grid.LongestGap * 1000))
        {
            block = Begin(block.Continued(lines.Number, row[0]), lines);
        }

        block.Count(row[0]);
        if (KeepsSamples)
        {
            block.Keep(row, KeepsPupil);
            Count(1);
        }
        else if (ReadsPositions)
        {
            block.Track(row);
        }

        return at;
    }

    private void Count(int samples)
    {
        if (KeepsSamples && kept >> 16 != (kept += samples) >> 16)
        {
            MemoryBudget.Numbers((double)kept * (1 + (3 * open?.Eyes.Length ?? 0)), "The samples");
        }
    }

    private bool Fits(AscBlock block, ReadOnlySpan<byte> line, int at, LineReader lines)
    {
        if (at < 0 && lines.IsCut)
        {
            file.WarnOfCutLine(lines.Number);
            return false;
        }

        if (at < 0 || block.Eyes.Length == 0 || (KeepsSamples && block.Eyes.Length == 1 && AscSample.HasBinocularFlags(line[at..])))
        {
            throw lines.Error($"The block from line {block.Line} records {Prose.Count(block.Eyes.Length, "eye")}, "
                + $"but \"{Excerpt.Of(line)}\" is not a time with x, y and pupil size for just so many. "
                + "Mend the line, or convert the file again with edf2asc.");
        }

        return true;
    }

    private AscBlock Begin(AscBlock block, LineReader lines)
    {
        blocks.LastOrDefault()?.Finish();
        blocks.Add(open = block);
        return blocks.Count <= MostBlocks ? block
            : throw lines.Error($"The file has more than {MostBlocks} blocks, which is the limit. Its time stamps may be out of order.");
    }

    private void Close()
    {
        if (open is not null)
        {
            file.Warn($"The block from line {open.Line} has no END, so the recording may have been cut short. It was read as far as it goes.",
                open.Keys);
        }

        open = null;
        blinking.Clear();
    }

    private void Keyword(ReadOnlySpan<byte> line, LineReader lines)
    {
        if (line.StartsWith("MSG"u8))
        {
            log.Read(line, lines.Number);
            open?.Frame = open.Samples == 0 ? log.Frame : open.Frame ?? log.Frame;
        }
        else if ((line is [(byte)'S' or (byte)'E', ..] || (KeepsSamples && line is [(byte)'P', ..])) && !line.StartsWith("EVENTS"u8)
            && (Kind is not (null or EventKind.Messages) || line[1..] is not [(byte)'F' or (byte)'S' or (byte)'B', ..]))
        {
            Describe(Fields.Split(TextDecoding.Decode(line), ' '), lines);
        }
    }

    private void Describe(List<string> words, LineReader lines)
    {
        switch (words[0], open)
        {
            case ("START", _) when Fields.NumberAt(words, 1) is { } start:
                Close();
                Begin(new(blocks.Count + 1, lines.Number, start) { Eyes = EyesIn(words), Frame = log.Frame }, lines);
                if (KeepsSamples)
                {
                    log.CompareFrames();
                }

                break;
            case ("END", { } block):
                var res = words.IndexOf("RES");
                block.End = Fields.NumberAt(words, 1);
                double? x = Fields.NumberAt(words, res + 1), y = Fields.NumberAt(words, res + 2);
                block.Resolution = res > 0 && x is > 0 and < 1e7 && y is > 0 and < 1e7 ? (x.Value / block.Prescaler, y.Value / block.Prescaler) : null;
                open = null;
                break;
            case ("SAMPLES", { Samples: 0 } block):
                block.SampleType = words.Count > 1 && words[1] is not ("LEFT" or "RIGHT") ? words[1] : "GAZE";
                block.Eyes = EyesIn(words) is { Length: > 0 } eyes ? eyes : block.Eyes;
                block.Rate = Fields.NumberAt(words, words.IndexOf("RATE") + 1) is > 0 and var rate ? rate : null;
                break;
            case ("SAMPLES", { }):
                throw lines.Error("The layout of the samples changes without a START line. Convert the file again with edf2asc.");
            case ("PUPIL", { } block) when words is [_, "AREA" or "DIAMETER"]:
                block.PupilType = words[1] == "AREA" ? "area" : "diameter";
                break;
            case ("PRESCALER", { } block) when Fields.NumberAt(words, 1) is > 0 and var prescaler:
                block.Prescaler = prescaler;
                break;
            case ("SSACC" or "SBLINK" or "EBLINK" or "ESACC" or "EFIX", _) when Kind is not (null or EventKind.Messages) && blocks.Count > 0:
                Event(words, lines);
                break;
        }
    }

    // The tracker reports every blink inside a saccade, whose measures then mean nothing.
    private void Event(List<string> words, LineReader lines)
    {
        var eye = words.Count > 1 && words[1] == "R" ? Eye.Right : Eye.Left;
        var blink = blinking.Remove(eye);
        if (words[0] is "SBLINK" or "EBLINK")
        {
            blinking.Add(eye);
        }

        if (words[0] == "EBLINK" && Fields.NumberAt(words, 2) is { } closed && Fields.NumberAt(words, 3) is { } opened)
        {
            blocks[^1].Blinks.Add((eye, new(closed, opened)));
        }

        if (words[0] != Kind switch { EventKind.Saccades => "ESACC", EventKind.Blinks => "EBLINK", _ => "EFIX" })
        {
            return;
        }

        if (words is [_, "L" or "R", ..] && words.Count >= (Kind == EventKind.Saccades ? 11 : 5) && Fields.NumberAt(words, 2) is { } onset
            && Fields.NumberAt(words, 3) is { } offset && offset >= onset)
        {
            double Measure(int at) => Fields.NumberAt(words, at) ?? double.NaN;
            MemoryBudget.Require(++kept * 100.0, "The events");
            blocks[^1].Add(eye, [onset, offset, Measure(4), Measure(9), Measure(10), blink ? 1 : 0]);
        }
        else
        {
            file.Warn($"The event in line {lines.Number} is incomplete and was left out.");
        }
    }
}
