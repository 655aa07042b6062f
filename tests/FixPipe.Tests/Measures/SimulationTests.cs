namespace FixPipe.Tests.Measures;

public sealed class SimulationTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void An_experiment_is_balanced_and_each_trial_has_its_cue_and_its_row()
    {
        var result = lab.Steps("gaze: {use: model.experiment, subjects: 2, repeats: 2, blinks: 100 %}")["gaze"];

        var variables = result["variables"].Table;
        var cells = Enumerable.Range(0, variables.RowCount)
            .CountBy(row => string.Concat(variables.Columns.Where(c => c.Name != "trial").Select(c => c.Texts[row])));
        Assert.Equal(Enumerable.Repeat(2, 16), cells.Select(cell => cell.Value));
        Assert.Equal(32, result["behaviour"].Table.RowCount);
        Assert.All(result.Main.Items.Zip(result["cues"].Items), trial =>
        {
            var gaze = trial.First.Load<Gaze>();
            Assert.Equal(1.2, gaze.Span.End - Assert.Single(trial.Second.Load<Events>().Onsets), 1e-9);
            Assert.Contains(double.NaN, gaze.Traces[1].Pupil);
            Assert.Equal(gaze.Traces[1].X.Select(double.IsNaN), gaze.Traces[1].Pupil.Select(double.IsNaN));
        });
    }

    [Fact]
    public void Without_saccades_nothing_jumps() =>
        Assert.Equal(0, lab.Steps("gaze: {use: model.experiment, subjects: 1, repeats: 1, base_rate: 0 Hz, large_saccades: 0 %}")
            ["gaze"]["saccades"].Table.RowCount);

    [Fact]
    public void A_patients_drift_diffuses_by_the_stated_factors()
    {
        lab.Write("people.csv", "subject,group,age\n"
            + string.Concat(Enumerable.Range(1, 40).Select(i => i % 2 == 0 ? $"{i},patient,70\n" : $"{i},healthy,50\n")));

        var drift = lab.Steps("""
            people: {use: read.table, path: people.csv, keys: [subject, group]}
            gaze: {use: model.cohort, from: people, trials: 1, duration: 5 s, disease_effect: 100 %, age_effect: 50 %}
            spliced: {use: segment.between, from: gaze, events: gaze.saccades, margin: 4 ms, min_duration: 300 ms}
            drift: {use: estimate.drift, from: spliced, by: [group], pool: [eye]}
            """)["drift"].Main.Table;

        Assert.Equal(["healthy", "patient"], drift["group"].Texts);
        Assert.InRange(drift.Numbers("diffusion")[1] / drift.Numbers("diffusion")[0] / (2 * 1.5 * 1.5), 0.8, 1.25);
    }

    [Fact]
    public void A_subject_without_an_age_is_a_failure_that_says_so()
    {
        lab.Write("people.csv", "subject,group,age\n1,patient,\n2,control,50\n");

        lab.Steps("people: {use: read.table, path: people.csv, keys: [subject]}\ngaze: {use: model.cohort, from: people, duration: 1 s}")
            .Noted(NoteKind.Failure, "subject=1", "age from 0 to 120");
    }
}
