using CsCheck;
using FixPipe.Steps.Formulas;

namespace FixPipe.Tests.Formulas;

public sealed class FormulaTests
{
    private const double None = double.NaN;

    private static readonly Table Rows = new(
        Field.ForKey("subject").Of("01", "2", "10"),
        Field.ForKey("twin").Of("1", "01", "pilot"),
        new Field("side", "side").Of("left", "Jo\u0308rg", ""),
        new Field("rt", "rt").Of(400, 700, None),
        new Field("Reaction time", "").Of(1, 2, 3),
        new Field("onset", "", "s").Of(1000.1, 1000.4, 1001),
        new Field("latency", "", "ms").Of(100, 250, 400),
        new Field("amplitude", "", "deg").Of(0.5, 1, 4),
        new Field("power", "", "deg²/Hz").Of(1, 4, 9),
        new Field("lost", "", "%").Of(5, 10, 20),
        new Field("pupil", "", "a.u.").Of(900, 1000, 1100),
        (new Field("direction", "", "deg") { IsCircular = true }).Of(170, -170, 0));

    [Theory]
    [InlineData("1 + 2 * 3 - 8 / 4 / 2", "", 6.0, 6.0, 6.0)]
    [InlineData("-2 ^ 2 + (-2) ^ 3 + 2 ^ -1", "", -11.5, -11.5, -11.5)]
    [InlineData("SUBJECT + `reaction time`", "", 2.0, 4.0, 13.0)]
    [InlineData("amplitude / latency", "deg/s", 5.0, 4.0, 10.0)]
    [InlineData("1 / latency", "Hz", 10.0, 4.0, 2.5)]
    [InlineData("amplitude ^ 2 / (1 arcmin2)", "", 900.0, 3600.0, 57600.0)]
    [InlineData("2 * power", "deg²/Hz", 2.0, 8.0, 18.0)]
    [InlineData("sqrt(power * 1 Hz)", "deg", 1.0, 2.0, 3.0)]
    [InlineData("rt * 1 ms + latency", "s", 0.5, 0.95, None)]
    [InlineData("rt * 10 %", "", 40.0, 70.0, None)]
    [InlineData("2 * lost", "%", 10.0, 20.0, 40.0)]
    [InlineData("1 / (amplitude / 1 deg - 1)", "", -2.0, None, 1.0 / 3)]
    [InlineData("log10(1000) + log(exp(2)) + sin(30 deg) + cos(60 deg)", "", 6.0, 6.0, 6.0)]
    [InlineData("max(amplitude, 45 arcmin, 0) + min(amplitude, 2 deg)", "deg", 1.25, 2.0, 6.0)]
    [InlineData("round(latency, 100 ms)", "s", 0.1, 0.3, 0.4)]
    [InlineData("round(rt / 300, 2) + round(-2.5)", "", -1.67, -0.67, None)]
    [InlineData("if(rt < 600, amplitude, 0)", "deg", 0.5, 0.0, None)]
    [InlineData("if(twin == 'pilot', missing(), twin) * 2", "", 2.0, 2.0, None)]
    [InlineData("next(direction) - direction", "deg", 20.0, 170.0, None)]
    [InlineData("2 * direction", "deg", -20.0, 20.0, 0.0)]
    [InlineData("atan2(-amplitude, -1 deg * amplitude / 1 deg)", "deg", -135.0, -135.0, -135.0)]
    public void A_formula_gives_its_numbers_and_their_unit(string formula, string unit, params double[] expected)
    {
        var column = Evaluate(formula).ToColumn(new("x", "x"), 3);
        Near.Equal(expected, column.Numbers, 1e-9);
        Assert.Equal(unit, column.Field.Unit);
    }

    [Theory]
    [InlineData("rt < 600", "10-")]
    [InlineData("not rt < 600", "01-")]
    [InlineData("rt != 400", "01-")]
    [InlineData("rt not in [400]", "01-")]
    [InlineData("rt < 600 or amplitude > 2 deg", "101")]
    [InlineData("NOT (rt < 600 And amplitude < 2 deg)", "011")]
    [InlineData("missing(rt) and missing(side)", "001")]
    [InlineData("30 arcmin < amplitude <= 1 deg", "010")]
    [InlineData("next(onset) - onset >= 300 ms", "11-")]
    [InlineData("onset - previous(onset) < 300 ms", "-00")]
    [InlineData("subject in [1, '02']", "110")]
    [InlineData("1 in [subject]", "100")]
    [InlineData("twin == 1", "100")]
    [InlineData("twin == 01", "010")]
    [InlineData("side == 'J\u00F6rg'", "01-")]
    [InlineData("(amplitude < 1 deg) == (side == \"left\")", "11-")]
    [InlineData("abs(direction - 180 deg) < 45 deg", "110")]
    [InlineData("direction == 190 deg", "010")]
    [InlineData("lost > 7 % and pupil < 1050", "010")]
    [InlineData("rt / 1000 > 50 %", "01-")]
    public void A_condition_holds_fails_or_is_missing(string formula, string expected) =>
        Assert.Equal(expected, string.Concat(Evaluate(formula).Numbers.Select(x => double.IsNaN(x) ? "-" : Number.Exact(x))));

