namespace FixPipe.Tests.Detection;

public sealed class AgreementTests : IDisposable
{
    private const string Score = "score: {use: estimate.agreement, from: found, with: truth, gaze: gaze}";

    private static readonly Gaze Second = Synthetic.Horizontal(100, new double[100]);

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Scores_equal_those_worked_out_by_hand()
    {
        // A late hit; one event over two references; two events in one reference; and a false alarm.
        var found = Synthetic.Stretches(1, (0.11, 0.16), (0.3, 0.39), (0.5, 0.51), (0.55, 0.56), (0.8, 0.81));
        var truth = Synthetic.Stretches(1, (0.1, 0.14), (0.3, 0.32), (0.37, 0.39), (0.5, 0.56));

        var score = lab.Given("gaze", Second).Given("found", found).Given("truth", truth).Steps(Score)["score"];

        // Of 100 samples, 22 are found, 18 are true and 14 are both.
        const double Chance = (0.22 * 0.18) + (0.78 * 0.82);
        Near.Equal([2.0 / 3, (0.88 - Chance) / (1 - Chance), 0.01 / 3, 0.14 / 3, 3, 1, 2], Row(score));
        Assert.Equal(["hit", "hit", "miss", "hit", "false alarm", "false alarm"], score["events"].Table["outcome"].Texts);
        Assert.Equal(2, score.Step.Drawings[0].Draw(score).Panels.Count);
    }

    [Fact]
    public void Time_that_one_side_did_not_observe_does_not_count_nor_do_events_at_its_edge()
    {
        var found = Synthetic.Stretches(1, (0, 0.02), (0.2, 0.24), (0.47, 0.49), (0.7, 0.74));
        var truth = Synthetic.Stretches(0.5, (0.2, 0.24), (0.47, 0.53));

        var score = lab.Given("gaze", Second).Given("found", found).Given("truth", truth).Steps(Score)["score"];

        const double Chance = (0.22 * 0.16) + (0.78 * 0.84);
        Near.Equal([1, (0.94 - Chance) / (1 - Chance), 0, 0, 1, 0, 0], Row(score));
    }

    [Fact]
    public void Trials_are_pooled_within_subjects_and_meet_only_their_own_reference()
    {
        string[] keys = ["subject=a trial=1", "subject=a trial=2", "subject=b trial=1"];
        IEnumerable<Item> At(params double[] onsets) => keys.Zip(onsets, (key, onset) => Synthetic.Stretches(1, (onset, onset + 0.03)).Keyed(key));

        var run = lab.Given("gaze", keys.Select(key => Second.Keyed(key))).Given("found", At(0.2, 0.4, 0.6)).Given("truth", At(0.2, 0.2, 0.6)).Steps(Score);

        Assert.Equal([0.5, 1], run["score"].Main.Table.Numbers("f1"));
        Assert.Equal(4, run["score"].Step.Drawings[0].Draw(run["score"]).Panels.Count);
    }

    [Fact]
    public void Without_events_there_is_no_score()
    {
        var run = lab.Given("gaze", Second).Given("found", Synthetic.Stretches(1)).Given("truth", Synthetic.Stretches(1)).Steps(Score);

        Near.Equal([double.NaN, double.NaN, double.NaN, double.NaN, 0, 0, 0], Row(run["score"]));
        Assert.Equal(2, run["score"].Step.Drawings[0].Draw(run["score"]).Panels.Count);
        run.Noted(NoteKind.Warning, "nothing to score");
    }

    private static IEnumerable<double> Row(StepResult score) => score.Main.Table.Columns.Select(column => column.Numbers[0]);
}
