using FixPipe.Reports;
using static FixPipe.Tests.Reports.Made;

namespace FixPipe.Tests.Reports;

public class MeanFigureTests
{
    private static readonly Field Load = Field.ForKey("load"), Cue = Field.ForKey("cue"), Rate = new("rate", "Rate", "Hz");
    private static readonly Field Time = new("time", "Time", "s"), P = new("p", "p");

    // The differences between the loads are 1, 3 and 2.
    private static readonly Table Cells = new(
        Subject.Of("1", "1", "2", "2", "3", "3"), Load.Of("high", "low", "high", "low", "high", "low"), Rate.Of(1, 2, 11, 14, 6, 8));

    private static readonly ReportEntry ByLoad = new() { Plot = new("data"), X = "load", Y = ["rate"], Average = ["subject"] };

    // scipy.stats.t.ppf(0.975, df).
    [Theory]
    [InlineData(1, 12.7062047)]
    [InlineData(2, 4.3026527)]
    [InlineData(11, 2.2009852)]
    [InlineData(100, 1.9839715)]
    public void Intervals_use_Students_t(int df, double quantile) => Assert.Equal(quantile, StudentInterval.Reach(df), 1e-6);

    [Theory]
    [InlineData("Sem", 2.8867513)]
    [InlineData("Sd", 5)]
    [InlineData("Ci", 12.4206886)]
    public void Error_bars_span_what_was_asked_for(string spread, double error)
    {
        var mean = Means(Draw(ByLoad with { Spread = Enum.Parse<ErrorBar>(spread) }, Cells))[0];
        Assert.Equal(6, mean.Y[0]);
        Assert.Equal(error, mean.Upper[0] - 6, 1e-6);
    }

    // With two conditions it is the standard error of their difference over √2 (Morey 2008).
    [Fact]
    public void Errors_within_subjects_ignore_their_levels_and_a_subject_who_lacks_a_condition()
    {
        var lacking = Table.Concat([(Keys.None, Cells), (Keys.None, new Table(Subject.Of("4"), Load.Of("high"), Rate.Of(50)))]);
        var figure = Draw(ByLoad with { Within = true }, lacking);
        Assert.All(Means(figure), mean => Assert.Equal(1 / Math.Sqrt(6), mean.Upper[0] - mean.Y[0], 1e-12));
        Assert.Equal(17, Means(figure)[0].Y[0]);
        Assert.Contains("means of 3 to 4 subjects, and error bars span ±1 SEM within subjects", figure.Remark);
    }

    [Fact]
    public void Errors_within_subjects_need_repeated_measures() =>
        Assert.StartsWith("within needs several conditions", Failure(ByLoad with { Within = true }, Cells.With(Subject.Of("1", "2", "3", "4", "5", "6"))));

    [Fact]
    public void Entering_each_trial_twice_changes_no_error_bar()
    {
        var twice = Table.Concat([(Keys.Of("trial", 1), Cells), (Keys.Of("trial", 2), Cells)]);
        Assert.Equal(Means(Draw(ByLoad, Cells))[1].Upper, Means(Draw(ByLoad with { Average = ["trial", "subject"] }, twice))[1].Upper);
    }

    [Fact]
    public void Directions_are_averaged_on_the_circle()
    {
        var table = new Table(Subject.Of("1", "2"), Load.Of("low", "low"), (Rate with { IsCircular = true }).Of(170, -176));
        var mean = Means(Draw(ByLoad with { Spread = ErrorBar.Sd }, table))[0];
        Assert.Equal(177, mean.Y[0], 1e-9);
        Assert.Equal(double.RadiansToDegrees(Math.Sqrt(-2 * Math.Log(double.CosPi(7.0 / 180)))), mean.Upper[0] - 177, 1e-9);
    }

    [Fact]
    public void Dots_lie_on_their_bar_in_its_colour_and_only_those_of_one_subject_are_joined()
    {
        var panel = Draw(ByLoad with { Style = PlotStyle.Bars }, Cells).Panels[0];
        AssertSeated(panel);
        Assert.Equal([[1, 2], [11, 14], [6, 8]], panel.Series.OfType<Line>().Select(line => line.Y));
        Assert.Empty(Draw(ByLoad, Cells.With(Subject.Of("1", "2", "3", "4", "5", "6"))).Panels[0].Series.OfType<Line>());
    }

    [Fact]
    public void Points_laid_over_bars_find_their_own_bar()
    {
        var rows = Table.Concat([(Keys.Of("cue", "valid"), Cells), (Keys.Of("cue", "invalid"), Cells)]);
        var means = new Table(Cue.Of("valid", "valid", "invalid", "invalid"), Load.Of("high", "low", "high", "low"), Rate.Of(6, 8, 6, 8));
        var dots = ByLoad with { Average = null };
        var panel = Draw(dots with { Plot = new("other"), Style = PlotStyle.Bars, Overlay = [dots] }, rows, means).Panels[0];
        AssertSeated(panel);
        Assert.Equal(["cue valid", "cue invalid"], panel.Series.Select(s => s.Label).Where(label => label.Length > 0));
    }

    [Fact]
    public void A_bracket_joins_the_levels_tested_and_shows_the_adjusted_p()
    {
        var test = Compared(0.0001).With(new Field("p_adjusted", "p").Of(0.02));
        var bracket = Assert.Single(Draw(ByLoad with { Test = [new("other")] }, Cells, test).Panels[0].Series.OfType<Bracket>());
        Assert.Equal((0, 1, "*"), (bracket.From, bracket.To, bracket.Text));
    }

    [Fact]
    public void A_test_that_pooled_a_key_gives_no_bracket_for_each_of_its_values()
    {
        var rows = Table.Concat([(Keys.Of("cue", "valid"), Cells), (Keys.Of("cue", "invalid"), Cells)]);
        Assert.Contains("would claim a test that was not made", Failure(ByLoad with { Test = [new("other")] }, rows, Compared(0.01)));
    }

