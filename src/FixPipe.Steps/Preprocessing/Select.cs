namespace FixPipe.Steps.Preprocessing;

[Step("select", 1, "Keeps the items, events or rows that meet conditions, or one eye.", Details =
    "A condition on a key keeps or drops whole items. One on a column keeps rows of a table or single events; the time observed stays the same. "
    + "Keys compare as text, so 2 is not 02. Both min and max are included, and a missing value meets no condition.")]
internal sealed record Select : Step
{
    [Input(Kind.Any, "The gaze, events or table to choose from.")]
    public required Reference From { get; init; }

    [Param("For each key or column a value, a list of values, or {min, max}. All must hold, so {} keeps everything.", ColumnOf = nameof(From))]
    public IReadOnlyDictionary<string, Condition>? Where { get; init; }

    [Param("The eye to keep.")]
    public Eye? Eye { get; init; }

    public override IReadOnlyList<Output> Outputs => [new(Kind.Same) { KeepsColumns = true }];

    public override Grouping Grouping => Grouping.PerItem with { ReadsKeys = true };

    public override string Methods => (Eye, Where) switch
    {
        (not Core.Eye.Mono and { } eye, { Count: > 0 } where) => $"Only data of the {eye.Name()} eye were kept, and only where {Condition.Show(where)}.",
        (not Core.Eye.Mono and { } eye, _) => $"Only data of the {eye.Name()} eye were kept.",
        (_, { Count: > 0 } where) => $"Data were kept where {Condition.Show(where)}.",
        _ => "",
    };

    private IEnumerable<KeyValuePair<string, Condition>> Conditions => Where ?? Enumerable.Empty<KeyValuePair<string, Condition>>();

    public override IEnumerable<Problem> Check() =>
        Eye is null && Where is null ? [new("where", "There is nothing to select by. Give where, eye or both.")] : [];

    public override void Run(StepContext context)
    {
        foreach (var item in context.Items(From))
        {
            var keys = context.Keys.With(item.Keys);
            var conditions = Conditions.ToList();
            if (Eye is { } eye && (item.Kind != Kind.Gaze || keys["eye"] is { Length: > 0 }))
            {
                conditions.Add(new("eye", new([eye.Name()])));
            }

            if (conditions.TrueForAll(c => keys.Find(c.Key) is not { } key || c.Value.Holds(key)))
            {
                Keep(item, keys, conditions.FindAll(c => keys.Find(c.Key) is null), context);
            }
        }
    }

    private void Keep(Item item, Keys keys, List<KeyValuePair<string, Condition>> onColumns, StepContext context)
    {
        if (onColumns.Count == 0 && (Eye is null || item.Kind != Kind.Gaze))
        {
            context.Emit(item);
            return;
        }

        switch (item.Load<Value>())
        {
            case Events events:
                context.Emit(new Events(events.Table.Take(Condition.Rows(events.Table, onColumns)), events.Spans), item.Keys);
                break;
            case Table table when Condition.Rows(table, onColumns) is { Length: > 0 } rows:
                context.Emit(table.Take(rows), item.Keys);
                break;
            case Gaze when onColumns.Count > 0:
                throw new StepException(Suggestion.Unknown("key", onColumns[0].Key, keys.Select(key => key.Name)));
            case Gaze gaze when Eye is { } eye && gaze.Traces.Any(trace => trace.Eye == eye):
                context.Emit(gaze.Only(eye), item.Keys);
                break;
            case Gaze gaze:
                context.Exclude($"The recording has no {Eye?.Name()} eye, only {Prose.List(gaze.Traces.Select(trace => trace.Eye.Name()))}.", item.Keys);
                break;
        }
    }
}
