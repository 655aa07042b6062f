namespace FixPipe.Formats;

internal enum EventKind
{
    Saccades,
    Blinks,
    Fixations,
    Messages,
}

internal enum EventZero
{
    File,
    Task,
}

[Step("read.events", 3, "Reads spike times, a tracker's saccades, blinks or messages, or any other events.", Details = """
    Events are sorted by onset. Those at the same time are all kept, with a warning. The span holds both its ends; events outside it are
    left out and counted among the exclusions. Spike trains have the key `unit`, and a unit that is silent in a trial gets an empty train.

    A tracker's saccades, fixations and blinks have the keys `block` and `eye`, and saccades and fixations are observed while that eye is
    tracked. Its messages have the column `text`, no `block`, and span the whole file. With `trials`, each trial is an item, also one without
    events.

    Events that FixPipe saved need no parameters: their keys, measures and observed time come from the `.observed.json` file beside them.
    docs/reading.md and docs/formats.md have the rules.
    """)]
internal sealed record ReadEvents : ReadStep
{
    [Param("The column of onset, and perhaps of offset or duration, of measures such as amplitude, and of a message's text: each a header, "
        + "or a position counted from 1. With label, the columns of time and label instead.")]
    public IReadOnlyDictionary<string, ColumnRef> Columns { get; init; } = new Dictionary<string, ColumnRef>();

    [Param("The unit of the times, where the file does not say.")]
    public TimeUnit? TimeUnit { get; init; }

    [Param("The time observed; by default from the file's first event to its last, unless the file says.", Unit.Seconds)]
    public Interval? Span { get; init; }

    [Param("Which of a tracker's events to read.")]
    public EventKind? Kind { get; init; }

    [Param("Keeps the messages whose whole text fits, such as \"TRIAL {trial}\". {name} matches any text and becomes a key; * matches without one.")]
    public string? Match { get; init; }

    [Param("For a file with a row for each sample: each run of samples with one of these values in the column label is an event.")]
    public IReadOnlyList<string> Label { get; init; } = [];

    [Param("The sampling rate, for time_unit: samples or for labelled samples without time stamps.", Unit.Hertz, Positive = true)]
    public double? Rate { get; init; }

    [Param("Measures among columns that are directions in degrees, whose mean is then circular. A header such as \"direction [deg]\" says so itself.")]
    public IReadOnlyList<string> Directions { get; init; } = [];

    [Param("Where time 0 lies: where the file's clock has it, or for a BIDS recording's events where its task's clock has it.")]
    public EventZero Zero { get; init; }

    /// <summary>Whether the times may be in any unit, as for the messages that give a table of trials.</summary>
    public bool NeedsOnlyOrder { get; init; }

    public override IReadOnlyList<Output> Outputs => [new(Core.Kind.Events, [.. AllKeys, Events.Onset]) { Open = true }];

    public override string Methods => Origin + Trials?.Methods;

    private string Origin => Kind switch
    {
        _ when Label.Count > 0 => $"Events were the runs of samples that the recordings label as {Prose.List(Label, "or")}.",
        EventKind.Messages => $"Event times were taken from the messages in the recordings{(Match is null ? "" : $" that read \"{Match}\"")}.",
        { } kind => $"The {kind.Name()} were those that the eye tracker's own software had detected.",
        _ when Span is { } span =>
            $"Event times were read from file and taken as observed from {Number.Short(span.Start, 10)} to {Number.Short(span.End, 10)} s.",
        _ => "Event times were read from file.",
    };

    private IEnumerable<Field> AllKeys => KeyFields.Concat(MessagePattern.KeyNames(Match).Select(name => Field.ForKey(name))).DistinctBy(key => key.Name);

    public override IEnumerable<Problem> Check() => base.Check().Concat(MessagePattern.Problems("match", Match)).Concat(OwnProblems());

    public TimeUnit? TimeUnitFor(DataFile file, TimeUnit? ofFile) => Prefer(TimeUnit, ofFile, "time_unit", file);

    internal override string EventNoun(Func<Reference, Step> behind) => Match is null ? "event" : $"“{Match}” message";

    internal override string Brief(Func<Reference, Step> behind) => Kind is null or EventKind.Messages && Label.Count == 0 ? "" : Origin;

    protected override List<Item> Read(DataFile file, Format format) => Zero == EventZero.Task && (format is not BidsFormat || Label.Count > 0)
        ? throw new StepException("zero: task is for the events of a BIDS recording. A task's _events.tsv is on that clock already.")
        : new EventAssembly(file, this).Assemble(format);

    protected override IEnumerable<string> CompanionsOf(string path) =>
        [.. base.CompanionsOf(path), .. NeonFormat.CompanionsOfList(path), EventsSidecar.NameFor(path)];

    protected override ReadEvents MessageReader(ReadEvents plain) => plain with { TimeUnit = TimeUnit, Rate = Rate, Zero = Zero };

    private IEnumerable<Problem> OwnProblems()
    {
        if (Match is not null && Kind != EventKind.Messages)
        {
            yield return new("match", "match chooses among messages. Add kind: messages.");
        }

        foreach (var name in MessagePattern.KeyNames(Match).Intersect(Trials?.KeyNames ?? []))
        {
            yield return new("match", $"trials gives the key {name} already. Write * or another name in match.");
        }

        if (Span is { Length: <= 0 })
        {
            yield return new("span", "The span must end after it starts.");
        }

        string[] ofSamples = [GazeColumns.Time, LabelledSamples.Column, GazeColumns.Message];
        if (Label.Count > 0 && (Kind is not null || Columns.Keys.Except(ofSamples).Any()))
        {
            yield return new("label", "With label, events are made from samples. Leave out kind, and name only time and label in columns.");
        }

        if (Rate is null ? TimeUnit == Formats.TimeUnit.Samples : TimeUnit != Formats.TimeUnit.Samples && Label.Count == 0)
        {
            yield return new(Rate is null ? "time_unit" : "rate", "rate and time_unit: samples go together. Set both, or neither.");
        }

        foreach (var name in Columns.Keys.Where(name => name is not ("onset" or "offset") && Label.Count == 0))
        {
            if (Keys.ContainsKey(name))
            {
                yield return new("columns", $"{name} is both a key and a column. Rename one.");
            }
            else if ((name == "time" ? "onset" : Suggestion.Nearest(name, ["onset", "offset"])) is { } meant)
            {
                yield return new("columns", $"{name}: did you mean {meant}?");
            }
        }
    }
}
