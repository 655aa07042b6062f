using System.Globalization;
using CsCheck;
using FixPipe.Reports;

namespace FixPipe.Tests.Reports;

public class NumeralsTests
{
    [Theory]
    [InlineData(1.51234, "1.51")]
    [InlineData(-0.012345, "−0.0123")]
    [InlineData(9.996, "10.0")]
    [InlineData(123456.7, "123457")]
    [InlineData(2.5e-7, "2.50×10⁻⁷")]
    [InlineData(-9.9999e11, "−1.00×10¹²")]
    [InlineData(0, "0")]
    [InlineData(double.NaN, "–")]
    [InlineData(double.NegativeInfinity, "−∞")]
    public void A_number_is_rounded_to_three_digits(double value, string text) => Assert.Equal(text, Numerals.Significant(value, 3));

    [Theory]
    [InlineData(0.0123, "0.012")]
    [InlineData(0.00099, "< 0.001")]
    [InlineData(0.001, "0.001")]
    [InlineData(0.0496, "0.0496")]
    [InlineData(0.05004, "0.05004")]
    [InlineData(0.05, "0.050")]
    public void A_p_value_is_never_rounded_onto_a_customary_level(double p, string text) => Assert.Equal(text, Numerals.P(p));

    [Theory]
    [InlineData(new[] { 3.0, 1200, double.NaN }, "3 1200 –")]
    [InlineData(new[] { 0.1 + 0.2, 12.346 }, "0.300 12.346")]
    [InlineData(new[] { 1.51234, 0.81234, 1.62345 }, "1.51 0.81 1.62")]
    [InlineData(new[] { 1.51234, 3.1234e-6, 1.62345 }, "1.51 3.1×10⁻⁶ 1.62")]
    [InlineData(new[] { 0.51234, -3.1234e-6, 0.62345 }, "0.512 0.000 0.623")]
    [InlineData(new[] { 0.012345, 0.023456, 4567.891 }, "0.0123 0.0235 4568")]
    public void A_column_shares_its_places_unless_that_would_hide_a_value(double[] values, string cells) =>
        Assert.Equal(cells, string.Join(' ', Numerals.Column(values)));

    [Fact]
    public void Any_printed_number_reads_back_to_within_its_last_digit() => Gen.Select(Gen.Double[-10, 10], Gen.Int[-200, 200]).Array[2000].ForEach(
        cases => Assert.All(cases, drawn =>
        {
            var value = drawn.Item1 * Math.Pow(10, drawn.Item2);
            var plain = Numerals.Significant(value, 3).Replace("×10", "e").Replace('−', '-').Replace('⁻', '-');
            var read = double.Parse(
                string.Concat(plain.Select(c => Numerals.Superscripts.IndexOf(c) is >= 0 and var d ? (char)('0' + d) : c)), CultureInfo.InvariantCulture);
            Assert.Equal(value, read, 0.00501 * Math.Abs(value));
        }),
        count: 1);
}
