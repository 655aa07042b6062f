namespace FixPipe.Steps.Formulas;

/// <summary>Checks formulas before any work, by working them out on columns without rows.</summary>
internal sealed class FormulaOutline(KnownFields from, KnownFields? table, Action<FormulaMistake> report)
{
    private static readonly Operand Unknown = new(Sort.Unknown, []);

    private readonly Dictionary<string, Operand> defined = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Makes a new column or key known to later formulas.</summary>
    public void Define(string name, Operand? value = null) => defined[name] = value ?? Unknown;

    public Term? Parse(string text, string parameter, string entry = "") => Attempt(parameter, entry, () => FormulaParser.Parse(text));

    /// <summary>The formula's value as far as it is known, or null after a mistake.</summary>
    public Operand? Check(Term term, string parameter, string entry = "", bool isCondition = false)
    {
        Operand Find(Name name) => Attempt(parameter, entry, () => Lookup(name)) ?? Unknown;
        var evaluator = new Evaluator(Find, from.Kind == Kind.Gaze ? null : _ => [], _ => { });

        // Conditions that are joined by and each report their own mistake.
        return isCondition
            ? term.Conjuncts.Select(part => Attempt(parameter, entry, () => evaluator.Condition(part))).ToList()[0]
            : Attempt(parameter, entry, () => evaluator.Evaluate(term));
    }

    private static Operand? Declared(KnownFields? input, string name) =>
        input is null || !input.MayHave(name) ? null
        : KeySpelling.FindName(input.Fields.Select(f => f.Name), name) is { } spelt && input.Fields.First(f => f.Name == spelt) is { IsKey: false } field
            ? Operand.Of(field.Of(Array.Empty<double>()))
            : Unknown;

    private Operand Lookup(Name name) => defined.GetValueOrDefault(name.Value)
        ?? (Frame.OfTable(name.Value) is { } lent ? Declared(table, lent) : null) ?? Declared(from, name.Value) ?? Declared(table, name.Value)
        ?? throw Frame.Unknown(name, from.Fields.Concat(table?.Fields ?? []).Select(f => f.Name).Concat(defined.Keys));

    private T? Attempt<T>(string parameter, string entry, Func<T> work)
        where T : class
    {
        try
        {
            return work();
        }
        catch (FormulaException mistake)
        {
            report(new(parameter, entry, mistake.Offset, mistake.Message));
            return null;
        }
    }
}
