namespace FixPipe.Tests.Docs;

/// <summary>Runs the recipes as one pipeline, and holds each against what was simulated.</summary>
public sealed class RecipeTests(RecipeTests.Kitchen kitchen) : IClassFixture<RecipeTests.Kitchen>
{
    private RunRecord Run => kitchen.Run;

    [Fact]
    public void No_recipe_fails_or_warns() => Assert.DoesNotContain(Run.Notes, note => note.Kind != NoteKind.Exclusion);

    [Theory]
    [InlineData("trials", "open_eyes")]
    [InlineData("near_cue", "clean_epochs")]
    public void Exactly_the_trials_with_a_blink_go(string before, string after)
    {
        var whole = Run[before].Main.Items.Where(item => item.Load<Gaze>().Traces[0].X.All(double.IsFinite)).Select(Trial).ToList();

        Assert.InRange(whole.Count, 230, 287);
        Assert.Equal(whole, Run[after].Main.Items.Select(Trial));
    }

    [Fact]
    public void Wrong_and_slow_responses_go()
    {
        var all = Run["behaviour"].Main.Table;

        var good = all.Where(row => all.Numbers("correct")[row] == 1 && all.Numbers("rt")[row] < 600);

        Assert.Equal(good["subject"].Texts.Zip(good["trial"].Texts), Run["answered"].Main.Items.Select(Trial));
    }

    [Fact]
    public void The_notes_drop_two_trials_and_a_subject() => Assert.Equal(
        [("1", "7"), ("2", "3"), .. Enumerable.Range(1, 24).Select(trial => ("5", $"{trial}"))],
        Run["trials"].Main.Items.Select(Trial).Except(Run["noted"].Main.Items.Select(Trial)));

    [Fact]
    public void Subjects_with_too_few_trials_go()
    {
        var enough = Run["open_eyes"].Main.Items.GroupBy(item => item.Keys["subject"]).Where(trials => trials.Count() >= 22).ToList();

        Assert.InRange(enough.Count, 1, 11);
        Assert.Equal(enough.SelectMany(trials => trials).Select(Trial), Run["enough"].Main.Items.Select(Trial));
    }

    [Fact]
    public void The_cluster_holds_the_rebound()
    {
        var clusters = Run["rate_test"]["clusters"].Table;

        var found = clusters.Where(row => clusters.Numbers("p")[row] < 0.05);

        Assert.Contains(found.Numbers("start").Zip(found.Numbers("end")), cluster => cluster.First <= 0.36 && cluster.Second >= 0.36);
    }

    [Fact]
    public void The_first_saccade_of_each_trial_is_kept() => Assert.Equal(
        Run["after_cue"].Main.Items.SelectMany(item => item.Load<Events>().Onsets.Take(1)), Run["first"].Main.Table.Numbers("onset"));

    [Fact]
    public void Four_in_five_saccades_go_toward_the_cue() =>
        Assert.InRange(Mean("bias", "rate", "heading", "toward") / Mean("bias", "rate", "heading", "away"), 2.5, 6);

    [Fact]
    public void The_saccades_with_a_return_are_the_simulated_glances()
    {
        var amplitudes = Run["away_and_back"].Main.Table.Numbers("amplitude");

        Assert.NotEmpty(amplitudes);
        Assert.All(amplitudes, amplitude => Assert.InRange(amplitude, 2.8, 3.2));
    }

    [Fact]
    public void A_higher_threshold_finds_fewer() => Assert.True(Mean("swept_rate", "rate", "threshold", "8") < Mean("swept_rate", "rate", "threshold", "4"));

    [Fact]
    public void The_pupil_peaks_at_the_simulated_share_of_its_size()
    {
        var pupil = Run["pupil"].Main.Table;

        var peak = pupil.Where(row => pupil.Numbers("time")[row] == 0.9 && pupil["load"].Texts[row] == "high").Numbers("mean").Average();

        Assert.InRange(peak, 1 + (70 / 1200.0), 1 + (110 / 1200.0));
    }

    [Fact]
    public void There_is_a_map_for_each_side() => Assert.Equal(["left", "right"], Run["map"]["map"].Table["side"].Texts.Distinct().Order());

    [Fact]
    public void Every_epoch_gives_its_samples() => Assert.Equal(12 * 24 * 2 * 60, Run["samples"].Main.Table.RowCount);

    [Fact]
    public void Fast_and_slow_trials_share_all_saccades() =>
        Assert.Equal(Run["rebound"].Main.Table.RowCount, Run["rate_by_speed"].Main.Table.Numbers("count").Sum());

    [Fact]
    public void The_mixed_model_finds_the_effect_of_load() => Assert.True(Mean("model", "lower", "term", "loadlow") > 0);

    private static (string Subject, string Trial) Trial(Item item) => (item.Keys["subject"], item.Keys["trial"]);

    private double Mean(string step, string column, string key, string value)
    {
        var table = Run[step].Main.Table;
        return table.Where(row => table[key].Texts[row] == value).Numbers(column).Average();
    }

    public sealed class Kitchen : IDisposable
    {
        private readonly Lab lab = new();

        public Kitchen()
        {
            var blocks = Manual.Blocks("docs/recipes.md").ToLookup(block => block.Language, block => block.Code);
            lab.Write("notes.csv", blocks["csv"].Single());
            Run = lab.Run(string.Concat(blocks["yaml"]));
        }

        public RunRecord Run { get; }

        public void Dispose() => lab.Dispose();
    }
}
