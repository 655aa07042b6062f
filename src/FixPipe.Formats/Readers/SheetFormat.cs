namespace FixPipe.Formats;

/// <summary>A format with rows and columns. A vendor's export overrides only what its columns mean.</summary>
internal abstract class SheetFormat : Format
{
    // Headers by which vendors tell recordings and trials apart, and which last when an export is saved in another form.
    private static readonly (string Key, string Header)[] Recordings =
        [("recording", "recording id"), ("recording", "RECORDING_SESSION_LABEL"), ("trial", "TRIAL_INDEX")];

    public override Sheet Open(DataFile file, ReadStep step) => new DelimitedSheet(file) { Recordings = step is ReadTable ? [] : Recordings };

    /// <summary>What the file itself says about its gaze, before the pipeline has its say.</summary>
    public virtual GazeLayout Layout(DataFile file, Sheet sheet, ReadGaze step) => new(() => GazeLayout.Guess(sheet));

    public override IEnumerable<Recording> Gaze(DataFile file, ReadGaze step)
    {
        var sheet = Open(file, step);
        return Layout(file, sheet, step).Read(file, sheet, step, ScreenOf(file));
    }

    public override IEnumerable<Train> Trains(DataFile file, ReadEvents step)
    {
        var sheet = Open(file, step);
        if (step.Kind is not (null or EventKind.Messages))
        {
            throw new StepException($"FixPipe reads no {step.Kind.Value.Name()} from {Title}. Leave kind out and name the onset in columns, "
                + "or use a detect step on the gaze.");
        }

        return EventLayout.Guess(sheet, step).Read(file, sheet, step);
    }

    /// <summary>Whether one of the first lines holds all these headers, in any case.</summary>
    protected static bool HasHeaders(DataFile file, params string[] headers)
    {
        static bool Holds(string line, string header) => line.Replace('_', ' ').Contains(header.Replace('_', ' '), StringComparison.OrdinalIgnoreCase);
        return file.Lines
            .TakeWhile(line => line.Text is not [>= '0' and <= '9', ..])
            .Any(line => Array.TrueForAll(headers, header => Holds(line.Text, header)));
    }
}
