using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CsCheck;
using FixPipe.Formats;

namespace FixPipe.Tests.Formats;

public sealed class NumericRowsTests
{
    [Fact]
    public void Rows_are_read_to_the_bit_up_to_the_first_that_is_not_plain() =>
        Gen.Select(Gen.Int, Gen.Int[1, 6], Gen.Char["\t ;"], Gen.Char[".,"]).ForEach(
            (seed, columns, separator, mark) =>
            {
                var text = Damaged(new Random(seed), columns, separator, mark);
                var cell = $@" *((?=[-\d{mark}]{{1,15}}(?![-\d{mark}]))-?\d+(?:\{mark}\d*)?)";
                var plain = Regex.Matches(text, $@"\G{string.Join(separator, Enumerable.Repeat(cell, columns))}\r?\n", RegexOptions.ECMAScript);

                var (rows, bytes) = ReadAll(new NumericRows(columns, separator), Encoding.Latin1.GetBytes(text), columns, mark);

                var expected = plain.SelectMany(row => row.Groups.Values.Skip(1))
                    .Select(group => double.Parse(group.Value.Replace(mark, '.'), CultureInfo.InvariantCulture));
                Assert.Equal(expected.Select(BitConverter.DoubleToInt64Bits), rows.Select(BitConverter.DoubleToInt64Bits));
                Assert.Equal(plain.Sum(row => row.Length), bytes);
            },
            count: 300);

    [Fact]
    public void A_layout_is_forgotten_when_the_decimal_mark_changes()
    {
        var reader = new NumericRows(2, ';');
        var text = Encoding.ASCII.GetBytes("1,5;2\n" + new string('x', 20));

        Assert.Equal(1, reader.Read(text, ',', 10).Rows);
        Assert.Equal(0, reader.Read(text, '.', 10).Rows);
    }

    // Mostly like the cell above, as in a recording; then one byte anywhere is replaced.
    private static string Damaged(Random random, int columns, char separator, char mark)
    {
        var text = new StringBuilder();
        var layouts = new (string Lead, int Whole, int Decimals)[columns];
        string Digits(int count) => new(random.GetItems("0019".AsSpan(), count));
        for (var cell = 0; cell < 300 * columns; cell++)
        {
            if (cell < columns || random.Next(8) == 0)
            {
                layouts[cell % columns] = (new[] { "", "-", "  ", " -" }[random.Next(4)], random.Next(1, 8), random.Next(-1, 7));
            }

            var (lead, whole, decimals) = layouts[cell % columns];
            text.Append(lead).Append(Digits(whole)).Append(decimals < 0 ? "" : mark + Digits(decimals))
                .Append(cell % columns < columns - 1 ? $"{separator}" : random.Next(3) == 0 ? "\r\n" : "\n");
        }

        text[random.Next(text.Length)] = "-.,;\t \r\n/:e5\u00ff\0"[random.Next(14)];
        return text.Append('x', 20).ToString();
    }

    private static (List<double> Cells, int Bytes) ReadAll(NumericRows reader, byte[] text, int columns, char mark)
    {
        List<double> cells = [];
        var at = 0;
        while (reader.Read(text.AsSpan(at), mark, int.MaxValue) is ( > 0 and var rows, var bytes))
        {
            var read = Enumerable.Range(0, columns).Select(column => reader.Column(column, rows).ToArray()).ToList();
            cells.AddRange(Enumerable.Range(0, rows).SelectMany(row => read.Select(column => column[row])));
            at += bytes;
        }

        return (cells, at);
    }
}
