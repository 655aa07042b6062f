namespace FixPipe.Steps.Statistics;

/// <summary>A column in a formula, perhaps within a function such as <c>log</c>.</summary>
internal sealed record Variable(string Column, string Function = "")
{
    public override string ToString() => Function.Length == 0 ? Column : $"{Function}({Column})";
}

/// <summary>The terms on one side of a model. Each term is a product of variables.</summary>
internal sealed record Predictors(bool Intercept, IReadOnlyList<IReadOnlyList<Variable>> Terms);

/// <summary>Effects that vary, with any correlation, between the combinations of some keys.</summary>
internal sealed record RandomTerm(Predictors Effects, IReadOnlyList<string> Keys)
{
    public string Group => string.Join(':', Keys);
}

/// <summary>A formula in lme4's notation (Bates et al. 2015, table 2), with its terms expanded.</summary>
internal sealed record ModelFormula(Variable Response, Predictors Fixed, IReadOnlyList<RandomTerm> Random)
{
    /// <summary>The response first.</summary>
    public IEnumerable<Variable> Variables =>
        Random.Select(term => term.Effects).Prepend(Fixed).SelectMany(side => side.Terms).SelectMany(term => term).Prepend(Response).Distinct();

    /// <summary>All columns and keys that it names.</summary>
    public IReadOnlyList<string> Columns => [.. Variables.Select(variable => variable.Column).Union(Random.SelectMany(term => term.Keys))];
}
