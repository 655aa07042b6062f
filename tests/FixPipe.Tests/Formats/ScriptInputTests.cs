namespace FixPipe.Tests.Formats;

public sealed class ScriptInputTests : IDisposable
{
    private readonly Lab lab = new();

    public ScriptInputTests() => lab.Write("copy.sh", "cp \"$1\" \"$2\"");

    public void Dispose() => lab.Dispose();

    [UnixFact]
    public void Files_that_a_pattern_matches_lie_beside_the_script_and_enter_its_key()
    {
        lab.Write("sum.sh", "echo n > \"$1\"; cat */*.dat >> \"$1\"");
        lab.Write("raw/01/a.dat", "1\n");
        const string Step = "own: {use: script, script: sum.sh, files: ['raw/*/*.dat', '*.sh']}";

        RunRecord first = lab.Steps(Step), again = lab.Steps(Step);
        lab.Write("raw/02/a.dat", "2\n");
        var added = lab.Steps(Step);

        Assert.Equal(("own 1", "", "own 1"), (first.Computed(), again.Computed(), added.Computed()));
        Assert.Equal([1, 2], added["own"].Main.Table.Numbers("n"));
        Assert.Equal(["sum.sh", "01/a.dat", "02/a.dat", "copy.sh"], added.Inputs.Select(input => input.Name));
        Assert.Contains("no file matches raw/*.asc", lab.Problems("own: {use: script, script: sum.sh, files: ['raw/*.asc']}"), StringComparison.Ordinal);
    }

    [UnixFact]
    public void Events_keep_their_gaps_and_directions()
    {
        var direction = new Field("direction", "Direction", "deg") { IsCircular = true };
        lab.Given("found", new Events(new Table(Events.Onset.Of(0.5), direction.Of(170)), Coverage.Of([new(0, 2)]).Without([new(1, 1.5)])));

        var events = lab.Steps("own: {use: script, script: copy.sh, from: found, gives: events}")["own"].Main.Items[0].Load<Events>();

        Assert.Equal((1.5, direction), (events.ObservedTime, events.Table["direction"].Field));
    }

    [UnixFact]
    public void Events_from_gaze_are_not_observed_in_its_gaps_unless_they_start_there()
    {
        lab.Given("gaze", new Gaze(0, 10, new Trace(Eye.Mono, [1, 2, 3, double.NaN, double.NaN, 6, 7, 8, 9, 10])));
        double Observed(string onset)
        {
            lab.Write("find.sh", $"printf 'onset\\n{onset}\\n' > \"$2\"");
            return lab.Steps("own: {use: script, script: find.sh, from: gaze, gives: events}")["own"].Main.Items[0].Load<Events>().ObservedTime;
        }

        Assert.Equal(0.8, Observed("0.5"), 12);
        Assert.Equal(1, Observed("0.3"), 12);
    }

    [UnixFact]
    public void Gaze_keeps_its_pupil_size_and_filled_positions_stay_unobserved()
    {
        var filled = new Trace(Eye.Left, [1.5, 2.5, 3.5, 4.5]) { Pupil = [3, double.NaN, 4, 5] }.Masked([1, double.NaN, 3, 4]);
        lab.Given("gaze", new Gaze(0, 100, filled));

        var trace = lab.Steps("own: {use: script, script: copy.sh, from: gaze, gives: gaze}")["own"].Main.Items[0].Load<Gaze>().Traces[0];

        Assert.Equal([filled.X, filled.Shown.X, filled.Pupil], [trace.X, trace.Shown.X, trace.Pupil]);
    }

    [UnixFact("Rscript")]
    public void R_reads_the_input_and_its_quotes_missing_values_and_lost_zeros_are_understood()
    {
        lab.Write("own.R", """
            paths <- commandArgs(trailingOnly = TRUE)
            rows <- read.csv(paths[1])
            means <- aggregate(value ~ subject, rows, mean)
            means$spread <- aggregate(value ~ subject, rows, sd)$value
            write.csv(means, paths[2], row.names = FALSE)
            """);
        lab.Given("rows", new Table(Field.ForKey("subject").Of("01", "01", "02", "02"), new Field("value", "Value").Of(1, 3, 1e-5, double.NaN)));

        var table = lab.Steps("own: {use: script, script: own.R, from: rows}")["own"].Main.Table;

        Assert.Equal(["01", "02"], table["subject"].Texts);
        Assert.Equal([2, 1e-5], table.Numbers("value"));
        Assert.Equal([Math.Round(Math.Sqrt(2), 9), double.NaN], table.Numbers("spread").Select(sd => Math.Round(sd, 9)));
    }
}
