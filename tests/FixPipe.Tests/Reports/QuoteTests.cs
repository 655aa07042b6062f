using FixPipe.Reports;
using static FixPipe.Tests.Reports.Made;

namespace FixPipe.Tests.Reports;

public class QuoteTests
{
    private static readonly QuotedValue Short = new() { Step = new("exponents"), Column = "alpha", Where = Where(("range", "short")) };
    private static readonly QuotedValue One = Short with { Where = Where(("range", "short"), ("subject", "01")) };

    private readonly List<string> warnings = [];

    [Fact]
    public void One_row_is_quoted_alone_or_with_its_error_or_interval()
    {
        Assert.Equal("1.51", Text(One));
        Assert.Equal("1.51 ± 0.04", Text(One with { Error = "sem" }));
        Assert.Equal("1.5123", Text(One with { Digits = 5 }));
        Assert.Equal("1.5 ± 0.0", Text(One with { Error = "sem", Decimals = 1 }));
        Assert.Equal("0.04 [0.01, 1.51]", Text(One with { Column = "sem", Interval = ["lag", "alpha"] }));
        Assert.Equal("01", Text(One with { Column = "subject" }));
        Assert.Empty(warnings);
    }

    [Fact]
    public void A_small_error_gets_the_places_that_it_needs() =>
        Assert.Equal("1.4346 ± 0.0004", Text(One with { Where = Where(("range", "short"), ("subject", "03")), Error = "sem" }));

    // NumPy: mean 1.52345, std(ddof=1) 0.094934, over the root of 3 0.054810.
    [Fact]
    public void Rows_are_summed_up()
    {
        Assert.Equal("1.52345 ± 0.09493", Text(Short with { Of = RowSummary.Mean, Spread = RowSpread.Sd, Decimals = 5 }));
        Assert.Equal("1.523 ± 0.055", Text(Short with { Of = RowSummary.Mean, Spread = RowSpread.Sem, Digits = 4 }));
        RowSummary[] others = [RowSummary.Median, RowSummary.Sum, RowSummary.Min, RowSummary.Max, RowSummary.Count];
        Assert.Equal(["1.51", "4.57", "1.43", "1.62", "3"], others.Select(of => Text(Short with { Of = of })));
        Assert.Empty(warnings);
    }

    [Fact]
    public void Units_are_converted()
    {
        Assert.Equal("12 ms", Text(One with { Column = "lag", Unit = "ms" }));
        Assert.Equal("4.12 %", Text(One with { Column = "sem", Unit = "%" }));
        Assert.Equal("lag is in s, which does not convert to deg.", Failure(One with { Column = "lag", Unit = "deg" }));
    }

    [Fact]
    public void A_p_value_comes_with_its_sign()
    {
        Assert.Equal("p < 0.001", Text(One with { Column = "p", Format = QuoteFormat.P }));
        Assert.Equal("p = 0.012", Text(One with { Column = "p", Format = QuoteFormat.P, Where = Where(("range", "long"), ("subject", "02")) }));
        Assert.Equal("1.512 is no p value.", Failure(One with { Format = QuoteFormat.P }));
    }

    [Fact]
    public void No_row_or_several_or_an_empty_cell_is_a_failure()
    {
        Assert.StartsWith("3 rows match, which differ in subject.", Failure(Short));
        Assert.Equal("There is no row where subject is 9. subject takes 01, 02, 03.", Failure(One with { Where = Where(("subject", "9")) }));
        Assert.Equal("p is empty in the chosen rows.", Failure(One with { Column = "p", Where = Where(("range", "long"), ("subject", "03")) }));
    }

    [Fact]
    public void Doubtful_summaries_are_warned_of()
    {
        Assert.Equal("0.152", Text(Short with { Column = "p", Of = RowSummary.Mean, Where = Where() }));
        Assert.Equal("0", Text(Short with { Of = RowSummary.Count, Where = Where(("subject", "9")) }));
        Assert.Equal("1.51", Text(One with { Of = RowSummary.Mean, Spread = RowSpread.Sd }));
        Assert.Collection(
            warnings,
            w => Assert.StartsWith("The mean mixes rows that differ in range (short, long).", w),
            w => Assert.Equal("p is empty in 1 of 6 rows, which were left out.", w),
            w => Assert.StartsWith("The count is 0, as there is no row where subject is 9.", w),
            w => Assert.StartsWith("A spread needs at least two values", w));
    }

    private string Text(QuotedValue quote) => new Quote(quote, Exponents, warnings.Add).Text().ToString().Replace('\u00A0', ' ');

    private string Failure(QuotedValue quote) => Assert.Throws<StepException>(() => Text(quote)).Message;
}
