namespace FixPipe.Core;

/// <summary>One entry of <c>values</c>: a cell of a table, or a summary of some rows.</summary>
internal sealed record QuotedValue : IChecked
{
    [Param("The step, or step.secondary, that holds the value.")]
    public required Reference Step { get; init; }

    [Param("The column that holds the value. of: count and format: test need none.", ColumnOf = nameof(Step))]
    public string? Column { get; init; }

    [Param("Chooses rows by their keys or columns. Without of, exactly one row must be left.", ColumnOf = nameof(Step))]
    public IReadOnlyDictionary<string, Condition> Where { get; init; } = new Dictionary<string, Condition>();

    [Param("Sums up the chosen rows, leaving out missing cells.")]
    public RowSummary? Of { get; init; }

    [Param("The column with the value's error, printed after ±.", ColumnOf = nameof(Step))]
    public string? Error { get; init; }

    [Param("With of: mean, prints the rows' standard deviation or standard error after ±.")]
    public RowSpread? Spread { get; init; }

    [Param("The columns with the lower and upper end of an interval, printed in brackets.", Length = 2, ColumnOf = nameof(Step))]
    public IReadOnlyList<string>? Interval { get; init; }

    [Param("How to print the value; p gives \"p = 0.012\" or \"p < 0.001\", and test the whole test as journals print it.")]
    public QuoteFormat Format { get; init; }

    [Param("Significant digits; 3 unless given. An error is printed to the value's last place.", Min = 1, Max = 15)]
    public int? Digits { get; init; }

    [Param("Decimal places, instead of digits.", Min = 0, Max = 15)]
    public int? Decimals { get; init; }

    [Param("Converts to this unit, such as ms, arcmin or %, and prints it. Without it the bare number is printed, in the column's unit.")]
    public string? Unit { get; init; }

    public IEnumerable<Problem> Check(IOutline pipeline)
    {
        if (pipeline.CheckOutput(Step, Kind.Table | Kind.Events) is { } noTable)
        {
            return [new("step", noTable)];
        }

        (bool Broken, string Parameter, string Message)[] rules =
        [
            (Column is null && Of != RowSummary.Count && Format != QuoteFormat.Test, "step", "Name the column that holds the value."),
            (Spread is not null && Of != RowSummary.Mean, "spread", "spread needs of: mean. For a column of errors, write error."),
            (Of is not null && Error is not null, "error", "error belongs to one row. With of: mean, write spread: sd or spread: sem."),
            (Of is not null && Interval is not null, "interval", "interval belongs to one row; leave out of."),
            (Error is not null && Interval is not null, "interval", "Give error or interval, not both."),
            (Digits is not null && Decimals is not null, "decimals", "Give digits or decimals, not both."),
            (Of == RowSummary.Count && Unit is not null, "unit", "A count has no unit."),
            (Format == QuoteFormat.P && (Error ?? Unit ?? Interval?[0] ?? Spread?.Name()) is not null, "format", "A p value has no error, interval or unit."),
            (Format == QuoteFormat.Test && (Of?.Name() ?? Error ?? Unit ?? Interval?[0]) is not null, "format",
                "format: test quotes one row as it is. Leave out of, error, interval and unit."),
            (Format == QuoteFormat.Test && Column is not (null or "p" or "p_corrected" or "p_adjusted"), "column",
                "With format: test, column can only choose among p, p_corrected and p_adjusted."),
        ];
        return rules.Where(rule => rule.Broken).Select(rule => new Problem(rule.Parameter, rule.Message));
    }
}

internal enum RowSummary
{
    Mean,
    Median,
    Sum,
    Count,
    Min,
    Max,
}

internal enum RowSpread
{
    Sd,
    Sem,
}

internal enum QuoteFormat
{
    Number,
    P,
    Test,
}
