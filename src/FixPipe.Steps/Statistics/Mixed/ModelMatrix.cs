namespace FixPipe.Steps.Statistics;

internal enum Contrasts
{
    Treatment,
    Sum,
}

/// <summary>One column of a model matrix, named as R names it.</summary>
internal sealed record Regressor(string Name, double[] Values);

/// <summary>Turns the terms of a formula into columns, by the rules of R's model.matrix.</summary>
internal sealed class ModelMatrix(Table table, Contrasts contrasts)
{
    public const string Intercept = "(Intercept)";

    public static IReadOnlyList<string> Functions { get; } = ["log", "log10", "sqrt", "scale", "factor", "as.numeric"];

    /// <summary>Keys and texts are factors, unless a function takes them for numbers.</summary>
    public static bool IsFactor(Table table, Variable variable) =>
        variable.Function == "factor" || (variable.Function.Length == 0 && table[variable.Column].IsText);

    /// <summary>The values of a factor: by size if all are numbers, and otherwise as people sort text.</summary>
    public static string[] Levels(Column column)
    {
        var rows = Enumerable.Range(0, column.Count).DistinctBy(row => column.Texts[row]);
        var numeric = !column.Numbers.Any(double.IsNaN);
        return [.. rows.OrderBy(row => numeric ? column.Numbers[row] : 0)
            .ThenBy(row => column.Texts[row].ToUpperInvariant(), NaturalOrder.Instance)
            .ThenBy(row => column.Texts[row], StringComparer.Ordinal)
            .Select(row => column.Texts[row])];
    }

    public double[] Numbers(Variable variable)
    {
        var values = table.Numbers(variable.Column);
        double mean = Descriptive.Mean(values), sd = Descriptive.Sd(values);
        var result = Array.ConvertAll(values, value => variable.Function switch
        {
            "log" => value > 0 ? Portable.Log(value) : double.NaN,
            "log10" => value > 0 ? Portable.Log10(value) : double.NaN,
            "sqrt" => Math.Sqrt(value),
            "scale" => sd > 0 ? (value - mean) / sd : 0,
            _ => value,
        });
        return Array.FindIndex(result, double.IsNaN) is >= 0 and var row
            ? throw new StepException($"{variable} is not defined for {Number.Short(values[row])}. Remove such rows with select, or use the plain values.")
            : result;
    }

    public List<Regressor> Of(Predictors side)
    {
        double[] ones = [.. Enumerable.Repeat(1.0, table.RowCount)];
        List<Regressor> columns = side.Intercept ? [new(Intercept, ones)] : [];
        var hasLevel = side.Intercept;
        for (var index = 0; index < side.Terms.Count; index++)
        {
            var term = side.Terms[index];
            List<Regressor> product = [new("", ones)];
            foreach (var variable in term)
            {
                // A factor loses a level only where earlier columns hold the rest of the term. Without an intercept, the first one stands in for it.
                var factor = IsFactor(table, variable);
                var spanned = term.Count == 1 || side.Terms.Take(index).Any(earlier => term.All(other => other == variable || earlier.Contains(other)));
                var own = factor ? Dummies(variable, spanned && hasLevel) : [new($"{variable}", Numbers(variable))];
                hasLevel |= factor;
                product = [.. own.SelectMany(right => product.Select(left => Times(left, right)))];
            }

            columns.AddRange(product);
        }

        return columns;
    }

    private static Regressor Times(Regressor left, Regressor right) =>
        new(left.Name.Length == 0 ? right.Name : $"{left.Name}:{right.Name}", [.. left.Values.Zip(right.Values, (a, b) => a * b)]);

    private Regressor[] Dummies(Variable variable, bool reduced)
    {
        var column = table[variable.Column];
        var levels = Levels(column);
        return reduced && contrasts == Contrasts.Sum
            ? [.. levels[..^1].Select((level, i) => new Regressor(
                $"{variable}{i + 1}", Array.ConvertAll(column.Texts, text => text == level ? 1.0 : text == levels[^1] ? -1 : 0)))]
            : [.. levels.Skip(reduced ? 1 : 0)
                .Select(level => new Regressor($"{variable}{level}", Array.ConvertAll(column.Texts, text => text == level ? 1.0 : 0)))];
    }
}
