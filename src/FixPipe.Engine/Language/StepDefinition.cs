namespace FixPipe.Engine;

/// <summary>One named step of a pipeline.</summary>
/// <param name="Name">Its name under <c>steps</c>.</param>
/// <param name="Type">What it uses.</param>
/// <param name="Step">Its parameters; a swept one has its first value.</param>
/// <param name="Options">The entries common to all steps.</param>
/// <param name="Node">Its text, for the places of mistakes.</param>
internal sealed record StepDefinition(string Name, StepType Type, Step Step, StepOptions Options, Mapping Node)
{
    /// <summary>Sorted by name, like every mapping.</summary>
    public IReadOnlyList<SweptParameter> Sweep { get; init; } = [];

    /// <summary>From <c>as</c>: the step's new keys and what to call them.</summary>
    public IReadOnlyDictionary<string, string> Renames { get; init; } = new Dictionary<string, string>();

    /// <summary>False if a value is missing or wrong, so that the step's own code cannot be trusted with it.</summary>
    public bool Whole { get; init; }

    /// <summary>Whether its keys and columns can be told all the same, as when only a number is wrong.</summary>
    public bool KeysKnown { get; init; }

    /// <summary>The inputs that were given; the first leads.</summary>
    public IReadOnlyList<Slot> Slots { get; set; } = [];

    /// <summary>One for each combination of swept values.</summary>
    public IReadOnlyList<Variant> Variants { get; set; } = [];

    /// <summary>The outputs with their kinds resolved.</summary>
    public IReadOnlyList<Output> Outputs { get; set; } = [];

    /// <summary>The lists by which claims, values and the report choose among its results.</summary>
    public List<ListedValues> Conditions { get; } = [];

    public IEnumerable<Reference> Inputs => Slots.SelectMany(slot => slot.Targets);

    public double VariantCount => Sweep.Aggregate(1.0, (count, swept) => count * swept.Values.Count);

    public Place PlaceOf(string entry) => Node[entry]?.Place ?? (Node["sweep"] as Mapping)?[entry]?.Place ?? Node.Place;

    /// <summary>All settings in force that bear on the result, defaults included, as a pipeline would spell them.</summary>
    public IReadOnlyList<(string Name, string Value)> Describe()
    {
        object? InForce(Parameter parameter) => Sweep.FirstOrDefault(s => s.Parameter == parameter)?.Values ?? parameter.Get(Step);
        (string Name, object? Value, Unit Unit)[] settings =
        [
            .. Type.Parameters.Select(p => (p.Name, InForce(p), p.Attribute.Unit)),
            ("by", Options.By, Unit.None),
            ("pool", Options.Pool.Count > 0 ? Options.Pool : null, Unit.None),
            ("as", Renames.Count > 0 ? Renames : null, Unit.None),
            ("seed", Options.Seed, Unit.None),
        ];
        return [.. settings.Where(s => s.Value is not null).Select(s => (s.Name, Spelling.Show(s.Value, s.Unit)))];
    }

    /// <summary>The name of a key that the step adds: as renamed, or led by the step's name where it is taken.</summary>
    public string NewKeyName(string name, Func<string, bool> taken)
    {
        var wanted = Renames.GetValueOrDefault(name, name);
        return taken(wanted) ? $"{Name}.{wanted}" : wanted;
    }
}

internal sealed record SweptParameter(Parameter Parameter, IReadOnlyList<object> Values);

/// <summary>One input of a step.</summary>
/// <param name="Name">The parameter's name.</param>
/// <param name="Rules">Its declaration.</param>
/// <param name="References">As in the step's record, which uses them to ask for its items.</param>
/// <param name="Stacked">Whether it is a list, whose items get the key <c>source</c>.</param>
internal sealed record Slot(string Name, InputAttribute Rules, IReadOnlyList<Reference> References, bool Stacked)
{
    /// <summary>The outputs really read, after <see cref="InputAttribute.Prefer"/>.</summary>
    public IReadOnlyList<Reference> Targets { get; init; } = References;
}

/// <summary>A step with one combination of its swept values.</summary>
internal sealed class Variant(Step step, Keys sweepKeys)
{
    public Step Step { get; } = step;

    public Keys SweepKeys { get; } = sweepKeys;

    public Grouping Grouping => field ??= Step.Grouping;

    public string Canonical => field ??= Spelling.Canonical(Step);

    /// <summary>For a source step, what its path matched.</summary>
    public IReadOnlyList<Source> Sources { get; set; } = [];

    /// <summary>The further files that the parameters name, such as a script.</summary>
    public IReadOnlyList<FilePath> Files { get; set; } = [];
}
