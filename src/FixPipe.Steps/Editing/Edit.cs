using FixPipe.Steps.Preprocessing;

namespace FixPipe.Steps.Editing;

[Step("edit", 1, "Applies corrections by hand to events, and excludes recordings, as fixpipe review or a spreadsheet lists them.", Details = """
    A row of the file has the item's keys, then `action`, `onset` and `offset` in seconds, and `note`. Rows apply in order. `add` makes an event
    in place of any that it overlaps, `delete` removes those that it overlaps, `exclude` drops the whole item, and `checked` marks a stretch, or
    without times the item, as looked at. An empty key stands for any value, but a row with times must fit one recording. A row that fits nothing warns.

    An added event runs between the nearest samples. It is measured as the detectors do, with the five-point velocity, over the eyes that have all
    its samples; its other columns are missing. Its valid samples count as observed. Events that come without an amplitude are all measured.
    """)]
internal sealed record Edit : Step, ITakesAllItems, IMayLackFiles
{
    private const string GazeOutput = "gaze", CheckedOutput = "checked", Reason = "excluded by hand";

    [Input(Kind.Events, "The events as detected.")]
    public required Reference From { get; init; }

    [Input(Kind.Gaze, "The recordings in which they were detected.")]
    public required Reference Gaze { get; init; }

    [Param("The CSV file of edits. It need not exist yet.")]
    public required FilePath Edits { get; init; }

    public override IReadOnlyList<Output> Outputs =>
    [
        new(Kind.Events, Saccade.Fields) { KeepsColumns = true },
        new(Kind.Gaze) { Name = GazeOutput, Help = "The gaze without the excluded items." },
        new(Kind.Events, Saccade.Fields) { Name = CheckedOutput, KeepsColumns = true, Help = "The events of the checked stretches, for labels." },
    ];

    public override string Methods => $"Any corrections and exclusions by hand were taken from {Path.GetFileName(Edits.Full)}.";

    public override IReadOnlyList<Drawing> Drawings =>
        [new("Eye position, with the corrected events shaded.", result => EventMarks.Traces(result[GazeOutput].Items, result.Main.Items, "events"))];

    internal override string Brief(Func<Reference, Step> behind) => "";

    internal override string MethodsFrom(StepResult result) => EditTally.Sentences(result, result.Input(From).Items, result.Input(Gaze).Items);

    internal override IEnumerable<Note> Review(StepResult result) => result.Facts.Where(fact => fact.Name == EditTally.Excluded).Select(fact =>
        new Note(NoteKind.Exclusion, result.Name, fact.Keys.ToString(), $"{Reason}{(fact.Value.Length > 0 ? ": " : "")}{fact.Value.TrimEnd('.')}.")
        {
            Routine = true,
        });

    public override IEnumerable<Problem> Check()
    {
        try
        {
            Read();
            return Directory.Exists(Edits.Full) || Edits.Text.AsSpan().ContainsAny('*', '{')
                ? [new("edits", "edits must name one file, such as edits.csv.")]
                : [];
        }
        catch (Exception error) when (error is StepException or IOException or UnauthorizedAccessException)
        {
            return [new("edits", error.Message)];
        }
    }

    // One task sees all items, to tell which rows fit nothing. It loads only those that were edited, and the rest pass on.
    public override void Run(StepContext context)
    {
        var (file, trials) = (Read(), Trial.Pair(context.Items(From), context.Items(Gaze)));
        Dictionary<EditsFile.Line, string?> objections = [];
        var lines = new TrialIndex(trials).Assign(file, (line, why) => objections[line] = why);
        EditRow? Exclusion(Trial trial) => lines[trial].LastOrDefault(line => line.Row.Action == EditAction.Exclude)?.Row;
        var excludes = trials.Exists(trial => Exclusion(trial) is not null);
        var unmeasured = Correction.IsUnmeasured(context.Items(From)[0].Load<Events>());
        foreach (var trial in trials)
        {
            var keys = trial.Events?.Keys ?? trial.Keys;
            if (Exclusion(trial) is { } exclusion)
            {
                context.State(Fact.Lost, Reason, keys);
                context.State(EditTally.Excluded, exclusion.Note, keys);
            }
            else if (trial.Events is { } events)
            {
                if (excludes)
                {
                    context.State(Fact.Kept, "", keys);
                }

                var changes = unmeasured || lines[trial].Any(line => line.Row.Action != EditAction.Checked);
                var corrected = changes ? Correct(trial, events, lines[trial], objections, context) : events;
                context.Emit(corrected);
                EmitChecked(corrected, [.. lines[trial].Select(line => line.Row).Where(row => row.Action == EditAction.Checked)], context);
            }
            else
            {
                lines[trial].ToList().ForEach(line => objections.TryAdd(line, $"{From} has no events for that recording"));
            }
        }

        EmitGaze(trials, trial => Exclusion(trial) is not null, context);
        foreach (var alike in objections.Where(row => row.Value is not null).OrderBy(row => row.Key.Number).GroupBy(row => row.Value, row => row.Key))
        {
            context.Warn($"In {Path.GetFileName(Edits.Full)}, {Prose.Count(alike.Count(), "edit fits", "edits fit")} nothing, since {alike.Key}: "
                + $"{Prose.Some(alike.Select(line => $"line {line.Number} ({line.Row})"), 4, "; ")}. Correct or remove each such row.");
        }
    }

    private static Item Correct(
        Trial trial, Item events, IEnumerable<EditsFile.Line> lines, Dictionary<EditsFile.Line, string?> objections, StepContext context)
    {
        var correction = new Correction(events.Load<Events>(), trial.LoadGaze, lines);
        foreach (var (line, objection) in correction.Outcomes)
        {
            // It is enough that a row fits one eye, or one value of a sweep.
            objections[line] = objection is null ? null : objections.GetValueOrDefault(line, objection);
        }

        EditTally.State(correction, events.Keys, context);
        return new(events.Keys, correction.Result());
    }

    private static void EmitChecked(Item events, List<EditRow> rows, StepContext context)
    {
        if (rows.Count > 0)
        {
            var whole = rows.Exists(row => row.Time is null);
            context.State(EditTally.Checked, whole ? "" : "in part", events.Keys);
            context.Emit(whole ? events : new(events.Keys, events.Load<Events>().Within(rows.Select(row => row.Time).OfType<Interval>())), CheckedOutput);
        }
    }

    private void EmitGaze(List<Trial> trials, Func<Trial, bool> isExcluded, StepContext context)
    {
        var of = trials.ToLookup(trial => trial.Gaze);
        foreach (var item in context.Items(Gaze).Where(item => !of[item].All(isExcluded)))
        {
            // An eye is left out once all of its own events are.
            var lost = of[item].GroupBy(trial => trial.Keys["eye"]).Where(eye => eye.All(isExcluded)).Select(eye => eye.Key).ToList();
            var left = item.Handle.Eyes.Where(eye => !lost.Contains(eye.Name())).ToList();
            context.Emit(left is [var only] && item.Handle.Eyes.Count > 1 ? new(item.Keys, item.Handle.Only(only)) : item, GazeOutput);
        }
    }

    // A file that came after the pipeline was read is not in the cache key, so it must not be read.
    private EditsFile Read() => PathPattern.Files(Edits) is [var file] ? EditsFile.Read(file.Full) : EditsFile.Parse([], "");
}
