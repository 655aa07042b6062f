using static FixPipe.Tests.Formats.Reading;

namespace FixPipe.Tests.Formats;

public sealed class StructureTests
{
    [Theory]
    [InlineData("1", "0", "")]
    [InlineData("TRUE", "false", "")]
    [InlineData("Valid", "Invalid", "")]
    [InlineData("0.0", "4", ", valid: [0, 1]")]
    public void Rows_that_a_column_calls_invalid_are_missing(string good, string bad, string parameters)
    {
        var read = Of("gaze", "t,x,y,ok\n" + Rows(4, i => $"{2 * i},{i + 1},7,{(i == 2 ? bad : good)}"), $"columns: {{valid: ok}}, {MsDeg}{parameters}");

        Assert.Equal([1, 2, double.NaN, 4], read.Gaze.Traces[0].X);
    }

    [Theory]
    [InlineData("t\tpoint\n0\t(1.5, 2)\n2\t(nan, nan)\n4\t(3, 4e0)\n")]
    [InlineData("t,point\n0,\"[1.5, 2]\"\n2,\n4,\"[3, 4]\"\n")]
    public void A_column_of_points_gives_both_axes(string text)
    {
        var trace = Of("gaze", text, $"columns: {{x: point}}, {MsDeg}").Gaze.Traces[0];

        Assert.Equal([[1.5, double.NaN, 3], [2, double.NaN, 4]], [trace.X, trace.Y]);
    }

    [Theory]
    [InlineData("2024-03-05T11:00:", "+01:00", 1709632858)]
    [InlineData("2024-03-05 10:00:", "", 1709632858)]
    [InlineData("10:00:", "", 36058)]
    public void Dates_and_times_are_stamps(string minute, string zone, double start)
    {
        var gaze = Of("gaze", "time,x_deg,y_deg\n" + Rows(60, i => $"{minute}{58 + (i / 60.0):F7}{zone},{i},1")).Gaze;

        Assert.Equal((start, 60), (gaze.Start, gaze.Length));
        Assert.Equal(60, gaze.Rate, 3);
    }

    [Fact]
    public void A_counter_of_samples_shows_the_gaps_however_regular()
    {
        var gaze = Of("gaze", "sample,x_deg\n" + Rows(90, i => $"{120 + i + (i / 3)},{i + 1}"), "time_unit: samples, rate: 120 Hz").Gaze;

        Assert.Equal((1, 120, 119), (gaze.Start, gaze.Rate, gaze.Length));
    }

    [Fact]
    public void Long_steps_that_recur_are_jitter_and_the_rate_of_the_ticks_is_refused()
    {
        var text = Rows(400, i => $"{(i / 4 * 20) + (i % 4 * 4)},{i / 100.0 + 1},1.5");

        Assert.Equal((200, 400), (Of("gaze", text, Positional).Gaze.Rate, Of("gaze", text, Positional + ", rate: 201 Hz").Gaze.Length));
        Assert.Contains("give 200 Hz", Of("gaze", text, Positional + ", rate: 250 Hz").Failure, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("25\tgo")]
    [InlineData("25\tgo\t\t")]
    [InlineData("25\t\tgo")]
    public void A_message_among_the_samples_is_no_sample(string row)
    {
        var text = "time_ms\tevent\tx_deg\ty_deg\n" + Rows(30, i => $"{(i == 5 ? row + "\n" : "")}{2 * i}\t\t{i}\t1.5");

        var read = Of("gaze", text);

        Assert.Equal(Enumerable.Range(0, 30).Select(i => (double)i), read.Gaze.Traces[0].X);
        Assert.Empty(read.Remarks);
    }

    [Fact]
    public void A_short_message_row_can_be_read_as_a_message() => Assert.Equal(
        [0.025], Of("events", "time_ms\tevent\tx\ty\n" + Rows(30, i => $"{(i == 5 ? "25\tgo\n" : "")}{2 * i}\t\t{i}\t1"), "kind: messages").Events.Onsets);

    [Fact]
    public void Rows_that_alternate_between_the_eyes_are_two_eyes()
    {
        var plain = Of("gaze", "time_ms,eye,x_deg,y_deg\n" + Rows(20, i => $"{i / 2 * 4},{"LR"[i % 2]},{(i % 2) + 1},0.5"));
        var core = Of("gaze", "gaze_timestamp,confidence,norm_pos_x,norm_pos_y,base_data\n"
            + Rows(20, i => $"{100 + (i * 0.004)},1,{(i % 2 == 0 ? 0.75 : 0.5)},0.5,{100 + (i * 0.004)}-{i % 2}"), Display);

        Assert.Equal([(Eye.Left, 1), (Eye.Right, 2)], plain.Gaze.Traces.Select(trace => (trace.Eye, trace.X.Average())));
        Assert.Equal((250, 10), (plain.Gaze.Rate, plain.Gaze.Length));
        Assert.Equal((125, 10), (core.Gaze.Rate, core.Gaze.Length));
        Near.Equal([0, Degrees(10)], [.. core.Gaze.Traces.Select(trace => trace.X.Average())]);
    }

    [Fact]
    public void Trials_get_a_key_and_an_eye_that_was_never_tracked_is_left_out()
    {
        string Text(Func<int, string> left) => "TRIAL_INDEX,time,left.x,right.x\n" + Rows(8, i => $"{(i / 4) + 1},{(2 * i) + (i / 4 * 500)},{left(i)},{i + 1}");

        var never = Of("gaze", Text(_ => "."), MsDeg);
        var once = Of("gaze", Text(i => i < 4 ? "1.5" : "."), MsDeg);

        Assert.Equal(["trial=1", "trial=2"], never.Keys);
        Assert.All(never.Items, item => Assert.Equal(Eye.Right, Assert.Single(item.Load<Gaze>().Traces).Eye));
        Assert.All(once.Items, item => Assert.Equal(2, item.Load<Gaze>().Traces.Count));
    }
}
