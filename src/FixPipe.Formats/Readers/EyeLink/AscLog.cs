namespace FixPipe.Formats;

/// <summary>The MSG lines of an ASC file, and the display that they describe. Times are in milliseconds.</summary>
internal sealed class AscLog(DataFile file)
{
    private AscFrame? display;
    private AscFrame? gazeFrame;
    private byte[] lastFrame = [];
    private bool warnedOfFrames;

    /// <summary>Where the messages go; null if they are not wanted.</summary>
    public Messages? Messages { get; set; }

    /// <summary>The frame of the samples, as described so far.</summary>
    public AscFrame? Frame => gazeFrame is null || display?.IsLike(gazeFrame) == true ? display : gazeFrame;

    public void Read(ReadOnlySpan<byte> line, long number)
    {
        var at = AscSample.Next(line, "MSG".Length, out var time);
        if (at < 0 || double.IsNaN(time))
        {
            if (Messages is not null)
            {
                file.Warn($"The message in line {number} has no time and was left out.");
            }

            return;
        }

        // The tracker repeats its frame before each trial.
        if (line.IndexOf("_COORDS"u8) >= 0 && !line[at..].SequenceEqual(lastFrame))
        {
            lastFrame = line[at..].ToArray();
            ReadFrame(Fields.Split(TextDecoding.Decode(line[at..]).Replace('=', ' ').Replace(", ", " "), ' '));
        }

        if (Messages is not null)
        {
            Messages.Add(MessageOf(time, file.Decode(line[at..], number).Trim()));
        }
    }

    /// <summary>Warns, once, if the two descriptions of the display disagree.</summary>
    public void CompareFrames()
    {
        if (!warnedOfFrames && display?.Screen.Pixels is [var width, var height] && gazeFrame?.Screen.Pixels is [var across, var down]
            && Math.Abs(width - across) + Math.Abs(height - down) > 2)
        {
            warnedOfFrames = true;
            file.Warn($"DISPLAY_COORDS gives {display.Screen} but GAZE_COORDS {gazeFrame.Screen}. "
                + "The samples were taken to be in the second. If the tracker was not told the size of the display, check the calibration.");
        }
    }

    // A whole number before the text says how many milliseconds earlier the thing happened.
    private static Message MessageOf(double time, string text) => new(time / 1000, text, Keys.None)
    {
        Shifted = text is ['-' or '+' or (>= '0' and <= '9'), ..] && text.Split([' ', '\t'], 2) is [var first, var rest] && int.TryParse(first, out var lead)
            ? new((time - lead) / 1000, rest.Trim(), Keys.None)
            : null,
    };

    private void ReadFrame(List<string> words)
    {
        var at = words.FindIndex(word => word is "DISPLAY_COORDS" or "GAZE_COORDS");
        double Edge(int place) => Fields.NumberAt(words, at + place) ?? double.NaN;
        var frame = new AscFrame(Edge(1), Edge(2), Edge(3), Edge(4));
        if (at >= 0 && Math.Abs(frame.Right - frame.Left) is >= 1 and < 1e6 && Math.Abs(frame.Bottom - frame.Top) is >= 1 and < 1e6)
        {
            (words[at] == "GAZE_COORDS" ? ref gazeFrame : ref display) = frame;
        }
    }
}
