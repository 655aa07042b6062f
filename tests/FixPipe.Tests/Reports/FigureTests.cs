using CsCheck;
using FixPipe.Reports;
using OxyPlot;
using static FixPipe.Tests.Reports.Made;

namespace FixPipe.Tests.Reports;

public class FigureTests
{
    public static TheoryData<string, double> Shapes { get; } = Combine(Gallery.Figures.Keys, [85, 120, 170]);

    [Theory]
    [MemberData(nameof(Shapes))]
    public void No_label_is_clipped_or_covers_another(string name, double millimetres)
    {
        foreach (var sheet in FigureLayout.Of(Gallery.Figures[name], millimetres * Sheet.PointsPerMillimetre))
        {
            var labels = Placed<Words>(sheet.Marks).Select(p => (p.Mark.Text, Box: Box(p.Mark).Offset(p.X, p.Y))).ToList();
            var page = new OxyRect(0, 0, sheet.Width, sheet.Height);
            Assert.NotEmpty(labels);
            Assert.DoesNotContain(labels, label => !page.Contains(label.Box.TopLeft) || !page.Contains(label.Box.BottomRight));
            Assert.Empty(labels.SelectMany((a, i) => labels.Skip(i + 1)
                .Where(b => a.Box.Intersect(b.Box) is { Width: > 0, Height: > 0 }).Select(b => (a.Text, b.Text))));
        }
    }

    [Theory]
    [InlineData(false, -0.31, 1.04, "0.0 0.5 1.0")]
    [InlineData(false, -12, 12, "−10 −5 0 5 10")]
    [InlineData(false, 0, 4.2e-7, "0 1×10⁻⁷ 2×10⁻⁷ 3×10⁻⁷ 4×10⁻⁷")]
    [InlineData(true, 0.002, 2, "10⁻² 10⁻¹ 10⁰")]
    [InlineData(true, 0.15, 3, "0.2 0.5 1 2")]
    [InlineData(true, 41, 47, "42 44 46")]
    [InlineData(true, 1e-30, 1e30, "10⁻²⁰ 10⁰ 10²⁰")]
    public void Ticks_are_round_numbers_or_powers_of_ten(bool log, double min, double max, string labels)
    {
        var scale = Scale.Around(new Axis("") { Log = log, Min = min, Max = max }, new Extent());
        Assert.Equal(labels, string.Join(' ', Ticks.For(scale, 150, _ => 28).Major.Select(tick => tick.Label)));
    }

    [Fact]
    public void Any_data_get_limits_that_hold_them_and_two_labels() =>
        Gen.Select(Gen.Double[-1, 1], Gen.Double[0, 1], Gen.Int[-20, 20], Gen.Int[-9, 3], Gen.Bool).Array[3000].ForEach(
        cases => Assert.All(cases, drawn =>
        {
            var (start, length, size, width, log) = drawn;
            var first = (log ? Math.Abs(start) + 0.01 : start) * Math.Pow(10, size);
            double[] xs = [first, first + (length * Math.Pow(10, size + width))];
            var (x, _) = Limits.Of([new Panel("", new("x") { Log = log }, new("y"), [new Points(xs, xs)])], share: true)[0];
            var labels = Ticks.For(x, 200, _ => 30).Major.Select(tick => tick.Label).ToList();
            Assert.True(xs.All(v => x.Holds(x.Position(v))) && labels.Count >= 2 && labels.Distinct().Count() == labels.Count);
        }),
        count: 1);

    [Fact]
    public void A_long_trace_is_thinned_but_keeps_its_peak_and_its_gap()
    {
        var figure = new Figure([new Panel("", new("t") { Min = 0, Max = 20 }, new("x") { Min = -5, Max = 5 }, [Gallery.Trace()])]) { Aspect = 0.25 };
        var data = Placed<Cluster>(FigureLayout.Of(figure)[0].Marks).Select(p => p.Mark).Single(c => c.Marks.OfType<Stroke>().Any(s => s.Points.Count > 100));
        var (area, points) = (data.Clip.Value, data.Marks.OfType<Stroke>().SelectMany(s => s.Points).ToList());
        Assert.Equal(2, data.Marks.Count);
        Assert.InRange(points.Count, 1000, 6000);
        Assert.Equal(area.Top, points.Min(p => p.Y), 0.01);
        Assert.Equal(area.Left + (0.7 * area.Width), points.MinBy(p => p.Y).X, 0.01);
    }

    [Fact]
    public void Like_axes_share_limits_unless_the_figure_says_otherwise()
    {
        var panels = Gallery.Curves(2).Panels;
        Assert.Single(Limits.Of(panels, share: true).Select(limits => (limits.Y.Low, limits.Y.High)).Distinct());
        Assert.Equal(2, Limits.Of(panels, share: false).Select(limits => limits.Y.High).Distinct().Count());
    }

    [Fact]
    public void The_vertical_limits_follow_the_part_of_the_data_that_is_shown()
    {
        var (_, y) = Limits.Of([new Panel("", new("x") { Max = 2 }, new("y"), [new Line([1, 2, 3], [10, 20, 1000])])], share: true)[0];
        Assert.InRange(y.High, 20, 21);
    }