    [Theory]
    [InlineData("amplitude > 1.5", 12, "write 1.5 deg")]
    [InlineData("amplitude + onset", 12, "amplitude is in deg, but onset is in s")]
    [InlineData("rt < 600 ms", 0, "rt * 1 ms")]
    [InlineData("lost > 0.1", 7, "needs a unit")]
    [InlineData("log(amplitude)", 4, "Divide it by (1 deg)")]
    [InlineData("sin(rt)", 4, "no angle")]
    [InlineData("1 + sqr(rt)", 4, "did you mean sqrt?")]
    [InlineData("max(rt)", 0, "table.summarize")]
    [InlineData("side * 2", 0, "holds text (\"left\")")]
    [InlineData("amplitude == 'big'", 13, "is text")]
    [InlineData("rt and rt", 0, "no condition")]
    [InlineData("rt == ''", 6, "missing(rt)")]
    [InlineData("direction < 225 deg", 12, "abs(direction - 225 deg)")]
    [InlineData("direction < next(direction)", 12, "starts again")]
    [InlineData("direction + direction", 0, "two directions")]
    [InlineData("rt = 1", 3, "==")]
    [InlineData("rt > 1 && rt < 2", 7, "the words and")]
    [InlineData("rt < 1,5", 6, "point")]
    [InlineData("onset < 3 sec", 10, "unit")]
    [InlineData("min(rt", 6, "double quotes")]
    [InlineData("side == 'left", 8, "never closed")]
    [InlineData("rt <", 4, "the formula ends")]
    [InlineData("2 ^ 3 ^ 2", 6, "brackets")]
    [InlineData("300 ms ^ 2", 0, "brackets")]
    public void A_mistake_has_its_place_and_cure(string formula, int offset, string words)
    {
        var mistake = Assert.Throws<FormulaException>(() => Evaluate(formula));
        Assert.Contains(words, mistake.Message);
        Assert.Equal(offset, mistake.Offset);
    }

    [Theory]
    [InlineData("(", 1000)]
    [InlineData("abs(", 900)]
    [InlineData("-", 3900)]
    [InlineData("not ", 900)]
    [InlineData("1+", 1900)]
    [InlineData(" ", 5000)]
    public void Depth_and_length_have_limits(string part, int times) =>
        Assert.Matches("limit|more than", Assert.Throws<FormulaException>(() => Evaluate(string.Concat(Enumerable.Repeat(part, times)) + "1")).Message);

    [Fact]
    public void Any_string_of_tokens_gives_a_value_for_each_row_or_a_mistake_within_it()
    {
        string[] tokens =
        [
            "rt", "side", "twin", "direction", "lost", "1", "0", "2 deg", "'a'", "''", "missing()", "(", ")", ")", ",", "+", "-", "*", "/", "^", "==", "<",
            "and", "not", "in [", "]", "if(", "next(", "round(", "min(", "abs(", "atan2(",
        ];
        Gen.Int[0, tokens.Length - 1].Select(i => tokens[i]).Array[1, 7].Select(parts => string.Join(' ', parts)).ForEach(
            formula =>
            {
                try
                {
                    Assert.Equal(3, Evaluate(formula).ToColumn(new("x", "x"), 3).Count);
                }
                catch (FormulaException mistake)
                {
                    Assert.InRange(mistake.Offset, 0, formula.Length);
                }
            },
            count: 3000);
    }

    [Theory]
    [InlineData("correct == 1 and not rt >= 600", "correct was 1 and rt was not at least 600")]
    [InlineData("side in ['a', 'b'] and (peak_velocity < 9 deg/s or missing(x))", "side was “a” or “b” and (peak velocity was below 9 deg/s or x was missing)")]
    public void Conditions_are_worded_for_the_methods(string formula, string words) => Assert.Equal(words, Wording.Condition(FormulaParser.Parse(formula)));

    private static Operand Evaluate(string formula) =>
        new Evaluator(name => Operand.Of(Rows[name.Value]), step => step > 0 ? [1, 2, -1] : [-1, 0, 1], _ => { }).Evaluate(FormulaParser.Parse(formula));
}
