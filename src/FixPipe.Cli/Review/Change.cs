using FixPipe.Steps.Editing;

namespace FixPipe.Cli.Review;

/// <summary>Rows to take out of a trial's edits, and rows to append. Exchanging the two undoes it.</summary>
internal sealed record Change(Change.Row[] Remove, Change.Row[] Add)
{
    public void ApplyTo(View view, string id)
    {
        var trial = view.TrialOf(id);
        var book = view.Book ?? throw new StepException("This view is read-only. Choose an edit step to make corrections.");
        var name = view.NameOf(trial);
        if (trial.Recording.Any(key => key.Value.Length == 0) && view.Trials.Any(other => other.Keys.Matches(name) && !view.NameOf(other).Equals(name)))
        {
            throw new StepException("This trial has an empty key, which in the file would stand for other trials too. Give each trial all keys.");
        }

        book.Write(reading =>
        {
            var lines = reading.Lines[trial].ToList();
            foreach (var row in Remove)
            {
                var line = lines.FindLast(row.Is) ?? throw new StepException($"That edit is no longer in {book.Name}.");
                if (reading.Lines.Any(other => !view.NameOf(other.Key).Equals(name) && other.Contains(line)))
                {
                    throw new StepException($"Line {line.Number} of {book.Name} is about other trials too. Change it there.");
                }

                lines.Remove(line);
                reading.File.Remove(line);
            }

            foreach (var edit in Add.Select(row => new EditRow(name, row.Action, row.Onset, row.Offset, row.Note)))
            {
                lines.Add(edit.Mistake() is { } mistake ? throw new StepException(mistake) : reading.File.Append(edit));
            }

            var own = lines.TakeLast(Add.Length).ToList();
            var objection = trial.Events is null ? own.Exists(line => line.Row.Action != EditAction.Exclude) ? "this trial has no events" : null
                : new Correction(trial.Events.Load<Events>(), () => view.SignalsOf(id).Gaze, lines).Outcomes
                    .Find(outcome => outcome.Value is not null && own.Contains(outcome.Key)).Value;
            if (objection is not null)
            {
                throw new StepException($"Not saved, since {objection}.");
            }
        });
    }

    internal sealed record Row(EditAction Action, double? Onset = null, double? Offset = null, string Note = "")
    {
        public static Row Of(EditRow row) => new(row.Action, row.Onset, row.Offset, row.Note);

        public bool Is(EditsFile.Line line) => line.Row.Action == Action && Same(line.Row.Onset, Onset) && Same(line.Row.Offset, Offset);

        private static bool Same(double? a, double? b) => a == b || (a - b) is > -EditRow.Rounding and < EditRow.Rounding;
    }
}
