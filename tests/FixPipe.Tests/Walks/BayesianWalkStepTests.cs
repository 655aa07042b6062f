using FixPipe.Steps.Walks.Lattice;

namespace FixPipe.Tests.Walks;

public class BayesianWalkStepTests
{
    private const string Values = "gamma: -2.5, radius_x: 2, radius_y: 1.5, phi: 1.3, lambda: 4, lattice: 61";

    private static readonly SawModel Model = new(-2.5, 2, 1.5, 1.3, 4) { Size = 61 };

    [Theory]
    [InlineData("saw")]
    [InlineData("w")]
    [InlineData("saw_np")]
    [InlineData("w_np")]
    public void A_simulated_trial_goes_back_onto_the_sites_it_came_from(string variant)
    {
        using var lab = new Lab();
        var run = lab.Steps($$"""
            gaze: {use: model.bayesian_saw, {{Values}}, trials: 2, duration: 100 ms}
            value: {use: estimate.saw_likelihood, from: gaze, {{Values}}, centre: none, variant: {{variant}}}
            """);

        var paths = run["gaze"].Main.Items.Select(item => SitesOf(item.Load<Gaze>().Traces[0])).ToList();
        var model = Model with { Variant = Enum.GetValues<SawVariant>().Single(v => v.Name() == variant) };
        Assert.All(paths, path => Assert.Equal(new Site(30, 30), path[0]));
        Assert.Equal(paths.Sum(path => DenseWalk.LogLikelihood(model, path)), run["value"].Main.Table.Numbers("log_likelihood")[0], 1e-3);
        Assert.Equal([98], run["value"].Main.Table.Numbers("steps"));
    }

    [Fact]
    public void Trials_with_gaps_or_beyond_the_lattice_are_named_with_settings_that_hold_them()
    {
        using var lab = new Lab();
        lab.Given("gaze", Trial(1, 0, 0.01, 0), Trial(2, 0, double.NaN, 0), Trial(3, -0.3, 0, 0.3), Trial(4, 0));

        var run = lab.Steps($"value: {{use: estimate.saw_likelihood, from: gaze, {Values}}}");

        Assert.Equal([1], run["value"].Main.Table.Numbers("trials"));
        Assert.Equal("1", Assert.Single(run["value"]["used"].Items).Keys["trial"]);
        Assert.Collection(
            run.Notes.Select(note => note.ToString()),
            note => Assert.Matches("trial=2.*missing samples", note),
            note => Assert.Matches("trial=3.*lattice: 220 or sites_per_degree: 97.3", note),
            note => Assert.Matches("trial=4.*too short", note));
        foreach (var cure in new[] { "lattice: 220", "lattice: 61, sites_per_degree: 97.3" })
        {
            Assert.Equal([2], lab.Steps($"value: {{use: estimate.saw_likelihood, from: gaze, {Values.Replace("lattice: 61", cure)}}}")
                ["value"].Main.Table.Numbers("trials"));
        }
    }

    [Fact]
    public void Horizontal_gaze_and_mixed_rates_are_refused()
    {
        using var lab = new Lab();
        lab.Given("flat", new Gaze(0, 500, new Trace(Eye.Mono, [0, 0.01])));
        lab.Given("mixed", Trial(1, 0, 0), new Item(Keys.Of("trial", 2), new Gaze(0, 1000, new Trace(Eye.Mono, [0, 0], [0, 0]))));

        var run = lab.Steps($"a: {{use: estimate.saw_likelihood, from: flat, {Values}}}\nb: {{use: estimate.saw_likelihood, from: mixed, {Values}}}");

        Assert.Contains(run.Notes, note => note is { Step: "a", Kind: NoteKind.Failure } && note.Message.Contains("no y"));
        Assert.Contains(run.Notes, note => note is { Step: "b", Kind: NoteKind.Failure } && note.Message.Contains("filter.resample"));
    }

