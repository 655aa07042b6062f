namespace FixPipe.Tests.Detection;

public sealed class LearningTests : IDisposable
{
    private const string Pipeline = "learner: {use: test.learner, from: trials, taught: examples}";

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void A_step_learns_once_for_all_items_keeps_it_in_the_cache_and_learns_anew_from_other_examples()
    {
        RunRecord Run(int trials, int examples)
        {
            using var inputs = new Lab();
            IEnumerable<Item> Items(int count) => Enumerable.Range(1, count).Select(i => Synthetic.Horizontal(500, i).Keyed($"trial={i}"));
            return lab.Run(inputs.Given("trials", Items(trials)).Given("examples", Items(examples)).Yaml(Pipeline));
        }

        var before = Learner.Lessons;
        Assert.Equal([2, 2, 2], Run(3, 2)["learner"].Main.Table.Numbers("examples"));
        Assert.Contains("learner 1", Run(4, 2).Computed());
        Assert.Equal(before + 1, Learner.Lessons);
        Assert.Single(Directory.EnumerateFiles(lab.Cache, "*", SearchOption.AllDirectories), file => file.Contains("checkpoints"));
        Assert.Equal([5, 5, 5], Run(3, 5)["learner"].Main.Table.Numbers("examples"));
    }

    [Fact]
    public void Surrogates_use_what_was_learnt_from_the_real_examples_also_where_they_replace_them()
    {
        var before = Learner.Lessons;
        var run = lab.Given("trials", Synthetic.Horizontal(500, NetworkDetectorTests.Steps(500, 0.2))).Steps("""
            learner: {use: test.learner, from: trials, taught: trials}
            test: {use: test.surrogate, statistic: learner, column: examples, replace: trials, with: shuffle_steps, count: 99}
            """);

        Assert.Equal(1, run["test"].Main.Table.RowCount);
        Assert.Equal(before + 1, Learner.Lessons);
    }

    [Step("test.learner", 1, "Counts its examples.")]
    internal sealed record Learner : Step, ILearns
    {
        private static readonly Field Count = new("examples", "Examples");

        public static int Lessons { get; private set; }

        [Input(Kind.Gaze, "The items.")]
        public required Reference From { get; init; }

        [Input(Kind.Gaze, "The examples.")]
        public required Reference Taught { get; init; }

        public IReadOnlyList<Reference> Examples => [Taught];

        public override IReadOnlyList<Output> Outputs => [new(Kind.Table, Count)];

        public override string Methods => "Examples were counted.";

        public byte[] Learn(Func<Reference, IReadOnlyList<Item>> items, CancellationToken cancellation)
        {
            Lessons++;
            return [(byte)items(Taught).Count];
        }

        public override void Run(StepContext context) => context.Emit(new Table(Count.Of(context.Learnt()[0])));
    }
}
