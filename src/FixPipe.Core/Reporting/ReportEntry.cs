namespace FixPipe.Core;

/// <summary>One entry of <c>report</c>: a heading, prose, and a figure or table, each optional.</summary>
internal sealed record ReportEntry : ReportPanel
{
    [Param("Starts a section with this heading.")]
    public string? Section { get; init; }

    [Param("Prose; a blank line starts a paragraph, and {name} quotes a value or the number of a named figure or table.")]
    public string? Text { get; init; }

    [Param("Figures or plots that make the lettered panels of one figure.")]
    public IReadOnlyList<ReportPanel>? Panels { get; init; }

    [Param("The step, or step.secondary, whose table to show.")]
    public Reference? Table { get; init; }

    [Param("The caption of the figure or table; it may quote values.")]
    public string? Caption { get; init; }

    [Param("Names the files of the figure or table, and lets text refer to it as {name}.")]
    public string? Name { get; init; }

    [Param("The figure's width, such as 85 mm. The report shrinks one that is wider than its page; the figure's own files keep the width.", Unit.Metres)]
    public double? Width { get; init; }

    [Param("A panel's height over its width.", Min = 0.1, Max = 3)]
    public double? Aspect { get; init; }

    [Param("Panels in each row of the figure.", Min = 1, Max = 8)]
    public int? PerRow { get; init; }

    [Param("Whether panels whose axes have the same label get the same limits.")]
    public bool? ShareAxes { get; init; }

    [Param("The keys and columns of the table, in order; all unless given.")]
    public IReadOnlyList<string>? Columns { get; init; }

    [Param("New headers for columns of the table; the unit is added.")]
    public IReadOnlyDictionary<string, string>? Headers { get; init; }

    [Param("Significant digits in the table; 3 unless given.", Min = 1, Max = 15)]
    public int? Digits { get; init; }

    [Param("A table with more rows than this is summarised; 100 unless given.", Min = 1, Max = 5000)]
    public int? MaxRows { get; init; }

    public override IEnumerable<Problem> Check(IOutline pipeline)
    {
        string[] shown = [.. Given(("figure", Figure), ("plot", Plot), ("panels", Panels), ("table", Table))];
        if (shown.Length > 1)
        {
            return [new(shown[1], $"An entry shows one thing, but this has {Prose.List(shown)}. Start a new entry with a dash.")];
        }

        return [.. CheckShown(pipeline), .. Misplaced(shown.Length > 0), .. CheckNames(pipeline.Document)];
    }

    private IEnumerable<Problem> CheckShown(IOutline pipeline) => this switch
    {
        { Figure: { } } or { Plot: { } } => base.Check(pipeline),
        { Panels.Count: 0 } => [new("panels", "List at least one panel.")],
        { Table: { } table } => pipeline.CheckOutput(table, Kind.Table | Kind.Events) is { } noTable ? [new("table", noTable)] :
        [
            .. pipeline.CheckColumns(table, "columns", Columns ?? []),
            .. pipeline.CheckColumns(table, "headers", Headers?.Keys ?? []),
            .. pipeline.CheckColumns(table, "where", Where.Keys),
        ],
        _ => [],
    };

    // An option that would be ignored is a mistake, since its author expects an effect.
    private IEnumerable<Problem> Misplaced(bool shows)
    {
        var draws = (Figure ?? Plot) is not null;
        (bool Fits, IEnumerable<string> Options, string Owner)[] groups =
        [
            (draws, DrawingOptions(), "figure or plot, in the same entry or panel"),
            (draws || Table is not null, Given(("where", Where.Count > 0 ? Where : null)), "figure, plot or table, in the same entry or panel"),
            (draws || Panels is not null, Given(("width", Width), ("aspect", Aspect), ("per_row", PerRow), ("share_axes", ShareAxes), ("legend", Legend)),
                "figure, plot or panels"),
            (Table is not null, Given(("columns", Columns), ("headers", Headers), ("digits", Digits), ("max_rows", MaxRows)), "table"),
            (shows, Given(("caption", Caption), ("name", Name)), "figure, plot, panels or table"),
        ];
        var misplaced = groups.Where(g => !g.Fits).SelectMany(g => g.Options.Select(name => new Problem(name, $"{name} needs {g.Owner}.")));
        return Width is < 0.03 or > 0.5 ? misplaced.Append(new("width", "width must be from 30 mm to 500 mm.")) : misplaced;
    }

    private IEnumerable<Problem> CheckNames(Document document)
    {
        if (Name is not null && !Placeholder.IsName(Name))
        {
            yield return new("name", $"{Name}: {Placeholder.NameRule}");
        }
        else if (Name is not null && document.Quotable.Count(other => other.Equals(Name, StringComparison.OrdinalIgnoreCase)) > 1)
        {
            yield return new("name", $"Another value, figure or table is called {Name} too. Rename one.");
        }

        foreach (var (parameter, text) in new[] { ("section", Section), ("text", Text), ("caption", Caption) })
        {
            foreach (var name in Placeholder.Names(document.Faulty ? "" : text ?? "").Except(document.Quotable.Append(Document.Exclusions)))
            {
                yield return new(parameter, $"{Suggestion.Unknown("entry of values", name, document.Quotable)} To print the braces, write {{{{{name}}}}}.");
            }
        }
    }
}
