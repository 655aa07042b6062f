namespace FixPipe.Engine;

/// <summary>
/// An output on its way to the next steps. A hole holds the keys known of items that are lacking, because a task failed
/// or has not run; any task that a hole may belong to is held back, so that nothing is pooled over part of its data.
/// </summary>
internal sealed record Flow(Result Result, IReadOnlyList<Keys> Holes)
{
    public Kind Kind => Result.Kind;

    public IReadOnlyList<Item> Items => Result.Items;

    /// <summary>The keys of the items, and those within a table.</summary>
    public IReadOnlyList<Field> KeyFields => field ??= Kind == Kind.Table && !IsEvenlyKeyed
        ? [.. Result.Table.Columns.Select(c => c.Field).Where(f => f.IsKey)]
        : Items.Count == 0 ? [] : [.. Items[0].Keys.Select(Field.ForKey)];

    /// <summary>Whether the items are tables with rows and the same columns, none of them a key, so that merging would only prefix their keys.</summary>
    public bool IsEvenlyKeyed => Items is [var first, ..] && Kind == Kind.Table && first.Load<Table>().Columns is var columns && Items.All(item =>
        item.Load<Table>() is { RowCount: > 0 } table && table.Columns.Count == columns.Count
        && table.Columns.Zip(columns, (a, b) => a.Field == b.Field && a.IsText == b.IsText && !a.Field.IsKey).All(same => same));

    /// <summary>The names of the keys and columns. Of events, the first item tells.</summary>
    public IReadOnlySet<string> Names => KeyFields.Select(f => f.Name).Concat(Kind switch
    {
        Kind.Table => Items.SelectMany(item => item.Load<Table>().Columns).Select(c => c.Name),
        Kind.Events => Items.Take(1).SelectMany(item => item.Load<Events>().Table.Columns).Select(c => c.Name),
        _ => [],
    }).ToHashSet();

    public Flow WithItems(IReadOnlyList<Item> items) => new(new Result(Kind, items, Result.Declared), Holes);
}
