using FixPipe.Reports;
using static FixPipe.Tests.Reports.Made;

namespace FixPipe.Tests.Reports;

public class PlotKindTests
{
    private static readonly Field Speed = new("speed", "Speed", "deg/s"), Gamma = new("gamma", "gamma");

    private static readonly Table Measures = new(
        Subject.Of("mu", "b", "c", "d", "e"), Speed.Of(1, 2, 3, 4, 5), Gamma.Of(2, 4, 5, 4, 5), Lag.Of(0.011, 0.02, 0.03, 0.04, 0.052));

    private static readonly ReportEntry Scatter = new() { Plot = new("data"), X = "speed", Y = ["gamma"] };

    [Fact]
    public void Two_measures_of_subjects_are_one_panel_of_points_and_a_symbol_is_printed_as_one()
    {
        var panel = Assert.Single(Draw(Scatter, Measures).Panels);
        Assert.Equal([2, 4, 5, 4, 5], Assert.IsType<Points>(Assert.Single(panel.Series)).Y);
        Assert.Equal("γ", panel.Y.Title);
        Assert.Equal("subject mu, γ 2", Plot.Label(Keys.Of("subject", "mu").With("gamma", "2")));
    }

    // R: predict(lm(y ~ x), data.frame(x = 1), interval = "confidence") is 2.8 ± t(3) √(0.8 × 0.6).
    [Fact]
    public void A_fitted_line_has_the_confidence_band_of_its_mean()
    {
        var line = Assert.Single(Draw(Scatter with { Fit = true }, Measures).Panels[0].Series.OfType<Line>());
        Assert.Equal(2.8, line.Y[0], 1e-12);
        Assert.Equal(2.8 + (3.1824463 * Math.Sqrt(0.48)), line.Upper[0], 1e-6);
    }

    [Fact]
    public void Unlike_quantities_never_share_a_scale()
    {
        Assert.Equal(["γ", "Lag (s)"], Draw(Scatter with { Y = ["gamma", "lag"] }, Measures).Panels.Select(panel => panel.Y.Title));

        var means = new Table(Speed.Of(1, 2), new Field("small", "Mean").Of(0.1, 0.2), new Field("large", "Mean").Of(100, 200));
        var figure = Draw(new() { Panels = [Scatter with { Y = ["small"] }, Scatter with { Y = ["large"] }] }, means);
        Assert.InRange(Limits.Of(figure.Panels, figure.ShareAxes)[0].Y.High, 0.2, 0.25);
    }

    [Fact]
    public void An_axis_in_another_unit_has_round_ticks_at_the_right_places()
    {
        var entry = Scatter with { X = "lag", XAxis = new() { Unit = "ms", Min = "0", Max = "60" } };
        var x = Limits.Of(Draw(entry, Measures).Panels, share: false)[0].X;
        Assert.Equal(("Lag (ms)", 0.06), (x.Axis.Title, x.High));
        Assert.Equal([(0, "0"), (0.02, "20"), (0.04, "40"), (0.06, "60")], Ticks.For(x, 120, _ => 30).Major);
        var fault = Assert.Throws<StepException>(() => Draw(entry with { XAxis = new() { Unit = "arcmin" } }, Measures));
        Assert.Contains("cannot be shown in arcmin", fault.Message);
    }

    [Fact]
    public void Directions_are_counted_around_a_circle()
    {
        var table = new Table((new Field("direction", "Direction", "deg") with { IsCircular = true }).Of(179, -179, 540, -10, 44, 46, -90, double.NaN));
        var panel = Draw(new() { Plot = new("data"), X = "direction", Bins = 4 }, table).Panels[0];
        Assert.True(panel.Polar);
        Assert.Equal([2, 1, 3, 1], Assert.IsType<Bars>(Assert.Single(panel.Series)).Height);
    }

    [Fact]
    public void The_contour_of_a_cone_is_one_closed_circle()
    {
        double[] xs = Fill(41 * 41, i => (i / 41) - 20), ys = Fill(41 * 41, i => (i % 41) - 15);
        var table = new Table(Speed.Of(xs), Lag.Of(ys), Gamma.Of(Fill(xs.Length, i => double.Hypot(xs[i], ys[i] - 3))));
        var entry = Scatter with { Y = ["lag"], Z = "gamma", Style = PlotStyle.Map, Contours = [10.5] };
        var line = Assert.Single(Draw(entry, table).Panels[0].Series.OfType<Line>());
        Assert.All(line.X.Zip(line.Y).SkipLast(1), point => Assert.Equal(10.5, double.Hypot(point.First, point.Second - 3), 0.02));
        Assert.Equal((line.X[0], line.Y[0]), (line.X[^2], line.Y[^2]));
    }

    [Fact]
    public void Every_item_can_be_shown_with_its_own_events()
    {
        Item[] gaze = [.. Enumerable.Range(1, 7).Select(t => new Item(Keys.Of("trial", t), new Gaze(0, 1, new Trace(Eye.Left, Fill(30, i => i)))))];
        Item[] events = [.. Enumerable.Range(1, 7).Select(t => new Item(Keys.Of("trial", t), new Events([t], [new(0, 30)])))];
        var composer = new Composer(Run(new Document(), Step("gaze", gaze), Step("events", events)));
        var panels = composer.Compose(new() { Figure = new("gaze"), Items = "all", Events = new("events") }).Figure.Panels;
        Assert.Equal(Fill(7, i => i + 1), panels.Select(panel => panel.Series.OfType<Shading>().Single().Stretches.Single().Start));
        Assert.All(panels, panel => Assert.Equal(30, panel.Series.OfType<Line>().Single().Y.Length));

        var raster = composer.Compose(new() { Plot = new("events"), Style = PlotStyle.Raster, Where = Where(("trial", "3")) }).Figure;
        Assert.Equal([3], Assert.IsType<Points>(Assert.Single(raster.Panels[0].Series)).X);
    }

    [Fact]
    public void No_legend_names_a_step_unasked()
    {
        var composer = new Composer(Run(new Document(), Step("data", Measures), Step("more_data", Measures)));
        var figure = composer.Compose(Scatter with { Overlay = [Scatter with { Plot = new("more_data") }] }).Figure;
        Assert.Equal(["data 1", "data 2"], figure.Panels[0].Series.Select(s => s.Label));
        Assert.Equal("Data 1: data. Data 2: more data.", figure.Remark);
    }

    [Fact]
    public void Panels_have_their_own_legends_only_where_they_differ()
    {
        static Panel Of(params string[] labels) => new("", new("x"), new("y"), [.. labels.Select(label => new Line([0, 1], [0, 1]) { Label = label })]);
        static int Count(params Panel[] panels) => FigureLayout.Of(new Figure(panels))[0].AllWords().Count(words => words.Text == "low");
        Assert.Equal(1, Count(Of("low", "high"), Of("low")));
        Assert.Equal(2, Count(Of("low", "high"), Of("low", "valid")));
    }

    private static Figure Draw(ReportEntry entry, Table data) => new Composer(Run(new Document(), Step("data", data))).Compose(entry).Figure;
}
