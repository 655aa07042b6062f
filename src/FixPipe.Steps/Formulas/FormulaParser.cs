using System.Globalization;
using Parlot;
using Parlot.Fluent;

namespace FixPipe.Steps.Formulas;

/// <summary>The grammar of formulas. Only brackets recurse, and they are counted first, so no text can exhaust the stack.</summary>
internal static class FormulaParser
{
    private const int MostCharacters = 4000, MostBrackets = 32, MostOperations = 200;

    private static readonly string[] Keywords = ["and", "or", "not", "in"];
    private static readonly Parser<Term> Grammar = Build();

    public static Term Parse(string text)
    {
        CheckSize(text);
        var context = new ParseContext(new Scanner(text));
        var result = default(ParseResult<Term>);
        Grammar.Parse(context, ref result);
        return context.Scanner.Cursor.Offset >= text.TrimEnd().Length ? result.Value : throw Expected(context, "an operator such as and, < or +");
    }

    private static Parser<Term> Build()
    {
        var whole = Deferred<Term>();
        var word = Token(Terms.Pattern(c => char.IsLetterOrDigit(c) || c is '_' or '.' || char.GetUnicodeCategory(c) == UnicodeCategory.NonSpacingMark));
        Parser<Name> Keyword(string keyword) => word.When((_, found) => found.Value.Equals(keyword, StringComparison.OrdinalIgnoreCase));
        Parser<Name> Closing(string bracket) => Required(Symbol(bracket), $"an operator, a comma or {bracket}");

        var list = whole.And(ZeroOrMany(Symbol(",").SkipAnd(whole))).Then(found => (IReadOnlyList<Term>)[found.Item1, .. found.Item2]);
        var arguments = Symbol("(").SkipAnd(OneOf(
            Symbol(")").Then(end => new Tail("", [], end.End)),
            list.And(Closing(")")).Then(found => new Tail("", found.Item1, found.Item2.End))));
        var named = word.When((_, found) => !Keywords.Contains(found.Value, StringComparer.OrdinalIgnoreCase)).And(ZeroOrMany(arguments))
            .Then(found => found.Item2 is [var call, ..] ? Function(found.Item1, call, found.Item2.Count) : (Term)found.Item1);
        var bracketed = Symbol("(").And(whole).And(Closing(")")).Then(found => found.Item2 with { Start = found.Item1.Start, End = found.Item3.End });
        var atom = Required(OneOf(new LiteralParser(), bracketed, named), "a column, a number or quoted text");

        var sign = Symbol("-", "−", "+");
        var power = atom.And(ZeroOrMany(Symbol("^").And(Prefixed(sign, atom)))).Then(found => found.Item2.Count > 1
            ? throw found.Item2[1].Item1.Mistake("a power of a power needs brackets: (a ^ b) ^ c or a ^ (b ^ c).")
            : Chain(found.Item1, found.Item2));
        var sum = Infix(Infix(Prefixed(sign, power), Symbol("*", "/")), sign);

        var listed = Required(Symbol("["), "a list such as [1, 2]").SkipAnd(list).And(Closing("]"));
        var comparison = sum.And(ZeroOrMany(OneOf(
            Symbol("==", "!=", "<=", ">=", "<", ">").And(sum).Then(found => new Tail(found.Item1.Value, [found.Item2], found.Item2.End)),
            Keyword("in").SkipAnd(listed).Then(found => new Tail("in", found.Item1, found.Item2.End)),
            Keyword("not").SkipAnd(Required(Keyword("in"), "in")).SkipAnd(listed).Then(found => new Tail("not in", found.Item1, found.Item2.End)))))
            .Then(found => Comparisons(found.Item1, found.Item2));
        whole.Parser = Infix(Infix(Prefixed(Keyword("not"), comparison), Keyword("and")), Keyword("or"));
        return whole;
    }

    private static Parser<Name> Token<T>(Parser<T> parser) => parser.Then((context, start, end, _) =>
    {
        var text = context.Scanner.Buffer[start..end].TrimStart();
        return new Name(context.Scanner.Buffer, end - text.Length, end, text.Replace('−', '-'));
    });

    private static Parser<Name> Symbol(params string[] symbols) => OneOf([.. symbols.Select(symbol => Token(Terms.Text(symbol)))]);

    private static Parser<T> Required<T>(Parser<T> parser, string wanted) => parser.Else(context => throw Expected(context, wanted));

