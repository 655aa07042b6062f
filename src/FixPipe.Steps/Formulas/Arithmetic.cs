namespace FixPipe.Steps.Formulas;

/// <summary>The operators and functions on numbers, with what each does to units and directions.</summary>
internal static class Arithmetic
{
    public static Operand Apply(Call call, Argument[] arguments) => (call.Function, arguments) switch
    {
        ("+", [var a]) => a.Number(),
        ("-", [var a]) => Turned(a.Number().Map(x => -x), a.Value.IsCircular),
        ("+" or "-", [var a, var b]) => Sum(call, a, b),
        ("*" or "/", [var a, var b]) => Product(a.Number(), b.Number(), divide: call.Function == "/"),
        ("^", [var a, var b]) => Raised(a, b),
        ("abs", [var a]) => a.Number().Map(Math.Abs),
        ("sqrt", [var a]) => a.Number().Map(Math.Sqrt) with { Unit = a.Value.Unit.Power(0.5), Size = null },
        ("exp", [var a]) => Plain(a, "exp").Map(Portable.Exp),
        ("log", [var a]) => Plain(a, "log").Map(Portable.Log),
        ("log10", [var a]) => Plain(a, "log10").Map(Log10),
        ("sin", [var a]) => OfAngle(a, turns => Portable.SinCosTurns(turns).Sin),
        ("cos", [var a]) => OfAngle(a, turns => Portable.SinCosTurns(turns).Cos),
        ("atan2", [var y, var x]) => Direction(Alike(y, x)),
        ("round", [var a, .. var precision]) => Turned(Rounded(a, precision.FirstOrDefault()), a.Value.IsCircular),
        _ => arguments.Aggregate((a, b) => a with { Value = Extreme(call, a, b) }).Value,
    };

    /// <summary>Two numbers in one unit. Zero needs none, and neither does a number beside a unit that cannot be written.</summary>
    public static (Operand A, Operand B) Alike(Argument first, Argument second)
    {
        static bool Adapts(Operand x, Operand to) => x.Sort == Sort.Unknown || (x.IsConstant && x.Unit.IsNone && (x[0] == 0 || !to.Unit.IsKnown));
        static bool IsShare(Operand x, Operand of) => x.Unit.Is(Dimension.Percent) && x.IsConstant && of.Unit.IsNone;
        var (a, b) = (first.Number(), second.Number());
        if (a.Unit.Is(b.Unit) || Adapts(a, b) || Adapts(b, a))
        {
            var unit = a.Unit.IsNone ? b.Unit : a.Unit;
            return (a with { Unit = unit }, b with { Unit = unit });
        }

        if (IsShare(a, b) || IsShare(b, a))
        {
            return (Share(a), Share(b));
        }

        var (bare, other) = a.Unit.IsNone ? (first, second) : (second, first);
        var (text, wanted) = (bare.Term.Text, other.Value.Unit);
        throw bare.Term.Mistake(
            !bare.Value.Unit.IsNone ? $"{first.Term.Text} is in {a.Unit}, but {second.Term.Text} is in {b.Unit}. Both need a unit of the same kind."
            : bare.Value.IsConstant ? $"{text} needs a unit, since {other.Term.Text} is in {wanted}: write {text} {wanted}."
            : $"{text} has no unit, but {other.Term.Text} has one. Multiply it by the unit that it is in, "
                + $"as in {text} * 1 {(wanted.ToString() == "s" ? "ms" : wanted)}"
                + (other.Value.IsConstant ? ", or compare it with a bare number." : "."));
    }

    /// <summary>The sort of a number made from two: unknown as long as its unit may be.</summary>
    public static Sort SortOf(Operand a, Operand b) =>
        a.Unit.IsNone && ((a.Sort == Sort.Unknown && !a.IsConstant) || (b.Sort == Sort.Unknown && !b.IsConstant)) ? Sort.Unknown : Sort.Number;

    /// <summary>The same direction, above −180 and up to 180 degrees.</summary>
    public static double Wrap(double degrees) => degrees - (360 * Math.Ceiling((degrees - 180) / 360));

    /// <summary>Divides where the factor is a thousandth, so that 348 ms is the very number that 0.348 s is.</summary>
    public static double Times(double x, double factor) => factor == 0.001 ? x / 1000 : x * factor;

    /// <summary>Whole powers by squaring, which is exact where it can be and takes negative numbers.</summary>
    public static double Power(double x, double y)
    {
        if (!double.IsInteger(y) || Math.Abs(y) > int.MaxValue || double.IsNaN(x))
        {
            return double.IsNaN(x) ? x : y == 0.5 ? Math.Sqrt(x) : Portable.Pow(x, y);
        }

        var result = 1.0;
        for (var bits = (int)Math.Abs(y); bits > 0; (bits, x) = (bits / 2, x * x))
        {
            result *= bits % 2 == 1 ? x : 1;
        }

        return y < 0 ? 1 / result : result;
    }

    private static Operand Turned(Operand value, bool isCircular) => isCircular ? value.Map(Wrap) with { IsCircular = true } : value;

    private static Operand Share(Operand x) => x.Unit.Is(Dimension.Percent) ? x.Map(percent => percent / 100) with { Unit = Dimension.None } : x;

