namespace FixPipe.Formats;

/// <summary>The rows that share the values of the key columns. Null rows stand for all.</summary>
internal sealed record RowGroup(Keys Keys, List<int>? Rows)
{
    private const int MostGroups = 1_000_000;

    /// <summary>The groups in order of first appearance.</summary>
    public static IReadOnlyList<RowGroup> Split(IReadOnlyList<KeyColumn> keys)
    {
        if (keys.Count == 0)
        {
            return [new(Keys.None, null)];
        }

        var labels = keys.Select(key => key.Cells.Labels.ConvertAll(label => new Key(key.Name, Cells.AsKey(label)))).ToList();
        double[][] codes = [.. keys.Select(key => key.Cells.Values)];
        var groups = new OrderedDictionary<Keys, List<int>>();
        List<int> rows = [];
        for (var row = 0; row < codes[0].Length; row++)
        {
            if (row == 0 || Changes(codes, row))
            {
                var found = KeysAt(labels, codes, row);
                rows = groups.TryGetValue(found, out var known) ? known : groups[found] = [];
                if (groups.Count > MostGroups)
                {
                    throw new StepException("The key columns make more than 1,000,000 items, which is the limit. Check keys.");
                }
            }

            rows.Add(row);
        }

        return [.. groups.Select(group => new RowGroup(group.Key, groups.Count == 1 ? null : group.Value))];
    }

    public T[] Of<T>(T[] column) => Rows is null ? column : [.. Rows.Select(row => column[row])];

    public Table Of(Table table) => Rows is null ? table : table.Take(Rows);

    private static Keys KeysAt(List<List<Key>> labels, double[][] codes, int row) => new(labels.Select((of, k) => of[(int)codes[k][row]]));

    private static bool Changes(double[][] codes, int row)
    {
        foreach (var column in codes)
        {
            if (column[row] != column[row - 1])
            {
                return true;
            }
        }

        return false;
    }
}
