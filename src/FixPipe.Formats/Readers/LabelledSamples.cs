namespace FixPipe.Formats;

/// <summary>Events from a column that labels each sample. The labels go on the grid that the file's gaze gets, so that the two line up.</summary>
internal static class LabelledSamples
{
    public const string Column = "label";

    public static List<Train> Read(DataFile file, Format format, ReadEvents step)
    {
        var asGaze = new ReadGaze
        {
            Path = step.Path,
            Keys = step.Keys,
            Trials = step.Trials,
            Variable = step.Variable,
            TimeUnit = step.TimeUnit,
            Rate = step.Rate,
            Columns = step.Columns.Where(column => column.Key != Column).ToDictionary(),
        };
        var items = new GazeAssembly(file, asGaze).Assemble(Marked(file, format, step, asGaze), format);
        return items.ConvertAll(item => Runs(item.Keys, item.Load<Gaze>()));
    }

    // The one axis is 1 where the label is wanted, 0 where it is another, and missing where there is none.
    private static List<Recording> Marked(DataFile file, Format format, ReadEvents step, ReadGaze asGaze)
    {
        var sheet = format.Open(file, step);
        var layout = format is SheetFormat vendor ? vendor.Layout(file, sheet, asGaze) : new(() => GazeLayout.Guess(sheet));
        var labels = new Cells(sheet.IndexOf(step.Columns.GetValueOrDefault(Column) ?? new(Column), Column), CellKind.Text);
        var found = step.Columns.GetValueOrDefault(GazeColumns.Time) is { } named ? sheet.IndexOf(named, GazeColumns.Time)
            : layout.Columns().GetValueOrDefault(GazeColumns.Time);
        var time = found is { } column ? new Cells(column, CellKind.Stamp) : null;
        var groups = step.ReadGroups(file, sheet, time is null ? [labels] : [labels, time], layout.Filter);

        var wanted = labels.Labels.ConvertAll(label => step.Label.Any(value => Cells.Means(label, value)));
        if (!wanted.Contains(true))
        {
            file.Warn($"No sample has the label {Prose.List(step.Label, "or")}, so there are no events. "
                + $"Column {sheet.Show(labels.Column)} holds {Prose.Some(labels.Labels.Select(label => Excerpt.Of(label)), 8)}.");
        }

        // Where only the events are labelled, an empty cell is a sample without one.
        var unlabelled = labels.Labels.Where((label, i) => !wanted[i]).All(label => NumberParser.IsMissing(label)) ? 0 : double.NaN;
        var marks = labels.Labels.Select((label, i) => wanted[i] ? 1 : NumberParser.IsMissing(label) ? unlabelled : 0).ToList();
        var axis = Array.ConvertAll(labels.Values, code => marks[(int)code]);
        return layout.Recordings(file, sheet, asGaze, groups, time, [new(Eye.Mono, axis)], new(new(0, 1), new(0, 1)))
            .ConvertAll(recording => recording with { MarksLoss = true });
    }

    // As with the detectors, an event lasts from its first sample to its last.
    private static Train Runs(Keys keys, Gaze labels)
    {
        var marks = labels.Traces[0].X;
        List<double> onsets = [], offsets = [], durations = [];
        List<Interval> gaps = [];
        for (int first = 0, end; first < marks.Length; first = end)
        {
            end = marks.AsSpan(first).IndexOfAnyExcept(marks[first]) is >= 0 and var length ? first + length : marks.Length;
            if (marks[first] == 1)
            {
                onsets.Add(labels.TimeOf(first));
                offsets.Add(labels.TimeOf(end - 1));
                durations.Add((end - first) / labels.Rate);
            }
            else if (double.IsNaN(marks[first]))
            {
                gaps.Add(new(labels.TimeOf(first), labels.TimeOf(end)));
            }
        }

        var table = new Table(Events.Onset.Of([.. onsets]), Events.Offset.Of([.. offsets]), EventFields.Duration.Of([.. durations]));
        return new(keys, table, Coverage.Of([labels.Span]).Without(gaps));
    }
}