    [Fact]
    public void Bins_are_drawn_at_their_centres_with_a_line_at_the_cue_and_significant_ones_are_underlined()
    {
        double[] edges = [-1, 0, 1, 2];
        Table Curve(double level) => new(Time.Of(edges), (Time with { Name = "centre" }).Of(-0.5, 0.5, 1.5, 2.5), Rate.Of(Fill(4, i => level + i)));
        var curves = Table.Concat([(Keys.Of("subject", 1), Curve(0)), (Keys.Of("subject", 2), Curve(2))]);
        var panel = Draw(ByLoad with { X = "time", Test = [new("other")] }, curves, new Table(Time.Of(edges), P.Of(0.5, 0.01, 0.04, 0.06))).Panels[0];
        var line = Assert.Single(panel.Series.OfType<Line>());
        Assert.Equal([[-0.5, 0.5, 1.5, 2.5], [1, 2, 3, 4], [0, 1, 2, 3]], new[] { line.X, line.Y, line.Lower });
        Assert.Equal([new Interval(0, 2)], Assert.Single(panel.Series.OfType<Underline>()).Stretches);
        Assert.Equal(0, Assert.Single(panel.Series.OfType<Rule>()).At);
    }

    [Fact]
    public void Levels_said_once_give_order_colour_and_name_throughout_the_report()
    {
        var loads = new ReportLevels { Order = ["low", "hihg"], Colours = ["#112233", "red"], Names = ["Easy", "Hard"] };
        var levels = new Dictionary<string, ReportLevels> { ["load"] = loads };
        var composer = new Composer(Run(new Document { Report = [new() { Levels = levels }] }, Step("data", Cells)));
        var figure = composer.Compose(ByLoad).Figure;
        Assert.Equal(["Easy", "high"], figure.Panels[0].X.Categories);
        Assert.Equal(8, Means(figure)[0].Y[0]);
        Assert.Equal(OxyPlot.OxyColor.Parse("#112233"), new Palette(figure.Panels)[Means(figure)[0]].Colour);
        Assert.Contains("hihg", Assert.Single(composer.Compose(ByLoad with { Levels = levels }).Figure.Caveats));
    }

    [Fact]
    public void A_condition_keeps_its_colour_in_whatever_order_it_is_drawn()
    {
        static OxyPlot.OxyColor Low(Figure figure) => new Palette(figure.Panels)[Means(figure).Single(mean => mean.Keys["load"] == "low")].Colour;
        Assert.Equal(Low(Draw(ByLoad, Cells)), Low(Draw(ByLoad, Cells.Take([5, 4, 3, 2, 1, 0]))));
    }

    [Fact]
    public void Traits_of_the_subjects_split_a_figure_only_if_named_or_alone()
    {
        var grouped = Cells.With(Field.ForKey("group").Of("a", "a", "a", "a", "b", "b"));
        var described = grouped.With(Field.ForKey("age").Of("20", "20", "31", "31", "42", "42"));
        Assert.Equal([6, 6, 8, 8], Means(Draw(ByLoad, grouped)).Select(mean => mean.Y[0]));
        Assert.Equal([6, 8], Means(Draw(ByLoad, described)).Select(mean => mean.Y[0]));
        Assert.Equal(4, Means(Draw(ByLoad with { Series = ["group"] }, described)).Count);
    }

    [Fact]
    public void An_error_that_counts_a_subject_several_times_has_a_caveat()
    {
        var eyes = Table.Concat([(Keys.Of("eye", "left"), Cells), (Keys.Of("eye", "right"), Cells)]);
        Assert.Contains("counts rows, not subjects", Assert.Single(new ConditionPlot(eyes, "load", "rate").Draw().Caveats));
        Assert.Empty(new ConditionPlot(eyes, "load", "rate") { Units = ["subject"] }.Draw().Caveats);

        var doubtful = Cells.With((new Field("sem", "SEM") with { Caveat = "Too small." }).Of(Fill(6, _ => 1)));
        var plain = new ReportPanel { Plot = new("data"), X = "load", Y = ["rate"] };
        Assert.Equal(["Too small."], Draw(new() { Panels = [plain, plain with { Overlay = [plain with { Error = "sem" }] }] }, doubtful).Caveats);
        Assert.Empty(Draw(new() { Panels = [plain] }, doubtful).Caveats);
    }

    private static void AssertSeated(Panel panel)
    {
        var palette = new Palette([panel]);
        var dots = panel.Series.OfType<Points>().Where(points => points.Faint).ToList();
        Assert.NotEmpty(dots);
        Assert.All(dots, points => Assert.All(points.X, at =>
        {
            var bar = panel.Series.OfType<Bars>().Single(bars => bars.Left.Zip(bars.Right).Any(ends => ends.First + 0.02 < at && at < ends.Second - 0.02));
            Assert.True(bar.Keys.Matches(points.Keys));
            Assert.Equal(palette[bar].Colour, palette[points].Colour);
        }));
    }

    private static Table Compared(double p) => new(new Field("first", "First").Of("low"), new Field("second", "Second").Of("high"), P.Of(p));

    private static List<Points> Means(Figure figure) => [.. figure.Panels[0].Series.OfType<Points>().Where(points => !points.Faint)];

    private static Figure Draw(ReportEntry entry, Table data, Table other = null) =>
        new Composer(Run(new Document(), Step("data", data), Step("other", other ?? data))).Compose(entry).Figure;

    private static string Failure(ReportEntry entry, Table data, Table other = null) => Assert.Throws<StepException>(() => Draw(entry, data, other)).Message;
}
