using System.Collections;

namespace FixPipe.Engine;

/// <summary>Reads one entry of <c>steps</c>, as far as that is possible without looking at the others.</summary>
internal sealed class StepReader(StepCatalog catalog, Binder binder, Mistakes mistakes)
{
    public StepDefinition? Read(Entry entry)
    {
        // Names become file names, and a dot would read as a secondary output.
        if (entry.Name.Length is 0 or > 100 || !entry.Name.All(c => char.IsLetterOrDigit(c) || c is '_' or '-'))
        {
            mistakes.Add(entry.Key.Place, $"{entry.Key.Describe()} cannot name a step. Use up to 100 letters, digits, _ and -.");
        }

        if (TypeOf(entry) is not { } type || entry.Value is not Mapping map)
        {
            return null;
        }

        var node = new Mapping(map.Entries, entry.Key.Place);
        var sweep = mistakes.Mapping(node["sweep"], node.Place, "sweep maps parameters to lists, as in {threshold: [4, 5, 6]}");
        var swept = sweep.Entries.Select(e => ReadSweep(e, type, node)).ToList();
        string[] sweptNames = [.. sweep.Entries.Select(e => Suggestion.Nearest(e.Name, type.Parameters.Select(p => p.Name)) ?? e.Name)];
        var (record, faulty) = binder.Record(type.Type, node, type.Name, [.. StepOptions.Words, .. sweptNames]);
        var own = node.Entries.Where(e => StepOptions.Words.Any(e.Is) && !type.Parameters.Any(p => e.Is(p.Name)));
        var options = (StepOptions)binder.Record(typeof(StepOptions), new Mapping([.. own], node.Place), type.Name, "use", "sweep", "as").Record;
        foreach (var parameter in swept.OfType<SweptParameter>())
        {
            parameter.Parameter.Set(record, parameter.Values[0]);
        }

        var definition = new StepDefinition(entry.Name, type, (Step)record, options, node)
        {
            Sweep = [.. swept.OfType<SweptParameter>().OrderBy(s => s.Parameter.Name, StringComparer.Ordinal)],
            Whole = faulty.Count == 0 && !swept.Contains(null),
            KeysKnown = faulty.All(p => p.Input is null && p.Type.IsValueType) && !swept.Contains(null) && (faulty.Count == 0 || node["as"] is null),
            Slots = [.. type.Parameters.SelectMany(p => Slots(p, record))],
        };
        return definition with { Renames = ReadRenames(definition) };
    }

    /// <summary>Spells out the sweep. Call it only once the number of combinations is known to be within the limit.</summary>
    public static IReadOnlyList<Variant> Variants(StepDefinition definition)
    {
        IEnumerable<Variant> variants = [new Variant(definition.Step, Keys.None)];
        foreach (var (parameter, values) in definition.Sweep)
        {
            var unit = Quantity.OutputSymbol(parameter.Attribute.Unit);
            Key[] keys = [.. values.Select(value =>
                new Key(parameter.Name, Spelling.AsKey(value), KeyRole.Distinct) { Origin = definition.Name, Unit = unit })];
            variants = variants.SelectMany(variant => values.Select((value, i) =>
            {
                var copy = variant.Step with { };
                parameter.Set(copy, value);
                return new Variant(copy, variant.SweepKeys.With(keys[i]));
            }));
        }

        return [.. variants];
    }

    private static IEnumerable<Slot> Slots(Parameter parameter, object record) =>
        (parameter.Input, parameter.Input is null ? null : parameter.Get(record)) switch
        {
            ({ } rules, Reference one) => [new Slot(parameter.Name, rules, [one], Stacked: false)],
            ({ } rules, IReadOnlyList<Reference> { Count: > 0 } list) => [new Slot(parameter.Name, rules, list, Stacked: true)],
            ({ } rules, IDictionary map) =>
                map.Keys.Cast<string>().Zip(map.Values.Cast<Reference>(), (name, one) => new Slot($"{parameter.Name}.{name}", rules, [one], Stacked: false)),
            _ => [],
        };

