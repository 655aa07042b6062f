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
}

public sealed record Panel(string Title, Axis X, Axis Y, IReadOnlyList<Series> Series)
{
    /// <summary>What the panel shows, so that a report can choose panels or overlay those of several steps.</summary>
    public Keys Keys { get; init; } = Keys.None;

    /// <summary>Whether a unit is as long on one axis as on the other, as for paths and maps.</summary>
    public bool EqualScales { get; init; }
}

public sealed record Axis(string Title)
{
    /// <summary>Values at or below zero are left off a logarithmic axis.</summary>
    public bool Log { get; init; }

    public double? Min { get; init; }

    public double? Max { get; init; }

    /// <summary>Names for the positions 0, 1, 2 and so on, in place of numbers.</summary>
    public IReadOnlyList<string> Categories { get; init; } = [];
}
