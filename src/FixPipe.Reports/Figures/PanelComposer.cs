namespace FixPipe.Reports;

/// <summary>Builds the panels of one <c>figure</c> or <c>plot</c>, with what is laid over it.</summary>
internal sealed class PanelComposer(RunRecord run, Func<Reference, Drawing?> drawingOf, ReportPanel panel, Levels levels)
{
    private readonly List<ReportLayer> layers = [panel, .. panel.Overlay.Where(layer => (layer.Figure ?? layer.Plot) is not null)];

    public Composed Compose()
    {
        var first = Layer(panel, 0);
        List<Composed> parts = [first, .. layers.Index().Skip(1).Select(layer => Layer(Inheriting(layer.Item, first.Figure), layer.Index))];
        var figure = LayerNames.Apply(layers, parts.ConvertAll(part => part.Figure)).Aggregate(Overlay.Of);
        figure = Axes.Cued(panel.Overlay.Prepend(panel).Aggregate(figure, Shaded));
        var several = figure.Panels.Count > 1;
        Panel Finish(Panel drawn) => drawn with
        {
            Title = panel.Title is not { } title ? drawn.Title : several ? $"{title}, {drawn.Title}".Trim(',', ' ') : title,
            X = Axes.Adjusted(drawn.X, panel.XAxis),
            Y = Axes.Adjusted(EventNames.Named(drawn.Y, run, layers), panel.YAxis),
            Unlisted = panel.Legend == false,
        };

        var caption = string.Join(' ', parts.Select(part => part.Caption).Distinct());
        return new(figure with { Panels = [.. figure.Panels.Select(levels.Styled).Select(Finish)] }, caption);
    }

    private Composed Layer(ReportLayer written, int index)
    {
        var layer = Spelling.Of(written, ResultOf(written));
        int Bars(int among) => layers.Take(among).Count(other => other is { Style: PlotStyle.Bars, Average: null });
        var (figure, caption) = layer switch
        {
            { Plot: { } table } when run[table].Table.RowCount == 0 => new Composed(new Figure([]), $"{table} has no rows."),
            { Plot: { } table } =>
                new TableFigure(run[table], layer, levels) { Lane = (Bars(index), Bars(layers.Count)), LogX = panel.XAxis?.Log == true }.Draw(),
            { Figure: { } step } when drawingOf(step) is { } drawing => new(Drawn(drawing, levels.Sorted(run[step.Step]), layer), drawing.Caption),
            _ => throw new StepException($"{layer.Figure} has no figure of its own. Write plot: {layer.Figure} with the columns x and y."),
        };
        figure = layer.Contours is { } values ? TableMap.WithContours(figure, values) : figure;
        return new((layer.Test ?? []).Aggregate(figure, (drawn, test) => Marked(drawn, test, layer)), caption);
    }

    private Result ResultOf(ReportLayer layer) => layer.Plot is { } table ? run[table] : run[layer.Figure?.Step ?? ""].Main;

    private Figure Marked(Figure figure, Reference test, ReportLayer layer)
    {
        var between = run.Steps.First(step => step.Name == test.Step).Parameters.FirstOrDefault(parameter => parameter.Name == "between").Value;
        return TestMarks.On(figure, new Selection(layer.Where).ByKeys(run[test.Step]), between);
    }

    private static Figure Drawn(Drawing drawing, StepResult result, ReportLayer layer)
    {
        Figure Draw(StepResult chosen) => layer.ItemCount is not { } count ? drawing.Draw(chosen)
            : drawing.Draw(chosen).WithItems?.Invoke(count) ?? throw new StepException($"items belongs to a figure of traces, and {layer.Figure} has none.");
        var figure = result.Main.Items.Count == 0 ? new Figure([]) : new Selection(layer.Where).Draw(result, Draw);
        return layer.Facets is { } facets ? Overlay.Refacet(figure, facets) : figure;
    }

    /// <summary>An overlay that does not say otherwise is chosen and split like what it is drawn over, by the keys that it has.</summary>
    private ReportLayer Inheriting(ReportLayer layer, Figure under)
    {
        var result = ResultOf(layer);
        bool Has(string name) => result.Kind == Kind.Table ? result.Table.Lookup(name) is { Field.IsKey: true }
            : result.Items.Any(item => item.Keys[name] is not null) || (result.Kind == Kind.Gaze && name is ("eye" or "axis"));
        var panelKeys = Plot.Varying(under.Panels.Select(drawn => drawn.Keys));
        var facets = panel.Facets ?? (layer.Plot is not null && panelKeys.Count > 0 ? panelKeys : null);

        // Dots find their bar by its keys.
        List<string> barKeys = [.. Plot.Varying(under.Panels.SelectMany(drawn => drawn.Series).OfType<Bars>().Select(bars => bars.Keys)).Where(Has)];
        return layer with
        {
            Where = layer.Where.Count > 0 ? layer.Where : panel.Where.Where(condition => Has(condition.Key)).ToDictionary(),
            Facets = layer.Facets ?? facets?.Where(Has).ToList(),
            Series = layer.Series ?? (layer.Plot is not null && panel.Style == PlotStyle.Bars && barKeys.Count > 0 ? barKeys : null),
        };
    }

    /// <summary>Shades the layer's events on the traces of their items.</summary>
    private Figure Shaded(Figure figure, ReportLayer layer)
    {
        if (layer.Events is not { } source || figure.Panels.Count == 0)
        {
            return figure;
        }

        if (!figure.Panels.All(drawn => drawn.X.Title == "Time (s)" && drawn.Y.Title == "Position (deg)"))
        {
            throw new StepException($"events are shaded on traces, and {panel.Figure} shows none. Name a step that gives gaze.");
        }

        var items = layer.Figure is null ? new Selection(Spelling.Of(layer, run[source]).Where).Narrow(run[source]).Items : run[source].Items;
        var name = layer.Figure is null ? layer.Label ?? "" : "";
        IEnumerable<Series> Marks(Panel drawn)
        {
            // Events of an eye whose trace is not shown stay out.
            var own = items.Where(item => item.Keys.MayMeet(drawn.Keys) && drawn.Series.Any(s => s is Line && s.Keys.Matches(item.Keys))).ToList();
            var varying = Plot.Varying(own.Select(item => item.Keys.Filter(key => key.Role == KeyRole.Distinct)));
            return own.Select(item =>
            {
                var (events, label) = (item.Load<Events>(), $"{name}, {Plot.Label(item.Keys.Filter(key => varying.Contains(key.Name)))}".Trim(',', ' '));
                return new Shading([.. events.Onsets.Zip(events.Offsets, (onset, offset) => new Interval(onset, offset))])
                { Label = label, Tone = label.Length > 0 ? Tone.Colour : Tone.Muted };
            });
        }

        return (name.Length > 0 ? figure : figure.Noting("Shading marks the events.")).Adding(Marks);
    }
}
