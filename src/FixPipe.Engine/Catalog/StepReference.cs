using System.Text;

namespace FixPipe.Engine;

/// <summary>The reference of the steps as Markdown: one page, or an index and a page for each family.</summary>
internal static class StepReference
{
    private const string General = "general";
    private const string Conventions = "explains the entries that all steps share. Results are in seconds, degrees and hertz.\n";

    // In the order of an analysis. A family that is not listed comes last.
    private static readonly OrderedDictionary<string, string> Titles = new()
    {
        ["read"] = "Reading files",
        [General] = "Selecting, labelling and computing",
        ["filter"] = "Filters",
        ["noise"] = "Measurement noise",
        ["detect"] = "Detectors",
        ["segment"] = "Segments",
        ["estimate"] = "Estimators",
        ["fit"] = "Fits",
        ["table"] = "Tables",
        ["test"] = "Tests",
        ["model"] = "Models",
    };

    public static string Whole(StepCatalog catalog) =>
        "# Steps\n\n`fixpipe steps --markdown` writes this page from the steps' declarations, and `fixpipe steps NAME` prints one entry.\n"
        + $"[The language](language.md) {Conventions}\n{Index(catalog.Types, "")}{string.Concat(catalog.Types.Select(Entry))}";

    /// <summary>The pages by their paths within the manual, the index first.</summary>
    public static IEnumerable<(string Path, string Text)> Pages(StepCatalog catalog)
    {
        var families = catalog.Types.GroupBy(type => type.Name.Split('.') is [var family, _, ..] ? family : General)
            .OrderBy(family => Titles.IndexOf(family.Key) is >= 0 and var place ? place : Titles.Count)
            .Select(family => new { Title = Titles.GetValueOrDefault(family.Key, family.Key), Path = $"steps/{family.Key}.md", Types = family }).ToList();
        yield return ("steps.md",
            "# Steps\n\nThese pages are generated from the steps' declarations. `fixpipe steps NAME` prints one entry, and `fixpipe steps --markdown` all.\n"
            + $"[The language](language.md) {Conventions}"
            + string.Concat(families.Select(family => $"\n## [{family.Title}]({family.Path})\n\n{Index(family.Types, family.Path)}")));
        foreach (var family in families)
        {
            yield return (family.Path,
                $"# {family.Title}\n\nA part of [the reference of steps](../steps.md), generated from their declarations.\n"
                + $"[The language](../language.md) {Conventions}\n{Index(family.Types, "")}{string.Concat(family.Types.Select(Entry))}");
        }
    }

    private static string Escape(string text) => text.Replace("|", "\\|").Replace("*", "\\*").Replace("<", "&lt;");

    private static string Index(IEnumerable<StepType> types, string page) => "| step | what it does |\n|---|---|\n"
        + string.Concat(types.Select(type => $"| [`{type.Name}`]({page}#{type.Name.Replace(".", "")}) | {Escape(type.Declared.Summary)} |\n"));

    private static string Entry(StepType type)
    {
        var step = type.Defaults();
        var lines = StepHelp.Results(step, name => $"`{name}`").Concat(step.Citations.Select(StepHelp.Full));
        return new StringBuilder($"\n## {type.Name}\n\n")
            .AppendJoin("\n\n", StepHelp.Paragraphs(type).Select(Escape))
            .Append("\n\n| parameter | takes | default | meaning |\n|---|---|---|---|\n")
            .AppendJoin("", ParameterHelp.Of(type.Type).Select(p => $"| `{p.Name}` | {p.Takes} | {Escape(p.DefaultValue)} | {Escape(p.Help)} |\n"))
            .Append('\n')
            .AppendJoin("", lines.Select(line => $"- {Escape(line)}\n"))
            .ToString();
    }
}
