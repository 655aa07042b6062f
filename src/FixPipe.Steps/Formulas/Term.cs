namespace FixPipe.Steps.Formulas;

/// <summary>A part of a formula, with the characters that it was read from.</summary>
internal abstract record Term(string Source, int Start, int End)
{
    /// <summary>As it was written.</summary>
    public string Text => Source[Start..End];

    public virtual int Depth => 0;

    /// <summary>This term and all within it.</summary>
    public IEnumerable<Term> All => this is Call call ? call.Parts.SelectMany(part => part.All).Prepend(this) : [this];

    public IEnumerable<Name> Names => All.OfType<Name>();

    /// <summary>The conditions that must all hold for this one to hold.</summary>
    public IEnumerable<Term> Conjuncts => this switch
    {
        Call { Function: "and" } both => both.Parts.SelectMany(part => part.Conjuncts),
        Call { Function: "not", Parts: [Call { Function: "or" } either] } neither =>
            either.Parts.SelectMany(part => (neither with { Parts = [part] }).Conjuncts),
        _ => [this],
    };

    /// <summary>Whether it deals with missing values itself.</summary>
    public bool AsksForMissing => All.Any(term => term is Call { Function: "missing", Parts: [_] });

    public bool ReachesNeighbours => All.Any(term => term is Call { Function: "next" or "previous" });

    public FormulaException Mistake(string message) => new(Start, message);
}

/// <summary>A column or key.</summary>
internal sealed record Name(string Source, int Start, int End, string Value) : Term(Source, Start, End);

/// <summary>A number, with or without a unit, or quoted text.</summary>
internal sealed record Constant(string Source, int Start, int End, Operand Value) : Term(Source, Start, End);

/// <summary>A function or operator, in lower case, with its arguments. Those of <c>in</c> are the value and then the list.</summary>
internal sealed record Call(string Source, int Start, int End, string Function, IReadOnlyList<Term> Parts) : Term(Source, Start, End)
{
    public override int Depth { get; } = 1 + Parts.Select(part => part.Depth).DefaultIfEmpty().Max();
}

/// <summary>A mistake in a formula, after this many of its characters.</summary>
internal sealed class FormulaException(int offset, string message) : Exception(message)
{
    public int Offset { get; } = offset;
}
