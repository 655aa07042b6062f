using FixPipe.Engine;
using FixPipe.Steps.Walks.Lattice;

namespace FixPipe.Tests.Walks;

public class BayesianFitTests
{
    private const string Gaze =
        "gaze: {use: model.bayesian_saw, gamma: -2.5, radius_x: 2, radius_y: 1.5, phi: 1.3, lambda: 4, lattice: 61, trials: 2, duration: 100 ms}\n";
    private const string Fit = "use: fit.bayesian_saw, from: gaze, lattice: 61, centre: none";

    [Fact]
    public void The_posterior_of_one_parameter_is_the_one_found_by_quadrature()
    {
        using var lab = new Lab();
        var run = lab.Steps(Gaze + $"fit: {{{Fit}, gamma: -2.5, radius_y: 1.5, phi: 1.3, lambda: 4, min_ess: 1000, priors: {{radius_x: {{mean: 1, sd: "
            + $"0.5}}}}}}");

        SawPath[] paths = [.. run["gaze"].Main.Items.Select(item => item.Load<Gaze>().Traces[0]).Select(trace => new SawPath(
            [.. trace.X.Zip(trace.Y, (x, y) => new Site((int)Math.Floor(x * 350) + 30, (int)Math.Floor(y * 350) + 30))], new Footprint.Stock(12)))];
        double[] grid = [.. Enumerable.Range(10, 300).Select(i => i / 50.0)];
        double[] weights = [.. grid.Select(r =>
            Math.Exp(paths.Sum(p => new SawLikelihood(new(-2.5, r, 1.5, 1.3, 4) { Size = 61 }).Of(p)) - (2 * (r - 1) * (r - 1))))];
        var mean = grid.Zip(weights, (r, w) => r * w).Sum() / weights.Sum();
        var sd = Math.Sqrt(grid.Zip(weights, (r, w) => (r - mean) * (r - mean) * w / weights.Sum()).Sum());
        var table = run["fit"].Main.Table;
        Assert.Matches("pulled towards its prior.*radius_x", Assert.Single(run.Notes).Message);
        Near.Equal([-2.5, mean, 1.5, 1.3, 4], table.Numbers("mean"), 0.12 * sd);
        Near.Equal([0, sd, 0, 0, 0], table.Numbers("sd"), 0.08 * sd);
        Assert.Equal(mean + (2.4 * sd), table.Numbers("upper")[1], 0.4 * sd);
        foreach (var column in new[] { "prior", "posterior" })
        {
            double[] x = run["fit"]["density"].Table.Numbers("value"), y = run["fit"]["density"].Table.Numbers(column);
            Assert.Equal(1, Enumerable.Range(1, x.Length - 1).Sum(i => (x[i] - x[i - 1]) * (y[i] + y[i - 1]) / 2), 0.01);
        }
    }

    [Fact]
    public void Each_fitted_variant_is_scored_and_simulated_as_itself()
    {
        using var lab = new Lab();
        const string Score = "use: estimate.saw_likelihood, from: gaze, lattice: 61, centre: none";
        var run = lab.Steps(Gaze + $$$"""
            fit: {{{{Fit}}}, max_iterations: 20, sweep: {variant: [saw, w_np]}}
            each: {{{{Score}}}, parameters: fit}
            plain: {{{{Score}}}, parameters: fit, variant: w_np}
            again: {use: model.bayesian_saw, parameters: fit, lattice: 61, trials: 1, duration: 10 ms}
            """);

        double[] each = run["each"].Main.Table.Numbers("log_likelihood"), plain = run["plain"].Main.Table.Numbers("log_likelihood");
        Assert.NotEqual(plain[0], each[0]);
        Assert.Equal(plain[1], each[1]);
        Assert.Equal(5 + 3, run["again"]["parameters"].Table.RowCount);
    }

    [Fact]
    public void A_fit_that_runs_out_of_iterations_says_so()
    {
        using var lab = new Lab();
        var run = lab.Steps(Gaze + $"fit: {{{Fit}, max_iterations: 40}}");

        Assert.StartsWith("NOT CONVERGED after 40 iterations", Assert.Single(run.Notes).Message);
        Assert.Equal(["false"], run["fit"]["run"].Table["converged"].Texts);
        Assert.Equal(3 * 30, run["fit"]["draws"].Table.RowCount);
    }

    [Fact]
    public void A_posterior_that_presses_against_a_bound_is_warned_of()
    {
        using var lab = new Lab();
        var run = lab.Steps(Gaze + $"fit: {{{Fit}, gamma: -2.5, radius_y: 1.5, phi: 1.3, lambda: 4, priors: {{radius_x: {{upper: 1}}}}}}");
        Assert.Contains("radius x piles up at its prior's bound of 1,", Assert.Single(run.Notes).Message);
    }

