namespace FixPipe.Steps.Formulas;

/// <summary>Formulas as a methods section words them. Arithmetic stays as it was written.</summary>
internal static class Wording
{
    /// <summary>A name as words: <c>peak_velocity</c> is "peak velocity".</summary>
    public static string Spoken(string name) => name.Replace('_', ' ');

    public static string Capital(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>"correct was 1 and rt was below 600".</summary>
    public static string Condition(Term term, bool negated = false)
    {
        var (was, wasNot) = negated ? ("was not", "was") : ("was", "was not");
        return term switch
        {
            Call { Function: "not", Parts: [var inner] } => Condition(inner, !negated),
            Call { Function: "and" or "or" } when negated => $"it was not the case that ({Condition(term)})",
            Call { Function: "and" or "or", Parts: [var a, var b] } call => $"{Part(a, call.Function)} {call.Function} {Part(b, call.Function)}",
            Call { Function: "==" or "!=", Parts: [var a, var b] } call when IsCondition(a) && IsCondition(b) =>
                call.Function == "==" != negated
                    ? $"{Part(a, "")} and {Part(b, "")}, or neither"
                    : $"either {Part(a, "")} or {Part(b, "")}, but not both",
            Call { Function: "==" or "in", Parts: var parts } => $"{Value(parts[0])} {was} {Prose.List(parts.Skip(1).Select(Value), "or")}",
            Call { Function: "!=", Parts: [var a, var b] } => $"{Value(a)} {wasNot} {Value(b)}",
            Call { Function: "missing", Parts: [var a] } => $"{Value(a)} {was} missing",
            Call { Parts: [var a, var b] } call when Relation(call.Function) is { } relation => $"{Value(a)} {was} {relation} {Value(b)}",
            _ => $"{Value(term)} {was} true",
        };
    }

    /// <summary>"“toward” if dx was above 0 deg, and otherwise “away”".</summary>
    public static string Definition(Term term) => term switch
    {
        Call { Function: "if", Parts: [var condition, var then, Call { Function: "if" } further] } =>
            $"{Value(then)} if {Condition(condition)}, else {Definition(further)}",
        Call { Function: "if", Parts: [var condition, var then, var otherwise] } =>
            $"{Value(then)} if {Condition(condition)}, and otherwise {Value(otherwise)}",
        _ => IsCondition(term) ? $"1 if {Condition(term)}, and otherwise 0" : Value(term),
    };

    private static string Part(Term part, string within) => part is Call inner && inner.Function != within
        && (inner.Function is "and" or "or" || (inner.Parts.Count == 2 && inner.Parts.All(IsCondition))) ? $"({Condition(part)})" : Condition(part);

    private static bool IsCondition(Term term) =>
        term is Call { Function: "and" or "or" or "not" or "in" or "==" or "!=" or "<" or "<=" or ">" or ">=" } or Call { Function: "missing", Parts: [_] };

    private static string? Relation(string function) => function switch
    {
        "<" => "below",
        "<=" => "at most",
        ">" => "above",
        ">=" => "at least",
        _ => null,
    };

    private static string Value(Term term) => term switch
    {
        Name name => Spoken(name.Value),
        Constant { Value.Sort: Sort.Text } text => $"“{text.Value.Text(0)}”",
        Call { Function: "missing", Parts: [] } or Constant { Value.Sort: Sort.Unknown } => "missing",
        Call { Function: "next" or "previous", Parts: [Name name] } call => $"the {call.Function} {Spoken(name.Value)}",
        Call { Function: "if" } => $"({Definition(term)})",
        _ => string.Join(' ', term.Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            .Replace(" * ", " × ").Replace(" - ", " − ").Replace(" deg2", " deg²").Replace(" arcmin2", " arcmin²").Replace("`", ""),
    };
}
