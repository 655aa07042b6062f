using System.Text.RegularExpressions;
using Terms = System.Collections.Generic.List<System.Collections.Generic.IReadOnlyList<FixPipe.Steps.Statistics.Variable>>;

namespace FixPipe.Steps.Statistics;

/// <summary>Reads a model formula. From loose to tight, the operators are <c>+ -</c>, <c>* /</c>, <c>:</c> and <c>^</c>.</summary>
internal sealed partial class ModelParser
{
    private const int MostTokens = 400, MostTerms = 1000;
    private const string Example = "rate ~ load * cue + (1 + load | subject)";

    private readonly string[] tokens;
    private readonly List<RandomTerm> random = [];
    private int next;

    // The variables of the side being read, in order of appearance, which is their order within an interaction.
    private List<Variable> seen = [];
    private bool intercept = true;

    private ModelParser(string text) => tokens = [.. Token().Matches(text).Select(match => match.Value)];

    private string Ahead => next < tokens.Length ? tokens[next] : "";

    /// <exception cref="StepException">The text is no formula.</exception>
    public static ModelFormula Parse(string text)
    {
        var parser = new ModelParser(text);
        if (parser.tokens.Length > MostTokens)
        {
            throw new StepException("The formula is too long. Write a * b for a + b + a:b.");
        }

        var response = parser.Variable();
        parser.Expect("~");
        var terms = parser.Side();
        return parser.Ahead.Length > 0 ? throw parser.Unexpected("+ or the end")
            : terms is { Intercept: false, Terms: [] } ? throw new StepException("The formula has no fixed effect. Keep the intercept, or add a term.")
            : terms.Terms.Any(term => term.Contains(response)) ? throw new StepException($"{response} stands on both sides of ~. Remove it from the right.")
            : new(response, terms, parser.random);
    }

    [GeneratedRegex(@"`[^`]+`|[\w.]+|\|\||\S")]
    private static partial Regex Token();

    private static bool Same(IReadOnlyList<Variable> a, IReadOnlyList<Variable> b) => a.Count == b.Count && a.All(b.Contains);

    private static Terms Union(IEnumerable<IReadOnlyList<Variable>> terms)
    {
        Terms union = [];
        foreach (var term in terms.Where(term => !union.Exists(known => Same(known, term))))
        {
            union.Add(union.Count < MostTerms ? term : throw new StepException($"The formula has over {MostTerms} terms. Leave out some interactions."));
        }

        return union;
    }

    private static Terms Products(Terms left, Terms right) => Union(left.SelectMany(a => right.Select(b => a.Union(b).ToList())));

    private Predictors Side()
    {
        var outer = (seen, intercept);
        (seen, intercept) = ([], true);
        var terms = Sum();
        var side = new Predictors(intercept, [.. terms.OrderBy(term => term.Count).Select(term => term.OrderBy(seen.IndexOf).ToList())]);
        (seen, intercept) = outer;
        return side;
    }

    private Terms Sum()
    {
        Terms terms = [];
        var adds = !Take("-");
        do
        {
            if (Ahead is "0" or "1")
            {
                intercept = adds == (tokens[next++] == "1");
            }
            else if (adds && OpensRandomTerm())
            {
                RandomTerms();
            }
            else
            {
                var more = Product();
                terms = adds ? Union([.. terms, .. more]) : terms.FindAll(term => !more.Exists(other => Same(term, other)));
            }
        }
        while ((adds = Take("+")) || Take("-"));
        return terms;
    }

    private Terms Product()
    {
        var terms = Interaction();
        while (Ahead is "*" or "/")
        {
            var (crossed, right) = (tokens[next++] == "*", Interaction());
            terms = Union(crossed
                ? [.. terms, .. right, .. Products(terms, right)] : [.. terms, .. Products([[.. terms.SelectMany(t => t).Distinct()]], right)]);
        }

        return terms;
    }

    private Terms Interaction()
    {
        var terms = Power();
        while (Take(":"))
        {
            terms = Products(terms, Power());
        }

        return terms;
    }

    private Terms Power()
    {
        if (!Take("("))
        {
            seen.Add(Variable());
            return Ahead == "^" ? throw new StepException($"In a formula ^ crosses terms. Add a power of {seen[^1]} as a column, with compute.") : [[seen[^1]]];
        }

        var terms = Sum();
        Expect(")");
        var order = !Take("^") ? 1 : Ahead is [>= '1' and <= '9'] ? tokens[next++][0] - '0' : throw Unexpected("an order from 1 to 9");
        return Enumerable.Range(1, order - 1).Aggregate(terms, (power, _) => Products(power, terms));
    }

    private bool OpensRandomTerm()
    {
        var depth = 0;
        foreach (var token in tokens.Skip(next))
        {
            depth += token == "(" ? 1 : token == ")" ? -1 : 0;
            if (depth <= 0 || (depth == 1 && token is "|" or "||"))
            {
                return depth == 1;
            }
        }

        return false;
    }

    private void RandomTerms()
    {
        Expect("(");
        var effects = Side();
        var correlated = !Take("||");
        if (correlated)
        {
            Expect("|");
        }

        Predictors[] parts = correlated ? [effects]
            : [.. effects.Intercept ? [new(true, [])] : Array.Empty<Predictors>(), .. effects.Terms.Select(term => new Predictors(false, [term]))];
        if (effects is { Intercept: false, Terms: [] })
        {
            throw new StepException("A random term needs an intercept or a slope, as in (1 | subject).");
        }

        // a/b stands for a and b:a, as lme4 names them.
        List<string> keys = [];
        do
        {
            List<string> inner = [Name()];
            while (Take(":"))
            {
                inner.Add(Name());
            }

            keys = [.. inner, .. keys];
            random.AddRange(parts.Select(part => new RandomTerm(part, keys)));
        }
        while (Take("/"));
        Expect(")");
    }

    private Variable Variable()
    {
        var name = Name();
        if (!Take("("))
        {
            return new(name);
        }

        var variable = ModelMatrix.Functions.Contains(name) ? new Variable(Name(), name) : throw new StepException(
            $"A formula has the functions {Prose.List(ModelMatrix.Functions)}, but not {name}. Add the column with compute first.");
        Expect(")");
        return variable;
    }

    private string Name() => Ahead is [var first, ..] && (char.IsLetter(first) || first == '_' || (first == '`' && Ahead.Length > 1))
        ? tokens[next++].Trim('`')
        : throw Unexpected("a column or key");

    private bool Take(string token)
    {
        var found = Ahead == token;
        next += found ? 1 : 0;
        return found;
    }

    private void Expect(string token)
    {
        if (!Take(token))
        {
            throw Unexpected(token);
        }
    }

    private StepException Unexpected(string wanted) =>
        new($"The formula {(Ahead.Length == 0 ? "ends" : $"has {Ahead}")} where {wanted} should follow. It reads like {Example}.");
}
