namespace FixPipe.Core;

/// <summary>A layer with its axes, and the layers drawn over it.</summary>
internal record ReportPanel : ReportLayer
{
    [Param("Further figures or plots, drawn into the same panels.")]
    public IReadOnlyList<ReportLayer> Overlay { get; init; } = [];

    [Param("The words above the panel.")]
    public string? Title { get; init; }

    [Param("The label, scale and limits of the horizontal axis.")]
    public ReportAxis? XAxis { get; init; }

    [Param("The label, scale and limits of the vertical axis.")]
    public ReportAxis? YAxis { get; init; }

    [Param("The order, colours and names of a key's values. They hold for the whole report, unless another entry gives its own.")]
    public IReadOnlyDictionary<string, ReportLevels> Levels { get; init; } = new Dictionary<string, ReportLevels>();

    [Param("Whether there is a legend.")]
    public bool? Legend { get; init; }

    public override IEnumerable<Problem> Check(IOutline pipeline) => [.. base.Check(pipeline), .. LayerChecks.OfPanel(this, pipeline)];

    public override IEnumerable<string> DrawingOptions() =>
        base.DrawingOptions().Concat(Given(("overlay", Overlay.Count > 0 ? Overlay : null), ("title", Title), ("x_axis", XAxis), ("y_axis", YAxis)));
}

/// <summary>What an author changes about an axis.</summary>
internal sealed record ReportAxis : IChecked
{
    [Param("The words along the axis, with the unit.")]
    public string? Label { get; init; }

    [Param("The unit in which to show the axis, such as ms, arcmin or %.")]
    public string? Unit { get; init; }

    [Param("Whether the axis is logarithmic.")]
    public bool? Log { get; init; }

    [Param("The lower limit: a quantity such as 10 ms, or a number in the axis's unit.")]
    public string? Min { get; init; }

    [Param("The upper limit: a quantity such as 2 s, or a number in the axis's unit.")]
    public string? Max { get; init; }

    /// <summary>What values in that unit are multiplied by to be in <see cref="Unit"/>; null if they cannot be converted.</summary>
    public double? FactorFrom(string unit) => (Quantity.Parse("1 " + unit), Quantity.Parse("1 " + Unit)) is ({ } from, { } to)
        && (from.Unit == to.Unit || (from.Unit, to.Unit) is (Core.Unit.None, Core.Unit.Fraction)) ? Number.Round(from.Value / to.Value, 15) : null;

    public IEnumerable<Problem> Check(IOutline pipeline)
    {
        if (Unit is not null && Quantity.Parse("1 " + Unit) is null or { Unit: Core.Unit.None })
        {
            yield return new("unit", Suggestion.Unknown("unit", Unit, Enum.GetValues<Unit>().SelectMany(Quantity.SymbolsOf)));
        }

        foreach (var (name, text) in new[] { ("min", Min), ("max", Max) })
        {
            if (text is not null && Quantity.Parse(text) is null)
            {
                yield return new(name, $"{text} is no limit. Write a number, or a quantity such as 10 ms.");
            }
            else if (text is not null && Log == true && Quantity.Parse(text) is { Value: <= 0 })
            {
                yield return new(name, "The limits of a logarithmic axis must be above zero.");
            }
        }

        if (Quantity.Parse(Min ?? "") is { } min && Quantity.Parse(Max ?? "") is { } max && min.Unit == max.Unit && min.Value >= max.Value)
        {
            yield return new("max", "max must be above min.");
        }
    }
}
