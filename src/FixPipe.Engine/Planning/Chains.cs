namespace FixPipe.Engine;

/// <summary>
/// Which steps run together. A step <i>follows</i> another if it takes each of that one's items alone and sees nothing else,
/// so that its tasks are known the moment an item is made. Any other step must first know all items, and heads a chain.
/// </summary>
internal sealed class Chains
{
    // A chain is walked by recursion.
    private const int Longest = 32;

    // Past so many quick steps in a row, reading gaze is cheaper than computing it again.
    private const int MostRepeated = 4;

    private readonly Dictionary<string, Place> places = [];

    /// <param name="steps">Each after its inputs.</param>
    /// <param name="standsAlone">Steps that must head a chain, as that of a cluster job does.</param>
    public Chains(IEnumerable<StepDefinition> steps, Func<StepDefinition, bool> standsAlone)
    {
        foreach (var step in steps)
        {
            var repeated = step.Inputs.Select(input => places.GetValueOrDefault(input.Step)?.Repeated ?? 0).DefaultIfEmpty().Max();
            var isQuick = step.Variants.All(variant => variant.Step is { IsQuick: true, IsRandom: false });
            var leader = TakesItemsAlone(step) && !standsAlone(step) ? places.GetValueOrDefault(step.Slots[0].Targets[0].Step) : null;
            var follows = leader is { Depth: < Longest } && IsOurs(step) && IsOurs(leader.Step)
                && leader.Step.Outputs.Any(output => output.Name == OutputRead(step) && output.Kind != Kind.Table);
            places[step.Name] = new Place(step, follows ? leader : null)
            {
                Repeated = isQuick ? (repeated + 1) % (MostRepeated + 1) : repeated,
                StoresGaze = !isQuick || repeated == MostRepeated,
            };
            if (places[step.Name].Leader is { } followed)
            {
                followed.Followers = [.. followed.Followers, step];
            }
        }
    }

    /// <summary>Which of its leader's outputs a step takes.</summary>
    public static string OutputRead(StepDefinition follower) => follower.Slots[0].Targets[0].Output;

    /// <summary>The step whose items this one follows, if any.</summary>
    public StepDefinition? LeaderOf(StepDefinition step) => places[step.Name].Leader?.Step;

    public StepDefinition[] FollowersOf(StepDefinition step) => places[step.Name].Followers;

    /// <summary>The step and all that follow it, each after its leader.</summary>
    public IEnumerable<StepDefinition> From(StepDefinition head) => FollowersOf(head).SelectMany(From).Prepend(head);

    public bool StoresGaze(StepDefinition step) => places[step.Name].StoresGaze;

    // A chain shares its arrays. A user's step that writes to one must not spoil what the others see, so it gets its own copy.
    private static bool IsOurs(StepDefinition step) => step.Step.GetType().Assembly.GetName().Name?.StartsWith("FixPipe.", StringComparison.Ordinal) == true;

    // Keys and names of columns are settled only over all items, so a step that reads them, or draws by them, has to wait.
    private static bool TakesItemsAlone(StepDefinition step) =>
        step.Slots is [{ Stacked: false }]
        && step.Type.Parameters.All(parameter => parameter.Attribute.ColumnOf is null)
        && step.Variants.All(variant => variant is
        {
            Files.Count: 0,
            Grouping: { Pools: false, PerEye: false, ReadsKeys: false },
            Step: { IsRandom: false, IsHeavy: false, CommandLine: null } and not ITakesAllItems,
        });

    private sealed class Place(StepDefinition step, Place? leader)
    {
        public StepDefinition Step => step;

        public Place? Leader => leader;

        public StepDefinition[] Followers { get; set; } = [];

        public int Depth { get; } = leader is null ? 0 : leader.Depth + 1;

        /// <summary>How many quick steps may have to run again to give this one's output.</summary>
        public int Repeated { get; init; }

        public bool StoresGaze { get; init; }
    }
}
