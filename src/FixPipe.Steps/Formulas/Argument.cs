namespace FixPipe.Steps.Formulas;

/// <summary>A term with its value, for messages that quote it.</summary>
internal sealed record Argument(Term Term, Operand Value)
{
    /// <summary>The value as numbers. A key that looks like a number is one.</summary>
    public Operand Number()
    {
        for (var row = 0; Value.Sort == Sort.Text && row < Value.Numbers.Length; row++)
        {
            if (double.IsNaN(Value[row]) && !Value.IsMissing(row))
            {
                throw Term.Mistake(Value.IsConstant
                    ? $"{Term.Text} is text, where a number is needed."
                    : $"{Term.Text} holds text (\"{Value.Text(row)}\"), where a number is needed. If that stands for a missing value, "
                        + $"write if({Term.Text} == '{Value.Text(row)}', missing(), {Term.Text}).");
            }
        }

        return Value.Sort == Sort.Unknown ? Value : Value with { Sort = Sort.Number };
    }

    /// <summary>The value as yes, no or missing. A column of 1 and 0 is that too.</summary>
    public Operand Truth() => Value.Unit.IsNone && Enumerable.Range(0, Value.Numbers.Length).All(row => Value[row] is 0 or 1 || Value.IsMissing(row))
        ? Value with { Sort = Sort.Truth }
        : throw Term.Mistake($"{Term.Text} is no condition. Compare it with something, using ==, <, > or in.");
}
