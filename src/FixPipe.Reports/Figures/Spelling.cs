namespace FixPipe.Reports;

/// <summary>An author may write the names of keys and columns in any case.</summary>
internal static class Spelling
{
    /// <summary>The layer with its names as the result spells them.</summary>
    public static ReportLayer Of(ReportLayer layer, Result result)
    {
        string Name(string written) => (result.Kind == Kind.Gaze
            ? KeySpelling.FindName(result.Items.SelectMany(item => item.Keys).Select(key => key.Name), written)
            : result.Table.Lookup(written)?.Name) ?? written;
        string? Optional(string? written) => written is null ? null : Name(written);
        return layer with
        {
            Where = layer.Where.DistinctBy(condition => Name(condition.Key)).ToDictionary(condition => Name(condition.Key), condition => condition.Value),
            X = Optional(layer.X),
            Y = [.. layer.Y.Select(Name)],
            Z = Optional(layer.Z),
            Series = layer.Series?.Select(Name).ToList(),
            Facets = layer.Facets?.Select(Name).ToList(),
            Average = layer.Average?.Select(Name).ToList(),
        };
    }
}