    [Fact]
    public void Later_steps_take_its_means_and_draws_and_notice_other_settings()
    {
        using var lab = new Lab();
        var run = lab.Steps(Gaze + $$"""
            fit: {{{Fit}}, variant: w, max_iterations: 60}
            summary: {use: estimate.saw_likelihood, from: gaze, parameters: fit, variant: w, lattice: 61}
            draws: {use: estimate.saw_likelihood, from: gaze, parameters: fit.draws, variant: w, lattice: 61}
            larger: {use: estimate.saw_likelihood, from: gaze, parameters: fit, variant: w}
            whole: {use: estimate.saw_likelihood, from: gaze, parameters: fit, variant: saw, lattice: 61}
            predicted: {use: model.bayesian_saw, parameters: fit, variant: w, lattice: 61, trials: 20, duration: 4 ms}
            """);

        Assert.Equal(["radius_x", "radius_y", "phi", "lambda"], run["fit"].Main.Table["parameter"].Texts);
        Near.Equal(run["summary"].Main.Table.Numbers("log_likelihood"), run["draws"].Main.Table.Numbers("log_likelihood"), 1e-6);
        Assert.Contains("lattice was 61 and is 500 here", Assert.Single(run.Notes, note => note.Step == "larger").Message);
        Assert.Contains("holds no gamma", Assert.Single(run.Notes, note => note.Step == "whole").Message);
        var draws = run["fit"]["draws"].Table;
        var rows = draws.Numbers("radius_x").Zip(draws.Numbers("lambda")).ToHashSet();
        var used = run["predicted"]["parameters"].Table.Numbers("value").Chunk(4).Select(values => (values[0], values[3])).ToHashSet();
        Assert.Subset(rows, used);
        Assert.InRange(used.Count, 5, 20);
    }

    [Fact]
    public void A_variant_in_a_hand_made_table_is_read_in_any_case_and_never_guessed()
    {
        using var lab = new Lab();
        lab.Write("W.csv", "radius_x,radius_y,phi,lambda,fitted_variant\n3,3,1,5,W\n");
        lab.Write("walk.csv", "gamma,radius_x,radius_y,phi,lambda,fitted_variant\n-3,3,3,1,5,walk\n");

        var run = lab.Steps("""
            fits: {use: read.table, path: "{name}.csv"}
            trials: {use: model.bayesian_saw, parameters: fits, lattice: 61, trials: 1, duration: 10 ms}
            """);

        Assert.Equal("W", Assert.Single(run["trials"].Main.Items).Keys["name"]);
        Assert.Contains("is walk, but must be just one of saw, w, saw_np or w_np", Assert.Single(run.Notes).Message);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(200)]
    [InlineData(333)]
    public async Task An_interrupted_fit_resumes_to_the_same_draws_on_any_number_of_threads(int stopAt)
    {
        using Lab whole = new() { Jobs = 1 }, broken = new();
        var steps = Gaze + $"fit: {{{Fit}, max_iterations: 420}}";
        var pipeline = broken.Load(broken.Write("pipeline.yaml", broken.Yaml(steps)));
        using Stopper first = new(stopAt), second = new(-1);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => pipeline.RunAsync(new RunOptions { CacheFolder = broken.Cache, Observer = first }, first.Token));

        // The run returns at once, while the task is still writing its checkpoint.
        var checkpoints = new Store(broken.Cache).PathOf(Store.Checkpoints, "");
        Assert.True(SpinWait.SpinUntil(
            () => Directory.Exists(checkpoints) && Directory.EnumerateFiles(checkpoints, "*", SearchOption.AllDirectories).Any(), 30_000));
        var resumed = await pipeline.RunAsync(new RunOptions { CacheFolder = broken.Cache, Observer = second });

        Assert.InRange(second.FirstSeen, 2, stopAt + 1);
        var expected = whole.Steps(steps)["fit"];
        foreach (var output in new[] { "", "draws", "run" })
        {
            Assert.Equal(expected[output].Table.Columns.Select(c => c.Texts), resumed["fit"][output].Table.Columns.Select(c => c.Texts));
        }
    }

    private sealed class Stopper(int iteration) : IRunObserver, IDisposable
    {
        private readonly CancellationTokenSource source = new();

        public CancellationToken Token => source.Token;

        public int FirstSeen { get; private set; }

        public void Advanced(string step, double tasks, string detail)
        {
            if (detail.Split(' ', ',') is ["iteration", var text, ..] && int.TryParse(text, out var reached))
            {
                FirstSeen = FirstSeen == 0 ? reached : FirstSeen;
                if (reached == iteration)
                {
                    source.Cancel();
                }
            }
        }

        public void Dispose() => source.Dispose();
    }
}
