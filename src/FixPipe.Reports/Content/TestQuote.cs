namespace FixPipe.Reports;

/// <summary>One row of a test as journals print it, in APA style. The columns tell which test it is.</summary>
internal sealed class TestQuote(QuotedValue quote, Table row)
{
    private const string Is = "\u00A0=\u00A0";

    // Unless the author chooses, the most cautious p is the one to print.
    private readonly string p = quote.Column ?? Array.Find(["p_adjusted", "p_corrected"], name => row.Find(name) is not null) ?? "p";

    public RichText Text()
    {
        if (row.Find(p) is null || double.IsNaN(this[p]))
        {
            throw new StepException(row.Find(p) is null
                ? $"format: test needs a test, and {quote.Step} has no column {p}." : "The test is empty in the chosen row.");
        }

        return Parts().Aggregate((text, part) => text + ", " + part);
    }

    private double this[string column] => row.Numbers(column)[0];

    private static RichText Symbol(string name) => RichText.Italic(name);

    // Corrected and Welch's degrees of freedom are no whole numbers.
    private static string Df(double df) => Numerals.Fixed(df, Math.Abs(df - Math.Round(df)) < 0.005 ? 0 : 2);

    private static string WithoutZero(string number) => number.Replace("0.", ".");

    private bool Has(params string[] columns) => Array.TrueForAll(columns, name => row.Find(name) is { IsText: false } && !double.IsNaN(this[name]));

    private RichText[] Parts()
    {
        RichText[] n = Has("n") ? [Symbol("n") + Is + Numerals.Fixed(this["n"], 0)] : [];
        return Has("f", "df_between", "df_within") ? Anova()
            : Has("estimate", "error", "t", "df") ? [Symbol("b") + Size("estimate"), Symbol("SE") + Size("error"), T(), P()]
            : Has("t", "df", "d") ? [T(), P(), Symbol("d") + Is + Numerals.Fixed(this["d"], quote.Decimals ?? 2)]
            : Has("t", "df") ? [T(), P()]
            : Has("slope", "slope_error", "r2") ? [Symbol("b") + Size("slope"), Symbol("SE") + Size("slope_error"), P(), Symbol("R") + "²" + Share("r2")]
            : Has("r", "df") ? Correlation()
            : Has("statistic") ? [Symbol(row["statistic"].Field.Label) + Is + Numerals.Exact(this["statistic"]), .. n, P()]
            : Has("resultant") ? [Symbol("R") + Share("resultant"), .. n, P()]
            : Has("mass") ? ["cluster mass" + Size("mass"), P()]
            : Has("d", "p_uncorrected") ? [Symbol("D") + Share("d"), .. n, P()]
            : [P()];
    }

    private RichText[] Anova()
    {
        var epsilon = p == "p_corrected" ? this["epsilon"] : 1;
        var f = Symbol("F") + $"({Df(this["df_between"] * epsilon)},\u00A0{Df(this["df_within"] * epsilon)})" + Size("f");
        RichText[] size = Has("eta2_partial") ? ["η²" + RichText.Subscript("p") + Share("eta2_partial")] : Has("eta2") ? ["η²" + Share("eta2")] : [];
        return [f, P(), .. size];
    }

    private RichText[] Correlation()
    {
        var name = row["r"].Field.Label.StartsWith("Spearman", StringComparison.Ordinal) ? Symbol("r") + RichText.Subscript("s") : Symbol("r");
        RichText[] interval = Has("lower", "upper") ? [$"95%\u00A0CI\u00A0[{Bounded("lower")},\u00A0{Bounded("upper")}]"] : [];
        return [name + $"({Df(this["df"])})" + Share("r"), P(), .. interval];
    }

    private RichText T() => Symbol("t") + $"({Df(this["df"])})" + Size("t");

    private RichText P()
    {
        var name = p == "p_adjusted" ? Symbol("p") + RichText.Subscript("adj") : Symbol("p");
        var text = this[p] > 0.9995 ? "> 0.999" : Numerals.P(this[p]);
        return name + WithoutZero(text[0] is '<' or '>' ? " " + text : " = " + text).Replace(' ', '\u00A0');
    }

    // A test statistic below 1 has two decimals; an estimate keeps its digits in any unit.
    private string Size(string column) => Is + (quote.Decimals is { } places ? Numerals.Fixed(this[column], places)
        : column is "t" or "f" && quote.Digits is null && Math.Abs(this[column]) < 1 ? Numerals.Fixed(this[column], 2)
        : Numerals.Significant(this[column], quote.Digits ?? 3));

    private string Share(string column) => Is + Bounded(column);

    // What cannot exceed 1 has no leading zero.
    private string Bounded(string column) => WithoutZero(Numerals.Fixed(this[column], quote.Decimals ?? 2));
}
