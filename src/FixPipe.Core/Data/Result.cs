namespace FixPipe.Core;

/// <summary>One output of a step, over all its items.</summary>
public sealed class Result
{
    private readonly Lazy<IReadOnlyList<Item>> items;
    private Table? table;
    private TableMerge? held;

    internal Result(Kind kind, IReadOnlyList<Item> items, IReadOnlyList<Field> declared)
        : this(kind, new Lazy<IReadOnlyList<Item>>(items), declared)
    {
    }

    internal Result(Kind kind, Lazy<IReadOnlyList<Item>> items, IReadOnlyList<Field> declared) => (Kind, this.items, Declared) = (kind, items, declared);

    public Kind Kind { get; }

    public IReadOnlyList<Item> Items => items.Value;

    /// <summary>All rows of a table, or all events, with the keys as leading columns. Gaze has no such form.</summary>
    public Table Table => table ??= Merge().Whole();

    /// <summary>The columns that an empty result still shows.</summary>
    internal IReadOnlyList<Field> Declared { get; }

    /// <summary>The keys and columns of <see cref="Table"/>.</summary>
    internal IReadOnlyList<Field> Fields { get => field ??= [.. Merge().Fields]; private set; }

    /// <summary>A copy with its values in memory, for one who goes through them more than once. It also settles <see cref="Fields"/>.</summary>
    internal Result Loaded()
    {
        var copy = new Result(Kind, [.. Items.Select(item => new Item(item.Keys, item.Load<Value>()))], Declared);
        Fields = copy.Fields;
        return copy;
    }

    /// <summary>What <see cref="Table"/> is made of, before any cell is copied. It is kept only if its parts are in memory anyway.</summary>
    internal TableMerge Merge() => Items.All(item => item.Handle is HeldValue) ? held ??= MergeAnew() : MergeAnew();

    private TableMerge MergeAnew()
    {
        var merge = new TableMerge();
        foreach (var item in Items)
        {
            merge.Add(item.Keys, Rows(item.Load<Value>()));
        }

        if (Items.Count == 0)
        {
            merge.Add(Keys.None, new Table(Declared.Select(f => f.Of(Array.Empty<double>()))));
        }

        return merge;
    }

    private static Table Rows(Value value) => value switch
    {
        Table rows => rows,
        Events events => events.Table,
        _ => throw new InvalidOperationException("Gaze is not a table; load its items."),
    };
}
