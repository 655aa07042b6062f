namespace FixPipe.Tests.Trust;

/// <summary>What must hold of every step in the catalogue that measures recordings.</summary>
public class EveryEstimatorTests
{
    // These columns say how much data there was or how precise a result is, which lost data must change.
    private static readonly string[] Amounts =
    [
        "n", "count", "duration", "samples", "missing", "steps", "trials", "epochs", "fixations", "hits", "misses", "false_alarms", "log_likelihood",
        "sd", "null_sd", "chi2", "ess", "rhat",
    ];

    // A curve has a row for each of these.
    private static readonly string[] Axes = ["time", "lag", "interval", "frequency"];

    // The rows that differ in these keys are repetitions, whose scatter is the sampling error.
    private static readonly string[] Repetitions = ["subject", "segment", "trial", "unit", "unit_a", "unit_b"];

    public static TheoryData<string> Steps => [.. Catalogue.Uses.Where(use => !use.OfTable).Select(use => use.Name)];

    [Theory]
    [MemberData(nameof(Steps))]
    public void Lost_data_leave_a_result_within_its_sampling_error_or_warn(string step)
    {
        var intact = Cells(Cohort.After("nothing"), step).ToLookup(cell => cell.Place, cell => cell.Value);
        Assert.NotEmpty(intact);
        Assert.All(new[] { "blinks", "cued blinks", "dropouts", "one eye" }, loss =>
        {
            var run = Cohort.After(loss);
            var damaged = Cells(run, step).Where(cell => !Amounts.Contains(cell.Column)).ToLookup(cell => cell.Place, cell => cell.Value);
            var biased = Biased(intact, damaged);
            Assert.True((damaged.Count > 0 && biased.Count == 0) || Warnings(run, step).Except(Warnings(Cohort.After("nothing"), step)).Any(),
                $"With {loss}, {step} is empty or biased in silence: " + Prose.Some(biased.Select(p => $"{p} {intact[p].Average()} → {damaged[p].Average()}"), 4));
        });
    }

    [Theory]
    [MemberData(nameof(Steps))]
    public void Clock_spelling_and_order_change_nothing(string step) => Assert.All(new[] { "shift", "10 ppm", "spelling", "order" }, change =>
    {
        List<Cell> intact = Cells(Cohort.After("nothing"), step), changed = Cells(Cohort.After(change), step);

        // Random draws follow the order of the items, and a spike may cross into the next bin.
        if (change is "order" or "10 ppm" && Cohort.After(change)[step].Step.IsRandom)
        {
            Assert.Equal(intact.Count, changed.Count);
            Assert.Empty(Biased(intact.ToLookup(cell => cell.Place, cell => cell.Value), changed.ToLookup(cell => cell.Place, cell => cell.Value)));
            return;
        }

        var expected = intact.ToDictionary(cell => (cell.Place, cell.Repetition), cell => cell.Value);
        var scale = intact.GroupBy(cell => cell.Column).ToDictionary(column => column.Key, column => column.Max(cell => Math.Abs(cell.Value)));
        var moved = changed.Where(cell =>
            !(Math.Abs(cell.Value - expected.GetValueOrDefault((cell.Place, cell.Repetition), double.NaN)) <= 1e-3 * scale[cell.Column]));
        Assert.True(intact.Count == changed.Count && !moved.Any(), $"With {change}, {step} has {changed.Count} of {intact.Count} values; moved: "
            + Prose.Some(moved.Select(cell => $"{cell} from {expected.GetValueOrDefault((cell.Place, cell.Repetition))}"), 3));
    });

    [Fact]
    public void The_check_finds_a_bias_of_a_third_and_passes_noise()
    {
        double[] intact = [2.4, 2.6, 2.2, 2.8, 2.5, 2.3, 2.7, 2.5];
        Assert.True(IsBiased(intact, [.. intact.Select(rate => rate * 2 / 3)]));
        Assert.False(IsBiased(intact, [.. intact.Select((rate, i) => rate + (i % 3 * 0.2) - 0.15)]));
    }

    private static List<string> Biased(ILookup<string, double> intact, ILookup<string, double> changed) =>
        [.. changed.Where(place => IsBiased([.. intact[place.Key]], [.. place])).Select(place => place.Key)];

    private static bool IsBiased(double[] intact, double[] damaged)
    {
        var error = Math.Sqrt((Descriptive.Variance(intact) / intact.Length) + (Descriptive.Variance(damaged) / damaged.Length));
        return intact.Length > 2 && damaged.Length > 2 && Math.Abs(damaged.Average() - intact.Average()) > (4 * error) + (0.01 * Math.Abs(intact.Average()));
    }

    private static IEnumerable<Note> Warnings(RunRecord run, string step) => run.Notes.Where(note => note.Step == step && note.Kind != NoteKind.Exclusion);

    private static List<Cell> Cells(RunRecord run, string step)
    {
        var table = run[step].Main.Table;
        var axis = table.Columns.FirstOrDefault(column => !column.Field.IsKey) is { } first && Axes.Contains(first.Name) ? first : null;
        List<Cell> cells = [];
        for (var row = 0; row < table.RowCount; row++)
        {
            var keys = table.KeysAt(row);
            var place = $"{keys.Filter(key => !Repetitions.Contains(key.Name))} {(axis is null ? "" : Math.Round(axis.Numbers[row], 4) + 0)}";
            cells.AddRange(table.Columns.Where(column => !column.IsText && column != axis && double.IsFinite(column.Numbers[row])).Select(column =>
                new Cell($"{column.Name} {place}", keys.Filter(key => Repetitions.Contains(key.Name)).ToString(), column.Name, column.Numbers[row])));
        }

        return cells;
    }

    private sealed record Cell(string Place, string Repetition, string Column, double Value);
}
