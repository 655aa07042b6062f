namespace FixPipe.Engine;

/// <summary>Types one value by its parameter: numbers with units and bounds, choices, references, paths.</summary>
internal sealed class ScalarBinder(Mistakes mistakes)
{
    public object? Value(Node node, Type type, ParamAttribute rules, string name)
    {
        if (node is not Scalar scalar || (scalar.IsNull && (type != typeof(string) || scalar.Text.Length == 0)))
        {
            return Refuse(node, node switch
            {
                Mapping { Entries: [{ Value: Scalar { IsNull: true } } key] } => $"{SyntaxHint.Quotes}: write \"{{{key.Name}}}\".",
                Scalar => $"{name} has no value. {rules.Help}",
                Sequence => $"{name} takes one value, not a list."
                    + (rules is InputAttribute ? " A stack step joins several inputs." : " To try several, use sweep."),
                _ => $"{name} takes one value, not a mapping.",
            });
        }

        var text = scalar.Text;
        return type == typeof(string) ? text
            : type == typeof(double) ? Measure(scalar, rules, name)
            : type == typeof(int) ? (int?)Whole(scalar, rules, name, int.MaxValue)
            : type == typeof(long) ? Whole(scalar, rules, name, 1L << 53)
            : type == typeof(bool) ? Flag(scalar, name)
            : type.IsEnum ? Choice(scalar, type, name)
            : type == typeof(Reference) ? Reference.Parse(text.Trim())
            : type == typeof(FilePath) ? (text.Length == 0 || text.Contains('\0') ? Refuse(node, $"{name} is not a path.") : new FilePath(text, scalar.Folder))
            : type == typeof(ColumnRef) ? Column(scalar, name)
            : type == typeof(Quantity) ? AnyQuantity(scalar, name)
            : throw new NotSupportedException($"{name}: a parameter cannot have the type {type}.");
    }

    private static string CommaHint(string text) =>
        !text.Contains(',') || Quantity.Parse(text.Replace(',', '.')) is null ? "" : " Write decimals with a point.";

    private object? AnyQuantity(Scalar scalar, string name) => scalar.Text.TrimStart('-', '+', '.') == "inf"
        ? new Quantity(scalar.Text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity, Unit.None)
        : Quantity.Parse(scalar.Text)
            ?? Refuse(scalar, $"{name} takes a number, with its unit if it has one, not {scalar.Describe()}.{CommaHint(scalar.Text)}");

    private double? Measure(Scalar scalar, ParamAttribute rules, string name)
    {
        var (quantity, unit) = (Quantity.Parse(scalar.Text), rules.Unit);
        var units = Quantity.SymbolsOf(unit).ToList();
        string Show(double bound) => Quantity.Show(bound, unit);
        var problem = quantity switch
        {
            _ when unit == Unit.None && quantity?.Unit != unit => $"{name} takes a plain number, not {scalar.Describe()}.{CommaHint(scalar.Text)}",
            { Unit: Unit.None, Value: > 0 and < 1 and var share } when unit == Unit.Fraction =>
                $"{name} is a percentage: write {Show(share)} for a share of {scalar.Text}.",
            { Unit: Unit.None } when unit != Unit.None => $"{name} needs a unit: write {Prose.List(units.Take(2).Select(u => $"{scalar.Text} {u}"), "or")}.",
            _ when quantity?.Unit != unit => $"{name} takes a number in {Prose.List(units, "or")}, not {scalar.Describe()}.{CommaHint(scalar.Text)}",
            { Value: var x } when !double.IsFinite(x) => $"{name} is too large.",
            { Value: <= 0 } when rules.Positive => $"{name} must be above zero, but is {scalar.Text}.",
            { Value: var x } when x < rules.Min => $"{name} must be at least {Show(rules.Min)}, but is {scalar.Text}.",
            { Value: var x } when x > rules.Max => $"{name} must be at most {Show(rules.Max)}, but is {scalar.Text}.",
            _ => null,
        };
        return problem is null ? quantity?.Value : (double?)Refuse(scalar, problem);
    }

    private long? Whole(Scalar scalar, ParamAttribute rules, string name, long most) => Measure(scalar, rules, name) switch
    {
        null => null,
        { } x when x == Math.Floor(x) && Math.Abs(x) <= most => (long)x,
        _ => (long?)Refuse(scalar, $"{name} takes a whole number up to {most}, not {scalar.Describe()}."),
    };

    private object? Flag(Scalar scalar, string name) => scalar.Text.ToLowerInvariant() switch
    {
        "true" or "yes" or "on" => true,
        "false" or "no" or "off" => false,
        _ => Refuse(scalar, $"{name} is true or false, not {scalar.Describe()}."),
    };

    private object? Choice(Scalar scalar, Type type, string name)
    {
        var choices = Enum.GetValues(type).Cast<Enum>().ToList();
        return choices.Find(choice => choice.Name().Equals(scalar.Text.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? Refuse(scalar, Suggestion.Unknown($"choice for {name}", scalar.Text, choices.Select(choice => choice.Name())));
    }

    // Digits in quotes are a header, so that a column headed "2" can be named. A param's digits stay a position.
    private object? Column(Scalar scalar, string name) => scalar.Quoted || !int.TryParse(scalar.Text, out var position) ? new ColumnRef(scalar.Text)
        : position >= 1 ? new ColumnRef(null, position)
        : Refuse(scalar, $"{name}: columns count from 1.");

    private object? Refuse(Node node, string message)
    {
        mistakes.Add(node.Place, message);
        return null;
    }
}
