using System.Collections.Concurrent;

namespace FixPipe.Tests.Engine;

/// <summary>Counts the items of its task, and does whatever else a test asks of it.</summary>
[Step("test.probe", 1, "Reports what its task was given.")]
internal sealed record ProbeStep : Step
{
    private static readonly ConcurrentDictionary<string, Action<StepContext>> Actions = [];

    [Input(Kind.Any, "The leading input.")]
    public Reference From { get; init; }

    [Input(Kind.Any, "A second input.")]
    public Reference With { get; init; }

    [Param("Any time.", Unit.Seconds)]
    public double Delay { get; init; }

    [Param("Shares its name with a column.")]
    public int Items { get; init; }

    [Param("Whether to draw a number.")]
    public bool Draws { get; init; }

    [Param("A key to add.")]
    public string Adds { get; init; }

    [Param("A registered action.")]
    public string Action { get; init; } = "";

    public override IReadOnlyList<Output> Outputs => [new(Kind.Table, [.. Adds is null ? [] : new[] { Field.ForKey(Adds) }, Count, Partners, Draw])];

    public override string Methods => "Items were counted.";

    public override Grouping Grouping => Grouping.PoolReplicates with { ReadsKeys = Action.Length > 0 };

    public override bool IsRandom => Draws;

    private static Field Count { get; } = new("items", "Items");

    private static Field Partners { get; } = new("partners", "Partners");

    private static Field Draw { get; } = new("draw", "Draw");

    public static string Register(Action<StepContext> action)
    {
        var name = $"a{Guid.NewGuid():N}";
        Actions[name] = action;
        return name;
    }

    public override void Run(StepContext context)
    {
        Actions.GetValueOrDefault(Action)?.Invoke(context);
        double CountOf(Reference input) => input is null ? 0 : context.Items(input).Count;
        context.Emit(new Table(Count.Of(CountOf(From)), Partners.Of(CountOf(With)), Draw.Of(Draws ? context.Random.Uniform() : 0)), Adds is null
            ? null
            : Keys.Of(Adds, "new"));
    }
}
