namespace FixPipe.Core;

/// <summary>What one step adds to a panel: its own figure, or a plot of its table.</summary>
internal record ReportLayer : IChecked
{
    [Param("The step whose figure to show, or step.name for a further figure or a secondary output.")]
    public Reference? Figure { get; init; }

    [Param("The step, or step.secondary, whose table to plot from the columns x and y.")]
    public Reference? Plot { get; init; }

    [Param("Chooses items or rows by their keys or columns.", ColumnOf = nameof(Plot))]
    public IReadOnlyDictionary<string, Condition> Where { get; init; } = new Dictionary<string, Condition>();

    [Param("The name in the legend.")]
    public string? Label { get; init; }

    [Param("How plot draws: by default a histogram without y (polar for directions), lines for curves, otherwise points.")]
    public PlotStyle? Style { get; init; }

    [Param("The column or key along plot's horizontal axis.", ColumnOf = nameof(Plot))]
    public string? X { get; init; }

    [Param("The column, or columns, along plot's vertical axis.", ColumnOf = nameof(Plot))]
    public IReadOnlyList<string> Y { get; init; } = [];

    [Param("The column with the error of y, drawn as ± bars or a band.", ColumnOf = nameof(Plot))]
    public string? Error { get; init; }

    [Param("The columns with the lower and upper end of y's interval, instead of error.", Length = 2, ColumnOf = nameof(Plot))]
    public IReadOnlyList<string>? Interval { get; init; }

    [Param("The number of bins of a histogram; by default chosen from the number of values.", Min = 1, Max = 1000)]
    public int? Bins { get; init; }

    [Param("The keys or columns whose values plot tells apart by colour.", ColumnOf = nameof(Plot))]
    public IReadOnlyList<string>? Series { get; init; }

    [Param("The keys that get a panel for each value; [] puts everything in one panel.", ColumnOf = nameof(Plot))]
    public IReadOnlyList<string>? Facets { get; init; }

    [Param("The key, such as subject, over which plot draws means. Further keys listed are pooled within each of the first.", ColumnOf = nameof(Plot))]
    public IReadOnlyList<string>? Average { get; init; }

    [Param("What the bands or error bars of an average span; sem unless given. ci is the 95 % confidence interval.")]
    public ErrorBar? Spread { get; init; }

    [Param("Whether the errors of an average are those within subjects (Cousineau–Morey).")]
    public bool? Within { get; init; }

    [Param("Whether an average shows each subject too; by default it does as dots, but not as curves.")]
    public bool? Individuals { get; init; }

    [Param("Whether points get their least-squares line, with its 95 % confidence band.")]
    public bool? Fit { get; init; }

    [Param("The column that gives the colours of style: map.", ColumnOf = nameof(Plot))]
    public string? Z { get; init; }

    [Param("The values, in the unit of the colours, at which a map gets contour lines.")]
    public IReadOnlyList<double>? Contours { get; init; }

    [Param("The tests to mark: brackets between conditions, or bars beneath curves for what is significant.")]
    public IReadOnlyList<Reference>? Test { get; init; }

    [Param("Events to shade on the traces of gaze. Alone in an entry of overlay, they can have a label.")]
    public Reference? Events { get; init; }

    [Param("How many traces to show in full, or all; a few examples unless given.")]
    public string? Items { get; init; }

    /// <summary>The outputs that it draws on beside <c>figure</c> or <c>plot</c>.</summary>
    public IEnumerable<Reference> Consulted => (Test ?? []).Append(Events).OfType<Reference>();

    /// <summary>The number that <c>items</c> stands for; null if it is none.</summary>
    public int? ItemCount => Items == "all" ? int.MaxValue : Number.TryParse(Items ?? "", out var n) && n >= 1 && double.IsInteger(n) ? (int)n : null;

    /// <summary>The parameters given that only <c>plot</c> takes.</summary>
    public IEnumerable<string> PlotOptions => Given(
        ("style", Style), ("x", X), ("y", Y.Count > 0 ? Y : null), ("error", Error), ("interval", Interval), ("bins", Bins), ("series", Series),
        ("average", Average), ("spread", Spread), ("within", Within), ("individuals", Individuals), ("fit", Fit), ("z", Z));

    public virtual IEnumerable<Problem> Check(IOutline pipeline) => LayerChecks.Of(this, pipeline);

    /// <summary>The parameters given that mean nothing without <c>figure</c> or <c>plot</c>, apart from <c>where</c>.</summary>
    public virtual IEnumerable<string> DrawingOptions() => PlotOptions.Concat(
        Given(("label", Label), ("facets", Facets), ("contours", Contours), ("test", Test), ("events", Events), ("items", Items)));

    protected static IEnumerable<string> Given(params IEnumerable<(string Name, object? Value)> parameters) =>
        parameters.Where(p => p.Value is not null).Select(p => p.Name);
}

internal enum PlotStyle
{
    Lines,
    Points,
    Bars,
    Histogram,
    Polar,
    Raster,
    Map,
}
