namespace FixPipe.Engine;

/// <summary>
/// Puts the tasks' keys on what they emitted and settles clashes of names. This happens outside the cache,
/// so that a renamed step or file reruns nothing.
/// </summary>
internal sealed class Collector(StepDefinition step, StepPlan plan, IReadOnlyList<Work> tasks)
{
    private static readonly string[] GazeColumns = ["time", "x", "y"];

    /// <summary>The columns that an empty result still shows.</summary>
    public static Field[] Declared(Output output) => [.. output.Fields.Where(f => !f.IsKey)];

    /// <summary>Each output by its name.</summary>
    public Dictionary<string, Flow> Collect() => step.Outputs.ToDictionary(output => output.Name, Collect);

    private Flow Collect(Output output)
    {
        List<(TaskSpec Task, Item Item)> emitted = [];
        foreach (var work in tasks)
        {
            foreach (var emission in work.Outcome?.Emissions ?? [])
            {
                if (emission.Output == output.Name)
                {
                    emitted.Add((work.Task, Held(emission.Item)));
                }
            }
        }

        var inherited = plan.Tasks.Count > 0 ? plan.Tasks[0].Inputs.Keys : Keys.None;
        var columns = Columns(output, emitted.Select(e => e.Item));
        Key Apart(Key key) => columns.Contains(key.Name) ? key with { Name = KeyRules.Qualified(key.Name, key.Origin) } : key;

        Key Own(Key key)
        {
            var passedOn = output.Fields.Any(f => f.Name == key.Name) ? null : plan.Incoming.FirstOrDefault(f => f.Name == key.Name);
            var name = passedOn is not null && inherited.Find(key.Name) is null ? key.Name : step.NewKeyName(key.Name, n => inherited.Find(n) is not null);
            return Apart(key with { Name = name, Origin = name == key.Name && passedOn is not null ? passedOn.Origin : step.Name });
        }

        // Most items repeat the keys of others, and then share them.
        var (ownKey, ownField) = (Remembered<Key>(Own), Remembered<Field>(field => KeyRules.Renamed(field, Own)));
        var own = emitted.ConvertAll(e => KeyRules.Rename(WithoutRepeatedEye(e.Task, e.Item), ownKey, ownField));
        var ownNames = step.Sweep.Count == 0 ? [] : own.SelectMany(KeyNames).ToHashSet();
        Key Swept(Key key) => key with { Name = step.NewKeyName(key.Name, n => inherited.Find(n) is not null || ownNames.Contains(n)) };
        Keys Outer(TaskSpec task) => task.Variant.SweepKeys.Count == 0 && !task.Inputs.Keys.Any(key => columns.Contains(key.Name))
            ? task.Inputs.Keys
            : new(task.Inputs.Keys.Concat(task.Variant.SweepKeys.Select(Swept)).Select(Apart));

        // Files without breaks give no block, and count as the first.
        var items = KeyRules.Pad(
            [.. own.Select((item, i) => item.WithKeys(Outer(emitted[i].Task).With(item.Keys)))],
            key => step.Step is SourceStep && key.Name == step.Renames.GetValueOrDefault("block", "block") ? "1" : "");
        Keys[] lacking = [.. plan.Holes, .. tasks.Where(work => work.Outcome is null).Select(work => Outer(work.Task))];
        var flow = new Flow(new Result(output.Kind, items, Declared(output)), lacking);
        return output.Name.Length == 0 && step.Step.AcrossGroups is { } finish ? Finish(flow, finish) : flow;
    }

    private static Converter<T, T> Remembered<T>(Converter<T, T> change)
        where T : notnull
    {
        Dictionary<T, T> known = [];
        return thing => known.TryGetValue(thing, out var changed) ? changed : known[thing] = change(thing);
    }

    // What depends on all groups cannot be given for some.
    private static Flow Finish(Flow flow, Func<Table, Table> finish) => flow.Holes.Count > 0
        ? flow.WithItems([]) with { Holes = [Keys.None] }
        : flow.Items.Count == 0 ? flow : flow.WithItems([new Item(Keys.None, finish(flow.Result.Table))]);

    // Tables are merged, regrouped and written in any case, so they are read from the cache once.
    private static Item Held(Item item) => item.Kind == Kind.Table && item.Handle is not HeldValue ? new Item(item.Keys, item.Load<Table>()) : item;

    private static Item WithoutRepeatedEye(TaskSpec task, Item item) =>
        item.Keys["eye"] is { } eye && eye == task.Inputs.Keys["eye"] ? item.WithKeys(item.Keys.Without("eye")) : item;

    private static IEnumerable<string> KeyNames(Item item) =>
        item.Keys.Select(k => k.Name).Concat(item.Kind == Kind.Table ? item.Load<Table>().Columns.Where(c => c.Field.IsKey).Select(c => c.Name) : []);

    private static HashSet<string> Columns(Output output, IEnumerable<Item> items)
    {
        var tables = output.Kind switch
        {
            Kind.Table => items.Select(item => item.Load<Table>()),
            Kind.Events => items.Take(1).Select(item => item.Load<Events>().Table),
            _ => [],
        };
        var declared = output.Kind == Kind.Events ? output.Fields : [];
        HashSet<string> names = output.Kind == Kind.Gaze ? [.. GazeColumns] : [.. declared.Where(field => !field.IsKey).Select(field => field.Name)];
        foreach (var table in tables)
        {
            foreach (var column in table.Span)
            {
                if (!column.Field.IsKey)
                {
                    names.Add(column.Name);
                }
            }
        }

        return names;
    }
}
