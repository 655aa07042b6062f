using FixPipe.Reports;
using static FixPipe.Tests.Reports.Made;

namespace FixPipe.Tests.Reports;

public class CompositionTests
{
    private static readonly Reference Table = new("exponents");

    [Fact]
    public void Points_over_a_key_are_named_and_unlike_rows_get_their_own_colours()
    {
        var panel = Assert.Single(Compose(new() { Plot = Table, X = "subject", Y = ["alpha"], Error = "sem" }).Panels);
        var first = Assert.IsType<Points>(panel.Series[0]);
        Assert.Equal(["01", "02", "03"], panel.X.Categories);
        Assert.Equal(["short range", "long range"], panel.Series.Select(s => s.Label));
        Assert.Equal([1.51234, 1.62345, 1.43456], first.Y);
        Assert.Equal(1.51234 - 0.04123, first.Lower[0], 12);
    }

    [Fact]
    public void Lines_are_sorted_along_x_and_never_join_different_subjects()
    {
        var panel = Assert.Single(Compose(new() { Plot = new("curve"), X = "lag", Y = ["alpha"] }).Panels);
        Assert.Equal([("subject 01", 1.0, 2.0), ("subject 02", 3, 4)], panel.Series.Cast<Line>().Select(line => (line.Label, line.Y[0], line.Y[1])));
        Assert.Equal("Lag (s)", panel.X.Title);
    }

    [Fact]
    public void Bars_of_one_category_stand_side_by_side()
    {
        var bars = Compose(new() { Plot = Table, X = "subject", Y = ["alpha"], Style = PlotStyle.Bars }).Panels[0].Series.Cast<Bars>().ToList();
        Assert.Equal([0.81234, 0.72345, 0.93456], bars[1].Height);
        Assert.True(bars[0].Right[2] < bars[1].Left[2] && bars[1].Right[1] < bars[0].Left[2]);
    }

    // numpy.histogram([1, 2, 2, 3, 5], 4), and the same of the logarithms of 1, 5, 20, 100 in two bins.
    [Fact]
    public void A_histogram_counts_every_value_once()
    {
        double[] values = [1, 2, 2, 3, 5, double.NaN], wide = [1, 5, 20, 100, -1];
        Assert.Equal([1, 2, 1, 1], ColumnBins.Counts(values, ColumnBins.Edges(values, 4, log: false)));
        Assert.Equal([2, 2], ColumnBins.Counts(wide, ColumnBins.Edges(wide, 2, log: true)));
        Assert.Equal([3, 3], Compose(new() { Plot = Table, X = "alpha" }).Panels[0].Series.Cast<Bars>().Select(bars => bars.Height.Sum()));
    }

    [Fact]
    public void Where_chooses_the_rows_that_a_step_draws()
    {
        var panel = Assert.Single(Compose(new() { Figure = new("curve"), Where = Where(("subject", "02")) }).Panels);
        Assert.Equal([4, 3], Assert.IsType<Line>(Assert.Single(panel.Series)).Y);
        Assert.Equal("02", Assert.Single(Compose(new() { Figure = new("curve"), Where = Where(("Subject", "2")) }).Panels).Keys["subject"]);
        Assert.Equal(
            "There is nothing to draw where subject is 3. subject takes 01, 02.", Failure(new() { Figure = new("curve"), Where = Where(("subject", "3")) }));
    }

    [Fact]
    public void Where_reaches_an_item_of_gaze_that_is_no_example_and_one_of_its_eyes()
    {
        var panel = Assert.Single(Compose(new() { Figure = new("gaze"), Where = Where(("trial", "9"), ("eye", "right")) }).Panels);
        Assert.Equal([-9, -9], Assert.IsType<Line>(Assert.Single(panel.Series)).Y);
    }

    [Fact]
    public void An_overlay_goes_into_the_panels_whose_keys_it_shares()
    {
        var over = new ReportLayer { Plot = Table, X = "lag", Y = ["alpha"], Where = Where(("range", "short")), Label = "fit" };
        var panels = Compose(new() { Figure = new("curve"), Label = "model", Overlay = [over] }).Panels;
        Assert.Equal(["model fit", "model fit", "fit"], panels.Select(panel => string.Join(' ', panel.Series.Select(s => s.Label))));
        Assert.Equal([1.62345], Assert.IsType<Points>(panels[1].Series[1]).Y);
    }

    [Fact]
    public void An_overlay_without_conditions_takes_those_of_its_entry()
    {
        var panel = Assert.Single(Compose(
            new() { Figure = new("curve"), Where = Where(("subject", "02")), Overlay = [new() { Plot = Table, X = "lag", Y = ["alpha"] }] }).Panels);
        Assert.Equal([1.62345, 0.72345], panel.Series.Skip(1).Cast<Points>().SelectMany(points => points.Y));
    }

    [Fact]
    public void Two_layers_of_one_step_are_told_apart_and_their_bars_do_not_overlap()
    {
        ReportEntry Of(string range) => new() { Plot = Table, X = "subject", Y = ["alpha"], Style = PlotStyle.Bars, Where = Where(("range", range)) };
        var bars = Compose(Of("short") with { Overlay = [Of("long")] }).Panels[0].Series.Cast<Bars>().ToList();
        Assert.Equal(["short range", "long range"], bars.Select(series => series.Label));
        Assert.True(bars[0].Right[1] < bars[1].Left[1]);
    }