    private StepType? TypeOf(Entry entry)
    {
        var use = (entry.Value as Mapping)?["use"];
        if (use is Scalar { Broken: false, IsNull: false } name)
        {
            var type = catalog.Find(name.Text.Trim());
            if (type is null)
            {
                mistakes.Add(name.Place, catalog.Unknown(name.Text));
            }

            return type;
        }

        if (use is not Scalar { Broken: true } && entry.Value is not Scalar { Broken: true })
        {
            var typo = (entry.Value as Mapping)?.Entries.FirstOrDefault(e => !e.Is("use") && Suggestion.Nearest(e.Name, ["use"]) is not null);
            mistakes.Add((typo ?? entry).Key.Place, typo is not null
                ? $"{typo.Name}: did you mean use?"
                : $"{entry.Name} needs use, the kind of step, as in {{use: estimate.msd, from: gaze}}. \"fixpipe steps\" lists the kinds.");
        }

        return null;
    }

    private SweptParameter? ReadSweep(Entry entry, StepType type, Mapping node)
    {
        var sweepable = type.Parameters.Where(p => p.Input is null).ToList();
        var parameter = sweepable.Find(p => entry.Is(p.Name));
        var problem = parameter is null ? Suggestion.Unknown($"parameter of {type.Name} to sweep", entry.Name, sweepable.Select(p => p.Name))
            : node[parameter.Name] is not null ? $"{parameter.Name} is both set and swept. Remove one of the two."
            : entry.Value is Sequence { Items.Count: 0 } ? $"the sweep of {parameter.Name} has no values."
            : null;
        if (problem is not null || parameter is null)
        {
            mistakes.Add(entry.Key.Place, problem ?? "");
            return null;
        }

        object?[] values = [.. (entry.Value is Sequence list ? list.Items : [entry.Value]).Select(item => binder.Value(item, parameter))];
        if (values.OfType<object>().GroupBy(Spelling.AsKey).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            mistakes.Add(entry.Value.Place, $"the sweep of {parameter.Name} has {Spelling.Show(twice.First(), parameter.Attribute.Unit)} twice. Remove one.");
        }

        return values.Contains(null) ? null : new SweptParameter(parameter, [.. values.OfType<object>()]);
    }

    private Dictionary<string, string> ReadRenames(StepDefinition step)
    {
        if (step.Node["as"] is not { } node || node is Scalar { IsNull: true } || !step.Whole)
        {
            return [];
        }

        string[] ofStack = step.Slots.Any(s => s.Stacked) ? ["source"] : [];
        List<string> own = [.. step.Step.Outputs[0].Fields.Where(f => f.IsKey).Select(f => f.Name), .. ofStack];
        List<string> swept = [.. step.Sweep.Select(s => s.Parameter.Name)], added = [.. own.Union(swept)];
        var only = own.Distinct().Count() == 1 ? own[0] : swept.Count == 1 ? swept[0] : null;
        if (node is not Mapping && only is null)
        {
            mistakes.Add(node.Place, added.Count == 0
                ? $"{step.Type.Name} adds no key here, so there is nothing for as to rename."
                : $"{step.Type.Name} adds the keys {Prose.List(added)}. Say which to rename: as: {{{added[0]}: NAME}}.");
            return [];
        }

        Dictionary<string, string> renames = [];
        foreach (var (key, value) in node is Mapping map ? map.Entries : [new Entry(new Scalar(only ?? "", node.Place), node)])
        {
            if (!added.Contains(key.Text) && !step.Step.Outputs[0].Open)
            {
                mistakes.Add(key.Place, Suggestion.Unknown($"key added by {step.Type.Name}", key.Text, added));
            }
            else if (value is not Scalar { IsNull: false, Text.Length: > 0 } name || renames.ContainsValue(name.Text))
            {
                mistakes.Add(value.Place, "as takes a name of its own for each key.");
            }
            else
            {
                renames[key.Text] = name.Text;
            }
        }

        foreach (var taken in renames.Values.Intersect(added.Except(renames.Keys)))
        {
            mistakes.Add(node.Place, $"{step.Type.Name} adds a key {taken} already. Choose another name.");
        }

        return renames;
    }
}
