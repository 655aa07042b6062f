using static FixPipe.Tests.Formats.Reading;

namespace FixPipe.Tests.Formats;

public class InspectTests
{
    [Theory]
    [InlineData("asc", "EyeLink ASC.*left and right.*500 Hz.*0.02 s.*blocks: +1.*0 % left.*1024 × 768")]
    [InlineData("tobii", "Tobii.*Validity left.*screen: .width: ___ cm")]
    [InlineData("smi", "SMI.*25 %.*40 × 30 cm, viewed from 60 cm")]
    [InlineData("pupil", "Pupil Core")]
    [InlineData("neon", "Neon")]
    [InlineData("bids", "left and right.*recording-\\*")]
    [InlineData("phy", "4 in 2 trains")]
    [InlineData("bare", "time: 1, x: 2, y: 3.*time_unit: ms.*unit: px.*missing: \\[-1\\]")]
    [InlineData("spikes", "read.events.*unit: Neuron")]
    [InlineData("table", "read.table.*subject: subject")]
    [InlineData("counter", "rate: +unknown.*time_unit: samples.*rate: ___ Hz")]
    [InlineData("pygaze", "1 × start_trial \\*.*variables: +side \\(left\\).*trials: .start: .start_trial .trial.., end: stop_trial")]
    [InlineData("matrix", "trial \\(1, 2, 3\\).*rate: ___ Hz")]
    [InlineData("pos.npy", "NumPy.*array \\(8 × 3 matrix\\)")]
    [InlineData("session.nwb", "left_eye.*units")]
    [InlineData("book.xlsx", "time: \"Time \\[ms\\]\"")]
    [InlineData("stamps.parquet", "trial \\(1, 2\\)")]
    public void What_it_prints_describes_the_file_and_runs_when_pasted(string sample, string expected)
    {
        using var lab = new Lab();
        var path = sample switch
        {
            "asc" => lab.Write("a file.asc", Exports.Asc),
            "tobii" => lab.Write("a", Exports.Tobii),
            "smi" => lab.Write("a", Exports.Smi),
            "pupil" => lab.Write("a", Exports.Pupil),
            "neon" => lab.Write("a", Exports.Neon),
            "bids" => lab.PathOf($"{Exports.Bids(lab)}/sub-01_task-fix_recording-eye1_physio.tsv.gz"),
            "phy" => lab.PathOf(Exports.Phy(lab)),
            "bare" => lab.Write("a", Rows(50, i => $"{i + 900} {(i == 9 ? -1 : 500.5 + (i % 3))} {(i == 9 ? -1 : 300.5)}")),
            "counter" => lab.Write("a", "time,x,y\n" + Rows(50, i => $"{i},{i % 3}.5,2.5")),
            "pygaze" => lab.Write("a", ExportTests.Samples[sample].Text),
            "matrix" => lab.Write("a", ArrayTests.Matrix(3, 50, 0)),
            "spikes" => lab.Write("a", "Neuron,time\n1,0.25\n2,0.5\n1,1.75\n"),
            "table" => lab.Write("a", "subject,group,age\n01,a,30\n02,b,41\n"),
            _ => lab.Write(sample, Bytes(sample)),
        };

        var result = lab.Cli("inspect", path);

        Assert.True(result.ExitCode == 0, result.Error);
        Assert.Matches("(?s)" + expected, result.Out);
        var filled = FixPipe.Formats.Proposal.WithStandIns(result.Out);
        Assert.True(lab.Run("fixpipe: 1\nsteps:\n" + filled).Succeeded);
        Assert.True(filled == result.Out || lab.Cli("run", lab.Write("pasted.yaml", "fixpipe: 1\nsteps:\n" + result.Out)).ExitCode == 2);
    }

    [Theory]
    [InlineData("Time,SaccadicAmplitude,PupilX,PupilY,GazePosX,GazePosY", "time: Time, x: GazePosX, y: GazePosY.*a guess")]
    [InlineData("Time,focus,eye_l_hor,eye_l_ver,eye_r_hor,eye_r_ver", "left.x: eye_l_hor, left.y: eye_l_ver, right.x: eye_r_hor")]
    [InlineData("Time,focus distance,left diameter,right diameter,head x,head y", "no step: .*column .head x.")]
    [InlineData("", "no step: .*column 6")]
    public void Headers_decide_and_without_a_reason_there_is_no_step(string headers, string expected)
    {
        using var lab = new Lab();

        var result = lab.Cli("inspect", lab.Write("a", headers + "\n" + Rows(200, i => $"{2 * i},{i % 3}.5,{i % 4}.5,{i % 5}.5,{i % 6}.5,{i % 7}.5")));

        Assert.Matches("(?s)" + expected, result.Out);
        Assert.Equal(expected.StartsWith("no step", StringComparison.Ordinal), !result.Out.Contains("use:"));
    }

    [Fact]
    public void A_pipeline_is_started_with_its_blanks_and_does_not_run_with_them()
    {
        using var lab = new Lab();

        var started = lab.Cli("init", "quality", lab.PathOf("new"), "--from", lab.Write("a.tsv", ExportTests.Samples["sdk3"].Text));
        var run = lab.Cli("run", lab.PathOf("new/quality.yaml"));

        Assert.Equal((0, 2), (started.ExitCode, run.ExitCode));
        Assert.Contains("___ cm", run.Error);
    }

    [Fact]
    public void A_broken_file_gets_its_line_and_one_that_is_not_there_is_a_wrong_command()
    {
        using var lab = new Lab();

        var broken = lab.Cli("inspect", lab.Write("a.csv", Rows(30, i => $"{i},{(i == 20 ? "oops" : 1.5)}")));

        Assert.Equal((1, 2), (broken.ExitCode, lab.Cli("inspect", lab.PathOf("b.csv")).ExitCode));
        Assert.Contains("a.csv:21: Column 2 holds \"oops\"", broken.Error);
    }
}
