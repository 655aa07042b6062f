namespace FixPipe.Core;

/// <summary>One entry of a <c>where</c>: a value, a list of values, or <c>{min, max}</c> with both ends included.</summary>
internal sealed record Condition(IReadOnlyList<string> Values, Quantity? Min = null, Quantity? Max = null)
{
    /// <summary>"1 or 2", "at most 1 deg".</summary>
    public string Wanted => (Min, Max) switch
    {
        (null, null) => Prose.List(Values, "or"),
        (null, _) => $"at most {Max}",
        (_, null) => $"at least {Min}",
        _ => $"from {Min} to {Max}",
    };

    private bool IsRange => Min is not null || Max is not null;

    /// <summary>Set by <see cref="Among"/>: all values of the key, where it is asked about one at a time.</summary>
    private IReadOnlyList<string> Present { get; init; } = [];

    /// <summary>The rows that meet every condition.</summary>
    public static int[] Rows(Table table, IEnumerable<KeyValuePair<string, Condition>> where)
    {
        IEnumerable<int> rows = Enumerable.Range(0, table.RowCount);
        foreach (var (name, condition) in where)
        {
            rows = rows.Where(condition.On(table[name]));
        }

        return [.. rows];
    }

    public static string Show(IEnumerable<KeyValuePair<string, Condition>> where) => Prose.List(where.Select(w => $"{w.Key} {w.Value}"));

    /// <summary>The same condition for a key with these values, so that <see cref="Holds"/> keeps 1 and 01 apart if both occur.</summary>
    public Condition Among(IEnumerable<string> present) => this with { Present = [.. present.Distinct().Where(KeySpelling.IsDigits)] };

    public bool Holds(Key key) => Test(Field.ForKey(key).Of(key.Value))(0);

    /// <summary>Tells of each row whether it meets the condition. One that cannot apply to the column fails the step.</summary>
    public Func<int, bool> On(Column column)
    {
        var hasNumbers = (IsRange || !column.IsText) && Array.Exists(column.Numbers, number => !double.IsNaN(number));
        var problem = hasNumbers ? NumberProblem(column.Field)
            : IsRange && Array.Find(column.Texts, cell => cell.Length > 0) is { } text ? RangeOnText(column.Name, text)
            : null;
        return problem is null ? Test(column) : throw new StepException(problem);
    }

    /// <summary>A warning of listed values that meet no row, or that miss some by case or spacing alone; or null.</summary>
    public string? Unmet(Column column)
    {
        var met = column.IsText ? KeySpelling.Match(Values, column.Texts).Values.ToHashSet() : [];
        var absent = Values.Where(value => !met.Contains(value)
            && !(NumberOf(value, column) is { } number && Array.Exists(column.Numbers, cell => Same(cell, number, column.Field)))).ToList();
        return absent.Count == 0 ? KeySpelling.NearMiss(column, Values)
            : KeySpelling.Absent(column.Name, absent, column.IsText ? column.Texts : column.Numbers.Distinct().Take(1000).Select(n => Number.Short(n, 6)));
    }

    /// <summary>Why the condition cannot apply to a field, as far as its declaration tells, or null.</summary>
    public string? Problem(Field field) => UnitProblem(field)
        ?? (field is { IsKey: false, Unit.Length: > 0 } ? NumberProblem(field)
            : IsRange && field is { IsKey: true, Name: "eye" or "axis" } ? RangeOnText(field.Name, field.Name == "eye" ? "left" : "x")
            : null);

    public override string ToString() => $"is {Wanted}";

    // Lags and frequencies are computed, so their last bit must not decide.
    private static bool Near(double a, double b) => Math.Abs(a - b) <= 1e-13 * Math.Max(Math.Abs(a), Math.Abs(b));

    private static bool Same(double a, double b, Field field) => field.IsCircular ? Math.Abs(Math.IEEERemainder(a - b, 360)) < 1e-10 : Near(a, b);

    private static string RangeOnText(string name, string example) =>
        $"{name} holds text (\"{example}\"), so min and max cannot apply. List the values to keep.";

    // A column may be in a multiple of the unit, such as per cent or millimetres.
    private static double InUnit(Quantity quantity, Field field) =>
        quantity.Unit == Unit.None ? quantity.Value : quantity.Value / (Quantity.Parse("1 " + field.Unit)?.Value ?? 1);

    // Labels compare by their spelling; numbers and sweep keys by value.
    private static double? NumberOf(string value, Column column) =>
        (!column.IsText || column.Field.Role == KeyRole.Distinct) && Quantity.Parse(value) is { } quantity ? InUnit(quantity, column.Field) : null;

    private string? UnitProblem(Field field)
    {
        foreach (var quantity in Values.Select(Quantity.Parse).Where(q => q?.Unit != Unit.None).Append(Min).Append(Max))
        {
            if (quantity is { } given && field.Unit.Length > 0 && Quantity.Parse("1 " + field.Unit) is { } wanted && given.Unit != wanted.Unit
                && !(given.Unit == Unit.None && field.IsKey))
            {
                return $"{field.Name} is in {field.Unit}, so write a unit of that kind: {Number.Short(given.Value)} {field.Unit}.";
            }
        }

        return null;
    }

    private string? NumberProblem(Field field)
    {
        if (Values.FirstOrDefault(value => Quantity.Parse(value) is null) is { } text)
        {
            var bound = text.TrimStart('<', '>', '=', '≤', '≥', ' ');
            var range = Quantity.Parse(bound) is null ? "{min, max}" : $"{{{(text[0] is '<' or '≤' ? "max" : "min")}: {bound}}}";
            return $"{field.Name} holds numbers, so the text \"{text}\" cannot apply. Write a number or {range}, or give select a formula with if.";
        }

        if (field.IsCircular && (Min is null || Max is null) && (Min ?? Max)?.Value is > 180 or < -180)
        {
            return $"{field.Name} is a direction from −180 to 180 deg. Give both min and max; the range runs anticlockwise between them.";
        }

        var isReversed = !field.IsCircular && Min?.Unit == Max?.Unit && Min?.Value > Max?.Value;
        return isReversed ? $"the range of {field.Name} ends before it starts. Swap min and max." : null;
    }

    private Func<int, bool> Test(Column column)
    {
        var field = column.Field;
        if (UnitProblem(field) is { } problem)
        {
            throw new StepException(problem);
        }

        if (!IsRange)
        {
            var met = column.IsText ? KeySpelling.Match(Values, column.Texts.Concat(Present)) : [];
            double[] numbers = [.. Values.Select(value => NumberOf(value, column)).OfType<double>()];
            return row => (column.IsText && met.ContainsKey(column.Texts[row])) || Array.Exists(numbers, n => Same(n, column.Numbers[row], field));
        }

        var low = Min is { } min ? InUnit(min, field) : double.MinValue;
        var high = Max is { } max ? InUnit(max, field) : double.MaxValue;
        if (field.IsCircular && Min is not null && Max is not null && high - low < 360)
        {
            double Turn(double to) => to - low - (360 * Math.Floor((to - low) / 360));
            return row => column.Numbers[row] is var x && (Turn(x) <= Turn(high) || Same(x, low, field) || Same(x, high, field));
        }

        return field.IsCircular && Min is not null && Max is not null
            ? row => !double.IsNaN(column.Numbers[row])
            : row => column.Numbers[row] is var x && (x >= low || Near(x, low)) && (x <= high || Near(x, high));
    }
}
