namespace FixPipe.Formats;

/// <summary>Turns the file that a script wrote into items, with the keys and observed time of its inputs.</summary>
internal sealed class ScriptOutput(string path, IReadOnlyList<IReadOnlyList<Item>> inputs, IReadOnlyList<string> newKeys, StepContext context)
{
    private readonly List<Field> inputKeys = [.. context.Keys.Select(Field.ForKey).Concat(inputs.SelectMany(items => items.Take(1)).SelectMany(KeysOf))
        .DistinctBy(key => key.Name)];

    public IReadOnlyList<Item> Read(Kind kind)
    {
        if (!File.Exists(path))
        {
            throw new StepException("the script wrote no output. It must write to the path that follows its inputs on the command line.");
        }

        try
        {
            var file = new ResultFile(path);
            string[] keys = [.. inputKeys.Select(key => key.Name).Intersect(file.Headers).Union(newKeys)];
            return kind == Kind.Gaze ? [.. file.Gaze(keys, context).Select(item => WithGapsOfInput(item.WithKeys(Respelled(item.Keys))))]
                : kind == Kind.Events ? EventsOf(Respelled(file.Table(keys)))
                : [new Item(Keys.None, Respelled(file.Table(keys)))];
        }
        catch (StepException error)
        {
            throw new StepException($"in the script's output{(error.Line is { } line ? $", line {line}" : "")}: {error.Message}", error);
        }
    }

    private static IEnumerable<Field> KeysOf(Item item) =>
        item.Keys.Select(Field.ForKey).Concat(item.Kind == Kind.Table ? item.Load<Table>().Columns.Select(c => c.Field).Where(f => f.IsKey) : []);

    /// <summary>A measure that passes through keeps its unit, and a direction stays one.</summary>
    private Field MeasureNamed(string name) =>
        inputs.SelectMany(items => items.Take(1)).Where(item => item.Kind == Kind.Events)
            .Select(item => item.Load<Events>().Table.Find(name)?.Field).FirstOrDefault(field => field is not null) ?? EventFields.Named(name);

    /// <summary>The script got filled positions like any others, but they were not observed.</summary>
    private Item WithGapsOfInput(Item item)
    {
        var gaze = item.Load<Gaze>();
        if (inputs is not [[{ Kind: Kind.Gaze }, ..] sources, ..] || sources.FirstOrDefault(source => source.Keys.Equals(item.Keys)) is not { } same
            || same.Load<Gaze>() is var given && (given.Length != gaze.Length || given.SampleAt(gaze.Start) != 0))
        {
            return item;
        }

        Trace Masked(Trace trace) => given.Traces.FirstOrDefault(own => own.Eye == trace.Eye) is { Filled: not null } own ? trace.Masked(own.X) : trace;
        return new(item.Keys, new Gaze(gaze.Start, gaze.Rate, gaze.Traces.Select(Masked)));
    }

    /// <summary>pandas and R read the key 01 as a number and write it back as 1. That is undone wherever it is unambiguous.</summary>
    private Func<string, string> Spelling(string key)
    {
        var known = inputs.SelectMany(items => items)
            .SelectMany(item => item.Kind == Kind.Table && item.Load<Table>().Find(key) is { } column ? column.Texts : [item.Keys[key] ?? ""])
            .Append(context.Keys[key]).OfType<string>().ToHashSet();
        var byNumber = known.ToLookup(text => Number.TryParse(text, out var number) ? number : (double?)null);
        return text => known.Contains(text) || !Number.TryParse(text, out var number) ? text : byNumber[number].ToList() switch
        {
            [] => text,
            [var only] => only,
            var several => throw new StepException($"{key}={text} may be {Prose.List(several, "or")}. Have the script read {key} as text."),
        };
    }

    private Keys Respelled(Keys keys) =>
        Respelled(new Table(keys.Select(key => Field.ForKey(key).Of(key.Value)))) is { RowCount: > 0 } row ? row.KeysAt(0) : Keys.None;