    [Fact]
    public void Overlaid_categories_are_matched_by_name()
    {
        ReportEntry Of(string subject) => new() { Plot = Table, X = "subject", Y = ["alpha"], Where = Where(("subject", subject), ("range", "long")) };
        var panel = Assert.Single(Compose(Of("02") with { Overlay = [Of("03")] }).Panels);
        Assert.Equal(["02", "03"], panel.X.Categories);
        Assert.Equal([0, 1], panel.Series.Cast<Points>().Select(points => points.X[0]));
    }

    [Fact]
    public void Without_facets_a_steps_panels_become_one() =>
        Assert.Equal(["subject 01", "subject 02"], Assert.Single(Compose(new() { Figure = new("curve"), Facets = [] }).Panels).Series.Select(s => s.Label));

    [Fact]
    public void A_key_that_gets_panels_leaves_the_legend() => Assert.Equal(
        [("left eye", "x"), ("right eye", "x")],
        Compose(new() { Figure = new("gaze"), Where = Where(("trial", "1")), Facets = ["eye"] }).Panels.Select(p => (p.Title, p.Series.Single().Label)));

    [Fact]
    public void Limits_are_converted_to_the_unit_of_the_axis()
    {
        var entry = new ReportEntry { Figure = new("curve"), XAxis = new() { Min = "10 ms", Max = "2", Log = true, Label = "τ" } };
        Assert.Equal(("τ", 0.01, 2, true), Compose(entry).Panels[0].X is var x ? (x.Title, x.Min, x.Max, x.Log) : default);
        Assert.StartsWith("The limit 3 deg does not suit", Failure(entry with { XAxis = new() { Max = "3 deg" } }));
    }

    [Fact]
    public void Unlike_units_cannot_share_an_axis() =>
        Assert.Contains("cannot share an axis", Failure(new() { Figure = new("gaze"), Overlay = [new() { Plot = new("curve"), X = "alpha", Y = ["lag"] }] }));

    [Fact]
    public void The_caption_of_composed_panels_follows_their_letters()
    {
        var entry = new ReportEntry { Panels = [new() { Figure = new("curve") }, new() { Plot = Table, X = "alpha" }] };
        Assert.Equal("(a–b) A drawing. (c) Distribution of exponent α.", Composer().Compose(entry).Caption);
    }

    [Fact]
    public void Predictions_against_observations_get_a_line_of_equality_over_both()
    {
        var table = new Table(Subject.Of("01", "02"), new Field("observed", "Observed").Of(1, 2), new Field("predicted", "Predicted").Of(5, 7));
        var entry = new ReportEntry { Plot = new("pairs"), X = "observed", Y = ["predicted"], Style = PlotStyle.Points };
        var line = new Composer(Run(new Document(), Step("pairs", table))).Compose(entry).Figure.Panels[0].Series.OfType<Line>().Single();
        Assert.Equal([1, 7, 1, 7], line.X.Concat(line.Y));
    }

    [Fact]
    public void A_lone_eye_is_named_among_recordings_of_both()
    {
        Trace left = new(Eye.Left, [1, 2]), right = new(Eye.Right, [1, 2]);
        Item[] items = [new(Keys.Of("subject", 1), new Gaze(0, 500, left, right)), new(Keys.Of("subject", 2), new Gaze(0, 500, right))];
        Assert.Equal("right eye, x", ItemPlot.Traces(items).Panels[1].Series.Single().Label);
        Assert.Equal("x", ItemPlot.Traces(items[1..]).Panels[0].Series.Single().Label);
    }

    [Fact]
    public void Labels_are_words_but_keep_the_name_of_a_subject()
    {
        var position = new Key("eye_position", "-15") { Unit = "deg" };
        var keys = Keys.Of("subject", "s_1").With("source", "first_order").With("eye", "mono").With(position);
        Assert.Equal(["eye position −15 deg", "first order", "subject s_1"], Plot.Label(keys).Split(", ").Order(StringComparer.Ordinal));
    }

    private static Composer Composer()
    {
        var curve = new Table(Subject.Of("01", "01", "02", "02"), Lag.Of(0.2, 0.1, 0.2, 0.1), Alpha.Of(2, 1, 4, 3));
        var trials = Enumerable.Range(1, 9)
            .Select(t => new Item(Keys.Of("trial", t), new Gaze(0, 500, new Trace(Eye.Left, [t, t]), new Trace(Eye.Right, [-t, -t]))));
        var drawn = new Given { Draw = result => Plot.Curves(result.Main.Table, Lag, Alpha) };
        return new(Run(new Document(), Step("exponents", Exponents), Step("curve", curve, drawn), Step("gaze", [.. trials])));
    }

    private static Figure Compose(ReportEntry entry) => Composer().Compose(entry).Figure;

    private static string Failure(ReportEntry entry) => Assert.Throws<StepException>(() => Compose(entry)).Message;
}