    [Theory]
    [InlineData("use: model.bayesian_saw, gamma: -3, phi: 1", "needs radius_x, radius_y and lambda")]
    [InlineData("use: model.bayesian_saw, variant: w_np, phi: 1, radius_x: 1", "needs radius_y.")]
    [InlineData("use: model.bayesian_saw, " + Values + ", duration: 100 h", "million steps")]
    [InlineData("use: fit.bayesian_saw, from: gaze, " + Values, "none is left to fit")]
    [InlineData("use: fit.bayesian_saw, from: gaze, priors: {gamma: {upper: 1}}", "both from -12 to 0")]
    [InlineData("use: fit.bayesian_saw, from: gaze, priors: {phi: {lower: 4}}", "lower must be below upper")]
    [InlineData("use: fit.bayesian_saw, from: gaze, phi: 1, priors: {phi: {sd: 1}}", "both a prior and a fixed value")]
    public void Mistakes_are_found_before_any_work(string step, string message)
    {
        using var lab = new Lab();
        Assert.Contains(message, lab.Given("gaze", Trial(1, 0, 0)).Problems($"step: {{{step}}}"));
    }

    [Fact]
    public void A_table_gives_each_subject_its_parameters_and_written_values_override_it()
    {
        using var lab = new Lab();
        lab.Write("p.csv", "subject,gamma,radius_x,radius_y,phi\na,-2,1,1,2\nb,-2,3,1,2\nc,-2,0,1,2\n");

        var run = lab.Steps("""
            table: {use: read.table, path: p.csv, keys: [subject]}
            gaze: {use: model.bayesian_saw, parameters: table, phi: 1.5, lambda: 5, lattice: 101, trials: 1, duration: 20 ms}
            """);

        Assert.Equal([-2, 1, 1, 1.5, 5, -2, 3, 1, 1.5, 5], run["gaze"]["parameters"].Table.Numbers("value"));
        Assert.Matches("subject=c.*radius_x is 0 in parameters", Assert.Single(run.Notes).ToString());
    }

    [Fact]
    public void A_walk_that_meets_the_edge_is_warned_of()
    {
        using var lab = new Lab();
        var run = lab.Steps("gaze: {use: model.bayesian_saw, variant: w_np, radius_x: 3, radius_y: 3, phi: 1, lattice: 11, trials: 2, duration: 200 ms}");
        Assert.Contains("2 of 2 trials reached the edge", Assert.Single(run.Notes).Message);
    }

    [Fact]
    public void A_lost_eye_costs_only_its_own_trial_and_clock_error_is_no_other_rate()
    {
        using var lab = new Lab();
        double[] seen = [0, 0.01, 0], lost = [double.NaN, double.NaN, double.NaN];
        Item Both(int trial, double rate, double[] right) =>
            new(Keys.Of("trial", trial), new Gaze(0, rate, new Trace(Eye.Left, seen, seen), new Trace(Eye.Right, right, right)));
        lab.Given("gaze", Both(1, 500, lost), Both(2, 502, seen));

        var run = lab.Steps($"value: {{use: estimate.saw_likelihood, from: gaze, {Values}}}\nsteps: {{use: estimate.steps, from: value.used}}");

        Assert.Matches("eye=right.*lost throughout", Assert.Single(run.Notes).ToString());
        Assert.Equal([4, 2], run["value"].Main.Table.Numbers("steps"));
        Assert.Equal([4, 2], run["steps"].Main.Table.Numbers("n"));
        Assert.Equal([500, 502], run["steps"].Main.Table["mean_size"].SampledAt);
    }

    private static Item Trial(int trial, params double[] x) =>
        new(Keys.Of("trial", trial), new Gaze(0, 500, new Trace(Eye.Mono, x, [.. x.Select(v => v / 2)])));

    private static Site[] SitesOf(Trace trace) => [.. trace.X.Zip(trace.Y, (x, y) => new Site((int)Math.Floor(x * 350) + 30, (int)Math.Floor(y * 350) + 30))];
}