    // The engine adds the keys of the group again.
    private Table Respelled(Table table)
    {
        var columns = table.Columns.Select(column =>
            inputKeys.Find(key => key.Name == column.Name) is { } field ? field.Of([.. column.Texts.Select(Spelling(column.Name))]) : column).ToList();
        return columns.Find(column => context.Keys[column.Name] is { } own && column.Texts.Any(text => text != own)) is { } stray
            ? throw new StepException($"this call is for {context.Keys}, but some rows have another {stray.Name}.")
            : new Table(columns.Where(column => context.Keys.Find(column.Name) is null));
    }

    /// <summary>The values of the script's own keys. Each gets a train in every item, or its rate would be too high.</summary>
    private List<Keys> Further(IEnumerable<Keys> written, Item source)
    {
        var further = written.Select(keys => keys.Filter(key => source.Keys.Find(key.Name) is null)).Distinct().ToList();
        var added = newKeys.Where(name => !inputKeys.Exists(key => key.Name == name)).ToList();
        return added is ["eye"] && source.Kind == Kind.Gaze ? [.. source.Handle.Eyes.Select(eye => Keys.Of("eye", eye.Name())).Union(further)]
            : further.Count > 0 ? further
            : added.Count == 0 ? [Keys.None]
            : throw new StepException(
                $"without any event, the values of {Prose.List(added)} are unknown. Keep fewer keys with by, so that each call finds some.");
    }

    private List<Item> EventsOf(Table table)
    {
        var onsets = table.Numbers(Events.Onset.Name);
        if (Array.Exists(onsets, onset => !double.IsFinite(onset)))
        {
            throw new StepException("an onset is missing. Leave such rows out.");
        }

        var inOrder = table.Take([.. Enumerable.Range(0, table.RowCount).OrderBy(row => onsets[row])]);
        var sorted = new Table(inOrder.Columns.Select(column => column.Field.IsKey ? column : column.As(MeasureNamed(column.Name))));
        var groups = sorted.GroupBy(field => field.IsKey).ToDictionary(group => group.Keys, group => group.Table);
        if (inputs is not [[{ Kind: not Kind.Table }, ..] sources, ..])
        {
            return onsets.Length == 0 ? [] : [.. groups.Select(group => new Item(group.Key, new Events(group.Value, [new(onsets.Min(), onsets.Max())])))];
        }

        if (sources.Count > 1 && Plot.Varying(sources.Select(source => source.Keys)).Find(key => table.Find(key) is null) is { } lacking)
        {
            throw new StepException($"events need the column {lacking}, to tell to which item they belong. Write it, or keep it with by.");
        }

        var none = new Table(sorted.Take([]).Columns.Where(column => !column.Field.IsKey));
        Keys[] written = [.. groups.Keys];
        List<Item> items = [], tracked = [];
        foreach (var (source, extra) in sources.SelectMany(source => Further(written, source).Select(extra => (source, extra))))
        {
            var keys = source.Keys.With(extra);
            var events = new Events(groups.Remove(keys.Filter(key => table.Find(key.Name) is not null), out var rows) ? rows : none, ScriptCoverage.Whole(source));
            if (events.Count != Enumerable.Range(0, events.Spans.Count).Sum(span => events.In(span).Length))
            {
                var whose = keys.Count > 0 ? $" of {keys}" : "";
                throw new StepException($"some onsets{whose} lie outside the time observed. Write them in seconds, on the input's clock.");
            }

            items.Add(new Item(keys, events));
            tracked.Add(new Item(keys, new Events(events.Table, ScriptCoverage.Tracked(source, keys["eye"]))));
        }

        // A script that finds events within gaps, such as blinks, was not blind there.
        items = tracked.TrueForAll(item => ScriptCoverage.HoldsAll(item.Load<Events>())) ? tracked : items;
        return groups.Count == 0 ? items : throw new StepException($"the input has no item {groups.Keys.First()}.");
    }
}