    [Fact]
    public void A_circle_stays_round_under_equal_scales()
    {
        var sheet = FigureLayout.Of(new Figure([Gallery.Figures["kinds"].Panels[^1]]) { Aspect = 0.5 })[0];
        var circle = Placed<Stroke>(sheet.Marks).MaxBy(p => p.Mark.Points.Count).Mark.Points;
        Assert.Equal(circle.Max(p => p.X) - circle.Min(p => p.X), circle.Max(p => p.Y) - circle.Min(p => p.Y), 0.2);
    }

    [Fact]
    public void A_label_has_one_colour_and_one_legend_entry_and_a_fit_takes_its_curves_colour()
    {
        Line Curve(string label) => new([0, 1], [0, 1]) { Label = label };
        Series[] all = [Curve("a"), Curve("b"), Curve("") with { ColourOf = "b" }, Curve("b"), Curve("")];
        var palette = new Palette([new Panel("", new("x"), new("y"), all)]);
        Assert.Equal([0, 1, 1, 1, 4], all.Select(s => Array.FindIndex(all, other => palette[other].Colour == palette[s].Colour)));
        Assert.Equal(["a", "b"], Legend.Of([new Panel("", new(""), new(""), all)], palette, 300).AllWords().Select(words => words.Text));
    }

    [Fact]
    public void Hundreds_of_panels_continue_over_pages_up_to_a_limit()
    {
        var panels = Enumerable.Range(1, 300).Select(i => new Panel($"unit {i}", new("x"), new("y"), [new Line([0, 1], [0, i])]));
        var written = new Written(Run(new Document { Report = [new() { Figure = new("units") }] }, Drawn("units", new([.. panels]))));
        Assert.Contains("The first 60 of 300 panels are shown", written.Prose);
        Assert.Contains("Figure 1. Continued.", written.Prose);
        Assert.Equal(3, written.Pdf("figures/units.pdf", pdf => pdf.NumberOfPages));
        Assert.Subset(written.Labels("units.3").ToHashSet(), new HashSet<string> { "unit 60", "bh" });
    }

    [Fact]
    public void A_panel_without_values_says_so()
    {
        Assert.Single(FigureLayout.Of(Gallery.Figures["kinds"]).SelectMany(sheet => sheet.AllWords()), words => words.Text == "No values to show");
        Assert.Equal(["No values to show"], FigureLayout.Of(Gallery.Figures["empty"])[0].AllWords().Select(words => words.Text));
    }

    [Fact]
    public void A_drawing_that_throws_is_a_warning_and_the_rest_is_written()
    {
        var broken = Step("broken", new Table(), new Given { Draw = _ => throw new InvalidOperationException("No such luck.") });
        var written = new Written(Run(new Document(), broken, Step("exponents", Exponents)));
        Assert.Equal(new Note(NoteKind.Warning, "broken", "Figure 1", "Cannot be shown. No such luck."), Assert.Single(written.Notes));
        Assert.Contains("01 short 1.51", written.Prose);
    }

    [Fact]
    public void A_figure_has_the_width_asked_for_in_both_its_files()
    {
        var entry = new ReportEntry { Figure = new("curves"), Width = 0.085, Name = "narrow" };
        var written = new Written(Run(new Document { Report = [entry] }, Drawn("curves", Gallery.Curves(2))));
        Assert.Equal("85mm", written.Svg("narrow", "svg")[0].Attribute("width").Value);
        Assert.Matches(@"^0 0 240\.94 \d+(\.\d+)?$", written.Svg("narrow", "svg")[0].Attribute("viewBox").Value);
        Assert.Equal(85 * 72 / 25.4, written.Pdf("figures/narrow.pdf", pdf => pdf.GetPage(1).Width), 0.01);
        Assert.Empty(written.Pdf("figures/narrow.pdf", pdf => pdf.GetPage(1).GetImages().ToList()));
    }

    private static TheoryData<string, double> Combine(IEnumerable<string> names, double[] widths)
    {
        var data = new TheoryData<string, double>();
        foreach (var (name, width) in names.SelectMany(name => widths.Select(width => (name, width))))
        {
            data.Add(name, width);
        }

        return data;
    }

    private static IEnumerable<(T Mark, double X, double Y)> Placed<T>(IEnumerable<Mark> marks, double x = 0, double y = 0) =>
        marks.OfType<T>().Select(mark => (mark, x, y)).Concat(marks.OfType<Cluster>().SelectMany(c => Placed<T>(c.Marks, x + c.X, y + c.Y)));

    private static OxyRect Box(Words words)
    {
        var (length, size) = (words.Lettering.Width(words.Text), words.Lettering.Size);
        var before = length * (int)words.Anchor / 2;
        return words.Angle == 0 ? new(words.X - before, words.Y - (0.76 * size), length, 0.96 * size)
            : new(words.X - (0.76 * size), words.Y + before - length, 0.96 * size, length);
    }
}
