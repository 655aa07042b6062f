namespace FixPipe.Reports;

/// <summary>Brings the series of several figures, or of several panels, into common panels.</summary>
internal static class Overlay
{
    /// <summary>Puts the prefix before the label of every series that has a colour of its own.</summary>
    public static Panel Labelled(Panel panel, string prefix)
    {
        string Prefixed(string label) => $"{prefix}, {label}".Trim(',', ' ');
        static bool Named(Series s) => s.Label.Length > 0 || (s.ColourOf == "" && s is Bars or Points { Faint: false, Lower: not null });
        var coloured = panel.Series.Any(s => s.Tone == Tone.Colour);
        return prefix.Length == 0 ? panel : panel with
        {
            Series = [.. panel.Series.Select(s => s switch
            {
                { Tone: Tone.Colour, ColourOf: { } owner } => s with { ColourOf = Prefixed(owner), Label = Named(s) ? Prefixed(s.Label) : "" },
                { Tone: Tone.Colour } => s with { Label = Prefixed(s.Label) },
                not (Rule or Shading or Bracket or Underline) when !coloured => s with { Label = Prefixed(s.Label), Tone = Tone.Colour },
                _ => s,
            })],
        };
    }

    /// <summary>Draws each upper panel into the lower ones that agree with it on their shared keys. One without a partner stays a panel of its own.</summary>
    public static Figure Of(Figure lower, Figure upper)
    {
        static bool SameAxes(Panel a, Panel b) => a.X.Title == b.X.Title && a.Y.Title == b.Y.Title;
        var byAxes = lower.Panels.Any(a => upper.Panels.Any(b => SameAxes(a, b)));
        bool Meet(Panel a, Panel b) => a.Keys.Matches(b.Keys) && (!byAxes || SameAxes(a, b));
        Panel Cover(Panel panel)
        {
            var partners = upper.Panels.Where(other => Meet(panel, other)).ToList();
            var varying = Plot.Varying(partners.Select(other => other.Keys));
            return partners.Aggregate(panel, (sum, other) => Join(sum, Labelled(other, Plot.Label(other.Keys.Filter(k => varying.Contains(k.Name))))));
        }

        return (lower with
        {
            Panels = [.. lower.Panels.Select(Cover), .. upper.Panels.Where(b => !lower.Panels.Any(a => Meet(a, b)))],
            Caveats = [.. lower.Caveats.Union(upper.Caveats)],
        }).Noting(upper.Remark);
    }

    /// <summary>A panel for each value of the facet keys. The keys that told the old panels apart go into the legend.</summary>
    public static Figure Refacet(Figure figure, IReadOnlyList<string> facets)
    {
        var merged = Plot.Varying(figure.Panels.Select(panel => panel.Keys)).Except(facets).ToList();
        Keys FacetOf(Keys keys) => keys.Filter(k => facets.Contains(k.Name));

        // What a panel's title says is taken out of the labels, so that like curves get one colour in all panels.
        var titles = figure.Panels.SelectMany(panel => panel.Series).SelectMany(s => FacetOf(s.Keys)).Select(key => Plot.Label(new([key]))).ToHashSet();
        string Short(string label) => string.Join(", ", label.Split(", ").Where(part => !titles.Contains(part)));
        Series Shortened(Series s) => s with { Label = Short(s.Label), ColourOf = s.ColourOf is { } owner ? Short(owner) : null };
        IEnumerable<Panel> Parts(Panel panel)
        {
            var keyed = panel.Series.Select(s => (Series: Shortened(s), Keys: FacetOf(panel.Keys.With(s.Keys)))).ToList();
            var most = keyed.Select(s => s.Keys.Count).DefaultIfEmpty().Max();
            return keyed.Select(s => s.Keys).Where(keys => keys.Count == most).Distinct().Select(keys => Labelled(
                panel with { Title = Plot.Label(keys), Keys = keys, Series = [.. keyed.Where(s => s.Keys.Matches(keys)).Select(s => s.Series)] },
                Plot.Label(panel.Keys.Filter(k => merged.Contains(k.Name)))));
        }

        var groups = figure.Panels.SelectMany(Parts).GroupBy(part => (part.Keys, part.X.Title, part.Y.Title));
        return figure with { Panels = [.. groups.Select(alike => alike.Aggregate(Join))] };
    }

    private static Panel Join(Panel lower, Panel upper)
    {
        Axis x = Join(lower.X, upper.X), y = Join(lower.Y, upper.Y);
        var moved = upper.Series.Select(series => series switch
        {
            Line line => line with { X = Moved(line.X, upper.X, x), Y = Moved(line.Y, upper.Y, y) },
            Points points => points with { X = Moved(points.X, upper.X, x), Y = Moved(points.Y, upper.Y, y) },
            Bars bars => bars with { Left = Moved(bars.Left, upper.X, x), Right = Moved(bars.Right, upper.X, x) },
            Bracket bracket => bracket with { From = Moved([bracket.From], upper.X, x)[0], To = Moved([bracket.To], upper.X, x)[0] },
            _ => series,
        });
        return lower with { X = x, Y = y, Series = x.Categories.Count > 0 ? Seating.OnBars([.. lower.Series, .. moved]) : [.. lower.Series, .. moved] };
    }

    /// <summary>Places over the categories of one axis, moved to the same names on another.</summary>
    private static double[] Moved(double[] places, Axis from, Axis to)
    {
        List<string> names = [.. to.Categories];
        int[] shifts = [.. from.Categories.Select((name, i) => names.IndexOf(name) - i)];
        return shifts.Length == 0 ? places : [.. places.Select(at => at + shifts.ElementAtOrDefault(double.IsFinite(at) ? (int)Math.Round(at) : -1))];
    }

    private static Axis Join(Axis lower, Axis upper)
    {
        string a = Axes.UnitOf(lower), b = Axes.UnitOf(upper);
        if ((a != b && Quantity.Parse("1 " + a) is { Unit: not Unit.None } && Quantity.Parse("1 " + b) is { Unit: not Unit.None })
            || (lower.Categories.Count == 0) != (upper.Categories.Count == 0))
        {
            throw new StepException($"\"{lower.Title}\" and \"{upper.Title}\" cannot share an axis. Give each a panel under panels.");
        }

        // A limit holds only if both sides have one, so that neither is cut off.
        return lower with
        {
            Categories = [.. lower.Categories, .. upper.Categories.Except(lower.Categories)],
            Min = lower.Min is { } min && upper.Min is { } otherMin ? Math.Min(min, otherMin) : null,
            Max = lower.Max is { } max && upper.Max is { } otherMax ? Math.Max(max, otherMax) : null,
        };
    }
}
