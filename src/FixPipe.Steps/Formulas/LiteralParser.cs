using System.Text.RegularExpressions;
using Parlot;
using Parlot.Fluent;

namespace FixPipe.Steps.Formulas;

/// <summary>Reads a number with its unit, 'quoted text', or a `name in backticks`.</summary>
internal sealed partial class LiteralParser : Parser<Term>
{
    public static bool IsQuote(char character) => character is '\'' or '"' or '`';

    public override bool Parse(ParseContext context, ref ParseResult<Term> result)
    {
        var (source, cursor) = (context.Scanner.Buffer, context.Scanner.Cursor);
        var start = source.Length - source.AsSpan(cursor.Offset).TrimStart().Length;
        if ((start < source.Length && IsQuote(source[start]) ? Quoted(source, start) : Measure(source, start)) is not { } term)
        {
            return false;
        }

        cursor.Advance(term.End - cursor.Offset);
        result.Set(start, term.End, term);
        return true;
    }

    private static Term Quoted(string source, int start)
    {
        var end = source.IndexOf(source[start], start + 1) + 1;
        return end == 0 ? throw new FormulaException(start, $"the quote {source[start]} is never closed.")
            : source[start] == '`' ? new Name(source, start, end, source[(start + 1)..(end - 1)])
            : new Constant(source, start, end, Operand.Of(source[(start + 1)..(end - 1)]));
    }

    // The longest unit wins, so that 10 deg/s is a speed and 10 deg/speed a quotient.
    private static Constant? Measure(string source, int start)
    {
        if (NumberAndUnit().Match(source, start) is not { Success: true } match)
        {
            return null;
        }

        var number = match.Groups["number"];
        foreach (var end in match.Groups["unit"].Captures.Reverse().Append(number).Select(part => part.Index + part.Length))
        {
            if (Quantity.Parse(source[start..end]) is not { } quantity)
            {
                continue;
            }

            return quantity.Unit != Unit.None && source.AsSpan(end).TrimStart() is ['^', ..]
                ? throw new FormulaException(start, $"it is unclear whether the power applies to the unit alone. Write ({source[start..end]}) in brackets.")
                : new Constant(source, start, end, Operand.Of(quantity, number.Value));
        }

        throw new FormulaException(start, $"{number.Value} is too large.");
    }

    [GeneratedRegex(
        @"\G(?<number>([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?)"
            + @"(\s*(?!in\s*\[)(?<unit>/?[\w°%²]+|\^2(?![\w.]))(?<unit>/[\w²]+|\^2(?![\w.]))*)?",
        RegexOptions.ExplicitCapture)]
    private static partial Regex NumberAndUnit();
}
