namespace FixPipe.Core;

/// <summary>The top-level entries of a pipeline that shape its report.</summary>
internal sealed record Document : IChecked
{
    /// <summary>The name of the table of trials kept and lost, unless the author has taken it.</summary>
    public const string Exclusions = "exclusions";

    [Param("The report's title.")]
    public string Title { get; init; } = "";

    [Param("The report's authors.")]
    public IReadOnlyList<string> Authors { get; init; } = [];

    [Param("The page size.")]
    public Paper Paper { get; init; } = Paper.A4;

    [Param("Whether the report's headings, text, captions and table headers take *italics*, **bold**, ~subscripts~ and ^superscripts^.")]
    public bool Markup { get; init; }

    [Param("Named results, which text and captions quote as {name}. They are also written as LaTeX macros.")]
    public IReadOnlyDictionary<string, QuotedValue> Values { get; init; } = new Dictionary<string, QuotedValue>();

    [Param("What the report shows, in order. Without it, every result gets its natural figure or table.")]
    public IReadOnlyList<ReportEntry>? Report { get; init; }

    /// <summary>Whether a mistake kept <c>values</c> or <c>report</c> from being read, so that their names are unknown.</summary>
    public bool Faulty { get; init; }

    /// <summary>What text may put in braces: values, and figures and tables that have a name.</summary>
    public IEnumerable<string> Quotable => Values.Keys.Concat((Report ?? []).Select(entry => entry.Name).OfType<string>());

    public IEnumerable<Problem> Check(IOutline pipeline)
    {
        foreach (var name in Values.Keys.Where(name => !Placeholder.IsName(name)))
        {
            yield return new("values", $"{name}: {Placeholder.NameRule}");
        }

        foreach (var alike in Values.Keys.Where(Placeholder.IsName).GroupBy(Placeholder.Macro).Where(names => names.Count() > 1))
        {
            yield return new("values", $"{Prose.List(alike)} would be the same LaTeX macro, {alike.Key}. Rename one.");
        }
    }
}

internal enum Paper
{
    A4,
    Letter,
}
