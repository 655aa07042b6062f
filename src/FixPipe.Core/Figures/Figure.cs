namespace FixPipe.Core;

/// <summary>A figure that a step can draw of its result.</summary>
/// <param name="Caption">Says what is shown, what the bands or bars mean, and nothing that depends on the data.</param>
/// <param name="Draw">Builds the figure. It must cope with empty and missing values.</param>
public sealed record Drawing(string Caption, Func<StepResult, Figure> Draw)
{
    /// <summary>Empty for the natural figure; a further one is shown with <c>figure: step.name</c>.</summary>
    public string Name { get; init; } = "";
}

/// <summary>Panels on a grid. The report chooses colours, shares one legend, and continues a long figure on the next page.</summary>
public sealed record Figure(IReadOnlyList<Panel> Panels)
{
    /// <summary>Panels per row; 0 lets the report choose.</summary>
    public int Columns { get; init; }

    /// <summary>A panel's height over its width.</summary>
    public double Aspect { get; init; } = 0.8;

    /// <summary>Whether panels whose axes have the same title also get the same limits.</summary>
    public bool ShareAxes { get; init; } = true;

    /// <summary>Added to the caption, such as "The first 6 of 40 items are shown."</summary>
    public string Remark { get; init; } = "";

    /// <summary>The <see cref="Field.Caveat"/> of what is drawn, which the report warns of.</summary>
    internal IReadOnlyList<string> Caveats { get; init; } = [];

    /// <summary>For a figure of examples, draws it again with up to that many items, each in full.</summary>
    internal Func<int, Figure>? WithItems { get; init; }

    /// <summary>The same figure with one more sentence in its caption.</summary>
    internal Figure Noting(string remark) =>
        Remark.Contains(remark, StringComparison.Ordinal) ? this : this with { Remark = $"{Remark} {remark}".Trim() };

    /// <summary>The same figure with further series in its panels.</summary>
    internal Figure Adding(Func<Panel, IEnumerable<Series>> more) =>
        this with { Panels = [.. Panels.Select(panel => panel with { Series = [.. panel.Series, .. more(panel)] })] };

    /// <summary>The same figure with the caveats of columns that it shows.</summary>
    internal Figure Showing(params IEnumerable<Field?> fields) =>
        this with { Caveats = [.. Caveats.Union(fields.Select(field => field?.Caveat ?? "").Where(caveat => caveat.Length > 0))] };
}

public sealed record Panel(string Title, Axis X, Axis Y, IReadOnlyList<Series> Series)
{
    /// <summary>What the panel shows, so that a report can choose panels or overlay those of several steps.</summary>
    public Keys Keys { get; init; } = Keys.None;

    /// <summary>Whether a unit is as long on one axis as on the other, as for paths and maps.</summary>
    public bool EqualScales { get; init; }

    /// <summary>Whether x is a direction in degrees, anticlockwise from the right, and y the radius.</summary>
    internal bool Polar { get; init; }

    /// <summary>Whether its series stay out of the legend.</summary>
    internal bool Unlisted { get; init; }

    /// <summary>Where along x each condition stands, so that a bracket can join two of them.</summary>
    internal IReadOnlyList<(Keys Keys, double At)> Conditions { get; init; } = [];
}

public sealed record Axis(string Title)
{
    /// <summary>Values at or below zero are left off a logarithmic axis.</summary>
    public bool Log { get; init; }

    public double? Min { get; init; }

    public double? Max { get; init; }

    /// <summary>Names for the positions 0, 1, 2 and so on, in place of numbers.</summary>
    public IReadOnlyList<string> Categories { get; init; } = [];

    /// <summary>What values are multiplied by to be in the unit of the title, such as 1000 for milliseconds.</summary>
    internal double Factor { get; init; } = 1;

    /// <summary>How far the centre of a bin, where it is drawn, lies from the left edge that names it.</summary>
    internal double HalfBin { get; init; }

    /// <summary>Tells apart quantities that have the same title, so that they do not share limits.</summary>
    internal string Scope { get; init; } = "";
}
