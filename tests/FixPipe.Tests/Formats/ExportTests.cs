using static FixPipe.Tests.Formats.Reading;

namespace FixPipe.Tests.Formats;

/// <summary>Made-up exports in each maker's layout: 12 samples at 100 Hz from 1 s on, 10 cm right of the centre and 7.5 cm above it, the fourth lost.</summary>
public class ExportTests
{
    private const string Screen = "screen: {width: 40 cm, height: 30 cm, distance: 60 cm, pixels: [1001, 751]}";
    private const string Px = "750.25\t187.25";
    private const string Fraction = "0.75\t0.25";

    public static Dictionary<string, (string Text, string? Message)> Samples { get; } = new()
    {
        ["viewer"] = ("TRIAL_INDEX\tLEFT_GAZE_X\tLEFT_GAZE_Y\tLEFT_PUPIL_SIZE\tSAMPLE_MESSAGE\tTIMESTAMP\n"
            + Table(i => $"1\t{(i == 3 ? ".\t.\t." : Px + "\t3.5")}\t{(i == 5 ? "cue;target on" : ".")}\t{Ms(i)}"), "target on"),
        ["gazepoint"] = (("MEDIA_NAME\tTIME(2024/03/05 10:00:00.000)\tFPOGX\tFPOGY\tFPOGID\tBPOGX\tBPOGY\tBPOGV\tUSER\tLPMM\tLPMMV\tRPMM\tRPMMV\t\n"
            + Table(i => $"a\t1.{i:00}\t0.1\t0.1\t1\t{Fraction}\t{Valid(i)}\t{(i >= 5 ? "target on" : "")}\t3.5\t{Valid(i)}\t3.5\t{Valid(i)}\t"))
            .Replace('\t', ','), "target on"),
        ["studio"] = ("RecordingResolution\tRecordingTimestamp\tStudioEvent\tStudioEventData\tSaccadicAmplitude\tGazePointLeftX (ADCSmm)\t"
            + "GazePointLeftX (ADCSpx)\tGazePointLeftY (ADCSpx)\tPupilLeft\tValidityLeft\n"
            + Table(i => (i == 5 ? "1001 x 751\t1050\tImageStart\ta.png\t\t\t\t\t\t\n" : "") + $"1001 x 751\t{Ms(i)}\t\t\t2.5\t99.5\t{Px}\t3.5\t{Code(i)}"),
            "ImageStart a.png"),
        ["studio2"] = ("Data properties:\nRecording resolution:\t1001 x 751\n\nTimestamp\tGazePointXLeft\tGazePointYLeft\tCamXLeft\tPupilLeft\tValidityLeft\tEvent\tDescriptor\n"
            + Table(i => (i == 5 ? "1050\t\t\t\t\t\tImageStart\ta.png\n" : "") + $"{Ms(i)}\t{Px}\t0.5\t3.5\t{Code(i)}\t\t"), "ImageStart a.png"),
        ["sdk"] = ("device_time_stamp\tsystem_time_stamp\tleft_gaze_point_on_display_area\tleft_gaze_point_validity\tleft_pupil_diameter\tleft_pupil_validity\n"
            + Table(i => $"{Ms(i)}777\t{Ms(i)}000\t(0.75, 0.25)\t{Valid(i)}\t3.5\t{Valid(i)}"), null),
        ["sdk3"] = ("Time\tLGazePos2dx\tLGazePos2dy\tLPupilDm\tLValidity\n" + Table(i => $"{Ms(i)}000\t{Fraction}\t3.5\t{Code(i)}"), null),
        ["eprime"] = ("Subject\tTETTime\tRTTime\tXGazePosLeftEye\tYGazePosLeftEye\tDiameterPupilLeftEye\tValidityLeftEye\tTrialId\tCurrentObject\n"
            + Table(i => $"7\t9{Ms(i)}\t{Ms(i)}\t{Fraction}\t3.5\t{Code(i)}\t1\t{(i < 5 ? "Fixation" : "Target")}"), "Target"),
        ["eprime3"] = ("RTTime\tGazePointPositionDisplayXLeftEye\tGazePointPositionDisplayYLeftEye\tGazePointValidityLeftEye\tPupilDiameterLeftEye\n"
            + Table(i => $"{Ms(i)}\t{(i == 3 ? "-1.#IND0\t-1.#IND0\t0\t-1.#IND0" : Fraction + "\t1\t3.5")}"), null),
        ["pygaze"] = ("pygaze initiation report start\ndisplay resolution: 1001x751\npygaze initiation report end\n"
            + "TimeStamp\tEvent\tGazePointXLeft\tGazePointYLeft\tValidityLeft\tGazePointX\tPupilSizeLeft\tPupilValidityLeft\n995\tstart_trial 4\n"
            + Table(i => (i == 5 ? "1050\tvar side left\npygaze calibration report start\n" : "") + $"{Ms(i)}\t\t{Px}\t{Valid(i)}\t1\t3.5\t{Valid(i)}")
            + "1115\tstop_trial\n", "var side left"),
        ["eyetribe"] = ("timestamp\ttime\tfix\tstate\tavgx\tLrawx\tLrawy\tLpsize\tRpsize\n" + Table(_ => "MSG\t2024-03-05 10:00:00.0\t\tsetting")
            + Table(i => (i == 5 ? "MSG\t2024-03-05 10:00:01.0\t1050\ttarget on\n" : "")
                + $"2024-03-05 10:00:01.0\t{Ms(i)}\tTrue\t7\t1\t{(i == 3 ? "0\t0\t0" : Px + "\t3.5")}\t0"), "target on"),
        ["surface"] = ("section id\ttimestamp [ns]\tgaze position on surface x [normalized]\tgaze position on surface y [normalized]\n"
            + Table(i => $"a\t{Ms(i)}000000\t{(i == 3 ? "\t" : Fraction)}"), null),
    };

    public static TheoryData<string> Names => [.. Samples.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void An_export_needs_only_the_screen(string name)
    {
        var (text, message) = Samples[name];

        var read = Of("gaze", text, Screen + (name == "surface" ? "" : ", pupil: true"));

        var trace = Assert.Single(read.Gaze.Traces);
        Assert.Equal((1, 100, 12, ""), (Math.Round(read.Gaze.Start, 9), Math.Round(read.Gaze.Rate, 6), read.Gaze.Length, read.Remarks));
        Assert.Equal(Degrees(10), trace.X[0], 9);
        Assert.Equal(Degrees(7.5), trace.Y![0], 9);
        Assert.Equal([3], Enumerable.Range(0, 12).Where(i => double.IsNaN(trace.X[i])));
        Assert.Equal(name == "surface" ? null : [3.5, double.NaN], trace.Pupil?[2..4]);
        if (message is not null)
        {
            Assert.Equal([1.05], Of("events", text, $"kind: messages, match: \"{message}\"").Events.Onsets);
        }
    }

    [Fact]
    public void A_log_gives_its_resolution_its_trials_and_their_variables()
    {
        const string Trials = "trials: {start: \"start_trial {trial}\", end: stop_trial}";

        Assert.Equal(["trial=4"], Of("gaze", Samples["pygaze"].Text, $"{Trials}, {Display}").Keys);
        Assert.Equal(["left"], Of("table", Samples["pygaze"].Text, Trials).Table.Find("side")!.Texts!);
        Assert.Equal(Degrees(10), Of("gaze", Samples["studio"].Text, Display).Gaze.Traces[0].X[0], 9);
    }

    [Fact]
    public void The_pipeline_decides_what_is_valid_and_other_columns_have_no_unit()
    {
        var lenient = Of("gaze", Samples["sdk3"].Text, "columns: {left.valid: LValidity}, valid: [0, 1, 2], " + Display);

        Assert.DoesNotContain(double.NaN, lenient.Gaze.Traces[0].X);
        Assert.Contains("in which unit", Of("gaze", Samples["studio2"].Text, "columns: {x: CamXLeft}").Failure);
    }

    [Fact]
    public void What_an_export_leaves_open_is_asked()
    {
        Assert.Contains("Set origin", Of("gaze", Samples["surface"].Text.Replace("section id", "note"), Display).Failure);
        Assert.Contains("all_gaze.csv", Of("gaze", "TIME,FPOGID,BPOGX,BPOGY\n" + Rows(9, i => $"{i / 5.0},{i},0.5,0.5"), Display).Failure);
    }

    private static string Table(Func<int, string> row) => string.Concat(Enumerable.Range(0, 12).Select(i => row(i) + "\n"));

    private static int Ms(int i) => 1000 + (10 * i);

    private static int Valid(int i) => i == 3 ? 0 : 1;

    private static int Code(int i) => i == 3 ? 2 : i % 2;
}
