namespace FixPipe.Steps.Statistics;

[Step("test.normality", 2, "Tests whether a column is normally distributed (Kolmogorov–Smirnov).", Details =
    "d is the largest distance between the sample's distribution and the normal one with its mean and standard deviation. Since these come from "
    + "the sample, Kolmogorov's own distribution gives a p that is far too large; it is reported as p_uncorrected. p has Lilliefors's correction: "
    + "it is the share of count simulated normal samples whose d is as large. The test needs four values.")]
internal sealed record NormalityTest : TableTest
{
    private static readonly Field D = new("d", "D"), Uncorrected = new("p_uncorrected", "Uncorrected p");

    [Param("The column to test.", ColumnOf = nameof(From))]
    public required string Column { get; init; }

    [Param("How many normal samples to simulate.", Min = 1, Max = 10_000_000)]
    public int Count { get; init; } = 10_000;

    public override bool IsRandom => true;

    public override IReadOnlyList<Citation> Citations => [StatisticsPapers.Lilliefors1967, .. base.Citations];

    protected override IReadOnlyList<Field> Fields => [N, D, Uncorrected];

    protected override IReadOnlyList<string> Measures => [Column];

    protected override string Sentence => $"Normality of {Say(Column)} was tested with the Kolmogorov–Smirnov statistic, against {Count:N0} simulated normal "
        + $"samples to allow for the estimated mean and variance ({StatisticsPapers.Lilliefors1967}).";

    protected override Column[] Test(Table table, StepContext context)
    {
        var values = Rows.Complete(context, table, Column).Numbers(Column);
        double d = double.NaN, uncorrected = double.NaN, p = double.NaN;
        if (values.Length >= 4 && Rows.Vary(values))
        {
            d = Kolmogorov.DistanceFromNormal([.. values]);
            (uncorrected, p) = (Kolmogorov.Survival(d, values.Length), Kolmogorov.Lilliefors(d, values.Length, Count, context.Random, context.Cancellation));
        }
        else
        {
            context.Warn($"A test of normality needs at least four values of {Column} that vary, so it is empty.");
        }

        return [N.Of(values.Length), D.Of(d), Uncorrected.Of(PValue.Bounded(uncorrected)), PValue.Field.Of(p)];
    }
}
