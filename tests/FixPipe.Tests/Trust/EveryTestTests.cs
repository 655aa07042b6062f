using FixPipe.Steps.EventTiming;
using FixPipe.Steps.Preprocessing;

namespace FixPipe.Tests.Trust;

/// <summary>What must hold of every test and fit in the catalogue that takes a table.</summary>
public sealed class EveryTestTests : IDisposable
{
    private const int People = 12;

    private readonly Lab lab = new();

    public static TheoryData<string> Steps => [.. Catalogue.Uses.Where(use => use.OfTable).Select(use => use.Name)];

    public static TheoryData<string> Tests => [.. Catalogue.Uses.Where(use => use.OfTable).Select(use => use.Name).Where(step => Lab.Catalog.Types
        .First(type => type.Name.Replace('.', '_') == step).Defaults().Outputs[0].Fields.Any(column => column.Name == "p"))];

    public void Dispose() => lab.Dispose();

    [Theory]
    [MemberData(nameof(Steps))]
    public void Spelling_and_order_change_nothing(string step)
    {
        var rows = Rows(studies: 3, trend: 1);
        var respelt = rows.With(rows["subject"].Field.Of([.. rows["subject"].Texts.Select(subject => subject.TrimStart('0'))]));
        var shuffled = respelt.Take([.. Enumerable.Range(0, rows.RowCount).OrderBy(row => (row / People, row * 5 % People))]);

        Assert.Equal(Snapshot.Of(Run(step, rows)[step].Main), Snapshot.Of(Run(step, shuffled)[step].Main));
    }

    [Theory]
    [MemberData(nameof(Tests))]
    public void Each_trial_entered_twice_gives_the_same_p_or_a_warning(string step)
    {
        var rows = Rows(studies: 1);
        RunRecord once = Run(step, rows), twice = Run(step, Table.Concat([(Keys.Of("trial", 1), rows), (Keys.Of("trial", 2), rows)]));

        Assert.DoesNotContain(once.Notes, note => note.Message.Contains("subject"));
        Assert.True(twice.Notes.Any(note => note.Step == step && note.Message.Contains("subject"))
            || once[step].Main.Table.Numbers("p").Zip(twice[step].Main.Table.Numbers("p")).All(p => Math.Abs(p.First - p.Second) < 1e-6));
    }

    [Theory]
    [MemberData(nameof(Tests))]
    public void Without_an_effect_one_in_twenty_rejects(string step) => AssertCalibrated(Run(step, Rows(studies: 400))[step].Main.Table);

    [Fact]
    public void Surrogates_reject_one_in_twenty_poisson_trains_with_gaps()
    {
        Events Train(int study) => new Oscillator(3, 0, 4).Onsets(new(0, 20), new($"null {study}")).ToArray().SeenOutside(20, Eyes.Every(0.5, 0.15, 0.2, 20));
        lab.Given("saccades", Enumerable.Range(1, 400).Select(study => Train(study).Keyed($"study={study}")));
        var steps = Catalogue.Uses.Where(use => use.Name is "estimate_modulation" or "test_surrogate");

        AssertCalibrated(lab.Steps(string.Join('\n', steps))["test_surrogate"].Main.Table);
    }

    // 400 studies at 5 % give 20 ± 4.4.
    private static void AssertCalibrated(Table results)
    {
        var p = results.Numbers("p");
        Assert.All(p, value => Assert.InRange(value, double.Epsilon, 1));
        Assert.InRange(p.Count(value => value <= 0.05) / (double)p.Length, 0.015, 0.085);
    }

    /// <summary>Studies of twelve people with a row each, in two groups and at four sites, which differ in nothing.</summary>
    private static Table Rows(int studies, double trend = 0)
    {
        var random = new RandomStream("rows");
        int[] rows = [.. Enumerable.Range(0, studies * People)];
        Column Key(string name, Func<int, string> value) => Field.ForKey(name).Of([.. rows.Select(value)]);
        double[] x = [.. rows.Select(_ => random.Uniform(0, 3))];
        return new(
            Key("study", row => $"{row / People}"), Key("subject", row => $"{(row % People) + 1:00}"),
            Key("group", row => row % 2 == 0 ? "a" : "b"), Key("site", row => $"{row % People / 3}"),
            new Field("x", "x").Of(x), new Field("y", "y").Of([.. x.Select(value => (20 * trend * Math.Exp(-value)) + random.Normal())]),
            Saccade.Direction.Of([.. rows.Select(_ => random.Uniform(-180, 180))]));
    }

    private RunRecord Run(string step, Table rows) =>
        lab.Steps($"rows: {{use: test.given, id: {GivenStep.Register([new(Keys.None, rows)])}}}\n{Catalogue.Uses.First(use => use.Name == step)}");
}
