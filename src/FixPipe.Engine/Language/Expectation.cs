namespace FixPipe.Engine;

/// <summary>One entry of <c>expect</c>: a claim about a result that must hold for the run to succeed.</summary>
internal sealed record Expectation : IChecked
{
    internal enum Aggregate
    {
        Mean,
        Median,
        Sum,
        Min,
        Max,
        Count,
    }

    [Param("The step, or step.secondary, whose table or events to look at.")]
    public required Reference Step { get; init; }

    [Param("The column to look at. Not needed with of: count.", ColumnOf = nameof(Step))]
    public string Column { get; init; } = "";

    [Param("Keeps the rows with these values in their keys or columns.", ColumnOf = nameof(Step))]
    public IReadOnlyDictionary<string, Condition> Where { get; init; } = new Dictionary<string, Condition>();

    [Param("Reduces the rows to one number first. Without it, the claim must hold in every row.")]
    public Aggregate? Of { get; init; }

    [Param("The least and greatest value allowed, with a unit or in the column's own; .inf leaves an end open.", Length = 2)]
    public IReadOnlyList<Quantity>? Between { get; init; }

    [Param("The one value allowed.", Name = "equals")]
    public string? Exactly { get; init; }

    [Param("The claim in words, for the report.")]
    public string Claim { get; init; } = "";

    public IEnumerable<Problem> Check(IOutline pipeline)
    {
        if (pipeline.CheckOutput(Step, Kind.Table | Kind.Events) is { } wrong)
        {
            yield return new("step", wrong);
        }

        if (Column.Length == 0 && Of != Aggregate.Count)
        {
            yield return new("", "an expectation needs a column, or of: count.");
        }

        if (Between is null == Exactly is null)
        {
            yield return new("", "an expectation needs either between: [low, high] or equals: VALUE.");
        }

        // A range of directions may pass 180 deg; on other degrees the condition refuses it later.
        if (Between is [var low, var high] && low.Value > high.Value && (low.Unit, high.Unit) != (Unit.Degrees, Unit.Degrees))
        {
            yield return new("between", "between ends before it starts. Write the smaller value first.");
        }
    }

    public Claim Test(Result result, bool complete)
    {
        var subject = Of == Aggregate.Count ? "the number of rows" : Of is { } how ? $"the {how.Name()} of {Column}" : Column;
        var wanted = Between is [var low, var high] ? $"lies between {low} and {high}" : $"is {Exactly}";
        var rule = $"in {Step}{(Where.Count > 0 ? $", where {Condition.Show(Where)}" : "")}, {subject} {wanted}";
        var statement = Claim.Length > 0 ? $"{Claim.TrimEnd('.')} ({rule})." : $"I{rule[1..]}.";
        try
        {
            var (found, holds) = complete ? Judge(result.Table) : ("not checked, since the step did not finish", false);
            return new Claim(statement, found, holds);
        }
        catch (StepException error)
        {
            return new Claim(statement, error.Message, false);
        }
    }

    private (string Found, bool Holds) Judge(Table all)
    {
        var rows = all.Take(Condition.Rows(all, Where));
        if (rows.RowCount == 0 && Of != Aggregate.Count)
        {
            return ("no row matches", false);
        }

        var values = Of is { } how ? new Table(Reduce(rows, how)) : rows;
        var column = Of is null ? values[Column] : values.Columns[0];
        var failing = Enumerable.Range(0, values.RowCount).Except(Condition.Rows(values, [new(column.Name, Allowed(column.Field))])).ToList();
        string Cell(int row) => column.Texts[row] is "" ? "empty"
            : column.IsText ? column.Texts[row]
            : $"{Number.Short(column.Numbers[row], 5)} {column.Field.Unit}".Trim();
        if (failing.Count > 0)
        {
            string WithKeys(int row) => values.KeysAt(row).ToString() is { Length: > 0 } keys ? $"{Cell(row)} ({keys})" : Cell(row);
            return (Prose.Some(failing.Select(WithKeys), 3, "; "), false);
        }

        var order = Enumerable.Range(0, values.RowCount).OrderBy(row => column.Numbers[row]).ToList();
        return (Cell(order[0]) == Cell(order[^1]) ? Cell(order[0]) : $"{Cell(order[0])} to {Cell(order[^1])}", true);
    }

    private Condition Allowed(Field field)
    {
        Quantity? InUnit(Quantity end) => double.IsInfinity(end.Value) ? null
            : end.Unit == Unit.None && Quantity.Parse($"{Number.Exact(end.Value)} {field.Unit}") is { } own ? own
            : end;
        return Between is [var low, var high]
            ? new Condition([], InUnit(low) ?? (InUnit(high) is null ? InUnit(new(-1e300, Unit.None)) : null), InUnit(high))
            : new Condition([Exactly ?? ""]);
    }

    private Column Reduce(Table rows, Aggregate how)
    {
        if (how == Aggregate.Count)
        {
            return new Field("count", "Count").Of(rows.RowCount);
        }

        // A missing value makes the result missing, so the claim fails rather than resting on fewer rows.
        var numbers = rows.Numbers(Column);
        var summary = new Summary(rows[Column].Field, numbers);
        return (rows[Column].Field with { Role = null }).Of(how switch
        {
            Aggregate.Mean => summary.Mean,
            Aggregate.Median => summary.Median,
            Aggregate.Sum => Descriptive.Sum(numbers),
            _ => Descriptive.Quantile(numbers, how == Aggregate.Min ? 0 : 1),
        });
    }
}
