namespace FixPipe.Steps.Formulas;

/// <summary>Comparisons and their logic. With a missing value they give neither yes nor no, so <c>not</c> cannot turn it into yes.</summary>
internal static class Comparison
{
    /// <summary>And, which a no decides, or or, which a yes decides (Kleene's logic).</summary>
    public static Operand Join(Operand a, Operand b, int decisive) => Operand.From(
        Sort.Truth, row => a[row] == decisive || b[row] == decisive ? decisive : double.IsNaN(a[row] + b[row]) ? double.NaN : 1 - decisive, a, b);

    public static Operand Order(string relation, Argument first, Argument second)
    {
        var (a, b) = Arithmetic.Alike(first, second);
        var (direction, bound) = a.IsCircular && !a.IsConstant ? (first, second) : (second, first);
        if (direction.Value.IsCircular && (bound.Value.IsCircular || (bound.Value.IsConstant && Math.Abs(bound.Value[0]) > 180)))
        {
            throw bound.Term.Mistake($"{direction.Term.Text} runs from −180 to 180 deg and then starts again, so {relation} cannot compare it with "
                + $"{bound.Term.Text}. Use the angle between them, as in abs({direction.Term.Text} - {bound.Term.Text}) < 45 deg.");
        }

        var (sign, orEqual) = (relation[0] == '<' ? -1 : 1, relation.Length == 2);
        return Test(a, b, row => Near(a, b, row) ? orEqual : a[row].CompareTo(b[row]) == sign);
    }

    /// <summary>Whether the value equals any of the listed ones. Those that no key or text ever equals are warned of.</summary>
    public static Operand AnyEqual(Argument value, Argument[] listed, Action<string?> warn)
    {
        (value, listed) = value.Value.IsConstant && listed is [var only] ? (only, [value]) : (value, listed);
        if (value.Value.Origin is { IsText: true, Count: > 0 } column)
        {
            var present = value with { Value = Operand.Of(column.Field.Of([.. column.Texts.Distinct()])) };
            var constants = Array.FindAll(listed, one => one.Value.IsConstant);
            static string Written(Argument one) => one.Value.Texts?[0] ?? one.Term.Text;
            string[] absent = [.. constants.Where(one => !Equal(present, one).Numbers.Contains(1)).Select(Written)];
            warn(absent.Length > 0 ? KeySpelling.Absent(column.Name, absent, column.Texts) : KeySpelling.NearMiss(column, [.. constants.Select(Written)]));
        }

        return listed.Select(one => Equal(value, one)).Aggregate((a, b) => Join(a, b, decisive: 1));
    }

    /// <summary>The size of the numbers behind a cell.</summary>
    public static double SizeOf(Operand x, int row) => x.Size is { } size ? size[x.IsConstant ? 0 : row] : Math.Abs(x[row]);

    // Times are computed from sample numbers, so their last bits must not decide.
    private static bool Near(Operand a, Operand b, int row) =>
        a[row] == b[row] || (Math.Abs(a[row] - b[row]) is var gap && double.IsFinite(gap) && gap <= 2e-15 * Math.Max(SizeOf(a, row), SizeOf(b, row)));

    private static Operand Test(Operand a, Operand b, Func<int, bool> holds) =>
        Operand.From(Sort.Truth, row => a.IsMissing(row) || b.IsMissing(row) ? double.NaN : holds(row) ? 1 : 0, a, b);

    private static Operand Equal(Argument first, Argument second)
    {
        var (a, b) = (first.Value, second.Value);
        if (b.Sort == Sort.Unknown && second.Term is Constant or Call { Function: "missing", Parts: [] })
        {
            throw second.Term.Mistake($"nothing equals a missing value. Write missing({first.Term.Text}).");
        }

        if (a.Sort == Sort.Unknown && b.Sort == Sort.Text)
        {
            return Test(a, b, _ => false);
        }

        if (a.Sort == Sort.Text && b.Unit.IsNone)
        {
            // Text and whole numbers meet by their spelling, which keeps 1 and 01 apart where both occur.
            var met = KeySpelling.Match(b.Texts ?? [], a.Origin?.Texts ?? a.Texts ?? []);
            bool IsSpelt(int row) => b.Sort == Sort.Text || (b.Texts is [var digits] && KeySpelling.IsDigits(digits) && KeySpelling.IsDigits(a.Text(row)));
            return Test(a, b, row => IsSpelt(row) ? met.GetValueOrDefault(a.Text(row)) == b.Texts?[b.IsConstant ? 0 : row] : Near(a, b, row));
        }

        var (x, y) = Arithmetic.Alike(first, second);
        return Test(x, y, row => x.IsCircular || y.IsCircular ? Math.Abs(Arithmetic.Wrap(x[row] - y[row])) < 1e-10 : Near(x, y, row));
    }
}
