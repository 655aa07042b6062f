namespace FixPipe.Reports;

/// <summary>What is done to the axes of finished panels.</summary>
internal static class Axes
{
    /// <summary>The unit at the end of an axis title, or nothing.</summary>
    public static string UnitOf(Axis axis) => axis.Title.EndsWith(')') && axis.Title.LastIndexOf(" (", StringComparison.Ordinal) is >= 0 and var at
        ? axis.Title[(at + 2)..^1]
        : "";

    /// <summary>An axis title without its unit.</summary>
    public static string QuantityOf(Axis axis) => UnitOf(axis) is { Length: > 0 } unit ? axis.Title[..^(unit.Length + 3)] : axis.Title;

    /// <summary>The axis with the author's label, unit, scale and limits.</summary>
    public static Axis Adjusted(Axis axis, ReportAxis? wish)
    {
        if (wish is null)
        {
            return axis;
        }

        var factor = wish.Unit is null ? 1 : axis.Categories.Count == 0 && wish.FactorFrom(UnitOf(axis)) is { } known ? known
            : throw new StepException($"The axis \"{axis.Title}\" cannot be shown in {wish.Unit}. Name a unit of its own kind.");
        double? Limit(string? text) => text is null || Quantity.Parse(text) is not { } limit ? null
            : limit.Unit == Unit.None ? limit.Value / factor
            : Quantity.Parse("1 " + UnitOf(axis)) is { } unit && (unit.Unit == limit.Unit || (unit.Unit, limit.Unit) is (Unit.None, Unit.Fraction))
                ? limit.Value / unit.Value
            : throw new StepException($"The limit {text} does not suit the axis \"{axis.Title}\". Use its unit, or a bare number.");

        double? min = Limit(wish.Min), max = Limit(wish.Max);
        var log = wish.Log ?? axis.Log;
        var title = wish.Unit is null || wish.Label?.EndsWith(')') == true ? wish.Label ?? axis.Title
            : $"{wish.Label ?? QuantityOf(axis)} ({wish.Unit.Replace("^", "").Replace('2', '²').Replace("us", "µs")})";
        return log && axis.Categories.Count > 0 ? throw new StepException($"The axis \"{axis.Title}\" has names on it, so it cannot be logarithmic.")
            : min >= max || (log && (min <= 0 || max <= 0))
                ? throw new StepException($"The limits of \"{axis.Title}\" must rise, and be above zero if it is logarithmic.")
            : axis with { Title = title, Factor = factor, Log = log, Min = min ?? axis.Min, Max = max ?? axis.Max };
    }

    /// <summary>A line at time 0, where the data lie on both sides of it, as they do around a cue.</summary>
    public static Figure Cued(Figure figure)
    {
        static bool Needs(Panel panel)
        {
            if (!panel.X.Title.StartsWith("Time", StringComparison.Ordinal) || panel.Series.Any(s => s is Rule { Vertical: true, At: 0 }))
            {
                return false;
            }

            var times = panel.Series.SelectMany(s => s switch { Line line => line.X, Points points => points.X, Bars bars => bars.Left, _ => [] });
            return times.Any(time => time < -1e-9) && times.Any(time => time > 0);
        }

        var cue = new Rule(0) { Vertical = true, Dashed = true, Tone = Tone.Muted };
        return figure.Panels.Any(Needs) ? figure.Noting("The vertical line marks time 0.").Adding(panel => Needs(panel) ? [cue] : []) : figure;
    }

    /// <summary>Keeps a title that names no quantity from giving two parts of a figure, or two parameters, one scale.</summary>
    public static Panel Scoped(Panel panel, int part)
    {
        Axis Own(Axis axis) => QuantityOf(axis) is "Mean" or "Median" or "Value" or "Estimate" or "Difference" or "SD" or "Count" or "Observed" or "Predicted"
            ? axis with { Scope = $"{part} {panel.Keys["parameter"]} {panel.Keys["term"]}" }
            : axis;
        return panel with { X = Own(panel.X), Y = Own(panel.Y) };
    }
}
