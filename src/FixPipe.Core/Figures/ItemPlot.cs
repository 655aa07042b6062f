namespace FixPipe.Core;

/// <summary>Figures of gaze and events themselves. A study has too many items to draw, so these show examples.</summary>
internal static class ItemPlot
{
    private const int MostNamedRows = 40;
    private const int MostRasterRows = 1000;
    private const double SameStart = 0.02;

    /// <summary>The first item of each subject, source or sweep value; then further items, up to the number asked for.</summary>
    public static IReadOnlyList<Item> Examples(IReadOnlyList<Item> items, int most)
    {
        // Further subjects tell more than further conditions of the first.
        var firsts = items.DistinctBy(item => item.Keys.Filter(k => k.Role != KeyRole.Replicate))
            .GroupBy(item => item.Keys.Filter(k => k.Role == KeyRole.Distinct || Subjects.IsName(k.Name)))
            .SelectMany(group => group.Index()).OrderBy(entry => entry.Index).Select(entry => entry.Item).Take(most).ToList();
        return firsts.Count > 1 ? firsts : [.. items.Take(Math.Min(most, 2))];
    }

    /// <summary>Position against time for example items, each with whatever <paramref name="marks"/> gives for it. Telling items go first.</summary>
    public static Figure Traces(
        IReadOnlyList<Item> gaze, Func<Item, IEnumerable<Series>>? marks = null, double longest = 20, int most = 4, string? noun = null,
        Func<Item, bool>? telling = null)
    {
        Figure Whole(int count) => Traces(gaze, [.. gaze.Take(count)], marks, double.PositiveInfinity, noun);
        IReadOnlyList<Item> preferred = telling is null ? [] : [.. gaze.Where(telling)];
        return Traces(gaze, Examples(preferred.Count > 0 ? preferred : gaze, most), marks, longest, noun) with { WithItems = Whole };
    }

    /// <summary>A curve for each eye and axis.</summary>
    public static IEnumerable<Line> Lines(Gaze gaze, bool nameEyes = false)
    {
        double[] times = [.. Enumerable.Range(0, gaze.Length).Select(gaze.TimeOf)];
        return gaze.Traces.SelectMany(trace => trace.Axes.Select(axis => new Line(times, axis.Samples)
        {
            Label = trace.Eye == Eye.Mono || (gaze.Traces.Count == 1 && !nameEyes) ? axis.Name : $"{trace.Eye.Name()} eye, {axis.Name}",
            Keys = Keys.Of("eye", trace.Eye.Name()).With("axis", axis.Name),
        }));
    }

    /// <summary>A row of strokes for each item. Rows are grouped and coloured by the keys named.</summary>
    public static Figure Raster(IReadOnlyList<Item> events, int mostPerRow = 150, IReadOnlyList<string>? colours = null)
    {
        Keys ColourOf(Keys keys) => keys.Filter(k => colours?.Contains(k.Name) == true);
        var rows = events.Take(MostRasterRows).GroupBy(item => ColourOf(item.Keys)).SelectMany(group => group)
            .Select(item => (item.Keys, Events: item.Load<Events>())).ToList();

        // Windows around a cue start alike and keep their times. Trials on a session's clock are each timed from their start.
        static double Start(Events e) => e.Spans is [{ Start: > 0 } first, ..] ? first.Start : 0;
        var usual = Descriptive.Median([.. rows.Select(r => Start(r.Events))]);
        var shifted = 2 * rows.Count(r => Math.Abs(Start(r.Events) - usual) < SameStart) <= rows.Count;
        double Origin(Events e) => shifted ? Start(e) : 0;
        var end = rows.Where(r => r.Events.Count > mostPerRow).Select(r => r.Events.Onsets[mostPerRow] - Origin(r.Events))
            .DefaultIfEmpty(double.PositiveInfinity).Min();
        var named = rows.Count <= MostNamedRows;
        var strokes = rows.SelectMany((r, row) => r.Events.Onsets.Select(t => (r.Keys, Time: t - Origin(r.Events), Row: named ? row : row + 1.0)))
            .Where(s => s.Time <= end);
        var series = strokes.GroupBy(s => ColourOf(s.Keys)).Select(group => new Points([.. group.Select(s => s.Time)], [.. group.Select(s => s.Row)])
        {
            Ticks = true,
            Faint = !named,
            Tone = group.Key.Count == 0 ? Tone.Ink : Tone.Colour,
            Label = Plot.Label(group.Key),
            Keys = group.Key,
        });

        var varying = Plot.Varying(rows.Select(r => r.Keys));
        var items = named ? new Axis("") { Categories = [.. rows.Select(r => Plot.Label(r.Keys.Filter(k => varying.Contains(k.Name))))] }
            : new Axis(varying.Contains("trial") ? "Trial" : "Item") { Min = 0, Max = rows.Count + 1 };
        var cut = double.IsFinite(end) ? $" Rows end after {Number.Short(end, 3)} s." : "";
        return new Figure([new Panel("", new Axis(shifted ? "Time from the start (s)" : "Time (s)"), items, [.. series])])
        {
            Columns = 1,
            Aspect = named ? 0.14 + (0.018 * rows.Count) : 0.4,
            Remark = (Sample(rows.Count, events.Count, Noun(events)) + cut).Trim(),
        };
    }

    /// <summary>The caption's remark on a choice of items.</summary>
    public static string Sample(int shown, int all, string noun = "trials") => shown < all ? $"The figure shows {shown} of {all} {noun}." : "";

    private static string Noun(IReadOnlyList<Item> items) => items.Any(item => item.Keys["segment"] is not null) ? "segments" : "recordings";

    private static Figure Traces(IReadOnlyList<Item> gaze, IReadOnlyList<Item> shown, Func<Item, IEnumerable<Series>>? marks, double longest, string? noun)
    {
        var cut = false;

        // Where the examples differ in their eyes, a lone eye is named too, and so keeps its colours.
        var eyes = shown.SelectMany(item => item.Handle.Eyes).Distinct().Count();
        Panel Draw(Item item)
        {
            var whole = item.Load<Gaze>();
            var part = whole.Span.Length <= 1.1 * longest ? whole : whole.Slice(0, whole.Samples(longest));
            cut |= part.Length < whole.Length;
            var time = new Axis("Time (s)") { Min = part.Start, Max = part.Span.End };
            Series[] series = [.. marks?.Invoke(item) ?? [], .. Lines(part, nameEyes: eyes > 1)];
            return new Panel(Plot.Label(item.Keys), time, new Axis("Position (deg)"), series) { Keys = item.Keys };
        }

        Panel[] panels = [.. shown.Select(Draw)];
        return new Figure(panels)
        {
            Columns = 1,
            Aspect = panels.Length > 2 ? 0.2 : 0.25,
            ShareAxes = false,
            Remark = (Sample(shown.Count, gaze.Count, noun ?? Noun(gaze)) + (cut ? $" Traces end after {Quantity.Time(longest)}." : "")).Trim(),
        };
    }
}
