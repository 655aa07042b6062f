namespace FixPipe.Steps.Formulas;

/// <summary>
/// Works a formula out for all rows at once. On columns without rows it checks names and units, so the check before any work
/// and the work itself follow the same rules.
/// </summary>
/// <param name="find">The value of a column or key.</param>
/// <param name="neighbours">For each row the one before it (−1) or after it (+1), or −1 for none; null where rows have no order.</param>
/// <param name="warn">Takes a warning, or null for none.</param>
internal sealed class Evaluator(Func<Name, Operand> find, Func<int, int[]>? neighbours, Action<string?> warn)
{
    private const int Many = int.MaxValue;

    private static readonly OrderedDictionary<string, Signature> Functions = new()
    {
        ["if"] = new(3, 3, "if(condition, then, otherwise)"),
        ["abs"] = new(1, 1, "abs(x)"),
        ["sqrt"] = new(1, 1, "sqrt(x)"),
        ["exp"] = new(1, 1, "exp(x)"),
        ["log"] = new(1, 1, "log(x)"),
        ["log10"] = new(1, 1, "log10(x)"),
        ["sin"] = new(1, 1, "sin(angle)"),
        ["cos"] = new(1, 1, "cos(angle)"),
        ["atan2"] = new(2, 2, "atan2(y, x)"),
        ["min"] = new(2, Many, "min(a, b), within one row; table.summarize works across rows"),
        ["max"] = new(2, Many, "max(a, b), within one row; table.summarize works across rows"),
        ["round"] = new(1, 2, "round(x), round(x, 2) or round(x, 10 ms)"),
        ["missing"] = new(0, 1, "missing(x), or missing() for a missing value"),
        ["next"] = new(1, 1, "next(x)"),
        ["previous"] = new(1, 1, "previous(x)"),
    };

    public Operand Condition(Term term) => new Argument(term, Evaluate(term)).Truth();

    public Operand Evaluate(Term term) => term switch
    {
        Call call => Apply(Checked(call), [.. call.Parts.Select(part => new Argument(part, Evaluate(part)))]),
        Name name => find(name),
        _ => ((Constant)term).Value,
    };

    private static Call Checked(Call call) => Functions.TryGetValue(call.Function, out var signature)
        ? call.Parts.Count >= signature.Least && call.Parts.Count <= signature.Most ? call
            : throw call.Mistake($"{call.Function} has {Prose.Count(call.Parts.Count, "argument")} here. Write {signature.Usage}.")
        : call.Function is "and" or "or" or "not" or "in" || call.Function.All("+-*/^<>=!".Contains) ? call
        : throw call.Mistake(Suggestion.Unknown("function", call.Function, Functions.Keys));

    private static Operand Choose(Operand condition, Argument then, Argument otherwise)
    {
        var (a, b) = (then.Value, otherwise.Value);
        var isText = (a.Sort == Sort.Text || b.Sort == Sort.Text) && a.Unit.IsNone && b.Unit.IsNone;
        (a, b) = isText ? (a, b) : Arithmetic.Alike(then, otherwise);
        Operand Chosen(int row) => condition[row] switch { 1 => a, 0 => b, _ => Operand.Missing };
        var result = Operand.From(Arithmetic.SortOf(a, b), row => Chosen(row)[row], condition, a, b);
        return isText
            ? result with { Sort = Sort.Text, Texts = [.. Enumerable.Range(0, result.Numbers.Length).Select(row => Chosen(row).Text(row))] }
            : result with { Unit = a.Unit, IsCircular = a.IsCircular || b.IsCircular };
    }

    private Operand Apply(Call call, Argument[] arguments) => (call.Function, arguments) switch
    {
        ("and", [var a, var b]) => Comparison.Join(a.Truth(), b.Truth(), decisive: 0),
        ("or", [var a, var b]) => Comparison.Join(a.Truth(), b.Truth(), decisive: 1),
        ("not", [var a]) => a.Truth().Map(x => 1 - x),
        ("==" or "in", [var a, .. var listed]) => Comparison.AnyEqual(a, listed, warn),
        ("!=", [var a, var b]) => Comparison.AnyEqual(a, [b], warn).Map(x => 1 - x),
        ("<" or "<=" or ">" or ">=", [var a, var b]) => Comparison.Order(call.Function, a, b),
        ("if", [var condition, var a, var b]) => Choose(condition.Truth(), a, b),
        ("missing", []) => Operand.Missing,
        ("missing", [var a]) => Operand.From(Sort.Truth, row => a.Value.IsMissing(row) ? 1 : 0, a.Value),
        ("next" or "previous", [var a]) => a.Value.Take(neighbours?.Invoke(call.Function == "next" ? 1 : -1)
            ?? throw call.Mistake($"{call.Function} reaches the neighbouring event or row, and gaze has none. Compute the column in the table first.")),
        _ => Arithmetic.Apply(call, arguments),
    };

    private sealed record Signature(int Least, int Most, string Usage);
}
