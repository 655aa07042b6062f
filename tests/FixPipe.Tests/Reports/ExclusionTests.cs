using FixPipe.Reports;
using static FixPipe.Tests.Reports.Made;

namespace FixPipe.Tests.Reports;

public class ExclusionTests
{
    private static readonly Keys[] Trials =
        [.. from subject in Enumerable.Range(1, 2) from trial in Enumerable.Range(1, 10) select Keys.Of("subject", subject).With("trial", trial)];

    private static readonly StepRecord Gaze = Step("gaze", Exponents);
    private static readonly StepRecord Correct = Selection("correct", "gaze", "wrong", Trials, keys => Trial(keys) <= 2);
    private static readonly Keys[] Left = [.. Trials.Where(keys => Trial(keys) > 2)];

    [Fact]
    public void A_chain_counts_each_trial_once_under_its_first_reason_though_labels_were_added()
    {
        var labelled = Left.Select(keys => keys.With("load", Trial(keys) % 2));
        var open = Selection("open", "correct", "blink", labelled, keys => keys["subject"] == "2" && Trial(keys) <= 5);
        var written = new Written(Run(new Document { Report = [new() { Text = "See {exclusions}." }] }, Gaze, Correct, open));
        Assert.Equal(
            "Subject,Trials,Wrong,Blink,Kept,Kept (%)\n1,10,2,0,8,80.0\n2,10,2,3,5,50.0\nAll,20,4,3,13,65.0\n", written.Text("manuscript/tables/exclusions.csv"));
        Assert.Contains(@"All & 20 & 4 & 3 & 13 & 65.0 \\", written.Text("manuscript/tables/exclusions.tex"));
        Assert.Matches("See Table 1.*Table 1. Trials kept and lost.*All 20 4 3 13 65.0", written.Prose);
        Assert.Contains(
            "Trials were dropped as wrong (4 trials). Trials were dropped as blink (3 trials). Of 20 trials, 13 remained, 5 to 8 for each subject (Table 1).",
            written.Prose);
    }

    [Fact]
    public void Branches_are_counted_apart_and_copies_of_one_selection_once()
    {
        var open = Selection("open", "correct", "blink", Left, keys => Trial(keys) is 3 or 4);
        var pupil = Selection("pupil", "correct", "no pupil", Left, keys => Trial(keys) is 4);
        var copy = Selection("copy", "correct", "blink", Left, keys => Trial(keys) is 3 or 4);
        Assert.Equal(["open,All,20,4,4,0,12,60.0", "pupil,All,20,4,0,2,14,70.0"], Totals(open, pupil, copy));
    }

    [Fact]
    public void Trials_that_went_missing_between_two_selections_are_not_called_kept() =>
        Assert.Equal(["All,20,4,2,4,10,50.0"], Totals(Selection("open", "correct", "blink", Left.Where(keys => Trial(keys) < 9), keys => Trial(keys) == 3)));

    [Fact]
    public void Each_run_of_a_sweep_has_its_own_rows()
    {
        var swept = Enumerable.Range(4, 2).SelectMany(limit => Left.Select(keys => keys.With(new Key("limit", $"{limit}", KeyRole.Distinct))));
        var still = Selection("still", "correct", "moved", swept, keys => keys["limit"] == "4" && Trial(keys) == 10);
        Assert.Equal(["\"still, limit 4\",All,20,4,2,14,70.0", "\"still, limit 5\",All,20,4,0,16,80.0"], Totals(still));
    }

    [Fact]
    public void Segments_are_not_mistaken_for_their_trials()
    {
        var segments = Enumerable.Range(1, 3).SelectMany(segment => Left.Select(keys => keys.With("segment", segment)));
        var whole = Selection("whole", "correct", "gap", segments, keys => keys["segment"] == "1");
        Assert.Equal(["\"correct, trials\",All,20,4,0,16,80.0", "\"whole, segments\",All,48,0,16,32,66.7"], Totals(whole));
    }

    [Fact]
    public void Other_exclusions_are_summed_by_reason_and_subject()
    {
        var events = Trials.Select(keys => new Note(NoteKind.Exclusion, "gaze", $"{keys}", $"Left out {Trial(keys)} of 10 events, which were small."));
        Note[] lost = [new(NoteKind.Exclusion, "correct", $"{Trials[0]}", "Wrong."), new(NoteKind.Exclusion, "correct", "subject=2, trial=7", "No eye.")];
        var table = (TableBlock)OtherExclusions.Of(new RunRecord { Steps = [Gaze, Correct], Notes = [.. events, .. lost] }).Single();
        Assert.Equal(["In 20 items: Left out 110 of 200 events, which were small.", "[subject=2, trial=7] No eye."], table.Columns[1].Cells);
        Assert.Equal(["1:\u00A055; 2:\u00A055", "2:\u00A01"], table.Columns[2].Cells);
    }

    [Fact]
    public void Time_that_was_left_out_is_summed_as_time()
    {
        var notes = Trials.Select(keys => new Note(NoteKind.Exclusion, "gaze", $"{keys}", "Left out 0.15 s in gaps."));
        var table = (TableBlock)OtherExclusions.Of(new RunRecord { Steps = [Gaze], Notes = [.. notes] }).Single();
        Assert.Equal(["gaze", "In 20 items: Left out 3 s in gaps.", "1:\u00A01.5; 2:\u00A01.5"], table.Columns.Select(column => column.Cells[0]));
    }

    [Fact]
    public void A_reference_to_the_table_fails_where_nothing_was_excluded() => Assert.Equal(
        NoteKind.Failure, Assert.Single(new Results(Run(new Document { Report = [new() { Text = "See {exclusions}." }] }, Gaze)).Notes).Kind);

    private static int Trial(Keys keys) => int.Parse(keys["trial"], System.Globalization.CultureInfo.InvariantCulture);

    private static IEnumerable<string> Totals(params StepRecord[] later) =>
        Csv.Of(new Results(Run(new Document { Report = [] }, [Gaze, Correct, .. later])).Trials.Whole).Split('\n').Where(row => row.Contains("All,"));

    private static StepRecord Selection(string name, string from, string reason, IEnumerable<Keys> items, Func<Keys, bool> lost) => Stating(
        Step(name, Exponents, new Given { Sentences = $"Trials were dropped as {reason}." }) with { Inputs = [from] },
        items.Select(keys => lost(keys) ? new Fact(keys, Fact.Lost, reason) : new Fact(keys, Fact.Kept, "")));
}
