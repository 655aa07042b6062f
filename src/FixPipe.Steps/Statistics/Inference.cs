namespace FixPipe.Steps.Statistics;

/// <summary>
/// A test or fit on the rows of a table or on events. It refuses directions, and warns of mixed sampling rates, of rows
/// that are not independent and of rows entered twice, so that no step has to remember.
/// </summary>
internal abstract record Inference : Step, INamesColumns
{
    private const string Counted = "n counts";

    [Input(Kind.Table | Kind.Events, "The table, or events with their measures.")]
    public required Reference From { get; init; }

    protected static Field N { get; } = new("n", "n");

    protected static Field Lower { get; } = new("lower", "Lower 95 % limit");

    protected static Field Upper { get; } = new("upper", "Upper 95 % limit");

    /// <summary>The columns whose numbers are analysed.</summary>
    protected abstract IReadOnlyList<string> Measures { get; }

    protected virtual bool TakesDirections => false;

    private IReadOnlyList<Field> Known { get; init; } = [];

    public Step Labelled(IReadOnlyList<Field> fields) => this with { Known = fields };

    public string? Refuses(Func<string, Field?> fieldOf) => TakesDirections ? null : Refusal(Measures.Select(fieldOf).OfType<Field>());

    public sealed override void Run(StepContext context)
    {
        var table = Prepare(Rows.Of(context, From));
        var design = DesignOf(table);
        Column[] linear = TakesDirections ? [] : [.. design.Measures.Select(name => table[name])];
        if (Refusal(linear.Select(column => column.Field)) is { } refusal)
        {
            throw new StepException(refusal);
        }

        foreach (var warning in design.Warnings().Concat(linear.Select(Rows.UnmarkedDirection).OfType<string>()))
        {
            context.Warn(warning);
        }

        if (design.Rows.RowCount > 0)
        {
            context.State(Counted, design.Unit);
        }

        Analyse(table, context);
    }

    internal override string MethodsFrom(StepResult result) =>
        result.Facts.Where(fact => fact.Name == Counted).Select(fact => fact.Value).Distinct().Order(StringComparer.Ordinal).ToList() is { Count: > 0 } units
            ? $"The unit of analysis (n) was {Prose.List(units, "or")}."
            : "";

    /// <summary>A column in words, to start a sentence.</summary>
    protected string Heading(string column) => Known.Heading(column);

    /// <summary>A column in words, within a sentence.</summary>
    protected string Say(string column) => Symbols.Lower(Heading(column));

    /// <summary>The task's rows as the analysis is to see them.</summary>
    protected virtual Table Prepare(Table table) => table;

    /// <summary>How the analysis treats the rows. By default they are one sample of independent values.</summary>
    protected virtual Design DesignOf(Table table) => new(table, Measures);

    protected abstract void Analyse(Table table, StepContext context);

    private static string? Refusal(IEnumerable<Field> measures) => measures.FirstOrDefault(field => field.IsCircular) is { } direction
        ? $"{direction.Name} is circular: 179 deg lies next to −179 deg, so a linear test or fit would be wrong. "
            + "Use test.circular, or analyse a component such as dx or its cosine, which compute can add."
        : null;
}