    private static Parser<Term> Infix(Parser<Term> operand, Parser<Name> operators) =>
        operand.And(ZeroOrMany(operators.And(operand))).Then(found => Chain(found.Item1, found.Item2));

    private static Parser<Term> Prefixed(Parser<Name> operators, Parser<Term> operand) => ZeroOrMany(operators).And(operand)
        .Then(found => found.Item1.Reverse().Aggregate(found.Item2, (term, prefix) => Made(prefix, prefix.Value, [term], term.End)));

    private static Term Chain(Term first, IEnumerable<(Name Operator, Term Right)> rest) =>
        rest.Aggregate(first, (left, next) => Made(left, next.Operator.Value, [left, next.Right], next.Right.End));

    // a < b < c means a < b and b < c.
    private static Term Comparisons(Term left, IReadOnlyList<Tail> tails)
    {
        Term? all = null;
        foreach (var (function, parts, end) in tails)
        {
            if (tails.Count > 1 && function is not ("<" or "<=" or ">" or ">="))
            {
                throw left.Mistake("these comparisons cannot be chained. Join them with and, or put one in brackets.");
            }

            var one = function == "not in" ? Made(left, "not", [Made(left, "in", [left, .. parts], end)], end) : Made(left, function, [left, .. parts], end);
            (all, left) = (all is null ? one : Made(all, "and", [all, one], end), parts[0]);
        }

        return all ?? left;
    }

    private static Call Function(Name name, Tail call, int calls) =>
        calls > 1 ? throw name.Mistake($"an operator is missing after {name.Source[name.Start..call.End]}.") : Made(name, name.Value, call.Parts, call.End);

    private static Call Made(Term first, string function, IReadOnlyList<Term> parts, int end) =>
        new Call(first.Source, first.Start, end, function.ToLowerInvariant(), parts) is { Depth: <= MostOperations } call
            ? call
            : throw first.Mistake($"the formula chains more than {MostOperations} operations. Use in with a list, or compute a part first.");

    private static void CheckSize(string text)
    {
        var depth = 0;
        for (var (i, quote) = (0, '\0'); i < text.Length; i++)
        {
            quote = quote == '\0' && LiteralParser.IsQuote(text[i]) ? text[i] : quote == text[i] ? '\0' : quote;
            depth += quote != '\0' ? 0 : text[i] is '(' or '[' ? 1 : text[i] is ')' or ']' && depth > 0 ? -1 : 0;
            if (depth > MostBrackets || i == MostCharacters)
            {
                throw new FormulaException(i, $"the formula is past the limit of {MostCharacters} characters or {MostBrackets} nested brackets. "
                    + "Compute a part first, or put a long list into a table.");
            }
        }
    }

    private static FormulaException Expected(ParseContext context, string wanted)
    {
        var (text, offset) = (context.Scanner.Buffer, context.Scanner.Cursor.Offset);
        var rest = text[offset..].TrimStart();
        var cure = rest switch
        {
            "" when text.Count('(') > text.Count(')') => " Inside {…}, YAML ends a value at a comma, so put the formula in \"double quotes\".",
            ['=', ..] => " Comparisons are written ==, !=, <, <=, > and >=.",
            ['&' or '|' or '!' or '~', ..] => " Conditions are joined with the words and, or and not.",
            ['*', ..] when text.Contains("**", StringComparison.Ordinal) => " A power is written with ^.",
            ['>', ..] when text.Contains("<>", StringComparison.Ordinal) => " Unequal is written !=.",
            [',', >= '0' and <= '9', ..] => " Write decimals with a point.",
            ['‘' or '’' or '“' or '”' or '„', ..] => " Use straight quotes.",
            [var next, ..] when char.IsLetter(next) && text[..offset].TrimEnd() is [.., var last] && char.IsLetterOrDigit(last) =>
                char.IsDigit(last) ? " If that is a unit, it is not a known one." : " A name with spaces goes between `backticks`.",
            _ => "",
        };
        var found = rest.Length == 0 ? "the formula ends" : $"the formula has \"{(rest.Length > 20 ? rest[..20] + "…" : rest)}\"";
        return new(text.Length - rest.Length, $"{found} where {wanted} should follow.{cure}");
    }

    /// <summary>What follows a name or a left side: arguments, a right side or a list.</summary>
    private sealed record Tail(string Function, IReadOnlyList<Term> Parts, int End);
}
