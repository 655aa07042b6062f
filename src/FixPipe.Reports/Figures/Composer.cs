namespace FixPipe.Reports;

/// <summary>A figure with the caption that it has unless the author gives one.</summary>
internal sealed record Composed(Figure Figure, string Caption);

/// <summary>Builds the figure that a report entry asks for.</summary>
internal sealed class Composer(RunRecord run)
{
    /// <summary>The step's drawing of that name, or the natural figure of gaze and events. A table has none.</summary>
    public Drawing? DrawingOf(Reference reference)
    {
        // Without a report, every filter and cut draws its gaze, so one example of each must do.
        var (output, examples) = (reference.Output, run.Document.Report is null ? 1 : 4);
        return run[reference.Step].Worded().Drawings.FirstOrDefault(drawing => drawing.Name == output) ?? run[reference].Kind switch
        {
            Kind.Gaze => new("Eye position over time.", result => ItemPlot.Traces(result[output].Items, most: examples)),
            Kind.Events => new("Onsets of the events, a row for each item.", result => ItemPlot.Raster(result[output].Items)),
            _ => null,
        };
    }

    public Composed Compose(ReportEntry entry)
    {
        var panels = entry.Panels ?? [entry];
        List<Composed> parts = [.. panels.Select(panel => new PanelComposer(run, DrawingOf, panel, Levels.For(panel, entry, run.Document)).Compose())];
        Panel Finish(Panel panel, int part) =>
            (entry.ShareAxes is null ? Axes.Scoped(panel, part) : panel) with { Unlisted = panel.Unlisted || entry.Legend == false };
        parts = [.. parts.Select((part, i) => part with { Figure = part.Figure with { Panels = [.. part.Figure.Panels.Select(p => Finish(p, i))] } })];
        var (figure, caption) = entry.Panels is null ? parts[0] : Gather(parts);
        var shown = panels.SelectMany(panel => panel.Overlay.Prepend(panel))
            .Select(layer => layer.Plot is { } table ? run[table] : layer.Figure is { } step ? run[step.Step].Main : null).OfType<Result>();
        var unmatched = panels.Append(entry).SelectMany(panel => Levels.Unmatched(panel.Levels, shown));
        return new(
            figure with
            {
                Columns = entry.PerRow ?? figure.Columns,
                Aspect = entry.Aspect ?? figure.Aspect,
                ShareAxes = entry.ShareAxes ?? figure.ShareAxes,
                Caveats = [.. figure.Caveats.Union(unmatched)],
            },
            caption);
    }

    private static Composed Gather(List<Composed> parts)
    {
        // A part without data keeps its place, so that the letters in a caption stay true.
        var panels = parts.ConvertAll(part => part.Figure.Panels.DefaultIfEmpty(new Panel("", new(""), new(""), [])).ToList());
        string Letters(int part)
        {
            var (first, count) = (panels.Take(part).Sum(before => before.Count), panels[part].Count);
            return FigureLayout.Letter(first) + (count > 1 ? "–" + FigureLayout.Letter(first + count - 1) : "");
        }

        // A sentence that holds for several parts is said once, with their letters unless it holds for all.
        var sentences = parts.SelectMany((part, i) => Sentences(part.Figure.Remark).Select(text => (Text: text, Part: i)))
            .GroupBy(sentence => sentence.Text, sentence => sentence.Part)
            .GroupBy(alike => alike.Count() == parts.Count ? "" : $"In {Prose.List(alike.Select(Letters))}, ", alike => alike.Key)
            .OrderBy(group => group.Key.Length > 0)
            .Select(group => group.Key.Length > 0 ? group.Key + Symbols.Lower(string.Join(' ', group)) : string.Join(' ', group));
        var figure = new Figure([.. panels.SelectMany(part => part)])
        {
            Aspect = parts.Max(part => part.Figure.Aspect),
            ShareAxes = parts.All(part => part.Figure.ShareAxes || part.Figure.Panels.All(panel => panel.Polar)),
            Remark = string.Join(' ', sentences),
            Caveats = [.. parts.SelectMany(part => part.Figure.Caveats).Distinct()],
        };
        return new(figure, string.Join(' ', parts.Select((part, i) => $"({Letters(i)}) {part.Caption}")));
    }

    private static IEnumerable<string> Sentences(string text)
    {
        var start = 0;
        for (var i = 1; i <= text.Length; i++)
        {
            if (i == text.Length || (text[i - 1] == '.' && text[i] == ' ' && i + 1 < text.Length && char.IsUpper(text[i + 1])))
            {
                yield return text[start..i].Trim();
                start = i;
            }
        }
    }
}
