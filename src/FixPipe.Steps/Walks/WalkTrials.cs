namespace FixPipe.Steps.Walks;

/// <summary>What the walk models share: the size of a simulation, and the figure of its paths.</summary>
internal static class WalkTrials
{
    private const double MostSamples = 5e7;
    private const int MostPanels = 6, MostPoints = 2500;

    public static Field Trial { get; } = Field.ForKey("trial");

    public static Drawing Paths { get; } = new("The paths of simulated trials.", result => DrawPaths(result.Main.Items)) { Name = "paths" };

    /// <summary>A duration as the nearest whole number of samples.</summary>
    public static int Samples(double duration, double rate) => new Gaze(0, rate, new Trace(Eye.Mono, [])).Samples(duration);

    public static IEnumerable<Problem> Check(int trials, double duration, double rate, int discarded = 0) =>
        trials * ((duration * rate) + discarded) > MostSamples
            ? [new("duration", $"Trials × duration × rate comes to over {MostSamples / 1e6} million steps. Simulate fewer or shorter trials.")]
        : Samples(duration, rate) < 2 ? [new("duration", $"duration holds no step at {Quantity.Frequency(rate)}. Make it two samples or more.")]
        : [];

    public static string Size(int trials, double duration, double rate) =>
        $"{Prose.Count(trials, "trial")} of {Quantity.Time(duration)} at {Quantity.Frequency(rate)}";

    /// <summary>Simulates the trials side by side, each with its own random stream.</summary>
    public static T[] Simulate<T>(int trials, StepContext context, Func<RandomStream, T> simulate)
    {
        var results = new T[trials];
        var (random, done) = (context.Random, 0);
        context.For(trials, trial =>
        {
            results[trial] = simulate(random.Fork(trial));
            context.Progress((double)Interlocked.Increment(ref done) / trials);
        });
        return results;
    }

    private static Figure DrawPaths(IReadOnlyList<Item> items)
    {
        var shown = ItemPlot.Examples(items, MostPanels);
        var varying = Plot.Varying(shown.Select(item => item.Keys));
        var cut = false;
        Panel Draw(Item item)
        {
            var trace = item.Load<Gaze>().Traces[0];
            cut |= trace.X.Length > MostPoints;
            Line path = new([.. trace.X.Take(MostPoints)], [.. (trace.Y ?? []).Take(MostPoints)]);
            var title = Plot.Label(item.Keys.Filter(key => varying.Contains(key.Name)));
            return new Panel(title, new("Horizontal position (deg)"), new("Vertical position (deg)"), [path]) { Keys = item.Keys, EqualScales = true };
        }

        Panel[] panels = [.. shown.Select(Draw)];
        var remark = ItemPlot.Sample(shown.Count, items.Count) + (cut ? $" Paths end after {MostPoints} samples." : "");
        return new Figure(panels) { Aspect = 1, Remark = remark.Trim() };
    }
}
