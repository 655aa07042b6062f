namespace FixPipe.Reports;

/// <summary>Cuts a table that is too wide into parts, for any format that has pages.</summary>
internal static class TableParts
{
    /// <summary>Each part repeats the leading keys, if they are <paramref name="narrow"/> enough to leave room for more.</summary>
    public static IEnumerable<List<TextColumn>> Of(
        IReadOnlyList<TextColumn> columns, Func<IEnumerable<TextColumn>, bool> fits, Func<IEnumerable<TextColumn>, bool> narrow)
    {
        var keys = columns.TakeWhile(column => column.IsKey).ToList();
        keys = narrow(keys) ? keys : [];
        List<TextColumn> part = [.. keys];
        foreach (var column in columns.Skip(keys.Count))
        {
            if (part.Count > keys.Count && !fits(part.Append(column)))
            {
                yield return part;
                part = [.. keys];
            }

            part.Add(column);
        }

        yield return part;
    }
}