    // A power of ten must give a whole number, or it would fall on the wrong side of a comparison.
    private static double Log10(double x) => Portable.Log10(x) is var log && Power(10, Math.Round(log)) == x ? Math.Round(log) : log;

    private static Operand Sum(Call call, Argument first, Argument second)
    {
        var ((a, b), sign) = (Alike(first, second), call.Function == "+" ? 1 : -1);
        if (sign > 0 && a.IsCircular && b.IsCircular)
        {
            throw call.Mistake($"{call.Text} adds two directions, which has no meaning on a circle. Add their sin and cos, and take atan2 of the sums.");
        }

        var size = Operand.From(Sort.Number, row => Math.Max(Comparison.SizeOf(a, row), Comparison.SizeOf(b, row)), a, b).Numbers;
        return Turned(Operand.From(SortOf(a, b), row => a[row] + (sign * b[row]), a, b) with { Unit = a.Unit, Size = size }, a.IsCircular || b.IsCircular);
    }

    private static Operand Product(Operand a, Operand b, bool divide)
    {
        static bool IsWhole(Operand x) => x.IsConstant && x.Unit.IsNone && double.IsInteger(x[0]);

        // A column in per cent stays so when it is scaled. Otherwise 10 % is a tenth.
        a = b.Unit.IsNone && !a.IsConstant ? a : Share(a);
        b = a.Unit.IsNone && !b.IsConstant && !divide ? b : Share(b);
        var isKnown = a.Sort != Sort.Unknown && b.Sort != Sort.Unknown;
        var result = Operand.From(isKnown ? Sort.Number : Sort.Unknown, row => divide ? a[row] / b[row] : Times(a[row], b[row]), a, b);
        result = isKnown ? result with { Unit = a.Unit.Times(divide ? b.Unit.Power(-1) : b.Unit) } : result;

        // Twice a direction is a direction, as axial data need it.
        return Turned(result, !divide && ((a.IsCircular && IsWhole(b)) || (b.IsCircular && IsWhole(a))));
    }

    private static Operand Raised(Argument number, Argument exponent)
    {
        Operand x = number.Number(), y = Plain(exponent, "a power");
        return y.IsConstant || x.Unit.IsNone
            ? Operand.From(x.Sort, row => Power(x[row], y[row]), x, y) with { Unit = x.Unit.IsNone ? x.Unit : x.Unit.Power(y[0]) }
            : throw exponent.Term.Mistake($"{number.Term.Text} has a unit, so its power must be a fixed number.");
    }

    private static Operand Plain(Argument argument, string user) => Share(argument.Number()) is { Unit.IsNone: true } x
        ? x with { Sort = Sort.Number, Size = null }
        : throw argument.Term.Mistake(
            $"{user} takes a number without a unit, and {argument.Term.Text} is in {argument.Value.Unit}. Divide it by (1 {argument.Value.Unit}).");

    private static Operand OfAngle(Argument angle, Func<double, double> ofTurns) =>
        angle.Number() is var x && (x.Sort == Sort.Unknown || x.Unit.Is(Dimension.Degrees))
            ? Operand.From(Sort.Number, row => ofTurns(x[row] / 360), x)
            : throw angle.Term.Mistake($"{angle.Term.Text} is no angle. If it is a number of degrees, multiply it by 1 deg.");

    private static Operand Direction((Operand Y, Operand X) of) => Turned(
        Operand.From(Sort.Number, row => double.IsNaN(of.Y[row] + of.X[row]) ? double.NaN : Portable.Atan2(of.Y[row], of.X[row]) / Math.PI * 180, of.Y, of.X)
            with
        { Unit = Dimension.Degrees },
        isCircular: true);

    private static Operand Rounded(Argument number, Argument? precision)
    {
        // 0.15 / 0.1 is a half, though its last bit says less.
        static double Whole(double x) => Math.Round(Math.Abs(x) < 1e12 ? x * (1 + 1e-15) : x, MidpointRounding.AwayFromZero);
        if (precision is not null && !precision.Value.Unit.IsNone)
        {
            var (x, step) = Alike(number, precision);
            return Operand.From(Sort.Number, row => Number.Round(Whole(x[row] / step[row]) * step[row], 15), x, step) with { Unit = x.Unit };
        }

        if (precision is not null && !(precision.Value.IsConstant && double.IsInteger(precision.Value[0]) && Math.Abs(precision.Value[0]) <= 9))
        {
            throw precision.Term.Mistake($"{precision.Term.Text} is no number of decimals from −9 to 9. For a multiple of 50, write round(x / 50) * 50.");
        }

        var decimals = precision?.Value[0] ?? 0;
        var scale = Power(10, Math.Abs(decimals));
        return number.Number().Map(x => decimals < 0 ? Whole(x / scale) * scale : Whole(x * scale) / scale);
    }

    private static Operand Extreme(Call call, Argument first, Argument second)
    {
        var (a, b) = Alike(first, second);
        return a.IsCircular || b.IsCircular
            ? throw call.Mistake($"directions have no order, so {call.Function} cannot take one. Use abs of a difference.")
            : Operand.From(SortOf(a, b), row => call.Function == "min" ? Math.Min(a[row], b[row]) : Math.Max(a[row], b[row]), a, b) with { Unit = a.Unit };
    }
}
