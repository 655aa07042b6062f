using static FixPipe.Tests.Formats.Reading;

namespace FixPipe.Tests.Formats;

public class TimeTests
{
    [Fact]
    public void A_gap_is_filled_and_a_long_gap_or_a_step_back_starts_a_block()
    {
        var read = Of("gaze", Stamps(100, 102, 104, 110, 112, 10114, 10116, 50, 52), Positional);

        Assert.Equal(["block=1", "block=2", "block=3"], read.Keys);
        Assert.Equal([1, 2, 3, double.NaN, double.NaN, 4, 5], read.At<Gaze>(0).Traces[0].X);
        Assert.Equal([0.1, 10.114, 0.05], read.Items.Select(item => item.Load<Gaze>().Start));
    }

    [Theory]
    [InlineData(30, "")]
    [InlineData(300, "")]
    [InlineData(600, "")]
    [InlineData(800, ", rate: 800 Hz")]
    [InlineData(1200, "")]
    [InlineData(2000, "")]
    [InlineData(2000, ", rate: 2000 Hz")]
    public void Stamps_rounded_to_milliseconds_give_the_rate_and_no_false_gap(int rate, string stated)
    {
        var read = Of("gaze", Stamps([.. Enumerable.Range(0, 2400).Select(i => (double)(i * 1000 / rate))]),
            "columns: {time: 1, x: 2}, time_unit: ms, unit: arcmin" + stated);

        Assert.Equal("", read.Remarks);
        Assert.Equal(2400, read.Gaze.Length);
        Assert.Equal(rate, read.Gaze.Rate, rate * 5e-4);
    }

    [Fact]
    public void At_2000_Hz_a_gap_and_a_lone_first_stamp_keep_the_half_milliseconds()
    {
        var gaze = Of("gaze", Stamps(0, 1, 1, 2, 2, 5, 5, 6, 6, 7, 7), Positional + ", rate: 2000 Hz").Gaze;

        Assert.Equal(0.0005, gaze.Start);
        Assert.Equal(6, gaze.Traces[0].X[gaze.SampleAt(0.005)]);
        Assert.Equal(4, gaze.Traces[0].X.Count(double.IsNaN));
    }

    [Fact]
    public void Decimal_seconds_give_a_round_rate() =>
        Assert.Equal(500, Of("gaze", Rows(999, i => $"{3600 + (i * 0.002):F3},1,2"), "columns: {time: 1, x: 2}, time_unit: s, unit: deg").Gaze.Rate);

    [Fact]
    public void Nanoseconds_since_1970_keep_every_digit()
    {
        var text = Rows(5, i => $"{1_700_000_000_000_000_001 + (i * 1_000_003L) + (i > 2 ? 20_000_000_000 : 0)},1,2");

        var read = Of("gaze", text, "columns: {time: 1, x: 2}, time_unit: ns, unit: deg, zero: first_sample");

        Assert.Equal(1e9 / 1_000_003, read.At<Gaze>(0).Rate, 6);
        Assert.Equal([0, 20.003000009], read.Items.Select(item => item.Load<Gaze>().Start));
    }

    [Fact]
    public void A_rate_that_the_stamps_contradict_is_an_error() =>
        Assert.Contains("rate is 1000 Hz, but the time stamps, in ms, give 500 Hz", Of("gaze", Stamps(0, 2, 4, 6), Positional + ", rate: 1000 Hz").Failure);

    [Fact]
    public void A_stated_rate_that_is_a_little_off_gives_way_to_the_stamps()
    {
        var gaze = Of("gaze", Rows(3000, i => $"{i * 2.01},1,2"), Positional + ", rate: 500 Hz").Gaze;

        Assert.Equal(3000, gaze.Length);
        Assert.Equal(6.03, gaze.Span.End, 6);
    }

    [Fact]
    public void Doubled_rows_and_rows_without_a_time_are_reported()
    {
        Assert.Contains("1 time stamp equals the one before", Of("gaze", Stamps(0, 2, 4, 4, 6, 8), Positional).Remarks);
        Assert.Contains("1 row without a time stamp", Of("gaze", Stamps(0, 2, double.NaN, 6, 8), Positional).Remarks);
    }

    [Fact]
    public void Key_columns_split_rows_that_need_not_follow_each_other()
    {
        var read = Of("gaze", "trial,time,x\n1,10,1\n2,50,5\n1,12,2\n2,52,6\n", $"keys: {{trial: 1}}, zero: first_sample, {MsDeg}");

        Assert.Equal(["trial=1", "trial=2"], read.Keys);
        Assert.Equal([5, 6], read.At<Gaze>(1).Traces[0].X);
        Assert.Equal(0, read.At<Gaze>(1).Start);
    }

    [Theory]
    [InlineData("", 767.5, 127.5)]
    [InlineData(", origin: bottom_left", 767.5, 639.5)]
    [InlineData(", origin: centre", 256, 256)]
    public void Pixels_become_degrees_with_right_and_up_positive(string origin, double x, double y)
    {
        var screen = $"screen: {{width: 40 cm, height: 30 cm, distance: 60 cm, pixels: [1024, 768]{origin}}}";

        var trace = Of("gaze", Rows(2, _ => $"{x};{y}"), $"columns: {{x: 1, y: 2}}, rate: 60 Hz, unit: px, {screen}").Gaze.Traces[0];

        Near.Equal([Degrees(10), Degrees(10)], [trace.X[0], trace.Y[0]]);
    }

    [Fact]
    public void A_unit_that_is_silent_in_a_trial_gets_an_empty_train_but_not_in_another_session()
    {
        var read = Of("events", "session,unit,trial,time\na,1,1,5\na,2,2,7\nb,3,1,9\n", "keys: [session, unit, trial], time_unit: ms");

        Assert.Equal(
            ["session=a, unit=1, trial=1: 1", "session=a, unit=1, trial=2: 0", "session=a, unit=2, trial=1: 0", "session=a, unit=2, trial=2: 1",
                "session=b, unit=3, trial=1: 1"],
            read.Items.Select(item => $"{item.Keys}: {item.Load<Events>().Count}").Order());
        Assert.All(read.Items, item => Assert.Equal([new Interval(0.005, 0.009)], item.Load<Events>().Spans));
    }

    [Fact]
    public void Durations_give_offsets_and_cannot_pass_for_them()
    {
        const string Text = "100,20\n200,30\n";

        Near.Equal([0.12, 0.23], Of("events", Text, "columns: {onset: 1, duration: 2}, time_unit: ms").Events.Offsets);
        Assert.Contains("name it duration", Of("events", Text, "columns: {onset: 1, offset: 2}, time_unit: ms").Failure);
        Assert.Contains("all outside the span", Of("events", Text, "columns: {onset: 1}, time_unit: s, span: [0 s, 1 s]").Failure);
    }

    private static string Stamps(params double[] stamps) => Rows(stamps.Length, i => $"{stamps[i]},{i + 1},0.5");
}
