using System.Globalization;

namespace FixPipe.Tests.Statistics;

/// <summary>Holds the steps against R 4.2 (afex, lmerTest, circular), MNE and SciPy. The scripts are in the folder Reference.</summary>
public class ReferenceTests
{
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "FixPipe.Tests", "Statistics", "Reference");

    private static readonly Lazy<RunRecord> Run = new(() =>
    {
        using var lab = new Lab();
        return lab.RunFile(Path.Combine(Folder, "reference.yaml"));
    });

    private static readonly ILookup<string, string[]> Expected = Directory.GetFiles(Folder, "from-*.csv").Order()
        .SelectMany(file => File.ReadLines(file).Skip(1)).Select(line => line.Split(',')).ToLookup(cells => cells[0]);

    public static TheoryData<string> Tables => [.. Expected.Select(table => table.Key)];

    [Theory]
    [MemberData(nameof(Tables))]
    public void A_result_agrees_with_the_package_that_a_reviewer_would_use(string name)
    {
        var reference = new Reference(name.Split('.')[0], name.Split('.').ElementAtOrDefault(1) ?? "");
        var table = Run.Value[reference].Table;

        // Both sides search for a mixed model's optimum, and take its curvature numerically.
        var tolerance = Run.Value.Steps.Single(step => step.Name == reference.Step).Use == "fit.mixed" ? 2e-4 : 1e-8;
        Assert.Equal(Expected[name].DistinctBy(cells => cells[1]).Count(), table.RowCount);
        Assert.All(Expected[name], cells =>
        {
            var where = cells[1].Split(';', StringSplitOptions.RemoveEmptyEntries).Select(part => part.Split('=')).ToList();
            var row = table.Where(row => where.TrueForAll(part => table[part[0]].Texts[row] == part[1]));
            var (wanted, found) = (double.Parse(cells[3], CultureInfo.InvariantCulture), Assert.Single(row.Numbers(cells[2])));
            var error = cells[2] == "p" ? Math.Log(found / wanted) / Math.Max(1, -Math.Log(wanted)) : (found - wanted) / Math.Max(0.1, Math.Abs(wanted));
            Assert.True(Math.Abs(error) < tolerance, $"found {found}");
        });
    }

    [Theory]
    [InlineData("singular", "The fit is singular")]
    [InlineData("deficient", "rank deficient: groupz:loadc")]
    [InlineData("anova_mixed", "3 lacks load=b, cue=valid")]
    [InlineData("regression", "Add (1 | subject)")]
    public void An_awkward_design_says_what_is_amiss(string step, string warning) => Assert.Contains(warning, Assert.Single(Warnings(step)));

    [Theory]
    [InlineData("crossed")]
    [InlineData("anova_between")]
    [InlineData("cluster_paired")]
    [InlineData("cluster_groups")]
    [InlineData("signed_ties")]
    public void A_proper_design_is_silent(string step) => Assert.Empty(Warnings(step));

    [Fact]
    public void A_predictor_far_from_zero_gives_the_same_effects()
    {
        foreach (var column in new[] { "estimate", "error", "df" })
        {
            double[] Effects(string step) => Run.Value[step].Main.Table.Numbers(column)[1..];
            Near.Equal(Effects("crossed"), Effects("far_from_zero"), 1e-3);
        }
    }

    private static IEnumerable<string> Warnings(string step) =>
        Run.Value.Notes.Where(note => note.Step == step && note.Kind != NoteKind.Exclusion).Select(note => note.Message);
}
