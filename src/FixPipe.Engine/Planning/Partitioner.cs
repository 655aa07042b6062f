namespace FixPipe.Engine;

/// <summary>Cuts a step's inputs into tasks: match the items, then group them by the keys that the step keeps.</summary>
internal sealed class Partitioner(StepDefinition step, Variant variant, Flow[] flows)
{
    private readonly Grouping grouping = variant.Grouping;
    private readonly Partition partition = new();

    public static Partition OfSources(StepDefinition step, Variant variant)
    {
        var partition = new Partition();
        foreach (var source in variant.Sources)
        {
            var keys = new Keys(source.Keys.Select(key => key with { Name = step.Renames.GetValueOrDefault(key.Name, key.Name), Origin = step.Name }));
            partition.Tasks.Add(new TaskInputs(keys, []) { Source = source });
        }

        return partition;
    }

    public Partition Cut()
    {
        if (flows.Length == 0)
        {
            partition.Tasks.Add(new TaskInputs(Keys.None, []));
            return partition;
        }

        Field[] eye = grouping.PerEye && flows[0].Kind == Kind.Gaze ? [Field.ForKey("eye")] : [];
        partition.Incoming = [.. flows.SelectMany(flow => flow.KeyFields).Concat(eye).DistinctBy(f => f.Name)];
        partition.Holes.AddRange(flows.SelectMany(flow => flow.Holes).Select(hole => hole.Filter(Keeps)).Distinct());
        if (flows[0].Items.Count == 0 && (flows[0].Holes.Count > 0 || flows[0].Kind != Kind.Table))
        {
            return flows[0].Holes.Count > 0 ? partition : throw new StepException($"{step.Slots[0].Targets[0]} is empty, so there is nothing to work on.");
        }

        if (variant.Step is ITakesAllItems { TakesAll: true })
        {
            return Whole();
        }

        CheckBy();
        List<Row> rows = [.. Leaders().Select(item => new Row(item.Keys, [[item]]))];
        for (var i = 1; i < flows.Length; i++)
        {
            rows = new Join(step, step.Slots[i], flows[i], partition).Apply(rows, Partners(i, rows.Count > 0 ? rows[0].Keys : Keys.None));
        }

        // An item that is lacking does not hold up its siblings, unless they are pooled with it.
        var blocking = flows.Skip(grouping.Pools ? 0 : 1).SelectMany(flow => flow.Holes).ToList();
        foreach (var task in Group(rows))
        {
            if (blocking.Count > 0 && blocking.Exists(task.Keys.MayMeet))
            {
                partition.Holes.Add(task.Keys);
            }
            else
            {
                partition.Tasks.Add(task);
            }
        }

        return partition;
    }

    private static Item[] Split(Table table, Func<Field, bool> by) =>
        [.. table.GroupBy(field => field.IsKey && by(field)).Select(part => new Item(part.Keys, part.Table))];

    private bool Keeps(Key key) => KeyRules.Keeps(grouping, step.Options, key);

    private Partition Whole()
    {
        static IReadOnlyList<Item> All(Flow flow) => flow.Kind == Kind.Table ? [new Item(Keys.None, flow.Result.Table)] : flow.Items;
        var lacking = flows.Skip(1).SelectMany(flow => flow.Holes).ToList();
        var waiting = All(flows[0]).ToLookup(item => lacking.Exists(item.Keys.MayMeet));
        partition.Holes.AddRange(waiting[true].Select(item => item.Keys));
        List<Row> rows = waiting.Contains(false) ? [new(Keys.None, [[.. waiting[false]]])] : [];
        foreach (var items in flows.Skip(1).Select(All))
        {
            var analyses = items.GroupBy(item => item.Keys.Filter(key => KeyRules.IsUnlike(key) && !flows[0].KeyFields.Any(f => f.Name == key.Name))).ToList();
            rows = [.. rows.SelectMany(row => analyses.Count == 0
                ? [row with { Slots = [.. row.Slots, []] }]
                : analyses.Where(alike => alike.Key.Matches(row.Keys)).Select(alike => new Row(row.Keys.With(alike.Key), [.. row.Slots, [.. alike]])))];
        }

        partition.Tasks.AddRange(Group(rows));
        return partition;
    }

    private void CheckBy()
    {
        var named = (step.Options.By ?? []).Concat(step.Options.Pool.Except(Shape.FromFiles));
        if (partition.Holes.Count == 0 && named.FirstOrDefault(name => !partition.Incoming.Any(f => KeyRules.Answers(f.Name, f.Origin, name))) is { } unknown)
        {
            throw new StepException(Suggestion.Unknown("key in the data, for by or pool", unknown, partition.Incoming.Select(f => f.Name)));
        }
    }

    private IReadOnlyList<Item> Leaders()
    {
        if (flows[0].Kind != Kind.Table)
        {
            return Items(0);
        }

        // Curves mostly arrive one to an item, and merging them only to cut them apart again is slow.
        var items = flows[0].Items;
        if (grouping.Pools && flows[0].IsEvenlyKeyed && items[0].Keys.All(Keeps) && items.DistinctBy(item => item.Keys).Count() == items.Count)
        {
            return items;
        }

        // A table without rows has no groups, yet its step should give its columns.
        var table = flows[0].Result.Table;
        return Split(table, field => grouping.Pools && table.RowCount > 0 && Keeps(field.Key("")));
    }

    private IReadOnlyList<Item> Partners(int index, Keys known)
    {
        var rules = step.Slots[index].Rules;
        return flows[index].Kind == Kind.Table
            ? Split(flows[index].Result.Table, field => !rules.Keeps.Contains(field.Name) && (!rules.Gather || known.Find(field.Name) is not null))
            : Items(index);
    }

    private IReadOnlyList<Item> Items(int index)
    {
        var items = flows[index].Items;
        bool NamesEyes(int other) => other != index && !step.Slots[other].Rules.Gather && !step.Slots[other].Rules.Keeps.Contains("eye")
            && flows[other].KeyFields.Any(f => f.Name == "eye");
        var perEye = flows[index].Kind == Kind.Gaze && ((grouping.PerEye && index == 0)
            || (Enumerable.Range(0, flows.Length).Any(NamesEyes) && items.Any(item => item.Handle.Eyes is not [Eye.Mono])));
        return perEye ? [.. items.SelectMany(SlotFlows.PerEye)] : items;
    }

    private IEnumerable<TaskInputs> Group(List<Row> rows)
    {
        static TaskInputs Task(Keys keys, Item[][] slots) =>
            new(keys, Array.ConvertAll(slots, items => Array.ConvertAll(items, item => item.WithKeys(item.Keys.WithoutNamesOf(keys)))));

        if (!grouping.Pools || rows.Count == 0)
        {
            return rows.Select(row => Task(row.Keys, row.Slots));
        }

        var kept = rows[0].Keys.Where(Keeps).Select(k => k.Name).ToList();
        return rows.GroupBy(row => row.Keys.Filter(k => kept.Contains(k.Name)))
            .Select(group => Task(group.Key, [.. flows.Select((_, slot) => group.SelectMany(row => row.Slots[slot]).Distinct().ToArray())]));
    }
}
