using static FixPipe.Tests.Formats.Reading;

namespace FixPipe.Tests.Formats;

public sealed class FrameTests
{
    private const string Fractions = "time_unit: ms, unit: fraction, " + Display;

    [Theory]
    [InlineData("", 0.75, 0.25)]
    [InlineData(", origin: bottom_left", 0.75, 0.75)]
    [InlineData(", origin: centre", 0.25, 0.25)]
    public void Fractions_of_the_screen_count_from_its_origin(string origin, double x, double y)
    {
        var read = Of("gaze", "time,x,y\n" + Rows(3, i => $"{2 * i},{x},{y}"), Fractions[..^1] + origin + "}");

        AssertAt(Degrees(10), Degrees(7.5), read);
    }

    [Theory]
    [InlineData("0 0 1919 1079", "1159.5 439.5", "")]
    [InlineData("0 1079 1919 0", "1159.5 639.5", "")]
    [InlineData("-960 540 960 -540", "200 100", "")]
    [InlineData("1919 0 0 1079", "759.5 439.5", "")]
    [InlineData("0 0 1919 1079", "1159.5 639.5", "screen: {origin: bottom_left}")]
    [InlineData("0 0 1919 1079", "200 100", "screen: {origin: centre}")]
    public void EyeLink_samples_lie_in_the_frame_of_GAZE_COORDS_unless_the_pipeline_says_otherwise(string frame, string sample, string parameters) =>
        AssertAt(5, 2.5, Of("gaze", Asc(frame, Rows(3, i => $"{5000 + (2 * i)}\t{sample}\t900")), parameters));

    [Theory]
    [InlineData("1. Look at the dot")]
    [InlineData("   5100  12.5  40.0  3.0")]
    [InlineData("5100 12.5 40.0 3.0")]
    public void The_second_line_of_a_message_is_no_sample(string line)
    {
        var samples = Rows(6, i => $"{(i == 3 ? $"MSG\t5005 Shown:\n{line}\n" : "")}{5000 + (2 * i)}\t1159.5\t439.5\t900");

        Assert.Equal([5, 5, 5, 5, 5, 5], Of("gaze", Asc("0 0 1919 1079", samples)).Gaze.Traces[0].X);
    }

    [Fact]
    public void A_number_before_a_message_is_a_code_where_only_that_fits()
    {
        var read = Of("events", Asc("0 0 1919 1079", "MSG 5020 120 target on\nMSG 5040 121 cue\n"), "kind: messages, match: '{code} {what}'");

        Assert.Equal(5.02, read.Items.Single(item => item.Keys["code"] == "120").Load<Events>().Onsets[0]);
    }

    [Theory]
    [InlineData("mm", "mm", "top\", \"left", "300\t75")]
    [InlineData("cm", "m", "left\", \"bottom", "30\t0.225")]
    [InlineData("°", "rad", "center\", \"center", "9.462322208025617\t0.12435499454676144")]
    public void BIDS_positions_have_the_units_and_origin_of_their_sidecars(string x, string y, string origin, string sample)
    {
        using var lab = Bids(x, y, origin, sample);

        AssertAt(Degrees(10), Degrees(7.5), Of(lab, "gaze", "s_physio.tsv"));
    }

    [Fact]
    public void BIDS_pixels_of_a_camera_are_not_taken_for_those_of_the_screen()
    {
        using var lab = Bids("pixel", "pixel", "top\", \"left", "96\t96", "eye-in-head");

        Assert.Contains("SampleCoordinateSystem is eye-in-head", Of(lab, "gaze", "s_physio.tsv").Failure, StringComparison.Ordinal);
    }

    [Fact]
    public void BIDS_gaze_and_events_go_on_the_tasks_clock()
    {
        using var lab = Bids("deg", "deg", "center\", \"center", "1\t2");
        lab.Write("s_physioevents.tsv", "100.01\tcue\n");
        lab.Write("s_physioevents.json", """{"Columns": ["onset", "message"], "OnsetSource": "timestamp"}""");

        Assert.Equal(100, Of(lab, "gaze", "s_physio.tsv").Gaze.Start);
        Assert.Equal(-5, Of(lab, "gaze", "s_physio.tsv", "zero: task").Gaze.Start);
        Assert.Equal(-4.99, Of(lab, "events", "s_physio.tsv", "kind: messages, zero: task").Events.Onsets[0], 9);
        Assert.Contains("needs a BIDS", Of("gaze", "0,1,2\n2,1,2\n", Positional + ", zero: task").Failure, StringComparison.Ordinal);
    }

    [Fact]
    public void Gaze_that_lies_off_the_screen_or_sits_at_one_place_there_warns()
    {
        string Remarks(Func<int, double> x) => Of("gaze", "time,x,y\n" + Rows(100, i => $"{2 * i},{x(i)},0.5"), Fractions).Remarks;

        Assert.Contains("100 % of the gaze lies off the screen", Remarks(i => -0.2 - (i / 1000.0)), StringComparison.Ordinal);
        Assert.Contains("missing: [-0.5]", Remarks(i => i < 10 ? -0.5 : i / 100.0), StringComparison.Ordinal);
        Assert.Empty(Remarks(i => i / 80.0));
    }

    private static void AssertAt(double x, double y, Reading read)
    {
        Near.Equal([x, y], [read.Gaze.Traces[0].X[0], read.Gaze.Traces[0].Y[0]]);
        Assert.Empty(read.Remarks);
    }

    private static string Asc(string frame, string lines) =>
        $"MSG 900 DISPLAY_COORDS 0 0 1919 1079\nMSG 4999 GAZE_COORDS {frame}\nSTART 5000 LEFT SAMPLES\nSAMPLES GAZE LEFT RATE 500\n{lines}END 5100 RES 40 40\n";

    private static Lab Bids(string x, string y, string origin, string sample, string system = "gaze-on-screen")
    {
        var lab = new Lab();
        lab.Write("dataset_description.json", "{}");
        lab.Write("s_physio.tsv", Rows(3, i => $"{100 + (i / 100.0)}\t{sample}"));
        lab.Write("s_physio.json", $$$"""
            {"Columns": ["timestamp", "x_coordinate", "y_coordinate"], "SamplingFrequency": 100, "StartTime": -5, "SampleCoordinateSystem": "{{{system}}}",
             "timestamp": {"Units": "s"}, "x_coordinate": {"Units": "{{{x}}}"}, "y_coordinate": {"Units": "{{{y}}}"}}
            """);
        lab.Write("s_events.json", $$$"""
            {"StimulusPresentation": {"ScreenDistance": 0.6, "ScreenOrigin": ["{{{origin}}}"], "ScreenResolution": [800, 600], "ScreenSize": [0.4, 0.3]}}
            """);
        return lab;
    }
}
