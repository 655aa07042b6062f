namespace FixPipe.Engine;

/// <summary>The keys and columns that an output may have. It errs on the side of too many, so that no valid name is refused.</summary>
/// <param name="Kind">What the output holds.</param>
/// <param name="Fields">Keys and columns.</param>
/// <param name="OpenKeys">Whether the data may bring further keys.</param>
/// <param name="OpenColumns">Whether the data may bring further columns.</param>
internal sealed record Shape(Kind Kind, IReadOnlyList<Field> Fields, bool OpenKeys, bool OpenColumns)
{
    /// <summary>The keys that readers take from files, and only some files have. All others are named somewhere in the pipeline.</summary>
    public static IReadOnlyList<string> FromFiles { get; } = ["block", "eye", "unit", "group", "trial", "file", "path", "participant", "recording"];

    /// <summary>Whether a reader may have added keys of its own, such as <c>block</c>.</summary>
    public bool FileKeys { get; init; }

    public IEnumerable<Field> Keys => Fields.Where(f => f.IsKey);

    /// <summary>The shape of one of a step's outputs, from those of its inputs, the leading one first.</summary>
    public static Shape Of(StepDefinition step, Output output, IReadOnlyList<Shape> inputs)
    {
        var kind = output.Kind != Kind.Same ? output.Kind : inputs.Count > 0 ? inputs[0].Kind : Kind.Any;
        var grouping = step.Step.Grouping;
        var keepsColumns = output.KeepsColumns || output.Kind == Kind.Same;
        var withColumns = step.Step is ITakesAllItems && step.KeysKnown ? inputs.Take(1) : inputs;

        // Steps that hand on their input's items, or some of them, keep the pooled keys too.
        var inherited = Incoming(step, inputs).Where(key => kind != Kind.Table || output.Kind == Kind.Same || output.Name.Length > 0
            || KeyRules.Keeps(grouping, step.Options, key.Key("")));
        var added = output.Fields.Where(f => f.IsKey)
            .Concat(step.Sweep.Select(s => Field.ForKey(s.Parameter.Name, KeyRole.Distinct)))
            .Concat(step.Step is SourceStep source ? [.. PathPattern.KeyNames(source.Path.Text).Select(name => Field.ForKey(name)), SourceFinder.FileKey] : [])
            .Concat(step.Renames.Keys.Select(name => Field.ForKey(name)))
            .Select(key => key with { Name = step.Renames.GetValueOrDefault(key.Name, key.Name), Origin = step.Name });
        var columns = output.Fields.Concat(keepsColumns ? withColumns.SelectMany(i => i.Fields) : []).Where(f => !f.IsKey);
        return new Shape(
            kind,
            [.. inherited.Concat(added).Concat(columns).DistinctBy(f => new { f.Name, f.Origin, f.IsKey })],
            (output.Open && step.Step is not SourceStep) || inputs.Any(i => i.OpenKeys),
            (output.Open && kind != Kind.Gaze) || (keepsColumns && withColumns.Any(i => i.OpenColumns)))
        {
            FileKeys = step.Step is SourceStep || inputs.Any(i => i.FileKeys),
        };
    }

    /// <summary>The keys that a step's tasks can be grouped by.</summary>
    public static IEnumerable<Field> Incoming(StepDefinition step, IReadOnlyList<Shape> inputs) =>
    [
        .. inputs.SelectMany(input => input.Keys),
        .. step.Step.Grouping.PerEye ? [Field.ForKey("eye")] : Array.Empty<Field>(),
        .. step.Slots.Where(s => s.Stacked)
            .Select(_ => Field.ForKey(step.Renames.GetValueOrDefault("source", "source"), KeyRole.Distinct) with { Origin = step.Name }),
    ];

    public bool MayHave(string name) => OpenKeys || OpenColumns || Fields.Any(f => KeyRules.Answers(f.Name, f.Origin, name))
        || (FileKeys && (FromFiles.Contains(name, StringComparer.OrdinalIgnoreCase) || name.Contains('.')));
}
